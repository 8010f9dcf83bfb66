/**
 * The fallback index for disks in the plane: dynamic nearest neighbours by Voronoi diagrams of random samples, in place
 * of the paper's Lemma 6. Start at {@link org.diskspanner.paper.voronoi.NearestDiskIndex}; docs/paper.md has the
 * proofs. Not thread-safe, even for queries. Uses {@code paper.fallback}, {@code paper.grid}, {@code geometry} and
 * {@code work}.
 */
@NullMarked
package org.diskspanner.paper.voronoi;

import org.jspecify.annotations.NullMarked;
