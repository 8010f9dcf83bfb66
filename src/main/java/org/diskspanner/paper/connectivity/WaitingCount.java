package org.diskspanner.paper.connectivity;

import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * How many garrisons at or below a node have a disk that waits for one covering garrison, with no mark of that garrison
 * further down. {@link PerimeterMatching} says why disks wait. When a mark is removed, these counts lead straight to
 * the disks that must look for a partner again.
 */
final class WaitingCount {
    static final WaitingCount[] NONE = {};

    private static final long BYTES = HeapSizes.instance(WaitingCount.class);

    private final Garrison cover;
    private int count;

    private WaitingCount(Garrison cover) {
        this.cover = cover;
    }

    static int at(GarrisonNode node, Garrison cover) {
        WaitingCount entry = find(node, cover);
        return entry == null ? 0 : entry.count;
    }

    /** Changes the counts from a node up to the first mark of the cover. */
    static void add(@Nullable GarrisonNode from, Garrison cover, int amount, CostCounters counters) {
        GarrisonNode node = amount == 0 ? null : from;
        while (node != null && node.level() <= cover.level() - Coverage.GAP) {
            addAt(node, cover, amount, counters);
            node = node.isMarkedBy(cover) ? null : node.parent;
        }
    }

    /** Gives a new parent the counts of its only child, except those that a mark on the child stops. */
    static void inherit(GarrisonNode parent, GarrisonNode child, CostCounters counters) {
        for (WaitingCount entry : child.waitingCounts) {
            if (!child.isMarkedBy(entry.cover)) {
                addAt(parent, entry.cover, entry.count, counters);
            }
        }
    }

    /** Drops the counts of a node that is about to go. */
    static void forget(GarrisonNode node, CostCounters counters) {
        for (WaitingCount entry : node.waitingCounts) {
            addAt(node, entry.cover, -entry.count, counters);
        }
    }

    /** The node of one of the garrisons that are counted at a node. */
    static GarrisonNode oneBelow(GarrisonNode node, Garrison cover) {
        for (GarrisonNode child : node.children) {
            if (at(child, cover) > 0 && !child.isMarkedBy(cover)) {
                return oneBelow(child, cover);
            }
        }
        return node;
    }

    private static void addAt(GarrisonNode node, Garrison cover, int amount, CostCounters counters) {
        counters.steps.add(1);
        WaitingCount entry = find(node, cover);
        if (entry == null) {
            entry = new WaitingCount(cover);
            node.waitingCounts = counters.with(node.waitingCounts, 0, entry);
            counters.bytes += BYTES;
        }
        entry.count += amount;
        if (entry.count == 0) {
            node.waitingCounts = counters.without(node.waitingCounts, entry, NONE);
            counters.bytes -= BYTES;
        }
    }

    private static @Nullable WaitingCount find(GarrisonNode node, Garrison cover) {
        for (WaitingCount entry : node.waitingCounts) {
            if (entry.cover == cover) {
                return entry;
            }
        }
        return null;
    }
}
