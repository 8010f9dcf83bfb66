package org.diskspanner.spanner.greedy;

import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.Arrays;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The graph of a {@link GreedySpanner}, by slot, in primitive arrays for fast walks. The edges at one disk form its
 * <em>row</em>, a {@code long[]} sorted by length that the static methods read. Any number of threads may read between
 * two changes.
 *
 * <p>A row has all edges that its disk owns, but only the shortest incoming ones. The others are in a sorted set, its
 * <em>overflow</em>, so that one more edge at a disk of high degree takes logarithmic time.
 */
final class GreedyGraph {
    /** A walk continues from a disk along at most this many of its edges, which bounds the cost of a high degree. */
    static final int MAX_BRANCHING = 16;

    /**
     * The most incoming edges in a row. It exceeds {@link #MAX_BRANCHING}, so only a walk's first edge can overflow.
     */
    static final int MAX_INCOMING = 4 * MAX_BRANCHING;

    private static final long[] NO_EDGES = {};

    private record Incoming(double length, int owner) implements Comparable<Incoming> {
        @Override
        public int compareTo(Incoming other) {
            return length == other.length ? Integer.compare(owner, other.owner) : Double.compare(length, other.length);
        }
    }

    private final int dimensions;
    private @Nullable Disk[] disks = new Disk[0];
    private double[] positions = new double[0];

    /**
     * The rows by slot. Each edge takes two entries: the bits of its length, and then twice the slot of its other end,
     * plus 1 if the row's disk owns it.
     */
    private long[][] rows = new long[0][];

    /** The overflows that are not empty, by slot. */
    private final IntObjectHashMap<TreeSet<Incoming>> overflows = new IntObjectHashMap<>();

    private long edges;
    private long overflowing;

    GreedyGraph(int dimensions) {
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

    /** Returns the length below which a walk may continue along an edge of this row. */
    static double limit(long[] row) {
        return degree(row) > MAX_BRANCHING ? length(row, MAX_BRANCHING) : Double.POSITIVE_INFINITY;
    }

    int slots() {
        return rows.length;
    }

    long edges() {
        return edges;
    }

    /** The heap of a graph without overflows. Each edge has two entries in each of two rows. */
    static long heapBytes(int dimensions, long slots, long vertices, long edges) {
        return slots * (2L * HeapSizes.REFERENCE + (long) dimensions * Double.BYTES)
                + HeapSizes.arrays(Math.min(vertices, 2 * edges), 4 * edges, Long.BYTES);
    }

    /** The heap of this graph, which has so many vertices. An edge in an overflow is in one row only. */
    long heapBytes(long vertices) {
        return heapBytes(dimensions, slots(), vertices, edges)
                + overflowing * (HeapSizes.TREE_ENTRY + HeapSizes.instance(Incoming.class) - 2 * Long.BYTES);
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

    /** Removes a disk, which must have no edges. */
    void remove(Disk disk) {
        disks[disk.slot()] = null;
    }

    boolean holds(int slot) {
        return disks[slot] != null;
    }

    Disk disk(int slot) {
        return Objects.requireNonNull(disks[slot]);
    }

    /** Returns the row of a disk. The array is never modified: a change replaces it. */
    long[] row(int slot) {
        return rows[slot];
    }

    /** Returns the row of a disk, merged with the edges of its overflow that are shorter than the given length. */
    long[] rowWithOverflow(int slot, double length) {
        long[] row = rows[slot];
        TreeSet<Incoming> overflow = degree(row) < MAX_INCOMING ? null : overflows.get(slot);
        if (overflow == null || overflow.first().length() >= length) {
            return row;
        }
        SortedSet<Incoming> shorter = overflow.headSet(new Incoming(length, -1));
        long[] joined = new long[row.length + 2 * shorter.size()];
        int index = 0;
        int at = 0;
        for (Incoming edge : shorter) {
            for (; index < degree(row) && length(row, index) <= edge.length(); index++, at += 2) {
                System.arraycopy(row, 2 * index, joined, at, 2);
            }
            joined[at++] = Double.doubleToRawLongBits(edge.length());
            joined[at++] = 2L * edge.owner();
        }
        System.arraycopy(row, 2 * index, joined, at, row.length - 2 * index);
        return joined;
    }

    /** Returns all edges at a disk as one row. If the disk has an overflow, this takes time linear in its degree. */
    long[] wholeRow(int slot) {
        return rowWithOverflow(slot, Double.POSITIVE_INFINITY);
    }

    /** Returns the {@link CoverRule#length} of the disks in two slots, to the last bit, from the packed positions. */
    double lengthBetween(int a, int b) {
        double sum = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double difference = positions[a * dimensions + axis] - positions[b * dimensions + axis];
            sum += difference * difference;
        }
        double chord = Math.sqrt(sum);
        return chord > Tolerances.UNDERFLOW || a == b ? chord : CoverRule.length(disk(a), disk(b));
    }

    boolean linked(int owner, int target) {
        return indexOf(rows[owner], target) >= 0;
    }

    void link(int owner, int target, double length) {
        edges++;
        rows[owner] = with(rows[owner], length, 2L * target + 1);
        long[] row = rows[target];
        int last = degree(row) < MAX_INCOMING ? -1 : lastIncomingIfFull(row);
        if (last < 0) {
            rows[target] = with(row, length, 2L * owner);
        } else if (length < length(row, last)) {
            rows[target] = with(without(row, last), length, 2L * owner);
            addToOverflow(target, new Incoming(length(row, last), neighbor(row, last)));
        } else {
            addToOverflow(target, new Incoming(length, owner));
        }
    }

    void unlink(int owner, int target) {
        edges--;
        int outgoing = indexOf(rows[owner], target);
        double length = length(rows[owner], outgoing);
        rows[owner] = without(rows[owner], outgoing);
        long[] row = rows[target];
        TreeSet<Incoming> overflow = degree(row) < MAX_INCOMING ? null : overflows.get(target);
        if (overflow == null) {
            rows[target] = without(row, indexOf(row, owner));
            return;
        }
        if (!overflow.remove(new Incoming(length, owner))) {
            Incoming next = overflow.first();
            overflow.remove(next);
            rows[target] = with(without(row, indexOf(row, owner)), next.length(), 2L * next.owner());
        }
        overflowing--;
        if (overflow.isEmpty()) {
            overflows.remove(target);
        }
    }

    private void addToOverflow(int target, Incoming edge) {
        if (!overflows.containsKey(target)) {
            overflows.put(target, new TreeSet<>());
        }
        overflows.get(target).add(edge);
        overflowing++;
    }

    /** The index of the longest edge that leads to the row's disk, or -1 if there is room for another. */
    private static int lastIncomingIfFull(long[] row) {
        int count = 0;
        for (int i = 0; i < degree(row); i++) {
            if (!owns(row, i) && ++count == MAX_INCOMING) {
                return i;
            }
        }
        return -1;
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

    private static long[] without(long[] row, int index) {
        if (degree(row) == 1) {
            return NO_EDGES;
        }
        int at = 2 * index;
        long[] shorter = Arrays.copyOf(row, row.length - 2);
        System.arraycopy(row, at + 2, shorter, at, shorter.length - at);
        return shorter;
    }
}
