/**
 * Owns the plugin's memory for the whole server. Work reserves here before it allocates:
 * {@link org.diskspanner.neo4j.budget.HeapBudget} has the layers' share of the heap, and
 * {@link org.diskspanner.neo4j.budget.BatchBudget} the memory of the plugin's own transactions. Uses
 * {@code neo4j.kernel}.
 */
@NullMarked
package org.diskspanner.neo4j.budget;

import org.jspecify.annotations.NullMarked;
