/**
 * The Cypher surface. These classes declare names, modes and columns, and delegate to {@code neo4j.calls}.
 */
@NullMarked
package org.diskspanner.procedures;

import org.jspecify.annotations.NullMarked;
