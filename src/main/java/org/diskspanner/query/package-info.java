/**
 * Algorithms that only read disks and edges: routes, and the check of a stored spanner. Uses {@code geometry} and
 * {@code work}.
 */
@NullMarked
package org.diskspanner.query;

import org.jspecify.annotations.NullMarked;
