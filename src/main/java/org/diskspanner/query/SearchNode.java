package org.diskspanner.query;

import java.util.BitSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.jspecify.annotations.Nullable;

/**
 * The state that one search keeps for a node of the k-d tree, which is shared and so cannot hold it. These nodes form a
 * tree of the same shape. A child is created when the search first needs it, so a small search takes little memory.
 *
 * <p>A set of a leaf's disks is a bit mask, in which bit i stands for {@code box.disk(i)}.
 *
 * @param <S> the subclass
 */
abstract class SearchNode<S extends SearchNode<S>> {
    /** Stands for the largest radius of an empty set of disks. */
    static final double NO_RADIUS = -1;

    final KdNode box;

    private @Nullable S left;
    private @Nullable S right;

    SearchNode(KdNode box) {
        this.box = box;
    }

    /**
     * Creates the initial state for a child of this node's box.
     *
     * @param offset how many of this node's disks come before those of the child
     */
    abstract S createChild(KdNode child, int offset);

    final S left() {
        if (left == null) {
            left = createChild(box.left(), 0);
        }
        return left;
    }

    final S right() {
        if (right == null) {
            right = createChild(box.right(), box.left().size());
        }
        return right;
    }

    /** The child whose subtree holds a disk of this node. */
    final S childFor(Disk disk) {
        return box.childFor(disk) == box.left() ? left() : right();
    }

    /** The mask of all disks of a leaf, or 0 for an inner node. */
    final int allDisks() {
        return box.isLeaf() ? (1 << box.size()) - 1 : 0;
    }

    /** The largest radius among some disks of this leaf. */
    final double largestRadius(int mask) {
        double largest = NO_RADIUS;
        for (int rest = mask; rest != 0; rest &= rest - 1) {
            largest = larger(
                    largest, box.disk(Integer.numberOfTrailingZeros(rest)).radius());
        }
        return largest;
    }

    /** The mask of this leaf's disks whose indices are in a set, given the index of its first disk. */
    final int maskOf(BitSet indices, int firstIndex) {
        int mask = 0;
        for (int i = 0; i < box.size(); i++) {
            mask |= indices.get(firstIndex + i) ? 1 << i : 0;
        }
        return mask;
    }

    /** The index of a disk in this leaf. */
    final int indexOf(Disk disk) {
        for (int i = 0; i < box.size(); i++) {
            if (box.disk(i).id() == disk.id()) {
                return i;
            }
        }
        throw new IllegalArgumentException(disk + " is not in the snapshot");
    }

    /** Faster than {@link Math#max}, which must handle NaN and signed zeros. */
    static double larger(double a, double b) {
        return a > b ? a : b;
    }
}
