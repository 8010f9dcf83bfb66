package org.diskspanner.paper.voronoi;

import org.diskspanner.work.HeapSizes;

/**
 * The points outside a sample that may be nearer than the owner of a {@link Sector} somewhere in that sector. The top
 * of a {@link VoronoiHierarchy} is such a list too, with all points and no owner.
 */
final class ConflictList {
    /** The first direction of the sector. */
    final double from;

    /** Indexes into the points of the hierarchy. */
    int[] points;

    /** The cells of the next level that may overlap the sector. Empty in the last level. */
    VoronoiCell[] successors = VoronoiCell.NONE;

    ConflictList(double from, int[] points) {
        this.from = from;
        this.points = points;
    }

    long heapBytes() {
        return HeapSizes.instance(ConflictList.class)
                + HeapSizes.array(points.length, Integer.BYTES)
                + HeapSizes.array(successors.length, HeapSizes.REFERENCE);
    }
}
