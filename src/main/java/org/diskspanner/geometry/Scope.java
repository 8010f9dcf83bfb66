package org.diskspanner.geometry;

import org.jspecify.annotations.Nullable;

/**
 * What decides, apart from distance, whether two disks can meet: a {@link Partition}, or a {@link Moment}, which is a
 * time in a partition or in none. Two disks <em>share</em> a scope if their partitions are the same and their times are
 * at most the window apart. That is symmetric, but not transitive.
 *
 * <p>A scope without a partition matches every partition, and one without a time matches every time. So null, the scope
 * of a disk in a plain layer and of a location, is shared with all.
 *
 * <p>The scopes of a group of disks are bounded by a {@link #first} and a {@link #last} scope, like a rectangle by two
 * corners. Every test on {@link Disk} and {@link Box} comes down to {@link #isInReach} between such corners.
 */
public abstract sealed class Scope permits Partition, Moment {
    /** The scope with a partition and a time, either of which may be absent. */
    public static @Nullable Scope of(@Nullable Partition partition, @Nullable Moment time) {
        return inPartition(time, partition);
    }

    /** Null if this scope matches every partition. */
    abstract @Nullable Partition partition();

    /**
     * False only if {@code a} lies beyond {@code b}: its partition comes after that of {@code b}, or its time is more
     * than the window later. Two scopes are shared exactly if each is in reach of the other.
     */
    static boolean isInReach(@Nullable Scope a, @Nullable Scope b) {
        if (a == null || a == b || b == null) {
            return true;
        }
        return Partition.inOrder(a.partition(), b.partition())
                && !(a instanceof Moment later && b instanceof Moment earlier && later.isTooLongAfter(earlier));
    }

    /** Orders scopes by time, the earlier first. It returns 0 unless both have a time. */
    static int compareTimes(@Nullable Scope a, @Nullable Scope b) {
        return a instanceof Moment one && b instanceof Moment other ? one.compareTime(other) : 0;
    }

    /** The lower bound of two scopes of one layer: the first partition, with the earliest time. Null stands for none. */
    public static @Nullable Scope first(@Nullable Scope a, @Nullable Scope b) {
        if (a == null || a == b || b == null) {
            return a == null ? b : a;
        }
        Scope byPartition = Partition.inOrder(a.partition(), b.partition()) ? a : b;
        return inPartition(compareTimes(a, b) <= 0 ? a : b, byPartition.partition());
    }

    /** The upper bound of two scopes of one layer: the last partition, with the latest time. Null stands for none. */
    public static @Nullable Scope last(@Nullable Scope a, @Nullable Scope b) {
        if (a == null || a == b || b == null) {
            return a == null ? b : a;
        }
        Scope byPartition = Partition.inOrder(a.partition(), b.partition()) ? b : a;
        return inPartition(compareTimes(a, b) >= 0 ? a : b, byPartition.partition());
    }

    /** The scope that has the time of the given one, if it has any, and this partition. */
    static @Nullable Scope inPartition(@Nullable Scope scope, @Nullable Partition partition) {
        return scope instanceof Moment moment ? moment.in(partition) : partition;
    }
}
