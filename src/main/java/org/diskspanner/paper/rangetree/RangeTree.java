package org.diskspanner.paper.rangetree;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.DiskSource;
import org.diskspanner.paper.fallback.FallbackContext;
import org.jspecify.annotations.Nullable;

/**
 * A multi-level range tree over axis-aligned cubes whose centres lie in one quadtree cell. It counts them for the queries
 * that come from one {@link Orthant} around that cell, and {@link DominanceSearch} runs those.
 *
 * <p>The first level is a binary tree, ordered by {@link Orthant#lowFace} on the first axis. Each node may hold its
 * cubes again in such a tree for the next axis, which is built when a query first needs it.
 *
 * <p>It is balanced like a scapegoat tree: a subtree is rebuilt when one child has over three quarters of it, so an
 * update takes O(log^(d+1) n) amortised time. It is not thread-safe, even for queries.
 */
final class RangeTree {
    private static final Comparator<RangeTreeNode> IN_ORDER =
            Comparator.<RangeTreeNode>comparingDouble(leaf -> leaf.key).thenComparingLong(leaf -> leaf.disk.id());

    private final FallbackContext context;
    private final Orthant orthant;
    private @Nullable RangeTreeNode top;

    /** Builds the tree of the first axis. */
    RangeTree(FallbackContext context, Orthant orthant, DiskSource source) {
        this.context = context;
        this.orthant = orthant;
        List<Disk> cubes = new ArrayList<>();
        source.forEach(cubes::add);
        this.top = cubes.isEmpty() ? null : sorted(cubes, 0);
    }

    @Nullable
    RangeTreeNode top() {
        return top;
    }

    void insert(Disk disk) {
        top = top == null ? leaf(disk, 0) : insertBelow(top, disk, 0);
    }

    /** Removes a cube, which must be in the tree. */
    void remove(Disk disk) {
        top = removeBelow(Objects.requireNonNull(top), disk, 0);
    }

    /** Subtracts the nodes from the count of the heap in use. The tree must be discarded. */
    void release() {
        if (top != null) {
            releaseSubtree(top, true);
        }
    }

    /** For a node in a tree of this axis, the tree of the next axis. It is built on first use. */
    RangeTreeNode next(RangeTreeNode node, int axis) {
        if (node.next == null) {
            List<RangeTreeNode> leaves = new ArrayList<>(node.size);
            collect(node, leaves);
            node.next = sorted(leaves.stream().map(leaf -> leaf.disk).toList(), axis + 1);
        }
        return node.next;
    }

    private boolean goesLeft(RangeTreeNode node, Disk disk, int axis) {
        context.steps().addUncancelled(1);
        return node.sendsLeft(orthant.lowFace(disk, axis) + 0.0, disk);
    }

    private RangeTreeNode newNode(Disk disk, double key) {
        context.steps().addUncancelled(1);
        context.addBytes(RangeTreeNode.BYTES);
        return new RangeTreeNode(disk, key);
    }

    private RangeTreeNode insertBelow(RangeTreeNode node, Disk disk, int axis) {
        boolean left = goesLeft(node, disk, axis);
        if (node.isLeaf()) {
            return balanced(left ? List.of(leaf(disk, axis), node) : List.of(node, leaf(disk, axis)));
        }
        if (node.next != null) {
            node.next = insertBelow(node.next, disk, axis + 1);
        }
        return replaceChild(node, left, insertBelow(left ? node.left() : node.right(), disk, axis));
    }

    private @Nullable RangeTreeNode removeBelow(RangeTreeNode node, Disk disk, int axis) {
        if (node.isLeaf()) {
            releaseNode(node);
            return null;
        }
        boolean left = goesLeft(node, disk, axis);
        RangeTreeNode child = removeBelow(left ? node.left() : node.right(), disk, axis);
        if (child == null) {
            RangeTreeNode sibling = left ? node.right() : node.left();
            releaseNode(node);
            return sibling;
        }
        if (node.next != null) {
            node.next = removeBelow(node.next, disk, axis + 1);
        }
        return replaceChild(node, left, child);
    }

    /** Gives a node a new child, and returns it or its rebuilt subtree. */
    private RangeTreeNode replaceChild(RangeTreeNode node, boolean left, RangeTreeNode child) {
        node.setChildren(left ? child : node.left(), left ? node.right() : child);

        if (4L * Math.max(node.left().size, node.right().size) <= 3L * node.size) {
            return node;
        }
        List<RangeTreeNode> leaves = new ArrayList<>(node.size);
        collect(node, leaves);
        releaseSubtree(node, false);
        return balanced(leaves);
    }

    private RangeTreeNode sorted(List<Disk> disks, int axis) {
        return balanced(
                disks.stream().map(disk -> leaf(disk, axis)).sorted(IN_ORDER).toList());
    }

    private RangeTreeNode balanced(List<RangeTreeNode> leaves) {
        return balanced(leaves, 0, leaves.size());
    }

    /** A perfectly balanced tree over the sorted leaves {@code from..to-1}. */
    private RangeTreeNode balanced(List<RangeTreeNode> leaves, int from, int to) {
        int middle = (from + to - 1) >>> 1;
        RangeTreeNode lastOnLeft = leaves.get(middle);
        if (to - from == 1) {
            return lastOnLeft;
        }
        RangeTreeNode node = newNode(lastOnLeft.disk, lastOnLeft.key);
        node.setChildren(balanced(leaves, from, middle + 1), balanced(leaves, middle + 1, to));
        return node;
    }

    /** Adding 0 turns -0 into 0, so that sorting and searching agree on ties. */
    private RangeTreeNode leaf(Disk disk, int axis) {
        return newNode(disk, orthant.lowFace(disk, axis) + 0.0);
    }

    private void releaseSubtree(RangeTreeNode node, boolean withLeaves) {
        if (!node.isLeaf()) {
            releaseSubtree(node.left(), withLeaves);
            releaseSubtree(node.right(), withLeaves);
            releaseNode(node);
        } else if (withLeaves) {
            releaseNode(node);
        }
    }

    /** Subtracts a discarded node and its tree of the next axis from the estimate of the heap in use. */
    private void releaseNode(RangeTreeNode node) {
        if (node.next != null) {
            releaseSubtree(node.next, true);
        }

        context.addBytes(-RangeTreeNode.BYTES);
    }

    private static void collect(RangeTreeNode node, List<RangeTreeNode> leaves) {
        if (node.isLeaf()) {
            leaves.add(node);
        } else {
            collect(node.left(), leaves);
            collect(node.right(), leaves);
        }
    }
}
