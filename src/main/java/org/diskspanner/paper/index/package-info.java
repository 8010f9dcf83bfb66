/**
 * The branch-persistent {@link org.diskspanner.paper.index.IntersectionIndex} of the disks of one cell, and maximal
 * bichromatic matchings between two of them. Both of the paper's constructions spend their time here. Nothing is
 * thread-safe: even a query changes an index, since it caches bounds and may build a fallback index. Uses
 * {@code paper.fallback} with its two implementations, {@code paper.grid}, {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.paper.index;

import org.jspecify.annotations.NullMarked;
