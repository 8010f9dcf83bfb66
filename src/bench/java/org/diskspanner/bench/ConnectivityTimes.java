package org.diskspanner.bench;

import java.util.List;
import java.util.function.IntFunction;
import org.diskspanner.bench.ConnectivityWorkload.UpdateAndQuery;
import org.diskspanner.paper.connectivity.ProxyGraph;
import org.diskspanner.work.Progress;

/**
 * Times an update with a query in the proxy graph against recomputing with a grid and union-find, on the same updates
 * in one run, and checks that the two agree.
 *
 * <p>Every update after the build counts, the first costly cuts and the garbage collector included.
 */
final class ConnectivityTimes {
    private static final int UPDATES = 100_000;
    private static final int RECOMPUTES = 11;
    private static final int WARM_UP_DISKS = 20_000;
    private static final List<IntFunction<ConnectivityWorkload>> WORKLOADS = List.of(
            n -> ConnectivityWorkload.moves(n, 8),
            n -> ConnectivityWorkload.moves(n, 4.4),
            ConnectivityWorkload::chain,
            ConnectivityWorkload::bridge);

    private ConnectivityTimes() {}

    static void run() {
        WORKLOADS.forEach(workload -> compare(workload.apply(WARM_UP_DISKS), UPDATES / 2));
        Table table = new Table(
                "An update and a query, against recomputing",
                "Workload",
                "Disks",
                "Build, s",
                "Mean, µs",
                "p99, µs",
                "Slowest, ms",
                "Recompute, ms",
                "Ratio to mean");
        int size = Inputs.disks(1_000_000);
        WORKLOADS.forEach(workload -> table.row(compare(workload.apply(size), UPDATES)));
    }

    private static Object[] compare(ConnectivityWorkload workload, int updates) {
        GridUnionFind baseline = new GridUnionFind(workload.disks().size());
        workload.disks().forEach(baseline::put);
        ProxyGraph graph = new ProxyGraph(
                ConnectivityWorkload.PLANE, ConnectivityWorkload.MIN_RADIUS, ConnectivityWorkload.MAX_RADIUS);
        Times build = Times.of(() -> graph.build(workload.disks(), Progress.NONE));
        System.gc();

        Times times = new Times();
        Times recomputes = new Times();
        int period = updates / RECOMPUTES | 1; // odd, to see a toggled disk both there and gone
        for (int i = 0; i < updates; i++) {
            UpdateAndQuery update = workload.updates().get();
            boolean connected = times.get(() -> {
                graph.update(update.removed(), update.added());
                return graph.componentOf(update.from()) == graph.componentOf(update.to());
            });
            update.removed().forEach(baseline::remove);
            update.added().forEach(baseline::put);
            if (i % period == 0) {
                int count = recomputes.get(baseline::recompute);
                if (connected != baseline.connected(update.from(), update.to()) || count != graph.count()) {
                    throw new IllegalStateException(workload.name() + ": the answers differ after update " + i);
                }
            }
        }
        double recompute = recomputes.quantile(0.5);
        return new Object[] {
            workload.name(),
            workload.disks().size(),
            build.mean(),
            times.mean() * 1e6,
            times.quantile(0.99) * 1e6,
            times.quantile(1) * 1e3,
            recompute * 1e3,
            recompute / times.mean()
        };
    }
}
