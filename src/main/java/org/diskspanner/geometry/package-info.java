/**
 * Spaces, disks, their partitions and times, the predicate for whether two disks meet, the shared tolerances, and the k-d
 * tree. Uses {@code work} only.
 */
@NullMarked
package org.diskspanner.geometry;

import org.jspecify.annotations.NullMarked;
