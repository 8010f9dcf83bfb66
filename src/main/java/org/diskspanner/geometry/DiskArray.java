package org.diskspanner.geometry;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The working array of a k-d tree's build or batch update. At each node on the way down the tree, {@link #divide}
 * reorders one range in place, as a step of quicksort does. The coordinates and each disk's {@link Scope} are
 * copied into primitive arrays, so that dividing reads memory sequentially.
 *
 * <p>Several threads may work on different ranges at once.
 */
final class DiskArray {
    private static final long[] NO_PARTITIONS = {};

    private final Disk[] disks;

    /** For each index of this array, where its disk is in {@link #disks}. */
    private final int[] order;

    private final int dimensions;

    /** 1 if the disks are ordered by time too, and else 0. A disk's age is then stored before its position. */
    private final int timeAxes;

    private final double[] positions;
    private final long[] partitions;

    /** Scratch space of {@link #divide}: the indices that go left, and from the range's end those that go right. */
    private final int[] sides;

    /** If {@code byScope} is false, the disks are ordered as if they had no partitions or times. */
    DiskArray(List<Disk> list, boolean byScope) {
        this(list.toArray(new Disk[0]), byScope);
    }

    /** Takes ownership of the array without copying it. {@link #renumber} replaces its elements. */
    DiskArray(Disk[] disks, boolean byScope) {
        this.disks = disks;
        this.order = new int[disks.length];
        this.sides = new int[disks.length];
        this.dimensions = disks.length == 0 ? 0 : disks[0].dimensions();
        this.timeAxes = byScope && disks.length > 0 && disks[0].hasTime() ? 1 : 0;
        this.positions = new double[Math.multiplyExact(timeAxes + dimensions, disks.length)];
        this.partitions =
                byScope && disks.length > 0 && disks[0].partition() != null ? new long[disks.length] : NO_PARTITIONS;
        for (int i = 0; i < disks.length; i++) {
            order[i] = i;
            for (int axis = 0; axis < dimensions; axis++) {
                positions[cell(i, axis)] = disks[i].position(axis);
            }
            if (splitsByTime()) {
                positions[cell(i, KdSplit.TIME)] = disks[i].moment().age();
            }
            if (splitsByPartition()) {
                partitions[i] = disks[i].partitionSerial();
            }
        }
    }

    int size() {
        return disks.length;
    }

    int dimensions() {
        return dimensions;
    }

    boolean splitsByPartition() {
        return partitions.length > 0;
    }

    boolean splitsByTime() {
        return timeAxes > 0;
    }

    Disk disk(int index) {
        return disks[order[index]];
    }

    /**
     * Replaces a disk by a copy whose {@link Disk#slot} is its index here. Disks that are close in the tree then have
     * close slots, and so share cache lines in the arrays that are indexed by slot.
     */
    void renumber(int index) {
        disks[order[index]] = disk(index).inSlot(index);
    }

    /** A disk's coordinate on an axis, which may be {@link KdSplit#TIME}. */
    double position(int index, int axis) {
        return positions[cell(index, axis)];
    }

    private int cell(int index, int axis) {
        return index * (timeAxes + dimensions) + timeAxes + axis;
    }

    /** A number that orders the partitions of the disks. It is 0 for all if partitions are ignored. */
    long partition(int index) {
        return splitsByPartition() ? partitions[index] : 0;
    }

    void swap(int a, int b) {
        int first = order[a];
        order[a] = order[b];
        order[b] = first;
        // The first two axes are unrolled for speed, since most layers lie in the plane.
        swapPositions(a, b, 0);
        if (dimensions > 1) {
            swapPositions(a, b, 1);
        }
        for (int axis = 2; axis < dimensions; axis++) {
            swapPositions(a, b, axis);
        }
        if (splitsByTime()) {
            swapPositions(a, b, KdSplit.TIME);
        }
        if (splitsByPartition()) {
            long partition = partitions[a];
            partitions[a] = partitions[b];
            partitions[b] = partition;
        }
    }

    private void swapPositions(int a, int b, int axis) {
        double position = positions[cell(a, axis)];
        positions[cell(a, axis)] = positions[cell(b, axis)];
        positions[cell(b, axis)] = position;
    }

    /**
     * Reorders a range so that the disks on the left of a {@link KdSplit} come first, and returns the index of the
     * first disk on its right. It takes linear time.
     *
     * <p>The first loop lists the indices of both sides in {@link #sides}. It adds sign bits instead of testing them,
     * since the processor would mispredict every other test. The second loop swaps the misplaced disks in pairs.
     *
     * @param partition the split's partition, or null if partitions need not be compared in this range
     * @param at the split's coordinate on the axis
     * @param tie disks exactly at that coordinate go left if they rank below this disk; null if none do
     */
    int divide(int from, int to, @Nullable Partition partition, int axis, double at, @Nullable Disk tie) {
        int boundary = from;
        for (int index = from; index < to; index++) {
            long sign = partition == null ? 0 : partitions[index] - partition.serial;
            if (sign == 0) {
                double difference = position(index, axis) - at;
                sign = Double.doubleToRawLongBits(difference);
                if (difference == 0) {
                    sign = tie == null ? 0 : disk(index).compareTo(tie);
                }
            }
            sides[boundary] = index;
            sides[to - 1 - (index - boundary)] = index;
            boundary += (int) (sign >>> 63);
        }
        for (int first = boundary - 1, rest = to - 1; first >= from && sides[first] >= boundary; first--, rest--) {
            swap(sides[first], sides[rest]);
        }
        return boundary;
    }
}
