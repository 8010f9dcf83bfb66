package org.diskspanner.query;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Which disks of a subtree belong to a subset, its <em>members</em>, with the bounds by which a search skips the
 * subtree. The subset begins as all disks, and only shrinks. The index of a disk is that in {@link DiskSnapshot#disks}.
 */
final class SubsetNode extends SearchNode<SubsetNode> {
    /** The index of this subtree's first disk. */
    final int firstIndex;

    /** The longest side of the box. */
    final double width;

    /** In a leaf, the members as a bit mask. */
    int members;

    /** How many members the subtree has, and their largest radius. */
    int count;

    double maxRadius;

    /** The member of highest rank. It has no meaning if there are none. */
    Disk highest;

    /** A number that a search may keep for the subtree. */
    int label;

    private final @Nullable SubsetNode parent;

    /** The subset of all disks of a tree. */
    SubsetNode(KdNode root) {
        this(root, 0, null);
    }

    private SubsetNode(KdNode box, int firstIndex, @Nullable SubsetNode parent) {
        super(box);
        this.firstIndex = firstIndex;
        this.parent = parent;
        this.members = allDisks();
        this.count = box.size();
        this.maxRadius = box.maxRadius();
        this.highest = box.highest();
        double longest = 0;
        for (int axis = 0; axis < highest.dimensions(); axis++) {
            longest = larger(longest, box.high(axis) - box.low(axis));
        }
        this.width = longest;
    }

    /** The subset of a tree's disks that have these indices. */
    static SubsetNode of(KdNode root, BitSet indices, StepCounter steps) {
        SubsetNode subset = new SubsetNode(root);
        for (SubsetNode leaf : subset.leaves()) {
            steps.add(1);
            leaf.remove(leaf.members & ~leaf.maskOf(indices, leaf.firstIndex));
        }
        return subset;
    }

    @Override
    SubsetNode createChild(KdNode child, int offset) {
        return new SubsetNode(child, firstIndex + offset, this);
    }

    /** The leaves that have members, in the order of the tree. */
    List<SubsetNode> leaves() {
        List<SubsetNode> leaves = new ArrayList<>();
        addLeaves(leaves);
        return leaves;
    }

    private void addLeaves(List<SubsetNode> leaves) {
        if (count > 0 && box.isLeaf()) {
            leaves.add(this);
        } else if (count > 0) {
            left().addLeaves(leaves);
            right().addLeaves(leaves);
        }
    }

    /**
     * Passes on this node, its sibling, its parent's sibling and so on, as long as the action returns true. Those
     * subtrees hold every disk once, and the nearer ones tend to come first. A search from the disks of a leaf can
     * reject most of them once for the whole leaf, and so saves each disk its descent from the root.
     */
    void outwards(Predicate<SubsetNode> action) {
        boolean more = action.test(this);
        for (SubsetNode node = this; more && node.parent != null; node = node.parent) {
            more = action.test(node.parent.left() == node ? node.parent.right() : node.parent.left());
        }
    }

    /** Removes a disk of this subtree, and returns whether it was a member. */
    boolean remove(Disk disk) {
        if (!box.isLeaf()) {
            return childFor(disk).remove(disk);
        }
        int mask = members & 1 << indexOf(disk);
        remove(mask);
        return mask != 0;
    }

    /** Removes some members of this leaf, and updates its ancestors. */
    void remove(int mask) {
        if (mask == 0) {
            return;
        }
        members &= ~mask;
        count = Integer.bitCount(members);
        maxRadius = largestRadius(members);
        boundUnfound(members);
        for (int rest = members; rest != 0; rest &= rest - 1) {
            Disk disk = box.disk(Integer.numberOfTrailingZeros(rest));
            highest = rest == members || disk.outranks(highest) ? disk : highest;
        }
        for (SubsetNode node = parent; node != null; node = node.parent) {
            SubsetNode a = node.left();
            SubsetNode b = node.right();
            SubsetNode higher = b.count == 0 || (a.count > 0 && a.highest.outranks(b.highest)) ? a : b;
            node.count = a.count + b.count;
            node.maxRadius = higher.maxRadius;
            node.highest = higher.highest;
            node.boundUnfound(0);
        }
    }
}
