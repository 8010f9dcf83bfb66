package org.diskspanner.paper.rangetree;

import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link RangeTree}, or a branch's copy of one. Cubes are in the leaves, and other nodes have two children.
 */
final class RangeTreeNode {
    static final int BYTES = 64;

    /** A leaf's cube. In an inner node, this and {@link #key} separate the left subtree from the right one. */
    final Disk disk;

    final double key;

    /** The node that this is a copy of, or null in the tree itself. */
    final @Nullable RangeTreeNode source;

    /** The lowest face on the last axis among the cubes below, or NaN until a query needs it. */
    double lowestFace = Double.NaN;

    /** The disks below that are not hidden. */
    int size = 1;

    /** Counts the changes below. A copy has the version that its source had when the copy was last refreshed. */
    long version;

    /** The same cubes in a tree for the next axis, or null until a query needs it. */
    @Nullable
    RangeTreeNode next;

    private @Nullable RangeTreeNode left;
    private @Nullable RangeTreeNode right;

    RangeTreeNode(Disk disk, double key, @Nullable RangeTreeNode source) {
        this.disk = disk;
        this.key = key;
        this.source = source;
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
        lowestFace = Double.NaN;
    }

    /** Lets go of everything below, since an idle copy may still point here. */
    void clear() {
        left = null;
        right = null;
        next = null;
    }

    /** Whether a disk with this key belongs on the left. Ids break ties. */
    boolean sendsLeft(double otherKey, Disk other) {
        return otherKey < key || (otherKey == key && other.id() <= disk.id());
    }
}
