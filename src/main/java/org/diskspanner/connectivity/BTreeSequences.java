package org.diskspanner.connectivity;

import static org.diskspanner.connectivity.BTreeBlocks.CAPACITY;
import static org.diskspanner.connectivity.IntRecords.NONE;

import com.carrotsearch.hppc.IntArrayList;
import java.util.function.IntPredicate;

/**
 * Sequences of elements that can be split and joined in O(log n) time, as B-trees. A sequence is named by its root, and
 * the empty one by {@code NONE}. Every block but a root has at least {@link #MINIMUM} entries, and an inner root has
 * two.
 */
final class BTreeSequences {
    /** The two sequences that a split leaves. */
    private record SplitSequences(int left, int right) {}

    private static final int MINIMUM = CAPACITY * 3 / 8;
    private static final int BUILD_FILL = CAPACITY * 7 / 8;

    private final TourElements elements;
    private final BTreeBlocks blocks;

    BTreeSequences(TourElements elements, BTreeBlocks blocks) {
        this.elements = elements;
        this.blocks = blocks;
    }

    /** Makes a sequence of one or more elements in linear time. */
    int build(IntArrayList members, IntPredicate marked) {
        int[] row = members.buffer;
        int length = members.size();
        for (int height = 0; ; height++) {
            int[] above = new int[(int) blocksAbove(length)];
            int next = 0;
            for (int i = 0; i < above.length; i++) {
                int block = blocks.allocate(height);
                above[i] = block;
                int end = (int) ((i + 1L) * length / above.length);
                if (height == 0) {
                    blocks.fillLeaf(block, row, next, end, marked);
                } else {
                    for (int child = next; child < end; child++) {
                        withChild(block, child - next, row[child]);
                    }
                }
                next = end;
            }
            if (above.length == 1) {
                return above[0];
            }
            row = above;
            length = above.length;
        }
    }

    /** How many blocks {@link #build} makes for a sequence of this length. */
    static long blocksOfBuild(long length) {
        long blocks = blocksAbove(length);
        return blocks == 1 ? 1 : blocks + blocksOfBuild(blocks);
    }

    /** How many blocks of one height {@link #build} makes for so many entries. */
    private static long blocksAbove(long entries) {
        return entries <= CAPACITY ? 1 : (entries + BUILD_FILL - 1) / BUILD_FILL;
    }

    /** Appends the elements of a sequence to a list. */
    void collect(int block, IntArrayList into) {
        for (int i = 0; i < blocks.count(block); i++) {
            if (blocks.height(block) == 0) {
                into.add(blocks.element(block, i));
            } else {
                collect(blocks.child(block, i), into);
            }
        }
    }

    /** Frees the blocks of a sequence. Its elements are then in no sequence. */
    void dissolve(int block) {
        for (int i = 0; i < blocks.count(block); i++) {
            if (blocks.height(block) == 0) {
                elements.setLeaf(blocks.element(block, i), NONE);
            } else {
                dissolve(blocks.child(block, i));
            }
        }
        blocks.free(block);
    }

    /** The first marked element of the kind that {@code which} counts, or {@code NONE}. */
    int firstMarked(int root, int which) {
        return blocks.sum(root, which) == 0 ? NONE : markedFrom(root, 0, which);
    }

    /** The next marked element after this one, or {@code NONE}. */
    int nextMarked(int element, int which) {
        int member = element;
        for (int block = elements.leaf(element); block != NONE; block = blocks.parent(block)) {
            int found = markedFrom(block, blocks.indexOf(block, member) + 1, which);
            if (found != NONE) {
                return found;
            }
            member = block;
        }
        return NONE;
    }

    /** Puts a new element right after another. */
    void insert(int anchor, int element, boolean marked) {
        if (blocks.count(elements.leaf(anchor)) == CAPACITY) {
            halve(elements.leaf(anchor));
        }
        int leaf = elements.leaf(anchor);
        blocks.insertElement(leaf, blocks.indexOf(leaf, anchor) + 1, element, marked);
    }

