/**
 * The paper's spanner (its Theorems 11 and 13): Euclidean spanners between near disks (type i), and one edge for each
 * maximal matching between far ε-cells (type ii). Start at {@link org.diskspanner.paper.spanner.QuadtreeSpanner};
 * docs/paper.md defines the terms. Uses {@code paper.grid}, {@code paper.index}, {@code geometry},
 * {@code spanner} and {@code work}.
 */
@NullMarked
package org.diskspanner.paper.spanner;

import org.jspecify.annotations.NullMarked;
