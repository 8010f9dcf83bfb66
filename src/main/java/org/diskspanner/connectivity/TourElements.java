package org.diskspanner.connectivity;

import static org.diskspanner.connectivity.IntRecords.NONE;

import org.diskspanner.query.ComponentIds;

/**
 * The elements of the Euler tours of {@link SpanningForests}. On each level, a tour has one element for each vertex and
 * two, its <em>arcs</em>, for each edge. An element is an int whose two low bits give its kind. This class stores the
 * B-tree leaf of each element, and its copy on the next level.
 *
 * <p>The element of a vertex on level 0 follows from its slot. All others exist only while a tour holds them.
 */
final class TourElements {
    /** The highest rank. A search for the slot of highest rank stops at the first slot that has this one. */
    static final int TOP_RANK = Integer.MAX_VALUE;

    private static final int BASE = 0;
    private static final int UPPER = 1;
    private static final int ARC = 2;

    /** The field with an element's leaf. The second arc of an edge has its leaf in the next field. */
    private static final int LEAF = 0;

    private static final int SLOT = 1;
    private static final int ENDS = 2;

    private static final int BASE_FIELDS = 1;
    private static final int ID_FIELDS = 2;
    private static final int EDGE_FIELDS = 4;

    private final IntRecords baseVertices = new IntRecords(BASE_FIELDS);

    /** The id of each vertex, as its high and its low half. */
    private final IntRecords ids = new IntRecords(ID_FIELDS);

    private final IntRecords upperVertices = new IntRecords(2);
    private final IntRecords edges = new IntRecords(EDGE_FIELDS);

    /** For each kind of element, the copies on the next level. They are sparse, since most edges stay on level 0. */
    private final SparseIntArray[] copies = {
        new SparseIntArray(NONE), new SparseIntArray(NONE), new SparseIntArray(NONE)
    };

    private final SparseIntArray weights = new SparseIntArray(1);
    private final SparseIntArray ranks = new SparseIntArray(0);

    static int base(int slot) {
        return slot << 2;
    }

    static boolean isArc(int element) {
        return (element & ARC) != 0;
    }

    /** The other arc of the same edge. */
    static int twin(int arc) {
        return arc ^ 1;
    }

    void addBase(int slot) {
        baseVertices.reserve(slot);
        baseVertices.set(slot, LEAF, NONE);
        weights.set(slot, 1);
        ranks.set(slot, 0);
        ids.reserve(slot);
        setId(slot, ComponentIds.NONE);
    }

    /** Makes the two arcs of an edge, and returns the first. */
    int newArc(int a, int b) {
        int record = edges.allocate();
        edges.set(record, ENDS, a);
        edges.set(record, ENDS + 1, b);
        return record << 2 | ARC;
    }

    /** The copy of an element on the next level, or {@code NONE}. */
    int above(int element) {
        int above = copiesOf(element).get(element >>> 2);
        return isArc(element) ? above | (element & 1) : above;
    }

    /** The copy of an element on the next level, which is made if need be. */
    int raise(int element) {
        if (above(element) == NONE) {
            int copy = isArc(element) ? newArc(end(element, 0), end(element, 1)) : newUpper(slot(element));
            copiesOf(element).set(element >>> 2, copy);
        }
        return above(element);
    }

    /** Frees the copies of an element on all higher levels. */
    void freeAbove(int element) {
        int copy = above(element);
        copiesOf(element).set(element >>> 2, NONE);
        while (copy != NONE) {
            int next = above(copy);
            copiesOf(copy).set(copy >>> 2, NONE);
            recordsOf(copy).free(copy >>> 2);
            copy = next;
        }
    }

    /** Frees both arcs of an edge, on all levels. */
    void freeEdge(int arc) {
        freeAbove(arc);
        edges.free(arc >>> 2);
    }

    /** The element of a vertex on a level, or {@code NONE}. */
    int vertex(int slot, int level) {
        int element = base(slot);
        for (int i = 0; i < level && element != NONE; i++) {
            element = above(element);
        }
        return element;
    }

    int slot(int vertex) {
        return (vertex & 3) == BASE ? vertex >>> 2 : upperVertices.get(vertex >>> 2, SLOT);
    }

    /** The slot at end 0 or 1 of an arc's edge. */
    int end(int arc, int which) {
        return edges.get(arc >>> 2, ENDS + which);
    }

    /** The leaf that holds an element, or {@code NONE} for a vertex that is a tree by itself. */
    int leaf(int element) {
        return recordsOf(element).get(element >>> 2, leafField(element));
    }

    void setLeaf(int element, int leaf) {
        recordsOf(element).set(element >>> 2, leafField(element), leaf);
    }

    /** The element's share of its component's size. It is 0 for all but the vertices on level 0. */
    int weight(int element) {
        return (element & 3) == BASE ? weights.get(element >>> 2) : 0;
    }

    void setWeight(int slot, int weight) {
        weights.set(slot, weight);
    }

    void setRank(int slot, int rank) {
        ranks.set(slot, rank);
    }

    long id(int slot) {
        return (long) ids.get(slot, 0) << Integer.SIZE | Integer.toUnsignedLong(ids.get(slot, 1));
    }

    void setId(int slot, long id) {
        ids.set(slot, 0, (int) (id >> Integer.SIZE));
        ids.set(slot, 1, (int) id);
    }

    /** A key that orders slots by rank, then by number. The slot is its low half. */
    long rankKey(int slot) {
        return (long) ranks.get(slot) << 32 | slot;
    }

    /** The heap of the elements of a forest that is all on level 0, and has no weights or ranks. */
    static long heapBytes(long vertices, long treeEdges) {
        return IntRecords.heapBytes(BASE_FIELDS, vertices)
                + IntRecords.heapBytes(ID_FIELDS, vertices)
                + IntRecords.heapBytes(EDGE_FIELDS, treeEdges);
    }

    long heapBytes() {
        long bytes = weights.heapBytes() + ranks.heapBytes() + ids.heapBytes();
        for (SparseIntArray ofKind : copies) {
            bytes += ofKind.heapBytes();
        }
        return bytes + baseVertices.heapBytes() + upperVertices.heapBytes() + edges.heapBytes();
    }

    private int newUpper(int slot) {
        int record = upperVertices.allocate();
        upperVertices.set(record, LEAF, NONE);
        upperVertices.set(record, SLOT, slot);
        return record << 2 | UPPER;
    }

    private SparseIntArray copiesOf(int element) {
        return copies[Math.min(element & 3, ARC)];
    }

    private IntRecords recordsOf(int element) {
        return isArc(element) ? edges : (element & 3) == BASE ? baseVertices : upperVertices;
    }

    private static int leafField(int element) {
        return LEAF + (element & (element >>> 1) & 1);
    }
}
