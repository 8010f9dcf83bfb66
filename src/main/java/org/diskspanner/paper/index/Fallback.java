package org.diskspanner.paper.index;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.fallback.FallbackIndex;
import org.diskspanner.paper.rangetree.RangeTreeIndex;
import org.diskspanner.paper.voronoi.NearestDiskIndex;
import org.jspecify.annotations.Nullable;

/**
 * Decides when an {@link IntersectionIndex} gets a {@link FallbackIndex}, and then holds it.
 *
 * <p>A fallback index takes time and heap that ordinary input does not need. So box searches run up a debt by the steps
 * that they take beyond O(log² n), and the index is made only once that debt is a constant number of steps for each
 * disk. The insertions of those disks pay for the debt and for the first build.
 */
final class Fallback {
    /** Range trees are much cheaper to build than Voronoi diagrams, so cubes get theirs at this debt at the latest. */
    private static final int DEBT_PER_CUBE = 3;

    private long debt;

    /** Null until the debt has been high enough. */
    private @Nullable FallbackIndex index;

    /** Whether there is a fallback index for this space. Balls have none. */
    static boolean existsIn(Space space) {
        return !space.isRound() || space.dimensions() == 2;
    }

    @Nullable
    FallbackIndex index() {
        return index;
    }

    /**
     * Adds to the debt what a box search took beyond its free steps. A short search pays debt back.
     *
     * @param member any of the disks
     */
    void charge(int excess, Indexes indexes, IntersectionIndex disks, Disk member) {
        debt = Math.max(0, debt + excess);
        boolean cubes = !indexes.space.isRound();
        long debtPerDisk =
                Math.min(indexes.context.thresholds().debtPerDisk(), cubes ? DEBT_PER_CUBE : Integer.MAX_VALUE);
        if (debt <= debtPerDisk * disks.size()) {
            return;
        }
        if (cubes) {
            index = new RangeTreeIndex(indexes.context, indexes.space, disks::forEach, member);
        } else {
            index = new NearestDiskIndex(indexes.context, member);
            disks.forEach(index::insert);
        }
    }
}
