/**
 * The fallback index for axis-aligned cubes: range trees, in place of the paper's Lemma 7. Start at
 * {@link org.diskspanner.paper.rangetree.RangeTreeIndex}. Not thread-safe, even for queries. Uses
 * {@code paper.fallback}, {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.paper.rangetree;

import org.jspecify.annotations.NullMarked;
