package org.diskspanner.paper.connectivity;

import org.diskspanner.work.HeapSizes;

/**
 * A counter of the disks of one garrison that {@link Coverage cover} a cell but not the cell's parent. The mark is
 * stored on the highest tree node inside that cell.
 *
 * <p>Counting the disks that were inserted before the mark would take a search. So a mark counts only the disk for
 * which it was created, and the disks inserted later. A disk's time of insertion tells whether it was counted.
 */
final class CoverMark {
    static final CoverMark[] NONE = {};
    static final long BYTES = HeapSizes.instance(CoverMark.class);

    final Garrison cover;

    /** The level of the covered cell, which is the node's own or lies between the node and its parent. */
    final int level;

    int disks = 1;

    private final long creatorArrival;
    private final long creationTime;

    CoverMark(Garrison cover, int level, long creatorArrival, long creationTime) {
        this.cover = cover;
        this.level = level;
        this.creatorArrival = creatorArrival;
        this.creationTime = creationTime;
    }

    /** Whether this mark counts a covering disk that arrived at this time. */
    boolean counts(long arrival) {
        return arrival == creatorArrival || arrival > creationTime;
    }
}
