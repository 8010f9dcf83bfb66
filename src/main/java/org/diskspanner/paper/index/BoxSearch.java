package org.diskspanner.paper.index;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * One walk through the tree of an {@link IntersectionIndex}, for the first disk of a branch that meets a query. It
 * skips a subtree that is all hidden, or that its bounding box or its {@link Clearance} puts out of reach. Among disks
 * and balls, a long walk stores clearances, so that the next walk for a similar query is short.
 */
final class BoxSearch {
    private final Indexes indexes;
    private final Space space;

    /** A walk stores clearances only after this many steps. */
    private final int shortSearch;

    private final Disk query;
    private final @Nullable Branch branch;
    private final int limit;
    private int steps;

    /** A walk that gives up after {@code limit} steps. */
    BoxSearch(Indexes indexes, Disk query, @Nullable Branch branch, int limit) {
        this.indexes = indexes;
        this.space = indexes.space;
        this.shortSearch = indexes.hasFallbacks && space.isRound()
                ? 16 * indexes.context.thresholds().searchFactor()
                : Integer.MAX_VALUE;
        this.query = query;
        this.branch = branch;
        this.limit = limit;
    }

    /** The first disk that meets the query. Null if there is none, or if the walk has {@link #reachedLimit}. */
    @Nullable
    Disk firstBelow(IndexNode root) {
        Disk found = first(root, 0, branch == null ? 0 : branch.hiddenCount());
        if (found == null && branch == null && steps > shortSearch) {
            // The start of the walk left no clearances, and without those the root gets none.
            found = first(root, 0, 0);
        }
        indexes.context.steps().addUncancelled(steps);
        return found;
    }

    int steps() {
        return steps;
    }

    boolean reachedLimit() {
        return steps >= limit;
    }

    /** Searches a subtree. The branch's hidden disks of ranks {@code from..to-1} are those in it. */
    private @Nullable Disk first(@Nullable IndexNode node, int from, int to) {
        if (node == null || to - from == node.size || reachedLimit()) {
            return null;
        }
        steps++;
        if (node.size > 1 && isOutOfReach(node)) {
            return null;
        }
        int rank = branch == null || from == to ? ~from : branch.rankOf(node.disk);
        boolean hidden = rank >= 0;
        Disk found = first(node.left, from, hidden ? rank : ~rank);
        if (found != null) {
            return found;
        }
        if (!hidden && space.meets(query, node.disk)) {
            return node.disk;
        }
        found = first(node.right, hidden ? rank + 1 : ~rank, to);
        if (found == null && steps > shortSearch) {
            Clearance.remember(node, query);
        }
        return found;
    }

    private boolean isOutOfReach(IndexNode node) {
        return !space.mayMeet(query, node) || (node.clearance != null && node.clearance.gapTo(query, node) > 0);
    }
}
