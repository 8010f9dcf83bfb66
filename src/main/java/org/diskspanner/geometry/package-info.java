/**
 * Spaces, disks and their partitions, the one "meets" predicate and the box tree. Uses {@code work} only.
 */
@NullMarked
package org.diskspanner.geometry;

import org.jspecify.annotations.NullMarked;
