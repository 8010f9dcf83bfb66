/**
 * The parts that the paper's spanner and its connectivity structure share: cells, the branch-persistent intersection
 * index, and maximal bichromatic matchings. Uses {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.cells;

import org.jspecify.annotations.NullMarked;
