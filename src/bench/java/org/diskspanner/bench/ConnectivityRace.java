package org.diskspanner.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.diskspanner.bench.RaceCourse.Lap;
import org.diskspanner.connectivity.proxy.ProxyGraph;
import org.diskspanner.work.Progress;

/**
 * Times an update with a query in the proxy graph against recomputing with a grid and union-find, on the same updates
 * in one run, and checks that the two agree. The arguments are the numbers of disks; a million need a heap of 2 GB.
 *
 * <p>Every update after the build counts, the first costly cuts and the garbage collector included.
 */
public final class ConnectivityRace {
    private static final int UPDATES = 100_000;
    private static final int RECOMPUTES = 11;
    private static final int WARM_UP_DISKS = 20_000;
    private static final List<IntFunction<RaceCourse>> COURSES =
            List.of(n -> RaceCourse.moves(n, 8), n -> RaceCourse.moves(n, 4.4), RaceCourse::chain, RaceCourse::bridge);

    private ConnectivityRace() {}

    public static void main(String[] args) {
        COURSES.forEach(course -> race(course.apply(WARM_UP_DISKS), UPDATES / 2));
        System.out.printf(Locale.ROOT, "%,d updates in each row, each with a query.%n%n", UPDATES);
        System.out.println("| Workload | Disks | Build, s | Mean, µs | p99, µs | Slowest, ms | First 10, ms "
                + "| Recompute, median ms | Ratio to mean | Ratio to p99 |");
        System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        for (String size : args.length > 0 ? args : new String[] {"100000", "1000000"}) {
            COURSES.forEach(course -> System.out.println(race(course.apply(Integer.parseInt(size)), UPDATES)));
        }
    }

    private static String race(RaceCourse course, int updates) {
        GridUnionFind baseline = new GridUnionFind(course.disks().size());
        course.disks().forEach(baseline::put);
        long start = System.nanoTime();
        ProxyGraph graph = new ProxyGraph(RaceCourse.PLANE, RaceCourse.MIN_RADIUS, RaceCourse.MAX_RADIUS);
        graph.build(course.disks(), Progress.NONE);
        long build = System.nanoTime() - start;
        System.gc();

        long[] times = new long[updates];
        long[] recomputes = new long[RECOMPUTES];
        int period = updates / RECOMPUTES | 1; // odd, to see a toggled disk both there and gone
        for (int i = 0; i < updates; i++) {
            Lap lap = course.laps().get();
            start = System.nanoTime();
            graph.update(lap.removed(), lap.added());
            boolean connected = graph.componentOf(lap.from()) == graph.componentOf(lap.to());
            times[i] = System.nanoTime() - start;

            lap.removed().forEach(baseline::remove);
            lap.added().forEach(baseline::put);
            if (i % period == 0 && i / period < RECOMPUTES) {
                start = System.nanoTime();
                int count = baseline.recompute();
                boolean expected = baseline.connected(lap.from(), lap.to());
                recomputes[i / period] = System.nanoTime() - start;
                if (connected != expected || count != graph.count()) {
                    throw new IllegalStateException(course.name() + ": the answers differ after update " + i);
                }
            }
        }
        return row(course, build, times, recomputes);
    }

    private static String row(RaceCourse course, long build, long[] times, long[] recomputes) {
        double mean = Arrays.stream(times).average().orElseThrow();
        long first = Arrays.stream(times, 0, 10).sum();
        Arrays.sort(times);
        Arrays.sort(recomputes);
        double p99 = times[times.length * 99 / 100];
        double recompute = recomputes[recomputes.length / 2];
        return String.format(
                Locale.ROOT,
                "| %s | %,d | %.1f | %.1f | %.1f | %.1f | %.1f | %.1f | %,.0f | %,.0f |",
                course.name(),
                course.disks().size(),
                build / 1e9,
                mean / 1e3,
                p99 / 1e3,
                times[times.length - 1] / 1e6,
                first / 1e6,
                recompute / 1e6,
                recompute / mean,
                recompute / p99);
    }
}
