package org.diskspanner.query;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.query.Searches.Reached;
import org.diskspanner.work.StepCounter;

/**
 * One search for the disks that routes from a source can reach. The source's own disks are left out. The disks that
 * contain a location are found with no hops, and like any other they pass a route on only if they are relays.
 */
final class Reach {
    private final RouteEnd source;
    private final HopRule rule;
    private final Predicate<Disk> present;
    private final Predicate<Disk> relays;
    private final StepCounter steps;
    private final List<Reached> found = new ArrayList<>();

    Reach(RouteEnd source, HopRule rule, Predicate<Disk> present, Predicate<Disk> relays, StepCounter steps) {
        this.source = source;
        this.rule = rule;
        this.present = present;
        this.relays = relays;
        this.steps = steps;
    }

    /** The disks within a number of hops of the source's disks, fewest first, by a breadth-first search. */
    List<Reached> byHops(DiskSnapshot snapshot, List<Disk> starts, long hops) {
        Levels levels = new Levels(snapshot.size(), hops);
        DualTreeBfs search = new DualTreeBfs(snapshot, rule, levels, steps);
        starts.forEach(search::start);
        boolean more = true;
        while (more && levels.next()) {
            more = search.visitNextLevel();
        }
        return found;
    }

    /** Extends the routes of one level of a breadth-first search to the next. */
    private final class Levels implements BfsVisitor {
        private static final int PAGE = 512;

        private final long hops;

        /** The routes that go on, by the index of their last disk. A page is made when the search gets to it. */
        private final Reached[][] pages;

        private int level;

        Levels(int disks, long hops) {
            this.hops = hops;
            this.pages = new Reached[disks / PAGE + 1][];
        }

        /** Begins the next level, and returns whether it is within the limit. */
        boolean next() {
            return ++level <= hops;
        }

        @Override
        public boolean visit(Disk disk, int index, int parent) {
            if (!present.test(disk)) {
                return false;
            }
            Reached route;
            if (parent == NO_PARENT) {
                route = new Reached(disk, 0, disk, source.leg(rule.space(), disk), null);
            } else {
                Reached before = pages[parent / PAGE][parent % PAGE];
                double distance = before.distance() + rule.gaps().distance(before.disk(), disk);
                route = new Reached(disk, level, before.source(), distance, before.disk());
            }
            boolean own = report(route);
            if (level == hops || !(own || relays.test(disk))) {
                return false;
            }
            if (pages[index / PAGE] == null) {
                pages[index / PAGE] = new Reached[PAGE];
            }
            pages[index / PAGE][index % PAGE] = route;
            return true;
        }
    }

    /** The disks within a distance of travel, nearest first, by Dijkstra's algorithm. */
    List<Reached> byDistance(KdNode root, List<Disk> starts, double maxDistance) {
        AStarSearch search = new AStarSearch(root, rule, Goal.NONE, 0, maxDistance, steps);
        search.start(source, starts);
        while (search.leastEstimate() <= Math.min(maxDistance, Double.MAX_VALUE)) {
            PathEnd path = search.settleFirst();
            Disk disk = path.disk();
            if (present.test(disk)) {
                Disk before = path.previous() == null ? null : path.previous().disk();
                boolean own = report(new Reached(disk, path.hops(), path.first(), path.length(), before));
                if (own || relays.test(disk)) {
                    search.expand(path);
                }
            }
        }
        return found;
    }

    /** Adds a route to the result, unless it ends at one of the source's own disks. Returns whether it does. */
    private boolean report(Reached route) {
        boolean own = route.hops() == 0 && !source.isLocation();
        if (!own) {
            found.add(route);
        }
        return own;
    }
}