    /** Puts a whole other sequence right after an element. */
    void splice(int anchor, int root) {
        int length = blocks.sum(root, BTreeBlocks.LENGTH);
        if (length > CAPACITY / 2 || blocks.height(root) > 0) {
            int leaf = elements.leaf(anchor);
            SplitSequences parts = split(leaf, blocks.indexOf(leaf, anchor) + 1);
            join(join(parts.left(), root), parts.right());
            return;
        }
        if (blocks.count(elements.leaf(anchor)) + length > CAPACITY) {
            halve(elements.leaf(anchor));
        }
        int leaf = elements.leaf(anchor);
        blocks.addSumsUpwards(leaf, root, 1);
        blocks.addSums(leaf, root, -1);
        blocks.move(root, 0, length, leaf, blocks.indexOf(leaf, anchor) + 1);
        blocks.free(root);
    }

    /** Rotates an element's sequence until the element comes first, and returns the sequence. */
    int rotateTo(int element) {
        int leaf = elements.leaf(element);
        int index = blocks.indexOf(leaf, element);
        if (index == 0 && blocks.parent(leaf) == NONE) {
            return leaf;
        }
        SplitSequences parts = split(leaf, index);
        return join(parts.right(), parts.left());
    }

    /**
     * Removes two elements of a sequence, and makes what was between them, which is not empty, a sequence of its own.
     */
    void excise(int one, int other) {
        int leaf = elements.leaf(one);
        if (leaf == elements.leaf(other)) {
            int first = Math.min(blocks.indexOf(leaf, one), blocks.indexOf(leaf, other));
            int last = Math.max(blocks.indexOf(leaf, one), blocks.indexOf(leaf, other));
            blocks.removeElement(leaf, last);
            blocks.removeElement(leaf, first);
            int between = blocks.allocate(0);
            blocks.move(leaf, first, last - first - 1, between, 0);
            blocks.addSumsUpwards(blocks.parent(leaf), between, -1);
            refill(leaf);
            return;
        }
        SplitSequences outer = splitAround(one);
        if (blocks.root(elements.leaf(other)) == outer.left()) {
            join(splitAround(other).left(), outer.right());
        } else {
            join(outer.left(), splitAround(other).right());
        }
    }

    private int markedFrom(int block, int start, int which) {
        for (int i = start; i < blocks.count(block); i++) {
            if (blocks.leadsToMark(block, i, which)) {
                return blocks.height(block) == 0
                        ? blocks.element(block, i)
                        : markedFrom(blocks.child(block, i), 0, which);
            }
        }
        return NONE;
    }

    private SplitSequences splitAround(int element) {
        int leaf = elements.leaf(element);
        int index = blocks.indexOf(leaf, element);
        blocks.removeElement(leaf, index);
        return split(leaf, index);
    }

    /** Splits a sequence before an index of a leaf. Cuts each block up to the root in two, then refills both spines. */
    private SplitSequences split(int leaf, int leafIndex) {
        int left = NONE;
        int right = NONE;
        int block = leaf;
        int index = leafIndex;
        while (true) {
            int after = blocks.count(block) - index;
            int fresh = blocks.allocate(blocks.height(block));
            boolean freshIsLeft = index < after;
            blocks.move(block, freshIsLeft ? 0 : index, Math.min(index, after), fresh, 0);
            left = withChild(freshIsLeft ? fresh : block, index, left);
            right = withChild(freshIsLeft ? block : fresh, 0, right);
            int parent = blocks.parent(block);
            if (parent == NONE) {
                return new SplitSequences(refillSpine(left, true), refillSpine(right, false));
            }
            index = blocks.indexOf(parent, block);
            blocks.removeChild(parent, index);
            blocks.addSums(parent, left, -1);
            blocks.addSums(parent, right, -1);
            block = parent;
        }
    }

    /** Fills the blocks down the left or right spine to above the minimum, so that each can lose a child in turn. */
    private int refillSpine(int tree, boolean rightSpine) {
        int root = trimRoot(tree);
        int block = root;
        while (block != NONE && blocks.height(block) > 0) {
            int index = rightSpine ? blocks.count(block) - 1 : 0;
            int child = blocks.child(block, index);
            if (blocks.count(child) <= MINIMUM) {
                child = fill(child, blocks.child(block, rightSpine ? index - 1 : 1), rightSpine);
                root = trimRoot(root);
            }
            block = child;
        }
        return root;
    }

