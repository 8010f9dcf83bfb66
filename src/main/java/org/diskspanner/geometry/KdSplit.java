package org.diskspanner.geometry;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An inner node of a k-d tree. It orders disks by {@link Partition}, then by their coordinate on one axis, which
 * may be {@link #TIME}, then by rank, which is the total order of {@link Disk#compareTo}, radius first. The disks
 * before its split point in that order are in its left subtree, and the others in its right one.
 *
 *
 * <p>A node that a snapshot shares is never changed, so any thread may read it. The tree's one writer copies it first,
 * with {@link #writable}.
 */
final class KdSplit extends KdNode {
    /** The axis on which a disk's coordinate is its {@link Moment#age}. */
    static final int TIME = -1;

    KdNode left;
    KdNode right;

    /** Null if the disks have no partitions, or the tree ignores them. */
    private final @Nullable Partition partition;

    private final byte axis;
    private final double at;

    /**
     * Breaks ties: a disk exactly at the split's coordinate goes left if it ranks below this one. It is null if no such
     * disk was on the left when the split was made, so that few splits keep a deleted disk from being collected.
     */
    private final @Nullable Disk tie;

    /** Splits at the pivot. If {@code at} is infinite, it splits before or after the whole partition instead. */
    KdSplit(KdNode left, KdNode right, @Nullable Partition partition, Disk pivot, int axis, double at) {
        super(pivot);
        this.left = left;
        this.right = right;
        this.size = left.size + right.size;
        this.partition = partition;
        this.axis = (byte) axis;
        this.at = at;
        this.tie = Double.isFinite(at) && highest(left, axis) >= at ? pivot : null;
        refresh();
        // A new node replaces another, so its parent must recompute its bounds in any case.
        changed = true;
    }

    private static double highest(KdNode node, int axis) {
        return axis == TIME ? ((Moment) Objects.requireNonNull(node.firstScope())).age() : node.high(axis);
    }

    private KdSplit(KdSplit original) {
        super(original);
        this.left = original.left;
        this.right = original.right;
        this.partition = original.partition;
        this.axis = original.axis;
        this.at = original.at;
        this.tie = original.tie;
    }

    /** This node, or a copy if it is shared. The copy shares the children. */
    KdSplit writable() {
        if (!isShared()) {
            return this;
        }
        left.share();
        right.share();
        return new KdSplit(this);
    }

    /**
     * Sets the children after an update, and clears {@link #changed}. The caller must then call {@link #refresh} if a
     * child's bounds have changed. An unchanged reference is not written, which saves the garbage collector's write
     * barrier.
     */
    void adopt(KdNode newLeft, KdNode newRight, int newSize) {
        if (left != newLeft) {
            left = newLeft;
        }
        if (right != newRight) {
            right = newRight;
        }
        size = newSize;
        changed = false;
    }

    /** Whether this node splits by position, although its disks lie in one partition and span many time windows. */
    boolean ignoresLongTimes() {
        return axis != TIME && spansManyWindows() && !mixesPartitions();
    }

    boolean hasOnLeft(Disk disk) {
        if (partition != null && disk.partition() != partition) {
            return disk.partitionSerial() < partition.serial;
        }
        double position = axis == TIME ? disk.moment().age() : disk.position(axis);
        return position < at || (position == at && tie != null && tie.outranks(disk));
    }

    /** Reorders a range so that the disks of the left subtree come first, and returns the index of the first other. */
    int divide(DiskArray disks, int from, int to) {
        if (to - from <= 1) {
            return from < to && hasOnLeft(disks.disk(from)) ? to : from;
        }
        return disks.divide(from, to, partition, axis, at, tie);
    }

    @Override
    void refresh() {
        changed = false;
        // A node always stores two axes, even for disks on a line.
        bound(0);
        bound(1);
        Disk lowest = left.lowest().outranks(right.lowest()) ? right.lowest() : left.lowest();
        Disk highest = left.highest().outranks(right.highest()) ? left.highest() : right.highest();
        for (int along = 2; along < lowest.dimensions(); along++) {
            bound(along);
        }
        setRanks(lowest, highest);
        if (lowest.scope() != null) {
            setScopes(
                    Scope.first(left.firstScope(), right.firstScope()),
                    Scope.last(left.lastScope(), right.lastScope()));
        }
    }

    private void bound(int along) {
        setInterval(along, Math.min(left.low(along), right.low(along)), Math.max(left.high(along), right.high(along)));
    }
}
