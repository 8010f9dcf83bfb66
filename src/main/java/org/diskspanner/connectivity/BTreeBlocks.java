package org.diskspanner.connectivity;

import static org.diskspanner.connectivity.IntRecords.NONE;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.diskspanner.query.ComponentIds;
import org.diskspanner.work.HeapSizes;

/**
 * The nodes, called blocks, of the B-trees that hold Euler tours. A leaf lists {@link TourElements elements}, each with
 * a mark bit, and any other block lists blocks. Each block has sums over the elements below it. Blocks are numbered
 * records in int arrays. {@link BTreeSequences} keeps the trees balanced.
 */
final class BTreeBlocks {
    static final int CAPACITY = 32;

    /** The first of the four sums of a block: its elements, their weight, its marked vertices and its marked arcs. */
    static final int LENGTH = 0;

    static final int WEIGHT = 1;
    static final int MARKED_VERTICES = 2;
    static final int MARKED_ARCS = 3;

    private static final int SUMS = 4;
    private static final int PARENT = 4;
    private static final int COUNT = 5;
    private static final int HEIGHT = 6;
    /** The field for the slot of highest rank below a block, or {@code NONE}. It is a cache that changes clear. */
    private static final int LEADER = 7;

    private static final int HEADER_FIELDS = 8;

    /** In a cache, for a block that has changed. It is neither a slot nor an id. */
    private static final int UNKNOWN = -2;

    /** Reads and writes one of the {@link #ids} atomically, which a plain access to a long need not be. */
    private static final VarHandle ID = MethodHandles.arrayElementVarHandle(long[].class);

    private final TourElements elements;
    /** The sums, parent, count, height and leader of each block. Apart from the entries, so that walks stay in cache. */
    private final IntRecords headers = new IntRecords(HEADER_FIELDS);
    /** A child block, or in a leaf twice the element plus its mark. */
    private final IntRecords entries = new IntRecords(CAPACITY);

    /**
     * The id of the vertices below each block. It is kept until a change below the block clears it. Siblings tend to
     * share cache lines here.
     */
    private long[] ids = {};

    BTreeBlocks(TourElements elements) {
        this.elements = elements;
    }

    /** A new, empty root. Leaves have height 0. */
    int allocate(int height) {
        int block = headers.allocate();
        entries.reserve(block);
        if (block == ids.length) {
            ids = Arrays.copyOf(ids, block + block / 4 + 4);
        }
        int offset = headers.offset(block);
        Arrays.fill(headers.page(block), offset, offset + HEIGHT, 0);
        headers.set(block, PARENT, NONE);
        headers.set(block, HEIGHT, height);
        clearCaches(block);
        return block;
    }

    void free(int block) {
        headers.free(block);
    }

    int parent(int block) {
        return headers.get(block, PARENT);
    }

    int root(int block) {
        int root = block;
        for (int above = parent(root); above != NONE; above = parent(root)) {
            root = above;
        }
        return root;
    }

    int count(int block) {
        return headers.get(block, COUNT);
    }

    int height(int block) {
        return headers.get(block, HEIGHT);
    }

    int sum(int block, int which) {
        return headers.get(block, which);
    }

    int child(int block, int index) {
        return entries.get(block, index);
    }

    int element(int leaf, int index) {
        return entries.get(leaf, index) >>> 1;
    }

    /** Whether an entry is, or has below it, a marked element of the kind that the sum counts. */
    boolean leadsToMark(int block, int index, int which) {
        int entry = entries.get(block, index);
        return height(block) > 0 ? sum(entry, which) > 0 : (entry & 1) != 0 && marksOf(entry >>> 1) == which;
    }

    /** The index of a child in an inner block, or of an element in a leaf. */
    int indexOf(int block, int member) {
        int[] page = entries.page(block);
        int offset = entries.offset(block);
        int shift = height(block) == 0 ? 1 : 0;
        int index = 0;
        while (page[offset + index] >>> shift != member) {
            index++;
        }
        return index;
    }

    /** Sets or clears a mark, and corrects the sums up to the root. */
    void mark(int element, boolean marked) {
        int leaf = elements.leaf(element);
        int index = indexOf(leaf, element);
        int change = (marked ? 1 : 0) - (entries.get(leaf, index) & 1);
        if (change != 0) {
            entries.add(leaf, index, change);
            addUpwards(leaf, marksOf(element), change);
        }
    }

