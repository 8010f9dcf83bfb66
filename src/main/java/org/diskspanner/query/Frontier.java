package org.diskspanner.query;

import java.util.Objects;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Moment;
import org.diskspanner.geometry.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The disks of one level of a {@link DualTreeBfs} that lie in one subtree of the k-d tree. A frontier is itself a tree.
 * It has the shape of the k-d tree without the nodes that hold none of its disks, and boxes that bound only its own.
 */
final class Frontier implements Box {
    /** The leaf that has the disks, or the smallest subtree that has them all. */
    final KdNode node;

    /** If the node is a leaf, bit i is set if {@code node.disk(i)} is in the frontier. */
    final int mask;

    /** If the node is a leaf, the index of its first disk in the snapshot. */
    final int firstIndex;

    /** The low and the high bound of each axis in turn. */
    private final double[] bounds;

    private final double maxRadius;
    private final @Nullable Scope firstScope;
    private final @Nullable Scope lastScope;
    private final @Nullable Frontier left;
    private final @Nullable Frontier right;

    Frontier(KdNode leaf, int mask, int firstIndex, double maxRadius) {
        this.node = leaf;
        this.mask = mask;
        this.firstIndex = firstIndex;
        this.maxRadius = maxRadius;
        boolean timed = leaf.firstScope() instanceof Moment;
        this.firstScope = timed ? leaf.firstScopeOf(mask) : leaf.firstScope();
        this.lastScope = timed ? leaf.lastScopeOf(mask) : leaf.lastScope();
        this.left = null;
        this.right = null;
        this.bounds =
                new double[2 * leaf.disk(Integer.numberOfTrailingZeros(mask)).dimensions()];
        for (int axis = 0; axis < bounds.length / 2; axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int rest = mask; rest != 0; rest &= rest - 1) {
                Disk disk = leaf.disk(Integer.numberOfTrailingZeros(rest));
                low = Math.min(low, disk.position(axis));
                high = Math.max(high, disk.position(axis));
            }
            bounds[2 * axis] = low;
            bounds[2 * axis + 1] = high;
        }
    }

    Frontier(KdNode node, Frontier left, Frontier right) {
        this.node = node;
        this.mask = 0;
        this.firstIndex = 0;
        this.maxRadius = Math.max(left.maxRadius, right.maxRadius);
        this.firstScope = Scope.first(left.firstScope, right.firstScope);
        this.lastScope = Scope.last(left.lastScope, right.lastScope);
        this.left = left;
        this.right = right;
        this.bounds = new double[left.bounds.length];
        for (int i = 0; i < bounds.length; i += 2) {
            bounds[i] = Math.min(left.bounds[i], right.bounds[i]);
            bounds[i + 1] = Math.max(left.bounds[i + 1], right.bounds[i + 1]);
        }
    }

    Frontier left() {
        return Objects.requireNonNull(left);
    }

    Frontier right() {
        return Objects.requireNonNull(right);
    }

    @Override
    public double low(int axis) {
        return bounds[2 * axis];
    }

    @Override
    public double high(int axis) {
        return bounds[2 * axis + 1];
    }

    @Override
    public double maxRadius() {
        return maxRadius;
    }

    @Override
    public @Nullable Scope firstScope() {
        return firstScope;
    }

    @Override
    public @Nullable Scope lastScope() {
        return lastScope;
    }
}
