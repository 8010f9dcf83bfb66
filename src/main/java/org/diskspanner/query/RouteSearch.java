package org.diskspanner.query;

import com.carrotsearch.hppc.LongByteHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.work.StepCounter;

/** One query for a best route. It chooses and combines the searches for what the route is to minimise. */
final class RouteSearch {
    private final DiskSnapshot snapshot;
    private final RouteEnd source;
    private final RouteEnd target;
    private final SearchOptions options;
    private final HopRule rule;
    private final StepCounter steps;

    /** The disks with which a route may begin and end, usable or not. */
    private final List<Disk> starts;

    private final List<Disk> finishes;

    RouteSearch(DiskSnapshot snapshot, RouteEnd from, RouteEnd to, SearchOptions options, StepCounter steps) {
        this.snapshot = snapshot;
        this.source = from.facing(to);
        this.target = to.facing(from);
        this.options = options;
        this.rule = new HopRule(snapshot.space(), options);
        this.steps = steps;
        this.starts = source.disksIn(snapshot, steps).stream()
                .filter(target::mayBeJoinedTo)
                .toList();
        this.finishes = target.disksIn(snapshot, steps).stream()
                .filter(source::mayBeJoinedTo)
                .toList();
    }

    /** A best route through visible disks. The test of visibility is applied to a disk at most once. */
    Optional<Route> best(Route.By by, Predicate<Disk> visible) {
        Predicate<Disk> allowed = disk -> {
            steps.add(Searches.STEPS_PER_TEST);
            return !options.avoided().test(disk)
                    && (source.has(disk) || target.has(disk) || options.relays().test(disk));
        };
        Predicate<Disk> tested = allowed.and(memoized(visible));
        if (finishes.stream().noneMatch(tested)) {
            return Optional.empty();
        }
        // Most callers see everything, and then only the disks of the route need the test of visibility.
        Optional<Route> best = through(allowed, by);
        return best.isEmpty() || best.get().disks().stream().allMatch(tested) ? best : through(tested, by);
    }

    private Optional<Route> through(Predicate<Disk> usable, Route.By by) {
        return switch (by) {
            case HOPS -> fewestHops(usable);
            case GAP -> leastGap(memoized(usable));
            case DISTANCE ->
                options.hopCost() > 0
                        ? leastCost(memoized(usable))
                        : shortest(rule, memoized(usable), 0, Double.POSITIVE_INFINITY);
        };
    }

    private Optional<Route> fewestHops(Predicate<Disk> usable) {
        return new FewestHops(snapshot, rule, source, target, usable, steps).from(starts);
    }

    /** Finds the least {@code maxGap} at which there is a route, and then the shortest route with that limit. */
    private Optional<Route> leastGap(Predicate<Disk> usable) {
        OptionalDouble gap = new BottleneckSearch(snapshot, options, usable, steps).between(starts, finishes);
        return gap.isEmpty()
                ? Optional.empty()
                : shortest(
                        new HopRule(snapshot.space(), options.withMaxGap(gap.getAsDouble())),
                        usable,
                        0,
                        Double.POSITIVE_INFINITY);
    }

    /**
     * Finds a route with the fewest hops first. Once a hop costs more than that whole route is long, no further hop can
     * pay off. So a larger cost is lowered to that point, where it does not drown the lengths in its rounding error.
     */
    private Optional<Route> leastCost(Predicate<Disk> usable) {
        return fewestHops(usable).flatMap(fewest -> {
            if (fewest.distance() == 0) {
                return Optional.of(fewest);
            }
            double hopCost = Math.min(options.hopCost(), 2 * fewest.distance());
            return shortest(rule, usable, hopCost, fewest.distance() + hopCost * fewest.hops());
        });
    }

    private Optional<Route> shortest(HopRule hops, Predicate<Disk> usable, double hopCost, double limit) {
        return new ShortestRoute(Objects.requireNonNull(snapshot.root()), hops, target, usable, hopCost)
                .from(source, starts, limit, steps);
    }

    /** Applies the test to each disk at most once. */
    private static Predicate<Disk> memoized(Predicate<Disk> test) {
        LongByteHashMap answers = new LongByteHashMap();
        return disk -> {
            if (!answers.containsKey(disk.id())) {
                answers.put(disk.id(), (byte) (test.test(disk) ? 1 : 0));
            }
            return answers.get(disk.id()) == 1;
        };
    }
}
