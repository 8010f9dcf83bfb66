/**
 * Algorithms that only read disks and edges: {@link org.diskspanner.query.Searches} over all meeting pairs, routes,
 * and the check of a stored spanner. Uses {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.query;

import org.jspecify.annotations.NullMarked;
