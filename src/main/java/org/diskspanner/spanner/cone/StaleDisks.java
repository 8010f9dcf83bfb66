package org.diskspanner.spanner.cone;

import com.carrotsearch.hppc.IntHashSet;
import java.util.ArrayList;
import java.util.List;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Steps;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.Horizons;
import org.diskspanner.spanner.search.ReverseSearch;
import org.diskspanner.spanner.search.ReverseSearches;
import org.diskspanner.spanner.search.Walk;
import org.jspecify.annotations.Nullable;

/** Finds, before an update changes anything, the disks that stay and whose edges it changes. */
record StaleDisks(CoverRule rule, BoxTree tree, Horizons horizons, KeptEdges edges) {
    /** Once one disk in so many comes or goes, nearly all are stale. */
    private static final int LARGE_PART = 3;

    /** About what a forward search costs. */
    private static final int STEPS_PER_DISK = 128;

    /** Null if finding them would cost more than searching from every disk. */
    @Nullable
    List<Disk> find(List<Disk> removed, List<Disk> added, Steps steps) {
        int count = removed.size() + added.size();
        if (count > tree.size() / LARGE_PART) {
            return null;
        }
        IntHashSet slots = new IntHashSet(4 * count);
        removed.forEach(disk -> slots.add(disk.slot()));
        List<Disk> stale = new ArrayList<>(4 * count);
        boolean finished = new ReverseSearches(rule, tree, horizons, this::walksOf, steps)
                .run(
                        count,
                        STEPS_PER_DISK,
                        (i, search) -> i < removed.size()
                                ? staleBy(removed.get(i), true, search)
                                : staleBy(added.get(i - removed.size()), false, search),
                        disk -> {
                            if (slots.add(disk.slot())) {
                                stale.add(disk);
                            }
                        });
        return finished ? stale : null;
    }

    /** The owners of a disk that goes, or those that would keep an edge to one that comes. */
    private List<Disk> staleBy(Disk disk, boolean goes, ReverseSearch search) {
        List<Disk> stale = new ArrayList<>();
        Disk below = search.run(disk, goes ? edges.farthestOwner(disk) : Double.POSITIVE_INFINITY, (u, v, uv) -> {
            if (goes ? EdgeSink.holds(edges.targetsOf(u), v) : !isCovered(u, v, uv)) {
                stale.add(u);
            }
        });
        if (below != null) {
            stale.add(below);
        }
        return stale;
    }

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

    /** Only its stack can change the edge of a disk that has one to its own centre. */
    private @Nullable List<Walk> walksOf(Disk u) {
        Disk[] targets = edges.targetsOf(u);
        List<Walk> walks = new ArrayList<>(targets.length);
        for (Disk w : targets) {
            double uw = CoverRule.length(u, w);
            if (uw == 0) {
                return null;
            }
            walks.add(new Walk(w, uw, -1));
        }
        return walks;
    }
}
