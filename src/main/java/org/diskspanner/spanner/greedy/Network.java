package org.diskspanner.spanner.greedy;

import java.util.Arrays;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * The disks that top their stacks and the edges between them, by slot, laid out for walking. The edges at one disk are a
 * <em>row</em>, shortest first, which the static methods read.
 */
final class Network {
    /** A walk goes on from a disk along at most so many of its edges, so that a hub costs no more than another disk. */
    static final int WAYS_ON = 16;

    private static final long[] NO_EDGES = {};

    private final int dimensions;
    private @Nullable Disk[] disks = new Disk[0];
    private double[] positions = new double[0];

    /** Two entries for each edge: the bits of its length, then twice the other end's slot, plus 1 if that is the target. */
    private long[][] rows = new long[0][];

    private long edges;

    Network(int dimensions) {
        this.dimensions = dimensions;
    }

    static int degree(long[] row) {
        return row.length >> 1;
    }

    static double length(long[] row, int index) {
        return Double.longBitsToDouble(row[2 * index]);
    }

    static int neighbor(long[] row, int index) {
        return (int) (row[2 * index + 1] >> 1);
    }

    /** Whether the row's disk owns this edge. */
    static boolean owns(long[] row, int index) {
        return (row[2 * index + 1] & 1) != 0;
    }

    /** A walk goes on along the edges that are shorter than this. */
    static double limit(long[] row) {
        return degree(row) > WAYS_ON ? length(row, WAYS_ON) : Double.POSITIVE_INFINITY;
    }

    int slots() {
        return rows.length;
    }

    long edges() {
        return edges;
    }

    void resize(int slots) {
        int old = rows.length;
        disks = Arrays.copyOf(disks, slots);
        positions = Arrays.copyOf(positions, Math.multiplyExact(slots, dimensions));
        rows = Arrays.copyOf(rows, slots);
        Arrays.fill(rows, old, slots, NO_EDGES);
    }

    void add(Disk disk) {
        disks[disk.slot()] = disk;
        for (int axis = 0; axis < dimensions; axis++) {
            positions[disk.slot() * dimensions + axis] = disk.position(axis);
        }
    }

    /** Takes a disk without edges. */
    void remove(Disk disk) {
        disks[disk.slot()] = null;
    }

    boolean holds(int slot) {
        return disks[slot] != null;
    }

    Disk disk(int slot) {
        return Objects.requireNonNull(disks[slot]);
    }

    /** Never changed: a change makes a new row. */
    long[] row(int slot) {
        return rows[slot];
    }

    /** {@link Disk#chord}, to the last bit. */
    double chord(int a, int b) {
        double sum = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double difference = positions[a * dimensions + axis] - positions[b * dimensions + axis];
            sum += difference * difference;
        }
        return Math.sqrt(sum);
    }

    boolean linked(int owner, int target) {
        return indexOf(rows[owner], target) >= 0;
    }

    void link(int owner, int target, double length) {
        rows[owner] = with(rows[owner], length, 2L * target + 1);
        rows[target] = with(rows[target], length, 2L * owner);
        edges++;
    }

    void unlink(int a, int b) {
        rows[a] = without(rows[a], b);
        rows[b] = without(rows[b], a);
        edges--;
    }

    private static int indexOf(long[] row, int slot) {
        int index = degree(row) - 1;
        while (index >= 0 && neighbor(row, index) != slot) {
            index--;
        }
        return index;
    }

    private static long[] with(long[] row, double length, long end) {
        int index = degree(row);
        while (index > 0 && length(row, index - 1) > length) {
            index--;
        }
        long[] longer = Arrays.copyOf(row, row.length + 2);
        System.arraycopy(row, 2 * index, longer, 2 * index + 2, row.length - 2 * index);
        longer[2 * index] = Double.doubleToRawLongBits(length);
        longer[2 * index + 1] = end;
        return longer;
    }

    private static long[] without(long[] row, int slot) {
        if (degree(row) == 1) {
            return NO_EDGES;
        }
        int at = 2 * indexOf(row, slot);
        long[] shorter = Arrays.copyOf(row, row.length - 2);
        System.arraycopy(row, at + 2, shorter, at, shorter.length - at);
        return shorter;
    }
}
