/**
 * Layers in a running database: the extension, the transaction listener, and how memory and store stay in step. Uses
 * every package but {@code procedures} and {@code neo4j.calls}.
 */
@NullMarked
package org.diskspanner.neo4j;

import org.jspecify.annotations.NullMarked;
