package org.diskspanner.paper.connectivity;

import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.index.Branch;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.work.HeapSizes;

/**
 * A bichromatic matching between a garrison and one that is high enough to {@link Coverage cover} it. It is maximal
 * whenever the lower garrison is below no mark of the upper one.
 *
 * <p>A plain {@link Matching} will not do here. A large disk visits only its perimeter when it is deleted, so it must
 * never be matched in a cell that it covers. A lower disk that is offered such a partner <em>waits</em> below a mark
 * instead, and looks for a partner again when no mark is left above it. Each wait is paid by the update that began it.
 */
final class PerimeterMatching {
    static final PerimeterMatching[] NONE = {};

    private static final long BYTES = HeapSizes.instance(PerimeterMatching.class) + 3 * Branch.BYTES;

    final Garrison upper;
    private final Garrison lower;
    private final MarkedAncestors marks;
    private final Branch freeAbove;
    private final Branch freeBelow;

    /** A set, which hides the lower disks that wait. Only those can be unmatched and meet an unmatched upper disk. */
    private final Branch waiting;

    PerimeterMatching(Garrison upper, Garrison lower, MarkedAncestors marks) {
        this.upper = upper;
        this.lower = lower;
        this.marks = marks;
        this.freeAbove = upper.index.branch();
        this.freeBelow = lower.index.branch();
        this.waiting = lower.index.branch();
    }

    /** The heap of a matching that is kept. */
    static long bytes(int pairs, int waiting) {
        return BYTES + (2L * pairs + waiting) * Branch.BYTES_PER_HIDDEN_DISK;
    }

    long bytes() {
        return bytes(freeBelow.hiddenCount(), waiting.hiddenCount());
    }

    boolean hasPair() {
        return freeBelow.hiddenCount() > 0;
    }

    boolean hasWaiting() {
        return waiting.hiddenCount() > 0;
    }

    /** Finds a partner for a free upper disk that does not cover the lower cell. */
    void offerAbove(Disk large) {
        Disk small = freeBelow.meeting(large);
        if (small != null) {
            waiting.restore(small);
            pair(large, small);
        }
    }

    /** Finds a partner for a free lower disk, or lets it wait. */
    void offerBelow(Disk small) {
        Disk large = freeAbove.meeting(small);
        if (large != null && marks.markIfCovered(large, upper, lower)) {
            waiting.hide(small, small);
        } else if (large != null) {
            pair(large, small);
        }
    }

    void removedAbove(Disk large) {
        Disk small = freeAbove.restore(large);
        if (small != null) {
            freeBelow.restore(small);
            offerBelow(small);
        }
    }

    void removedBelow(Disk small) {
        waiting.restore(small);
        Disk large = freeBelow.restore(small);
        if (large != null) {
            freeAbove.restore(large);
            offerAbove(large);
        }
    }

    /** Lets one of the waiting disks look for a partner again. */
    void resumeOne() {
        waiting.forFirstHidden((small, unused) -> {
            waiting.restore(small);
            offerBelow(small);
        });
    }

    private void pair(Disk large, Disk small) {
        freeAbove.hide(large, small);
        freeBelow.hide(small, large);
    }
}
