package org.diskspanner.cells;

import java.util.function.Consumer;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The root of a branch-persistent intersection structure (the paper's "Branch persistence"): a set of disks that finds
 * one which meets a query. Its {@link Branch branches} are subsets that share its tree.
 *
 * <p>A root-update takes O(log n) time in the worst case, however many branches there are. A query prunes by bounding
 * boxes and has no such bound: it is slow when many disks nearly meet the query but do not. Its answer is the first
 * such disk in a fixed order, so it does not depend on earlier updates. Queries change nothing.
 */
public final class IntersectionIndex {
    /** The heap of an empty index. */
    public static final int BYTES = 24;

    private final Space space;
    private @Nullable Node root;

    public IntersectionIndex(Space space) {
        this.space = space;
    }

    /** The heap that each disk adds. About two in three nodes have children, and so a box. */
    public static int bytesPerDisk(int dimensions) {
        return 32 + (24 + 16 * dimensions) * 2 / 3;
    }

    public int size() {
        return OrderedNode.size(root);
    }

    public boolean isEmpty() {
        return root == null;
    }

    /** Adds a disk to the root and to every branch. */
    public void insert(Disk disk) {
        root = OrderedNode.insert(root, new Node(disk));
    }

    /**
     * Takes a disk out of the root and out of every branch. The root does not know its branches, so one that hides the
     * disk must {@link Branch#restore restore} it before its next query.
     */
    public void remove(Disk disk) {
        root = OrderedNode.remove(root, disk);
    }

    /** Some disk of the index, or null if it is empty. */
    public @Nullable Disk any() {
        return root == null ? null : root.disk;
    }

    /** Tight bounds on the disks, good until the next update. Null if there are none. */
    public @Nullable Box bounds() {
        return root;
    }

    /** Visits the disks in the Z-order of centre and radius. */
    public void forEach(Consumer<Disk> visitor) {
        OrderedNode.forEach(root, node -> visitor.accept(node.disk));
    }

    /** A disk that meets the query, or null. */
    public @Nullable Disk meeting(Disk query) {
        return meeting(root, query, null, 0, 0);
    }

    /** A new branch that holds every disk. Takes constant time and space. */
    public Branch branch() {
        return new Branch(this);
    }

    @Nullable
    Disk meeting(Disk query, Branch branch) {
        return meeting(root, query, branch, 0, branch.hiddenCount());
    }

    /** The branch's hidden disks of ranks {@code from..to-1} are those below the node. If that is all, skip it. */
    private @Nullable Disk meeting(@Nullable Node node, Disk query, @Nullable Branch branch, int from, int to) {
        if (node == null || to - from == node.size) {
            return null;
        }
        if (node.size > 1 && !space.mayMeet(query, node)) {
            return null;
        }
        int rank = branch == null || from == to ? ~from : branch.rankOf(node.disk);
        boolean hidden = rank >= 0;
        Disk found = meeting(node.left, query, branch, from, hidden ? rank : ~rank);
        if (found != null) {
            return found;
        }
        if (!hidden && space.meets(query, node.disk)) {
            return node.disk;
        }
        return meeting(node.right, query, branch, hidden ? rank + 1 : ~rank, to);
    }

    private static final class Node extends OrderedNode<Node> implements Box {
        /** Low and high for each axis, then the largest radius. Null in a leaf. */
        private double @Nullable [] bounds;

        Node(Disk disk) {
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
            Node one = left == null ? right : left;
            Node other = right == null ? left : right;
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
}
