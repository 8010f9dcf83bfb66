package org.diskspanner.bench;

import java.util.List;
import java.util.function.IntFunction;
import org.diskspanner.bench.RaceCourse.Lap;
import org.diskspanner.connectivity.proxy.ProxyGraph;
import org.diskspanner.work.Progress;

/**
 * Times an update with a query in the proxy graph against recomputing with a grid and union-find, on the same updates
 * in one run, and checks that the two agree.
 *
 * <p>Every update after the build counts, the first costly cuts and the garbage collector included.
 */
final class ConnectivityRace {
    private static final int UPDATES = 100_000;
    private static final int RECOMPUTES = 11;
    private static final int WARM_UP_DISKS = 20_000;
    private static final List<IntFunction<RaceCourse>> COURSES =
            List.of(n -> RaceCourse.moves(n, 8), n -> RaceCourse.moves(n, 4.4), RaceCourse::chain, RaceCourse::bridge);

    private ConnectivityRace() {}

    static void run() {
        COURSES.forEach(course -> race(course.apply(WARM_UP_DISKS), UPDATES / 2));
        Table table = new Table(
                "An update and a query, against recomputing",
                "Workload",
                "Disks",
                "Build",
                "Mean",
                "p99",
                "Slowest",
                "Recompute",
                "Ratio to mean");
        for (int size : new int[] {100_000, 1_000_000}) {
            COURSES.forEach(course -> table.row(race(course.apply(size), UPDATES)));
        }
    }

    private static Object[] race(RaceCourse course, int updates) {
        GridUnionFind baseline = new GridUnionFind(course.disks().size());
        course.disks().forEach(baseline::put);
        ProxyGraph graph = new ProxyGraph(RaceCourse.PLANE, RaceCourse.MIN_RADIUS, RaceCourse.MAX_RADIUS);
        Times build = Times.of(() -> graph.build(course.disks(), Progress.NONE));
        System.gc();

        Times times = new Times();
        Times recomputes = new Times();
        int period = updates / RECOMPUTES | 1; // odd, to see a toggled disk both there and gone
        for (int i = 0; i < updates; i++) {
            Lap lap = course.laps().get();
            boolean connected = times.get(() -> {
                graph.update(lap.removed(), lap.added());
                return graph.componentOf(lap.from()) == graph.componentOf(lap.to());
            });
            lap.removed().forEach(baseline::remove);
            lap.added().forEach(baseline::put);
            if (i % period == 0) {
                int count = recomputes.get(baseline::recompute);
                if (connected != baseline.connected(lap.from(), lap.to()) || count != graph.count()) {
                    throw new IllegalStateException(course.name() + ": the answers differ after update " + i);
                }
            }
        }
        double recompute = recomputes.quantile(0.5);
        return new Object[] {
            course.name(),
            course.disks().size(),
            build,
            times,
            times.p99(),
            Table.duration(times.quantile(1)),
            Table.duration(recompute),
            recompute / times.mean()
        };
    }
}
