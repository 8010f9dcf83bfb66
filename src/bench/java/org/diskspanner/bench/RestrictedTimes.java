package org.diskspanner.bench;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.query.Route.By;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.query.SearchOptions;
import org.diskspanner.query.Searches;
import org.diskspanner.work.Progress;

/** What {@code avoid} and {@code maxStep} add to a search in memory, for each disk that it visits. */
final class RestrictedTimes {
    private static final int DISKS = 100_000;
    private static final int PAIRS = 10;
    private static final int ROUNDS = 5;

    private final List<Disk> disks;
    private final Searches searches;
    private final List<SearchOptions> variants;

    private RestrictedTimes(DiskSet set) {
        this.disks = set.disks();
        this.searches = new Searches(new KdTree(set.space(), disks).snapshot(), disk -> true, Progress.NONE);
        LongHashSet avoided = new LongHashSet();
        disks.subList(DISKS - DISKS / 100, DISKS).forEach(disk -> avoided.add(disk.id()));
        SearchOptions none = SearchOptions.NONE;
        this.variants = List.of(
                none,
                none.withAvoided(disk -> avoided.contains(disk.id())),
                none.withMaxStep(disks.get(0).radius()));
    }

    static void run() {
        Table table = new Table(
                "100,000 disks of degree 100, with a hundredth avoided, or steps of half the range",
                "Space",
                "Search",
                "Plain, ns for each disk visited",
                "`avoid` against plain",
                "`maxStep` against plain");
        for (boolean earth : new boolean[] {false, true}) {
            RestrictedTimes field = new RestrictedTimes(new Workload(DISKS, 100, false, false, earth).generate());
            String space = earth ? "Earth" : "plane";
            table.row(field.row(space, "`reach`", field::reaches));
            table.row(field.row(space, "`route` by hops", variant -> field.routes(By.HOPS, variant)));
            table.row(field.row(space, "`route` by distance", variant -> field.routes(By.DISTANCE, variant)));
        }
    }

    /** Times a search under each kind of restriction. The search returns how many disks it has visited. */
    private Object[] row(String space, String name, ToLongFunction<SearchOptions> search) {
        List<Times> times = List.of(new Times(), new Times(), new Times());
        double[] nanos = new double[variants.size()];
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < nanos.length; i++) {
                SearchOptions variant = variants.get(i);
                long visited = times.get(i).get(() -> search.applyAsLong(variant));
                nanos[i] = 1e9 * times.get(i).quantile(0.5) / visited;
            }
        }
        return new Object[] {space, name, nanos[0], nanos[1] / nanos[0], nanos[2] / nanos[0]};
    }

    private long reaches(SearchOptions variant) {
        return disks.subList(0, PAIRS).stream()
                .mapToLong(disk -> searches.reach(RouteEnd.of(disk), Long.MAX_VALUE, variant)
                        .size())
                .sum();
    }

    /** Counts the visited disks by how often the search asks whether a disk is a relay. */
    private long routes(By by, SearchOptions variant) {
        long[] visited = {0};
        Predicate<Disk> counted = disk -> ++visited[0] > 0;
        SearchOptions options = variant.withRelays(counted);
        for (int pair = 0; pair < PAIRS; pair++) {
            searches.route(RouteEnd.of(disks.get(2 * pair)), RouteEnd.of(disks.get(2 * pair + 1)), by, options);
        }
        return visited[0];
    }
}
