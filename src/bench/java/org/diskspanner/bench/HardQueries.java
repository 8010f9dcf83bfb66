package org.diskspanner.bench;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.index.LayerView;
import org.diskspanner.query.DualTreeBfs;
import org.diskspanner.query.Route.By;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.query.Searches;
import org.diskspanner.testing.RealisticLayouts;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * Queries in memory on inputs that are hard for them: very unequal radii, a dense crowd, and many partitions. Each is
 * set against a breadth-first search (BFS) of all the same disks, or against a smaller input.
 */
final class HardQueries {
    private static final Space PLANE = new Balls(2);
    private static final int ROUNDS = 7;

    private final Table table =
            new Table("Hard queries", "Disks", "Query", "Mean (ms)", "Against", "Its mean (ms)", "Ratio");

    private HardQueries() {}

    static void run() {
        HardQueries queries = new HardQueries();
        Inputs.towers().ifPresent(towers -> {
            queries.components("75,068 cell towers", towers, 100);
            queries.routes("75,068 cell towers", towers, 30);
        });
        queries.components("200,000 with Pareto radii", paretoRadii(200_000), 0.1);
        queries.components("200,000 of degree 25", Workload.uniform(200_000, 25).generate(), 0.1);
        queries.routes("200,000 in a stadium", new DiskSet(PLANE, RealisticLayouts.STADIUM.disks(200_000)), 12);
        queries.partitions();
    }

    private void row(String disks, String query, Times times, String against, Times base) {
        table.row(disks, query, times.meanMillis(), against, base.meanMillis(), times.over(base));
    }

    private static DiskSet paretoRadii(int count) {
        Random random = new Random(1);
        List<Disk> disks = new ArrayList<>();
        for (int id = 0; id < count; id++) {
            double radius = Math.min(300, 0.5 * Math.pow(1 - random.nextDouble(), -1 / 1.5));
            disks.add(PLANE.disk(id, id, random.doubles(2, 0, 1000).toArray(), radius));
        }
        return new DiskSet(PLANE, disks);
    }

    private static void searchAll(DiskSnapshot snapshot) {
        new DualTreeBfs(snapshot, (disk, index, parent) -> true, new StepCounter(Progress.NONE)).visitAllComponents();
    }

    /** The first query about components after a commit, in a layer that has no spanner. */
    private void components(String name, DiskSet set, double step) {
        List<Disk> bySize =
                set.disks().stream().sorted(Comparator.reverseOrder()).toList();
        afterCommits(
                name,
                set,
                "deleting one of the largest",
                round -> List.of(NodeChange.gone(bySize.get(round).id())));
        Random random = new Random(1);
        List<Disk> shuffled = new ArrayList<>(set.disks());
        Collections.shuffle(shuffled, random);
        for (int percent : new int[] {1, 5}) {
            int count = shuffled.size() * percent / 100;
            afterCommits(
                    name,
                    set,
                    percent + "% have moved",
                    round -> shuffled.subList(round * count, (round + 1) * count).stream()
                            .map(disk -> new NodeChange(
                                    disk.id(), true, RealisticLayouts.stepped(set.space(), disk, step, random)))
                            .toList());
        }
    }

    private void afterCommits(String name, DiskSet set, String what, IntFunction<List<NodeChange>> commit) {
        DiskIndex index =
                new DiskIndex(set.space(), set.disks().toArray(Disk[]::new), new LongHashSet(), SpareHeap.UNLIMITED);
        index.read(Progress.NONE, LayerView::componentCount);
        Times query = new Times();
        Times bfs = new Times();
        for (int round = 0; round < 2 * ROUNDS; round++) {
            if (round == ROUNDS) {
                query.reset();
                bfs.reset();
            }
            index.apply(commit.apply(round), set.space());
            DiskSnapshot snapshot = query.get(() -> index.read(Progress.NONE, LayerView::snapshot));
            bfs.run(() -> searchAll(snapshot));
        }
        row(name, "components after " + what, query, "a BFS", bfs);
    }

    /** Between random disks of the first disk's component. The first round warms up. */
    private void routes(String name, DiskSet set, int pairs) {
        DiskSnapshot snapshot = DiskSnapshot.of(set.space(), set.disks());
        Searches searches = new Searches(snapshot, disk -> true, Progress.NONE);
        List<Disk> component = new ArrayList<>(searches.members(set.disks().get(0)));
        component.sort(Comparator.comparingLong(Disk::id));
        Times route = new Times();
        Times bfs = new Times();
        for (int round = 0; round < 2; round++) {
            route.reset();
            bfs.reset();
            Random random = new Random(1);
            for (int pair = 0; pair < pairs; pair++) {
                RouteEnd from = RouteEnd.of(component.get(random.nextInt(component.size())));
                RouteEnd to = RouteEnd.of(component.get(random.nextInt(component.size())));
                route.get(() -> searches.route(from, to, By.DISTANCE)).orElseThrow();
                bfs.run(() -> searchAll(snapshot));
            }
        }
        row(name, "`route` by distance", route, "a BFS", bfs);
    }

    private void partitions() {
        DiskSnapshot few = partitionsApart(1000);
        DiskSnapshot many = partitionsApart(10_000);
        Times amongFew = new Times();
        Times amongMany = new Times();
        for (int round = 0; round < 2 * ROUNDS; round++) {
            if (round == ROUNDS) {
                amongFew.reset();
                amongMany.reset();
            }
            askAtCentres(few, amongFew);
            askAtCentres(many, amongMany);
        }
        row("10,000 partitions of 10 that lie apart", "1,000 times `at`", amongMany, "1,000 partitions", amongFew);
    }

    /** Each partition lies at a random place, so that their order says nothing about their positions. */
    private static DiskSnapshot partitionsApart(int count) {
        Random random = new Random(1);
        List<Disk> disks = new ArrayList<>();
        for (int number = 0; number < count; number++) {
            double[] corner = random.doubles(2, 0, 30 * Math.sqrt(count)).toArray();
            for (int i = 0; i < 10; i++) {
                double[] center = {corner[0] + 3 * random.nextDouble(), corner[1] + 3 * random.nextDouble()};
                disks.add(PLANE.disk(disks.size(), 0, center, 1).inPartition(Partition.of(number)));
            }
        }
        return KdTree.numbering(PLANE, disks.toArray(Disk[]::new)).snapshot();
    }

    private static void askAtCentres(DiskSnapshot snapshot, Times times) {
        Searches searches = new Searches(snapshot, disk -> true, Progress.NONE);
        List<Disk> disks = snapshot.disks();
        Random random = new Random(1);
        for (int round = 0; round < 10; round++) {
            List<double[]> locations = random.ints(1000, 0, disks.size())
                    .mapToObj(i -> disks.get(i).center())
                    .toList();
            times.get(() -> locations.stream()
                    .mapToInt(location -> searches.at(location, 0).toList().size())
                    .sum());
        }
    }
}
