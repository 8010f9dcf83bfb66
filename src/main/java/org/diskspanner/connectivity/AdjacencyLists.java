package org.diskspanner.connectivity;

import static org.diskspanner.connectivity.IntRecords.NONE;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.diskspanner.work.HeapSizes;

/**
 * The edges at each vertex of a {@link DynamicConnectivity}, in one int array per vertex, its <em>row</em>. Each entry
 * has a <em>tag</em>: the level of a non-tree edge, or {@link #TREE_WITH_ARC} at one end of a tree edge and
 * {@link #TREE_WITHOUT_ARC} at the other. A row is sorted by falling tag, so the edges of one level are a run in it. An
 * update takes O(log n) time for each run.
 */
final class AdjacencyLists {
    /** The tag at the one end of a tree edge that stores the edge's arc in the Euler tour of level 0. */
    static final int TREE_WITH_ARC = 31;

    /** The tag at the other end of a tree edge. Levels stay below it, since each halves the size of a tree. */
    static final int TREE_WITHOUT_ARC = 30;

    private static final int SLOT_BITS = 27;

    /** Slots are below this, so that one fits in an int together with a tag. */
    static final int SLOTS = 1 << SLOT_BITS;

    private static final int[] ABSENT = {0};
    private static final int[] NO_EDGES = {0};
    /** A row that is longer than this is not searched, but has its positions in {@link #positions}. */
    static final int SCAN_LIMIT = 96;

    /** For each slot its degree, then its edges, and from the end backwards the arcs that it stores. */
    private int[][] rows = new int[0][];

    private final LongIntHashMap positions = new LongIntHashMap();
    private long rowBytes;

    static boolean isTree(int tag) {
        return tag >= TREE_WITHOUT_ARC;
    }

    boolean hasVertex(int slot) {
        return slot >= 0 && slot < rows.length && rows[slot] != ABSENT;
    }

    /** Makes room for the slots below this one. */
    void reserve(int slots) {
        int length = rows.length;
        rows = Arrays.copyOf(rows, slots);
        Arrays.fill(rows, length, slots, ABSENT);
    }

    /** Adds a vertex with room for this many edges and arcs. */
    void addVertex(int slot, int room) {
        if (slot >= SLOTS) {
            throw new IllegalStateException("a connectivity structure holds at most " + SLOTS + " vertices");
        }
        if (slot >= rows.length) {
            reserve(slot + slot / 4 + 4);
        }
        rows[slot] = NO_EDGES;
        resize(slot, room);
    }

    void removeVertex(int slot) {
        resize(slot, 0);
        rows[slot] = ABSENT;
    }

    int degree(int slot) {
        return rows[slot][0];
    }

    int neighbor(int slot, int index) {
        return neighbor(rows[slot], index);
    }

    int tag(int slot, int index) {
        return tag(rows[slot], index);
    }

    /** The Euler-tour arc of an edge whose tag here is {@link #TREE_WITH_ARC}. */
    int arc(int slot, int index) {
        return rows[slot][rows[slot].length - 1 - index];
    }

    void forEachNeighbor(int slot, IntConsumer visitor) {
        int[] row = rows[slot];
        for (int index = 0; index < row[0]; index++) {
            visitor.accept(neighbor(row, index));
        }
    }

    /** The index of another vertex in a vertex's row, or {@code NONE}. */
    int indexOf(int slot, int other) {
        int[] row = rows[slot];
        if (isIndexed(row)) {
            return positions.getOrDefault(key(slot, other), NONE);
        }
        for (int index = 0; index < row[0]; index++) {
            if (neighbor(row, index) == other) {
                return index;
            }
        }
        return NONE;
    }

    static IllegalArgumentException duplicateEdge(int a, int b) {
        return new IllegalArgumentException("slots " + a + " and " + b + " have an edge already");
    }

    /** The index of the first edge with this tag or a lower one; the degree if there is none. */
    int runStart(int slot, int tag) {
        return runStart(rows[slot], tag);
    }

    /** Whether a vertex has a non-tree edge of this level. */
    boolean hasLevel(int slot, int level) {
        int[] row = rows[slot];
        int index = level == 0 ? row[0] - 1 : runStart(row, level);
        return index >= 0 && index < row[0] && tag(row, index) == level;
    }

    /** Adds one end of an edge, with any tag but {@link #TREE_WITH_ARC}. */
    void add(int slot, int neighbor, int tag) {
        int[] row = withRoom(slot);
        put(slot, row, raiseGap(slot, row, row[0]++, tag), neighbor, tag);
    }

    /** Adds an end to a row that has room for it, and no edge with a lower tag. */
    void append(int slot, int neighbor, int tag) {
        int[] row = rows[slot];
        put(slot, row, row[0]++, neighbor, tag);
    }

    /** Gives an edge a higher tag, which is not {@link #TREE_WITH_ARC}. */
    void promote(int slot, int index, int tag) {
        int[] row = rows[slot];
        int neighbor = neighbor(row, index);
        put(slot, row, raiseGap(slot, row, index, tag), neighbor, tag);
    }

