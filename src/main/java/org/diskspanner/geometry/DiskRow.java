package org.diskspanner.geometry;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Disks on their way down a tree, in a row whose ranges are divided again and again. That moves only numbers and reads
 * only arrays. Threads may work on different ranges at once.
 */
final class DiskRow {
    private static final long[] NO_PARTITIONS = {};

    private final Disk[] disks;

    /** For each place in the row, an index into the other arrays. */
    private final int[] order;

    private final int dimensions;
    private final double[] positions;
    private final long[] partitions;

    DiskRow(List<Disk> list) {
        this.disks = list.toArray(new Disk[0]);
        this.order = new int[disks.length];
        this.dimensions = disks.length == 0 ? 0 : disks[0].dimensions();
        this.positions = new double[Math.multiplyExact(dimensions, disks.length)];
        this.partitions = disks.length > 0 && disks[0].partition() != null ? new long[disks.length] : NO_PARTITIONS;
        for (int i = 0; i < disks.length; i++) {
            order[i] = i;
            for (int axis = 0; axis < dimensions; axis++) {
                positions[i * dimensions + axis] = disks[i].position(axis);
            }
            if (hasPartitions()) {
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

    boolean hasPartitions() {
        return partitions.length > 0;
    }

    Disk disk(int place) {
        return disks[order[place]];
    }

    double position(int place, int axis) {
        return positions[order[place] * dimensions + axis];
    }

    /** The partition as a number that keeps their order. */
    long partition(int place) {
        return hasPartitions() ? partitions[order[place]] : 0;
    }

    void swap(int a, int b) {
        int index = order[a];
        order[a] = order[b];
        order[b] = index;
    }

    /**
     * Puts those disks of a range first that come before a place in the order of a {@link BoxSplit}, and returns where
     * the others start. It counts sign bits, since a branch would be mispredicted for every other disk.
     *
     * @param partition null if the range has no other partition than that of the place
     */
    int divide(int from, int to, @Nullable Partition partition, int axis, double at, @Nullable Disk tie) {
        int boundary = from;
        for (int place = from; place < to; place++) {
            int index = order[place];
            long sign = partition == null ? 0 : partitions[index] - partition.serial;
            if (sign == 0) {
                double difference = positions[index * dimensions + axis] - at;
                sign = Double.doubleToRawLongBits(difference);
                if (difference == 0) {
                    sign = tie == null ? 0 : disks[index].compareTo(tie);
                }
            }
            order[place] = order[boundary];
            order[boundary] = index;
            boundary += (int) (sign >>> 63);
        }
        return boundary;
    }
}
