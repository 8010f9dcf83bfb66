package org.diskspanner.work;

import com.carrotsearch.hppc.ByteArrayList;
import com.carrotsearch.hppc.IntArrayList;

/**
 * Disjoint sets of the labels 0, 1, 2 and so on, each with a size that the caller defines. It unites by height, so an
 * operation takes O(log n) time. It does not compress paths, so several threads may read it at once.
 */
public final class UnionFind {
    private final IntArrayList parents = new IntArrayList();
    private final IntArrayList sizes = new IntArrayList();
    private final ByteArrayList heights = new ByteArrayList();

    /** Returns a new label, in a set of its own with this size. */
    public int add(int size) {
        parents.add(parents.size());
        sizes.add(size);
        heights.add((byte) 0);
        return parents.size() - 1;
    }

    public int count() {
        return parents.size();
    }

    /** The root label of the set that holds this label. */
    public int find(int label) {
        int at = label;
        while (parents.get(at) != at) {
            at = parents.get(at);
        }
        return at;
    }

    /** Unites the sets of two labels and adds their sizes. Returns false if they were one set already. */
    public boolean unite(int first, int second) {
        int a = find(first);
        int b = find(second);
        if (a == b) {
            return false;
        }
        int higher = heights.get(a) >= heights.get(b) ? a : b;
        if (heights.get(a) == heights.get(b)) {
            heights.buffer[higher]++;
        }
        sizes.set(higher, sizes.get(a) + sizes.get(b));
        parents.set(a + b - higher, higher);
        return true;
    }

    public int size(int label) {
        return sizes.get(find(label));
    }

    /** Lowers the size of the set that holds a label. */
    public void shrink(int label, int by) {
        sizes.set(find(label), size(label) - by);
    }

    public long heapBytes() {
        return HeapSizes.array(parents.buffer.length, Integer.BYTES)
                + HeapSizes.array(sizes.buffer.length, Integer.BYTES)
                + HeapSizes.array(heights.buffer.length, Byte.BYTES);
    }
}
