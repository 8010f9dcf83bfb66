package org.diskspanner.paper.rangetree;

import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * One search of a {@link RangeTree} for a cube that meets a query from the tree's {@link Orthant}. All cubes of a cell
 * contain the orthant's origin, so a cube meets the query if the query's high corner dominates the cube's low corner.
 * The search visits O(log^(d-1) n) subtrees. The tree only rules cubes out, and the space decides whether one meets.
 */
final class DominanceSearch {
    /** Up to this many cubes are scanned, and get no tree for the next axis. */
    private static final int FEW = 32;

    private final RangeTree tree;
    private final Disk query;
    private final int lastAxis;

    private DominanceSearch(RangeTree tree, Disk query) {
        this.tree = tree;
        this.query = query;
        this.lastAxis = tree.orthant.lastAxis();
    }

    /** A cube that meets the query and is not hidden, below the top of the tree or of a branch's copy of it. */
    static @Nullable Disk meeting(RangeTree tree, @Nullable RangeTreeNode top, Disk query) {
        return top == null ? null : new DominanceSearch(tree, query).searchAxis(top, 0);
    }

    /** Searches the subtrees whose low faces on this axis are all within the query's reach. */
    private @Nullable Disk searchAxis(RangeTreeNode from, int axis) {
        double limit = tree.orthant.highFace(query, axis);
        RangeTreeNode node = from;
        while (!node.isLeaf()) {
            tree.context.steps().takeUncancelled(1);
            Disk found = node.key <= limit ? searchLaterAxes(node.left(), axis) : null;
            if (found != null) {
                return found;
            }
            node = node.key <= limit ? node.right() : node.left();
        }
        return ifMeets(node);
    }

    /** Searches a subtree whose cubes are all within the query's reach on this axis and the earlier ones. */
    private @Nullable Disk searchLaterAxes(RangeTreeNode node, int axis) {
        tree.context.steps().takeUncancelled(1);
        if (lowestFace(node) > tree.orthant.highFace(query, lastAxis)) {
            return null;
        }
        if (node.isLeaf()) {
            return ifMeets(node);
        }
        if (axis < lastAxis - 1 && node.size > FEW) {
            return searchAxis(tree.next(node, axis), axis + 1);
        }
        Disk found = searchLaterAxes(node.left(), axis);
        return found != null ? found : searchLaterAxes(node.right(), axis);
    }

    /** The lowest face on the last axis in a subtree. It is computed again where an update has made it stale. */
    private double lowestFace(RangeTreeNode node) {
        if (node.size == 0) {
            return Double.POSITIVE_INFINITY;
        }
        if (Double.isNaN(node.lowestFace)) {
            tree.context.steps().takeUncancelled(1);
            node.lowestFace = Math.min(lowestFace(node.left()), lowestFace(node.right()));
        }
        return node.lowestFace;
    }

    private @Nullable Disk ifMeets(RangeTreeNode leaf) {
        return leaf.size > 0 && tree.space.meets(query, leaf.disk) ? leaf.disk : null;
    }
}
