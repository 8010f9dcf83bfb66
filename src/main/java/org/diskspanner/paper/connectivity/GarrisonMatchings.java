package org.diskspanner.paper.connectivity;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The maximal bichromatic matchings between the garrisons of a {@link ProxyGraph} (items 3 and 4 of the paper's
 * pipeline). The proxy graph has an edge for each matching that has a pair. Updating a matching for one disk takes at
 * most two queries.
 */
final class GarrisonMatchings {
    private final MarkedAncestors marks;
    private final ProxyComponents proxyComponents;
    private final CostCounters counters;

    /** By edge, the matchings of garrisons that are too near in level for one to cover the other. None is empty. */
    private final LongObjectHashMap<Matching> nearLevelMatchings = new LongObjectHashMap<>();

    GarrisonMatchings(MarkedAncestors marks, ProxyComponents proxyComponents, CostCounters counters) {
        this.marks = marks;
        this.proxyComponents = proxyComponents;
        this.counters = counters;
    }

    static boolean isHighEnoughToCover(Garrison upper, Garrison lower) {
        return upper.level() - lower.level() >= Coverage.GAP;
    }

    /**
     * Updates a matching after {@code home} has gained a disk that meets a disk of {@code other} and does not cover it.
     */
    void added(Disk disk, Garrison home, Garrison other) {
        if (isHighEnoughToCover(home, other)) {
            change(other, findOrCreate(home, other), matching -> matching.offerAbove(disk));
        } else if (isHighEnoughToCover(other, home)) {
            change(home, findOrCreate(other, home), matching -> matching.offerBelow(disk));
        } else {
            Matching matching = nearLevelMatchings.get(ProxyComponents.edge(home, other));
            if (matching == null) {
                matching = new Matching(home.index, other.index);
                nearLevelMatchings.put(ProxyComponents.edge(home, other), matching);
                proxyComponents.addEdge(home, other);
            }
            long before = matching.heapBytes();
            matching.added(home.index, disk);
            resized(before, matching);
        }
    }

    /**
     * Updates a matching after {@code home} has lost a disk. For a much higher {@code other}, use
     * {@link #removedBelow}.
     */
    void removed(Disk disk, Garrison home, Garrison other) {
        if (isHighEnoughToCover(home, other)) {
            change(other, find(home, other), matching -> matching.removedAbove(disk));
        } else {
            Matching matching = nearLevelMatchings.get(ProxyComponents.edge(home, other));
            long before = matching.heapBytes();
            matching.removed(home.index, disk);
            resized(before, matching);
            if (matching.isEmpty()) {
                nearLevelMatchings.remove(ProxyComponents.edge(home, other));
                proxyComponents.scheduleRemoval(home, other);
            }
        }
    }

    /** Updates the matchings with much higher garrisons after {@code home} has lost a disk. This takes no search. */
    void removedBelow(Disk disk, Garrison home) {
        for (PerimeterMatching kept : home.perimeterMatchings) {
            change(home, kept, matching -> matching.removedBelow(disk));
        }
    }

    void retryWaiting(Garrison upper, Garrison lower) {
        change(lower, find(upper, lower), PerimeterMatching::resumeOne);
    }

    long heapBytes() {
        return HeapSizes.openTable(nearLevelMatchings.keys.length, Long.BYTES, HeapSizes.REFERENCE);
    }

    private void resized(long before, Matching matching) {
        counters.steps.add(1);
        counters.bytes += matching.heapBytes() - before;
    }

    /**
     * Applies a change to a matching, if there is one, and brings its edge, its waiting counts and its heap up to date.
     */
    private void change(Garrison lower, @Nullable PerimeterMatching matching, Consumer<PerimeterMatching> change) {
        if (matching == null) {
            return;
        }
        boolean hadPair = matching.hasPair();
        boolean hadWaiting = matching.hasWaiting();
        counters.steps.add(1);
        counters.bytes -= matching.bytes();
        change.accept(matching);
        counters.bytes += matching.bytes();
        if (matching.hasPair() && !hadPair) {
            proxyComponents.addEdge(matching.upper, lower);
        } else if (hadPair && !matching.hasPair()) {
            proxyComponents.scheduleRemoval(matching.upper, lower);
        }
        if (matching.hasWaiting() != hadWaiting) {
            WaitingCount.add(lower.node, matching.upper, hadWaiting ? -1 : 1, counters);
        }
        if (!matching.hasPair() && !matching.hasWaiting()) {
            lower.perimeterMatchings = counters.without(lower.perimeterMatchings, matching, PerimeterMatching.NONE);
            counters.bytes -= matching.bytes();
        }
    }

    private static @Nullable PerimeterMatching find(Garrison upper, Garrison lower) {
        for (PerimeterMatching matching : lower.perimeterMatchings) {
            if (matching.upper == upper) {
                return matching;
            }
        }
        return null;
    }

    private PerimeterMatching findOrCreate(Garrison upper, Garrison lower) {
        PerimeterMatching matching = find(upper, lower);
        if (matching == null) {
            matching = new PerimeterMatching(upper, lower, marks);
            lower.perimeterMatchings =
                    counters.with(lower.perimeterMatchings, lower.perimeterMatchings.length, matching);
            counters.bytes += matching.bytes();
        }
        return matching;
    }
}
