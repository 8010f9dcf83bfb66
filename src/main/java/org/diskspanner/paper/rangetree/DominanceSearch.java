package org.diskspanner.paper.rangetree;

import java.util.Arrays;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * One search for a cube that meets a query from one {@link Orthant}, among the cubes of a {@link RangeTree} that are not
 * in a second tree of hidden ones.
 *
 * <p>All cubes of a cell contain the orthant's origin, so a cube is <em>in range</em> if the query's high corner
 * dominates the cube's low corner. Each tree counts its cubes in range in O(log^d n) time, and the difference is the
 * number of visible ones. A binary search on the first axis over such differences finds one. The two trees share nothing,
 * so an update of one costs the other no time.
 */
final class DominanceSearch {
    /** Up to this many cubes are scanned, and get no tree for the next axis. */
    private static final int FEW = 16;

    private final Orthant orthant;
    private final RangeTree all;
    private final @Nullable RangeTree hidden;
    private final Disk query;

    /** By axis, the query's high face. */
    private final double[] limits;

    private long steps;

    /** A search in two trees of this orthant. Each hidden cube must be in both. */
    DominanceSearch(Orthant orthant, RangeTree all, @Nullable RangeTree hidden, Disk query) {
        this.orthant = orthant;
        this.all = all;
        this.hidden = hidden;
        this.query = query;
        this.limits = new double[query.dimensions()];
        Arrays.setAll(limits, axis -> orthant.highFace(query, axis));
    }

    /**
     * A visible cube that meets the query, or null if there is none. The range has a margin, so a cube in it can miss the
     * query by a near-tie. The search tries the next one then, but returns a near-tie once it has cost as much as a scan.
     */
    @Nullable
    Disk candidate(Space space) {
        RangeTreeNode top = all.top();
        int inRange = count(all, top, 0, null);
        inRange -= inRange == 0 ? 0 : hiddenUpTo(null);
        for (int rank = 0; top != null && rank < inRange; rank++) {
            Disk cube = select(top, rank);
            if (space.meets(query, cube) || steps > top.size) {
                return cube;
            }
        }
        return null;
    }

    long steps() {
        return steps;
    }

    /** The visible cube in range that has so many others before it on the first axis. */
    private Disk select(RangeTreeNode top, int rank) {
        RangeTreeNode node = top;
        int before = 0; // the cubes in range to the left of the node's subtree, hidden or not
        while (!node.isLeaf()) {
            steps++;
            boolean left = node.key > limits[0];
            if (!left) {
                int upToNode = before + countOnLaterAxes(all, node.left(), 0);
                left = upToNode > rank && upToNode - hiddenUpTo(node) > rank;
                before = left ? before : upToNode;
            }
            node = left ? node.left() : node.right();
        }
        return node.disk;
    }

    /** Counts the hidden cubes in range that a node of the first axis would send left, or all of them for null. */
    private int hiddenUpTo(@Nullable RangeTreeNode last) {
        return hidden == null ? 0 : count(hidden, hidden.top(), 0, last);
    }

    /** Counts the cubes of a tree of this axis that are in range on it and on the later axes, up to {@code last}. */
    private int count(RangeTree tree, @Nullable RangeTreeNode top, int axis, @Nullable RangeTreeNode last) {
        int count = 0;
        RangeTreeNode node = top;
        while (node != null) {
            steps++;
            boolean within = node.key <= limits[axis] && (last == null || last.sendsLeft(node.key, node.disk));
            if (within) {
                count += countOnLaterAxes(tree, node.isLeaf() ? node : node.left(), axis);
            }
            node = node.isLeaf() ? null : within ? node.right() : node.left();
        }
        return count;
    }

    /** Counts the cubes of a subtree of this axis that are in range on the later axes. */
    private int countOnLaterAxes(RangeTree tree, RangeTreeNode node, int axis) {
        if (axis == limits.length - 1) {
            return node.size;
        }
        if (node.size > FEW) {
            return count(tree, tree.next(node, axis), axis + 1, null);
        }
        if (!node.isLeaf()) {
            return countOnLaterAxes(tree, node.left(), axis) + countOnLaterAxes(tree, node.right(), axis);
        }
        steps++;
        for (int later = axis + 1; later < limits.length; later++) {
            if (orthant.lowFace(node.disk, later) > limits[later]) {
                return 0;
            }
        }
        return 1;
    }
}
