package org.diskspanner.query;

import java.util.BitSet;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Moment;
import org.diskspanner.geometry.Scope;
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

    /** Whether the disks have times. */
    private final boolean timed;

    /**
     * Bounds on the scopes of the disks that the search has yet to find. They are null if there are none, or if disks
     * have no times. The box's own bounds would not do in a crowd: every disk whose time window ends within the box
     * would look at it again.
     */
    private @Nullable Scope firstUnfound;

    private @Nullable Scope lastUnfound;

    private @Nullable S left;
    private @Nullable S right;

    SearchNode(KdNode box) {
        this.box = box;
        this.timed = box.firstScope() instanceof Moment;
        this.firstUnfound = timed ? box.firstScope() : null;
        this.lastUnfound = timed ? box.lastScope() : null;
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

    /**
     * Recomputes the bounds on the scopes of the disks that are yet to be found.
     *
     * @param mask those disks, if this is a leaf. An inner node takes the bounds of its children.
     */
    final void boundUnfound(int mask) {
        if (!timed) {
            return;
        }
        if (box.isLeaf()) {
            firstUnfound = box.firstScopeOf(mask);
            lastUnfound = box.lastScopeOf(mask);
        } else {
            SearchNode<S> a = left();
            SearchNode<S> b = right();
            firstUnfound = Scope.first(a.firstUnfound, b.firstUnfound);
            lastUnfound = Scope.last(a.lastUnfound, b.lastUnfound);
        }
    }

    /** False only if no disk that is yet to be found is near enough in time to a disk. */
    final boolean unfoundMayShare(Disk disk) {
        return !timed || disk.mayShare(firstUnfound, lastUnfound);
    }

    /** False only if no disk that is yet to be found is near enough in time to one of a box. */
    final boolean unfoundMayShare(Box other) {
        return !timed || other.mayShare(firstUnfound, lastUnfound);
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

    /** Faster than {@link Math#min}, which must handle NaN and signed zeros. */
    static double smaller(double a, double b) {
        return a < b ? a : b;
    }
}
