package org.diskspanner.spanner.cone;

import com.carrotsearch.hppc.IntHashSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Scope;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.CoverageTree;
import org.diskspanner.spanner.search.ReverseSearch;
import org.diskspanner.spanner.search.ReverseSearches;
import org.diskspanner.spanner.search.Walk;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Finds the disks whose edges an update of a {@link ConeSpanner} must choose again: the added ones, those with an edge
 * to a removed one, and those that do not cover an added one. It reads the tree and the edges before the update.
 */
record StaleDisks(CoverRule rule, KdTree tree, CoverageTree coverageTree, KeptEdges edges) {
    /** If the removed and added disks number more than all disks divided by this, nearly every disk is stale. */
    private static final int REBUILD_DIVISOR = 3;

    /** The typical number of steps in one forward search. */
    private static final long STEPS_PER_DISK = 128;

    /** Returns the stale disks, or null if finding them would cost more than searching again from every disk. */
    @Nullable
    List<Disk> find(List<Disk> removed, List<Disk> added, StepCounter steps) {
        int count = removed.size() + added.size();
        if (count > tree.size() / REBUILD_DIVISOR) {
            return null;
        }
        IntHashSet gone = new IntHashSet(removed.size());
        removed.forEach(disk -> gone.add(disk.slot()));
        List<Disk> nearInTime = fewNearInTime(removed, added, steps);
        if (nearInTime != null) {
            return Stream.concat(nearInTime.stream().filter(disk -> !gone.contains(disk.slot())), added.stream())
                    .toList();
        }
        // A moved disk usually has the same index in both lists, so one task searches twice in the same place.
        ReverseSearches.SearchTask<Disk> task = (i, search) -> {
            List<Disk> found = new ArrayList<>();
            Consumer<Disk> unlessGone = disk -> {
                if (!gone.contains(disk.slot())) {
                    found.add(disk);
                }
            };
            if (i < removed.size()) {
                findOwners(removed.get(i), search, unlessGone);
            }
            if (i < added.size()) {
                findNewOwners(added.get(i), search, unlessGone);
                found.add(added.get(i));
            }
            return found;
        };
        IntHashSet slots = new IntHashSet(4 * count);
        List<Disk> stale = new ArrayList<>(4 * count);
        boolean finished = new ReverseSearches(rule, tree, coverageTree, this::walksOf, steps)
                .run(Math.max(removed.size(), added.size()), STEPS_PER_DISK * tree.size(), task, disk -> {
                    if (slots.add(disk.slot())) {
                        stale.add(disk);
                    }
                });
        return finished ? stale : null;
    }

    /**
     * Returns the disks that a changed disk may outrank within the time window, if they are so few that searching again
     * from all of them costs less than reverse searches. That is so when a whole window expires. Otherwise, and for
     * disks without times, it returns null.
     */
    private @Nullable List<Disk> fewNearInTime(List<Disk> removed, List<Disk> added, StepCounter steps) {
        KdNode root = tree.root();
        if (root == null || !root.lowest().hasTime() || removed.size() + added.size() == 0) {
            return null;
        }
        List<Disk> changed = Stream.concat(removed.stream(), added.stream()).toList();
        Scope first = changed.stream().map(Disk::scope).reduce(Scope::first).orElseThrow();
        Scope last = changed.stream().map(Disk::scope).reduce(Scope::last).orElseThrow();
        Disk highest = Collections.max(changed);
        long most = (long) REBUILD_DIVISOR * changed.size();
        long[] seen = {0};
        List<Disk> near = new DiskSnapshot(rule.space(), root)
                .select(
                        box -> seen[0] <= most && box.mayShare(first, last) && highest.outranks(box.lowest()),
                        disk -> ++seen[0] <= most && highest.outranks(disk));
        steps.add(seen[0]);
        return seen[0] <= most ? near : null;
    }

    /** Finds the disks that have an edge to a removed one. */
    private void findOwners(Disk removed, ReverseSearch search, Consumer<Disk> receiver) {
        search.run(removed, edges.farthestOwner(removed), (u, v, uv) -> {
            if (EdgeSink.holds(edges.targetsOf(u), v)) {
                receiver.accept(u);
            }
        });
    }

    /** Finds the disks that would keep an edge to a new one, given the edges that they have now. */
    private void findNewOwners(Disk added, ReverseSearch search, Consumer<Disk> receiver) {
        search.run(added, Double.POSITIVE_INFINITY, (u, v, uv) -> {
            if (!isCovered(u, v, uv)) {
                receiver.accept(u);
            }
        });
    }

    /** Returns whether an edge of u that comes before v, by length and then by rank, covers v. */
    private boolean isCovered(Disk u, Disk v, double uv) {
        for (Disk w : edges.targetsOf(u)) {
            double uw = CoverRule.length(u, w);
            if (uw > uv || (uw == uv && w.outranks(v))) {
                return false;
            }
            if (rule.covers(w, uw, v, uv)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns u's edges as walks. Returns null if u has an edge to a disk with its own centre and time, since that
     * covers all disks elsewhere.
     */
    private @Nullable List<Walk> walksOf(Disk u) {
        Disk[] targets = edges.targetsOf(u);
        List<Walk> walks = new ArrayList<>(targets.length);
        for (Disk w : targets) {
            double uw = CoverRule.length(u, w);
            if (uw == 0 && w.hasSameScope(u)) {
                return null;
            }
            walks.add(new Walk(w, uw, -1));
        }
        return walks;
    }
}
