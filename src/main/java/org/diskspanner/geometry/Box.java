package org.diskspanner.geometry;

import static org.diskspanner.geometry.Disk.square;
import static org.diskspanner.geometry.Scope.isInReach;

import org.jspecify.annotations.Nullable;

/**
 * Bounds on a group of disks: an axis-aligned box around their positions, their largest radius, and the range of their
 * {@link Scope scopes}.
 */
public interface Box {
    double low(int axis);

    double high(int axis);

    double maxRadius();

    /** The first partition and the earliest time of the disks in the box. Null if they have neither. */
    default @Nullable Scope firstScope() {
        return null;
    }

    /** The last partition and the latest time of the disks in the box. Null if they have neither. */
    default @Nullable Scope lastScope() {
        return null;
    }

    /** False only if no disk in the box shares a scope between these two bounds. */
    default boolean mayShare(@Nullable Scope first, @Nullable Scope last) {
        return first == null || (isInReach(firstScope(), last) && isInReach(first, lastScope()));
    }

    /** False only if no disk in the box {@link Disk#sharesScope shares a scope} with this one. */
    default boolean mayShare(Disk disk) {
        Scope own = disk.scope();
        return mayShare(own, own);
    }

    /** False only if no two disks, one from each box, share a scope. */
    default boolean mayShare(Box other) {
        return firstScope() == null || mayShare(other.firstScope(), other.lastScope());
    }

    /** True only if every disk in the box shares every scope between these two bounds. */
    default boolean allShare(@Nullable Scope first, @Nullable Scope last) {
        return first == null || (isInReach(lastScope(), first) && isInReach(last, firstScope()));
    }

    /** True only if every disk in the box shares a scope with this one. */
    default boolean allShare(Disk disk) {
        Scope own = disk.scope();
        return allShare(own, own);
    }

    /** True only if any two disks, one from each box, share a scope. The other box may be this one. */
    default boolean allShare(Box other) {
        return allShare(other.firstScope(), other.lastScope());
    }

    /**
     * The chord from a disk's position to the box, or infinity unless they {@link #mayShare} a scope. Even after
     * rounding, it is at most the chord to any disk in the box that shares a scope with that disk.
     */
    default double gap(Disk disk) {
        if (!mayShare(disk)) {
            return Double.POSITIVE_INFINITY;
        }
        // Constant axes let the compiler read the fields directly.
        int dimensions = disk.dimensions();
        double sum = square(gapAlong(0, disk.position(0), disk.position(0)));
        if (dimensions > 1) {
            sum += square(gapAlong(1, disk.position(1), disk.position(1)));
        }
        if (dimensions > 2) {
            sum += square(gapAlong(2, disk.position(2), disk.position(2)));
            for (int axis = 3; axis < dimensions; axis++) {
                sum += square(gapAlong(axis, disk.position(axis), disk.position(axis)));
            }
        }
        return Math.sqrt(sum);
    }

    /** Like {@link #gap(Disk)}, between two boxes. */
    default double gap(Box other, int dimensions) {
        if (!mayShare(other)) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = square(gapAlong(0, other.low(0), other.high(0)));
        if (dimensions > 1) {
            sum += square(gapAlong(1, other.low(1), other.high(1)));
        }
        for (int axis = 2; axis < dimensions; axis++) {
            sum += square(gapAlong(axis, other.low(axis), other.high(axis)));
        }
        return Math.sqrt(sum);
    }

    /** The chord from a disk's position to the farthest corner of the box. */
    default double farthest(Disk disk) {
        double sum = 0;
        for (int axis = 0; axis < disk.dimensions(); axis++) {
            double below = disk.position(axis) - low(axis);
            double above = high(axis) - disk.position(axis);
            sum += square(below > above ? below : above);
        }
        return Math.sqrt(sum);
    }

    /** How far the box is from an interval on one axis. */
    default double gapAlong(int axis, double from, double to) {
        double below = low(axis) - to;
        double above = from - high(axis);
        return below > 0 ? below : above > 0 ? above : 0;
    }
}