    /** Stores the arc of a tree edge at this end, whose tag becomes {@link #TREE_WITH_ARC}. */
    void setArc(int slot, int index, int arc) {
        int[] row = withRoom(slot);
        int neighbor = neighbor(row, index);
        int position = raiseGap(slot, row, index, TREE_WITH_ARC);
        put(slot, row, position, neighbor, TREE_WITH_ARC);
        row[row.length - 1 - position] = arc;
    }

    void remove(int slot, int index) {
        int[] row = rows[slot];
        if (isIndexed(row)) {
            positions.remove(key(slot, neighbor(row, index)));
        }
        if (tag(row, index) == TREE_WITH_ARC) {
            row[row.length - 1 - index] = row[row.length - arcs(row)];
        }
        int last = row[0] - 1;
        for (int gap = index; gap < last; ) {
            int tag = tag(row, gap + 1);
            int endOfRun = tag == tag(row, last) ? last : runStart(row, tag - 1) - 1;
            put(slot, row, gap, neighbor(row, endOfRun), tag);
            gap = endOfRun;
        }
        row[0] = last;
        int used = last + arcs(row);
        if (row.length > used + used / 4 + 3) {
            resize(slot, roomFor(used));
        }
    }

    /**
     * The heap of lists without slack. A row holds its degree, one entry for each end of an edge, and its arcs.
     *
     * @param linked how many vertices have an edge, and so a row
     */
    static long heapBytes(long vertices, long linked, long edges, long treeEdges) {
        return HeapSizes.array(vertices, HeapSizes.REFERENCE)
                + HeapSizes.arrays(linked, linked + 2 * edges + treeEdges, Integer.BYTES);
    }

    long heapBytes() {
        return HeapSizes.array(rows.length, HeapSizes.REFERENCE)
                + rowBytes
                + HeapSizes.openTable(positions.keys.length, Long.BYTES, Integer.BYTES);
    }

    /** Moves a gap towards the front, past all runs of a lower tag, and returns where it ends up. */
    private int raiseGap(int slot, int[] row, int start, int tag) {
        int gap = start;
        while (gap > 0 && tag(row, gap - 1) < tag) {
            // The gap takes its neighbour's tag, so that the row stays sorted for the search.
            row[1 + gap] = row[gap];
            int passed = tag(row, gap);
            int first = runStart(row, passed);
            put(slot, row, gap, neighbor(row, first), passed);
            gap = first;
        }
        return gap;
    }

    private void put(int slot, int[] row, int index, int neighbor, int tag) {
        row[1 + index] = tag << SLOT_BITS | neighbor;
        if (isIndexed(row)) {
            positions.put(key(slot, neighbor), index);
        }
    }

    /** The row of a slot, with room for one more edge or arc. */
    private int[] withRoom(int slot) {
        int used = rows[slot][0] + arcs(rows[slot]);
        if (used == rows[slot].length - 1) {
            resize(slot, roomFor(used));
        }
        return rows[slot];
    }

    /**
     * Gives a row room for this many edges and arcs. Lengths are even, since an array's heap is a multiple of 8 bytes.
     */
    private void resize(int slot, int room) {
        int[] old = rows[slot];
        int[] row = room == 0 ? NO_EDGES : new int[(room + 2) & ~1];
        if (old[0] > 0) {
            int arcs = arcs(old);
            System.arraycopy(old, 0, row, 0, 1 + old[0]);
            System.arraycopy(old, old.length - arcs, row, row.length - arcs, arcs);
        }
        rows[slot] = row;
        rowBytes += bytes(row) - bytes(old);
        if (isIndexed(row) != isIndexed(old)) {
            for (int index = 0; index < row[0]; index++) {
                if (isIndexed(row)) {
                    positions.put(key(slot, neighbor(row, index)), index);
                } else {
                    positions.remove(key(slot, neighbor(row, index)));
                }
            }
        }
    }

    private static int roomFor(int used) {
        return used + used / 8 + 1;
    }

    private static int arcs(int[] row) {
        if (row[0] == 0 || tag(row, 0) != TREE_WITH_ARC) {
            return 0;
        }
        return row[0] == 1 || tag(row, 1) != TREE_WITH_ARC ? 1 : runStart(row, TREE_WITHOUT_ARC);
    }

    private static int runStart(int[] row, int tag) {
        int low = 0;
        int high = row[0];
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (tag(row, middle) > tag) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static int neighbor(int[] row, int index) {
        return row[1 + index] & (SLOTS - 1);
    }

    private static int tag(int[] row, int index) {
        return row[1 + index] >>> SLOT_BITS;
    }

    private static boolean isIndexed(int[] row) {
        return row.length > SCAN_LIMIT;
    }

    private static long bytes(int[] row) {
        return row.length == 1 ? 0 : HeapSizes.array(row.length, Integer.BYTES);
    }

    private static long key(int slot, int neighbor) {
        return (long) slot << 32 | neighbor;
    }
}
