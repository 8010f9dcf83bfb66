/**
 * The parts that the paper's spanner and its connectivity structure share: quadtree cells, the branch-persistent
 * intersection index with its fallbacks for disks and for cubes, and maximal bichromatic matchings. The paper is de
 * Berg et al., arXiv:2604.25397; see docs/paper.md. Uses {@code geometry} and {@code work}.
 *
 * <p>Nothing here is thread-safe. Even a query changes an index, since it caches bounds and may build a fallback.
 */
@NullMarked
package org.diskspanner.paper.cells;

import org.jspecify.annotations.NullMarked;
