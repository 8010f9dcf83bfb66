package org.diskspanner.paper.rangetree;

import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/** A node of a {@link RangeTree}. Cubes are in the leaves, and other nodes have two children. */
final class RangeTreeNode {
    static final long BYTES = HeapSizes.instance(RangeTreeNode.class);

    /** A leaf's cube. In an inner node, this and {@link #key} separate the left subtree from the right one. */
    final Disk disk;

    final double key;

    /** The number of cubes below. */
    int size = 1;

    /** The same cubes in a tree for the next axis, or null until a query needs it. */
    @Nullable
    RangeTreeNode next;

    private @Nullable RangeTreeNode left;
    private @Nullable RangeTreeNode right;

    RangeTreeNode(Disk disk, double key) {
        this.disk = disk;
        this.key = key;
    }

    boolean isLeaf() {
        return left == null;
    }

    RangeTreeNode left() {
        return Objects.requireNonNull(left);
    }

    RangeTreeNode right() {
        return Objects.requireNonNull(right);
    }

    void setChildren(RangeTreeNode newLeft, RangeTreeNode newRight) {
        left = newLeft;
        right = newRight;
        size = newLeft.size + newRight.size;
    }

    /** Whether a disk with this key belongs on the left. Ids break ties. */
    boolean sendsLeft(double otherKey, Disk other) {
        return otherKey < key || (otherKey == key && other.id() <= disk.id());
    }
}
