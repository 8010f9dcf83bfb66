/**
 * The cells of the unbounded quadtree, and the storing cell of each disk (the paper's Definitions 2 and 3). Uses
 * {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.paper.grid;

import org.jspecify.annotations.NullMarked;
