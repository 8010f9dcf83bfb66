package org.diskspanner.connectivity;

import static org.diskspanner.connectivity.Records.NONE;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The edges at each vertex, in one array per vertex. Each has a <em>tag</em>: the level of a non-tree edge, or the
 * complement of a tree edge's arc on level 0. Tree edges come first and the others by falling level, so the edges of one
 * level are a run. An update takes O(log n) time for each run.
 */
final class Adjacency {
    private static final int[] ABSENT = {0};
    private static final int[] NO_EDGES = {0};
    /** A row with room for more edges than this is not searched, but has its positions in {@link #positions}. */
    private static final int SCAN_LIMIT = 64;

    /** For each slot its degree, then pairs of a neighbour and a tag. */
    private int[][] rows = new int[0][];

    private final LongIntHashMap positions = new LongIntHashMap();
    private long rowBytes;

    boolean hasVertex(int slot) {
        return slot >= 0 && slot < rows.length && rows[slot] != ABSENT;
    }

    void addVertex(int slot, int expectedDegree) {
        if (slot >= rows.length) {
            int length = rows.length;
            rows = Arrays.copyOf(rows, slot + slot / 4 + 4);
            Arrays.fill(rows, length, rows.length, ABSENT);
        }
        rows[slot] = NO_EDGES;
        resize(slot, expectedDegree);
    }

    void removeVertex(int slot) {
        resize(slot, 0);
        rows[slot] = ABSENT;
    }

    int degree(int slot) {
        return rows[slot][0];
    }

    int neighbor(int slot, int index) {
        return rows[slot][1 + 2 * index];
    }

    int tag(int slot, int index) {
        return rows[slot][2 + 2 * index];
    }

    void forEachNeighbor(int slot, IntConsumer visitor) {
        int[] row = rows[slot];
        for (int at = 1, end = 2 * row[0]; at < end; at += 2) {
            visitor.accept(row[at]);
        }
    }

    /** Where a vertex lists another, or {@code NONE}. */
    int indexOf(int slot, int other) {
        int[] row = rows[slot];
        if (isIndexed(row)) {
            return positions.getOrDefault(key(slot, other), NONE);
        }
        for (int index = 0; index < row[0]; index++) {
            if (row[1 + 2 * index] == other) {
                return index;
            }
        }
        return NONE;
    }

    void requireNoEdge(int a, int b) {
        if (indexOf(a, b) != NONE) {
            throw new IllegalArgumentException("slots " + a + " and " + b + " have an edge already");
        }
    }

    /** The index of the first non-tree edge of this level or a lower one; the degree if there is none. */
    int runStart(int slot, int level) {
        int[] row = rows[slot];
        int low = 0;
        int high = row[0];
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rank(row[2 + 2 * middle]) > level) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Whether a vertex has a non-tree edge of this level. */
    boolean hasLevel(int slot, int level) {
        int start = runStart(slot, level);
        return start < degree(slot) && tag(slot, start) == level;
    }

    void add(int slot, int neighbor, int tag) {
        int degree = degree(slot);
        if (degree == capacity(rows[slot])) {
            resize(slot, roomFor(degree));
        }
        rows[slot][0]++;
        put(slot, raiseGap(slot, degree, rank(tag)), neighbor, tag);
    }

    /** Gives an edge a tag that comes earlier in the order. */
    void promote(int slot, int index, int tag) {
        int neighbor = neighbor(slot, index);
        put(slot, raiseGap(slot, index, rank(tag)), neighbor, tag);
    }

    void remove(int slot, int index) {
        int[] row = rows[slot];
        if (isIndexed(row)) {
            positions.remove(key(slot, neighbor(slot, index)));
        }
        int last = row[0] - 1;
        for (int gap = index; gap < last; ) {
            int endOfRun = runStart(slot, rank(tag(slot, gap + 1)) - 1) - 1;
            put(slot, gap, neighbor(slot, endOfRun), tag(slot, endOfRun));
            gap = endOfRun;
        }
        row[0] = last;
        if (capacity(row) > last + last / 2 + 4) {
            resize(slot, roomFor(last));
        }
    }

    long heapBytes() {
        return 4L * rows.length + rowBytes + 12L * positions.keys.length;
    }

    /** Moves a gap towards the front, past all runs of a lower rank, and returns where it ends up. */
    private int raiseGap(int slot, int start, int rank) {
        int gap = start;
        while (gap > 0 && rank(tag(slot, gap - 1)) < rank) {
            // The gap takes its neighbour's tag, so that the row stays sorted for the search.
            int tag = tag(slot, gap - 1);
            rows[slot][2 + 2 * gap] = tag;
            int first = runStart(slot, tag);
            put(slot, gap, neighbor(slot, first), tag);
            gap = first;
        }
        return gap;
    }

    private void put(int slot, int index, int neighbor, int tag) {
        int[] row = rows[slot];
        row[1 + 2 * index] = neighbor;
        row[2 + 2 * index] = tag;
        if (isIndexed(row)) {
            positions.put(key(slot, neighbor), index);
        }
    }

    private void resize(int slot, int capacity) {
        int[] old = rows[slot];
        int[] row = capacity == 0 ? NO_EDGES : Arrays.copyOf(old, 1 + 2 * capacity);
        rows[slot] = row;
        rowBytes += bytes(row) - bytes(old);
        if (isIndexed(row) != isIndexed(old)) {
            for (int index = 0; index < row[0]; index++) {
                if (isIndexed(row)) {
                    positions.put(key(slot, neighbor(slot, index)), index);
                } else {
                    positions.remove(key(slot, neighbor(slot, index)));
                }
            }
        }
    }

    private static int roomFor(int degree) {
        return degree + degree / 4 + 2;
    }

    private static int rank(int tag) {
        return tag < 0 ? Integer.MAX_VALUE : tag;
    }

    private static int capacity(int[] row) {
        return row.length / 2;
    }

    private static boolean isIndexed(int[] row) {
        return capacity(row) > SCAN_LIMIT;
    }

    private static long bytes(int[] row) {
        return row.length == 1 ? 0 : 20 + 4L * row.length;
    }

    private static long key(int slot, int neighbor) {
        return (long) slot << 32 | neighbor;
    }
}
