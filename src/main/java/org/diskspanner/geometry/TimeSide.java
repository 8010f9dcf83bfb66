package org.diskspanner.geometry;

import java.util.List;

/**
 * One half of the time window around a disk u. Two disks that share a {@link Scope} with u need not share one with each
 * other, but two on the same side of u do. So an argument that relies on transitivity holds for one side at a time.
 *
 * <p>Without times, every disk is on the side {@link #EARLIER}.
 */
public enum TimeSide {
    /** The times up to and including that of u. */
    EARLIER,
    /** The times after that of u. */
    LATER;

    private static final List<TimeSide> BOTH = List.of(EARLIER, LATER);
    private static final List<TimeSide> ONE = List.of(EARLIER);

    /** The sides that a disk has, in the order of their indexes. */
    public static List<TimeSide> around(Disk u) {
        return u.hasTime() ? BOTH : ONE;
    }

    /** The place of this side in an array that has an entry for each of the sides {@link #around} a disk. */
    public int index() {
        return this == EARLIER ? 0 : 1;
    }

    /** Whether v is on this side of u. */
    public boolean holds(Disk u, Disk v) {
        return (Scope.compareTimes(v.scope(), u.scope()) > 0) == (this == LATER);
    }

    /** False only if no disk of the box is on this side of u. */
    public boolean mayHold(Disk u, Box box) {
        return this == EARLIER
                ? Scope.compareTimes(box.firstScope(), u.scope()) <= 0
                : Scope.compareTimes(box.lastScope(), u.scope()) > 0;
    }

    /** False only if v is on this side of no disk of the box. */
    public boolean mayHold(Box box, Disk v) {
        return this == EARLIER
                ? Scope.compareTimes(v.scope(), box.lastScope()) <= 0
                : Scope.compareTimes(v.scope(), box.firstScope()) > 0;
    }

    /** For a w that shares a scope with u: true only if it shares one with every disk on this side of u that u does. */
    public boolean isSpannedBy(Disk w, Disk u) {
        int order = Scope.compareTimes(w.scope(), u.scope());
        return this == EARLIER ? order <= 0 : order >= 0;
    }

    /** Like {@link #isSpannedBy(Disk, Disk)}, but only the disks of a box count. */
    public boolean isSpannedBy(Disk w, Disk u, Box box) {
        return isSpannedBy(w, u)
                || (this == EARLIER
                        ? Scope.isInReach(w.scope(), box.firstScope())
                        : Scope.isInReach(box.lastScope(), w.scope()));
    }
}