    /** Adds to one sum of a block and of its ancestors. */
    void addUpwards(int block, int which, int amount) {
        for (int at = block; at != NONE; at = parent(at)) {
            headers.add(at, which, amount);
        }
    }

    /** Adds {@code sign} times the sums of {@code source} to a block and its ancestors. */
    void addSumsUpwards(int block, int source, int sign) {
        for (int at = block; at != NONE; at = parent(at)) {
            addSums(at, source, sign);
        }
    }

    /** Adds {@code sign} times the sums of {@code source} to one block. */
    void addSums(int block, int source, int sign) {
        int[] to = headers.page(block);
        int[] from = headers.page(source);
        int toOffset = headers.offset(block);
        int fromOffset = headers.offset(source);
        for (int which = 0; which < SUMS; which++) {
            to[toOffset + which] += sign * from[fromOffset + which];
        }
        clearCaches(block);
    }

    /** Puts an element in a leaf that has room, and corrects the sums up to the root. */
    void insertElement(int leaf, int index, int element, boolean marked) {
        open(leaf, index, 1);
        entries.set(leaf, index, element << 1 | (marked ? 1 : 0));
        elements.setLeaf(element, leaf);
        account(leaf, entries.get(leaf, index), 1);
    }

    /** Fills a new leaf with {@code members[from..to-1]}. */
    void fillLeaf(int leaf, int[] members, int from, int to, IntPredicate marked) {
        int[] page = entries.page(leaf);
        int offset = entries.offset(leaf);
        for (int i = from; i < to; i++) {
            page[offset + i - from] = members[i] << 1 | (marked.test(members[i]) ? 1 : 0);
        }
        headers.set(leaf, COUNT, to - from);
        adopt(leaf, 0, to - from, NONE);
    }

    /** Takes an element out of a leaf, and corrects the sums up to the root. */
    void removeElement(int leaf, int index) {
        account(leaf, entries.get(leaf, index), -1);
        elements.setLeaf(element(leaf, index), NONE);
        close(leaf, index, 1);
    }

    /** Puts a child in a block that has room. Changes no sums. */
    void insertChild(int block, int index, int child) {
        open(block, index, 1);
        entries.set(block, index, child);
        headers.set(child, PARENT, block);
    }

    /** Makes a child a root. Changes no sums. */
    void removeChild(int block, int index) {
        headers.set(child(block, index), PARENT, NONE);
        close(block, index, 1);
    }

    /** Moves entries between two blocks of one height. Corrects the sums of those two, but not of their ancestors. */
    void move(int from, int fromIndex, int amount, int to, int toIndex) {
        open(to, toIndex, amount);
        System.arraycopy(
                entries.page(from),
                entries.offset(from) + fromIndex,
                entries.page(to),
                entries.offset(to) + toIndex,
                amount);
        close(from, fromIndex, amount);
        adopt(to, toIndex, amount, from);
    }

    /** Makes a block the parent of its new entries, and moves their sums to it from their old block, if any. */
    private void adopt(int to, int toIndex, int amount, int from) {
        int[] page = entries.page(to);
        int start = entries.offset(to) + toIndex;
        int weight = 0;
        int markedVertices = 0;
        int markedArcs = 0;
        int length = 0;
        if (height(to) == 0) {
            length = amount;
            for (int i = start; i < start + amount; i++) {
                int element = page[i] >>> 1;
                int arc = TourElements.isArc(element) ? 1 : 0;
                elements.setLeaf(element, to);
                weight += elements.weight(element);
                markedVertices += page[i] & (arc ^ 1);
                markedArcs += page[i] & arc;
            }
        } else {
            for (int i = start; i < start + amount; i++) {
                int[] header = headers.page(page[i]);
                int offset = headers.offset(page[i]);
                header[offset + PARENT] = to;
                length += header[offset + LENGTH];
                weight += header[offset + WEIGHT];
                markedVertices += header[offset + MARKED_VERTICES];
                markedArcs += header[offset + MARKED_ARCS];
            }
        }
        add(to, length, weight, markedVertices, markedArcs);
        if (from != NONE) {
            add(from, -length, -weight, -markedVertices, -markedArcs);
        }
    }

