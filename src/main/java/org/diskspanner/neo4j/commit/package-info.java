/**
 * Follows a commit: finds what a transaction did to each layer, takes the layer's lock, and writes what memory has
 * planned. Uses {@code neo4j.memory} and what that uses.
 */
@NullMarked
package org.diskspanner.neo4j.commit;

import org.jspecify.annotations.NullMarked;
