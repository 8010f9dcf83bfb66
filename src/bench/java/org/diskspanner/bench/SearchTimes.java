package org.diskspanner.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntFunction;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.query.Route;
import org.diskspanner.query.Route.By;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.query.SearchOptions;
import org.diskspanner.query.Searches;
import org.diskspanner.work.Progress;

/** The searches of the disk graph in memory, by degree, by the size of the layer, and on real data. */
final class SearchTimes {
    private static final int PAIRS = 50;

    private SearchTimes() {}

    static void run() {
        byDegree();
        bySize();
        RestrictedTimes.run();
        Table table = new Table(
                "Routes between " + PAIRS + " random pairs, and critical disks",
                "Disks",
                "By distance (ms)",
                "Slowest (ms)",
                "By hops (ms)",
                "Slowest (ms)",
                "Length by hops / shortest",
                "`critical` (ms)",
                "Critical disks");
        table.row(routesAndCritical(
                "10,000 in a square of side 17.7", Workload.uniform(10_000, 400).generate()));
        Inputs.towers().ifPresent(towers -> table.row(routesAndCritical("75,068 cell towers", towers)));
    }

    private static Searches over(DiskSet set) {
        return new Searches(DiskSnapshot.of(set.space(), set.disks()), disk -> true, Progress.NONE);
    }

    /** Both searches visit all disks, so that the degrees can be compared. The first pass only warms up. */
    private static void byDegree() {
        Table table = new Table(
                "Searches among 100,000 disks",
                "Degree",
                "`reach`, ns for each disk",
                "against degree 100",
                "`route` by hops to a disk that meets none, ns for each disk",
                "against degree 100",
                "`route` by hops between random disks (ms)");
        double[] first = {};
        for (int degree : new int[] {100, 100, 1000, 10_000}) {
            DiskSet field = Workload.uniform(100_000, degree).generate();
            Disk alone = field.space().disk(100_000, 100_000, new double[] {-3, -3}, 1);
            List<Disk> disks = new ArrayList<>(field.disks());
            disks.add(alone);
            Searches searches = over(new DiskSet(field.space(), disks));
            Times reach = new Times();
            Times unreachable = new Times();
            Times route = new Times();
            for (int pair = 0; pair < PAIRS; pair++) {
                Disk from = disks.get(2 * pair);
                RouteEnd to = RouteEnd.of(disks.get(2 * pair + 1));
                reach.run(() -> searches.reach(RouteEnd.of(from), Long.MAX_VALUE, SearchOptions.NONE));
                unreachable.run(() -> searches.route(RouteEnd.of(from), RouteEnd.of(alone), By.HOPS));
                route.run(() -> searches.route(RouteEnd.of(from), to, By.HOPS));
            }
            double[] nanos = {1e4 * reach.mean(), 1e4 * unreachable.mean()};
            boolean warm = first.length > 0;
            first = degree == 100 ? nanos : first;
            if (warm) {
                table.row(degree, nanos[0], nanos[0] / first[0], nanos[1], nanos[1] / first[1], route.meanMillis());
            }
        }
    }

    private static void bySize() {
        Table table = new Table(
                "Small answers, with radii from 1 to 4", "Disks", "`at` (µs)", "Rows", "`members` (µs)", "Rows");
        for (int size : new int[] {10_000, 1_000_000}) {
            DiskSet set = new Workload(size, 2.5, true, false, false).generate();
            Searches searches = over(set);
            List<Disk> small = set.disks().stream()
                    .filter(disk -> searches.members(disk).size() <= 20)
                    .limit(2000)
                    .toList();
            List<Object> row = new ArrayList<>(List.of(size));
            row.addAll(microsAndRows(
                    small,
                    disk -> searches.at(new double[] {disk.center(1), disk.center(0)}, 5)
                            .toList()
                            .size()));
            // A layer knows the size of each component and passes it to the search, so that is not timed.
            int[] sizes = new int[size];
            small.forEach(disk -> sizes[disk.slot()] = searches.members(disk).size());
            row.addAll(microsAndRows(
                    small, disk -> searches.members(disk, sizes[disk.slot()]).size()));
            table.row(row.toArray());
        }
    }

    /** The mean time of a query in microseconds and its mean number of rows, after a warm-up. */
    private static List<Object> microsAndRows(List<Disk> disks, ToIntFunction<Disk> query) {
        Times times = new Times();
        double rows = 0;
        for (int round = 0; round < 50; round++) {
            times.reset();
            rows = 0;
            for (Disk disk : disks) {
                rows += times.get(() -> query.applyAsInt(disk));
            }
        }
        return List.of(1e6 * times.mean(), rows / disks.size());
    }

    private static Object[] routesAndCritical(String name, DiskSet set) {
        Searches searches = over(set);
        List<Disk> component = searches.members(set.disks().get(0));
        Times byDistance = new Times();
        Times byHops = new Times();
        Times critical = new Times();
        double lengthRatio = 0;
        int criticalDisks = 0;
        for (int round = 0; round < 2; round++) {
            List.of(byDistance, byHops, critical).forEach(Times::reset);
            Random random = new Random(1);
            lengthRatio = 0;
            for (int pair = 0; pair < PAIRS; pair++) {
                RouteEnd from = RouteEnd.of(component.get(random.nextInt(component.size())));
                RouteEnd to = RouteEnd.of(component.get(random.nextInt(component.size())));
                Route shortest = byDistance
                        .get(() -> searches.route(from, to, By.DISTANCE))
                        .orElseThrow();
                Route fewest =
                        byHops.get(() -> searches.route(from, to, By.HOPS)).orElseThrow();
                lengthRatio += fewest.distance() / shortest.distance() / PAIRS;
            }
            criticalDisks = critical.get(searches::critical).size();
        }
        return new Object[] {
            name,
            byDistance.meanMillis(),
            1e3 * byDistance.quantile(1),
            byHops.meanMillis(),
            1e3 * byHops.quantile(1),
            Table.exact(lengthRatio),
            critical.meanMillis(),
            criticalDisks
        };
    }
}