    /**
     * The slot of highest rank below a block of a level-0 tour. Looks only into blocks that changed since last asked.
     */
    int leader(int block) {
        if (headers.get(block, LEADER) == UNKNOWN) {
            int leader = NONE;
            long best = Long.MIN_VALUE;
            for (int i = 0; i < count(block) && best >> 32 != TourElements.TOP_RANK; i++) {
                int slot = height(block) > 0 ? leader(child(block, i)) : slotAt(block, i);
                if (slot != NONE && elements.rankKey(slot) >= best) {
                    best = elements.rankKey(slot);
                    leader = slot;
                }
            }
            headers.set(block, LEADER, leader);
        }
        return headers.get(block, LEADER);
    }

    /**
     * The id of the vertices below a block of a level-0 tour. Looks only into blocks that changed since last asked.
     *
     * <p>Several threads may call this at once. They race to fill the cache, but all write the same value, as with
     * {@link String#hashCode}.
     */
    long id(int block) {
        long id = (long) ID.getOpaque(ids, block);
        if (id == UNKNOWN) {
            id = height(block) > 0 ? idOfChildren(block) : idOfElements(block);
            ID.setOpaque(ids, block, id);
        }
        return id;
    }

    private long idOfChildren(int block) {
        long id = ComponentIds.NONE;
        for (int i = count(block) - 1; i >= 0; i--) {
            id = ComponentIds.ofUnion(id, id(child(block, i)));
        }
        return id;
    }

    private long idOfElements(int leaf) {
        long id = ComponentIds.NONE;
        for (int i = count(leaf) - 1; i >= 0; i--) {
            int slot = slotAt(leaf, i);
            if (slot != NONE) {
                id = ComponentIds.ofUnion(id, elements.id(slot));
            }
        }
        return id;
    }

    void clearCachesUpwards(int block) {
        for (int at = block; at != NONE; at = parent(at)) {
            clearCaches(at);
        }
    }

    /** The heap of so many blocks. */
    static long heapBytes(long blocks) {
        return IntRecords.heapBytes(HEADER_FIELDS, blocks)
                + IntRecords.heapBytes(CAPACITY, blocks)
                + HeapSizes.array(blocks, Long.BYTES);
    }

    long heapBytes() {
        return headers.heapBytes() + entries.heapBytes() + HeapSizes.array(ids.length, Long.BYTES);
    }

    private int slotAt(int leaf, int index) {
        int element = element(leaf, index);
        return TourElements.isArc(element) ? NONE : elements.slot(element);
    }

    /** Adds the sums of one leaf entry, times the sign, to the leaf and its ancestors. */
    private void account(int leaf, int entry, int sign) {
        int weight = sign * elements.weight(entry >>> 1);
        int marks = sign * (entry & 1);
        boolean arc = TourElements.isArc(entry >>> 1);
        for (int at = leaf; at != NONE; at = parent(at)) {
            add(at, sign, weight, arc ? 0 : marks, arc ? marks : 0);
        }
    }

    private void add(int block, int length, int weight, int markedVertices, int markedArcs) {
        int[] header = headers.page(block);
        int offset = headers.offset(block);
        header[offset + LENGTH] += length;
        header[offset + WEIGHT] += weight;
        header[offset + MARKED_VERTICES] += markedVertices;
        header[offset + MARKED_ARCS] += markedArcs;
        clearCaches(block);
    }

    private void clearCaches(int block) {
        headers.set(block, LEADER, UNKNOWN);
        ids[block] = UNKNOWN;
    }

    private void open(int block, int index, int amount) {
        shift(block, index, amount);
    }

    private void close(int block, int index, int amount) {
        shift(block, index + amount, -amount);
    }

    private void shift(int block, int index, int by) {
        int[] page = entries.page(block);
        int start = entries.offset(block) + index;
        System.arraycopy(page, start, page, start + by, count(block) - index);
        headers.add(block, COUNT, by);
    }

    private static int marksOf(int element) {
        return TourElements.isArc(element) ? MARKED_ARCS : MARKED_VERTICES;
    }
}
