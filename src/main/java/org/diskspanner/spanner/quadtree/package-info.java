/**
 * The paper's spanner: Euclidean spanners between near disks (type i), and one witness for each maximal matching between
 * far ε-cells (type ii). Uses {@code cells}, {@code geometry}, {@code spanner} and {@code work}.
 */
@NullMarked
package org.diskspanner.spanner.quadtree;

import org.jspecify.annotations.NullMarked;