    /** Restores the minimum from a block upwards. */
    private void refill(int start) {
        int block = start;
        while (blocks.count(block) < MINIMUM && blocks.parent(block) != NONE) {
            int parent = blocks.parent(block);
            int index = blocks.indexOf(parent, block);
            fill(block, blocks.child(parent, index > 0 ? index - 1 : 1), index > 0);
            block = parent;
        }
        if (blocks.parent(block) == NONE) {
            trimRoot(block);
        }
    }

    /** Merges a thin block into its sibling, or borrows from it. Returns the block that has the thin one's entries. */
    private int fill(int thin, int sibling, boolean siblingIsLeft) {
        int has = blocks.count(thin);
        int offered = blocks.count(sibling);
        if (has + offered <= CAPACITY) {
            blocks.move(thin, 0, has, sibling, siblingIsLeft ? offered : 0);
            discard(thin);
            return sibling;
        }
        int amount = MINIMUM + 2 - has;
        blocks.move(sibling, siblingIsLeft ? offered - amount : 0, amount, thin, siblingIsLeft ? 0 : has);
        return thin;
    }

    private void discard(int empty) {
        int parent = blocks.parent(empty);
        blocks.removeChild(parent, blocks.indexOf(parent, empty));
        blocks.free(empty);
    }

    /** Drops roots that have one child, and an empty leaf. */
    private int trimRoot(int tree) {
        int root = tree;
        while (blocks.height(root) > 0 && blocks.count(root) == 1) {
            int child = blocks.child(root, 0);
            blocks.removeChild(root, 0);
            blocks.free(root);
            root = child;
        }
        if (blocks.count(root) == 0) {
            blocks.free(root);
            return NONE;
        }
        return root;
    }

    private int join(int left, int right) {
        if (left == NONE || right == NONE) {
            return left == NONE ? right : left;
        }
        boolean ontoLeft = blocks.sum(left, BTreeBlocks.LENGTH) >= blocks.sum(right, BTreeBlocks.LENGTH);
        if (blocks.height(left) != blocks.height(right)) {
            ontoLeft = blocks.height(left) > blocks.height(right);
        }
        int attached = ontoLeft ? right : left;
        int neighbor = ontoLeft ? left : right;
        while (blocks.height(neighbor) > blocks.height(attached)) {
            neighbor = blocks.child(neighbor, ontoLeft ? blocks.count(neighbor) - 1 : 0);
        }
        int parent = parentWithRoom(neighbor);
        blocks.insertChild(parent, ontoLeft ? blocks.count(parent) : 0, attached);
        blocks.addSumsUpwards(parent, attached, 1);
        if (blocks.count(attached) < MINIMUM || blocks.count(attached) + blocks.count(neighbor) <= BUILD_FILL) {
            fill(attached, neighbor, ontoLeft);
        } else if (blocks.count(neighbor) < MINIMUM) {
            fill(neighbor, attached, !ontoLeft);
        }
        return trimRoot(blocks.root(parent));
    }

    /** Moves the second half of a block to a new sibling. */
    private void halve(int block) {
        int parent = parentWithRoom(block);
        int sibling = blocks.allocate(blocks.height(block));
        int half = blocks.count(block) / 2;
        blocks.move(block, half, blocks.count(block) - half, sibling, 0);
        blocks.insertChild(parent, blocks.indexOf(parent, block) + 1, sibling);
    }

    /** The parent of a block, made or halved first if it has no room for another child. */
    private int parentWithRoom(int block) {
        int parent = blocks.parent(block);
        if (parent == NONE) {
            withChild(blocks.allocate(blocks.height(block) + 1), 0, block);
        } else if (blocks.count(parent) == CAPACITY) {
            halve(parent);
        }
        return blocks.parent(block);
    }

    /** Adds a child, if there is one, to a block and to that block's own sums. Returns the block. */
    private int withChild(int block, int index, int child) {
        if (child != NONE) {
            blocks.insertChild(block, index, child);
            blocks.addSums(block, child, 1);
        }
        return block;
    }
}
