/**
 * One layer's memory, from prepare to commit or undo, and what a transaction sees of it. Uses every package but
 * {@code neo4j} and {@code procedures}.
 */
@NullMarked
package org.diskspanner.layer;

import org.jspecify.annotations.NullMarked;
