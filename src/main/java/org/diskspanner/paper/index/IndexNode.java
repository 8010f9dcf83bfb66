package org.diskspanner.paper.index;

import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/** A node of the tree of an {@link IntersectionIndex}, with the bounding box of the disks in its subtree. */
final class IndexNode extends WeightBalancedNode<IndexNode> implements Box {
    /** Low and high for each axis, then the largest radius. Null in a leaf. */
    private double @Nullable [] bounds;

    /** Null unless a long search has missed the whole subtree since it last changed. */
    @Nullable
    Clearance clearance;

    IndexNode(Disk disk) {
        super(disk);
    }

    @Override
    public double low(int axis) {
        return bounds == null ? disk.position(axis) : bounds[2 * axis];
    }

    @Override
    public double high(int axis) {
        return bounds == null ? disk.position(axis) : bounds[2 * axis + 1];
    }

    @Override
    public double maxRadius() {
        return bounds == null ? disk.radius() : bounds[bounds.length - 1];
    }

    @Override
    void refresh() {
        super.refresh();
        clearance = null;
        IndexNode one = left == null ? right : left;
        IndexNode other = right == null ? left : right;
        if (one == null || other == null) {
            bounds = null;
            return;
        }
        double[] fresh = bounds == null ? new double[2 * disk.dimensions() + 1] : bounds;
        for (int axis = 0; axis < disk.dimensions(); axis++) {
            fresh[2 * axis] = Math.min(disk.position(axis), Math.min(one.low(axis), other.low(axis)));
            fresh[2 * axis + 1] = Math.max(disk.position(axis), Math.max(one.high(axis), other.high(axis)));
        }
        fresh[fresh.length - 1] = Math.max(disk.radius(), Math.max(one.maxRadius(), other.maxRadius()));
        bounds = fresh;
    }
}
