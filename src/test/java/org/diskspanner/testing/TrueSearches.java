package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Direction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.query.ComponentIds;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.query.SearchOptions;
import org.diskspanner.query.Searches.Cluster;
import org.diskspanner.query.Searches.Clustered;
import org.diskspanner.query.Searches.Critical;
import org.diskspanner.query.Searches.Reached;
import org.diskspanner.query.Searches.TreeEdge;
import org.jgrapht.Graphs;
import org.jgrapht.alg.spanning.KruskalMinimumSpanningTree;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.jspecify.annotations.Nullable;

/**
 * What the searches must answer under some options, from the definitions in the reference and a table of all pairs. It
 * shares no code with the searches, not even that for the gap. Disks are named by their index in the list.
 */
public final class TrueSearches {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** What the best route to a disk measures. */
    private record Measures(int hops, double length, double gap) {}

    private static final Comparator<Measures> BY_HOPS = Comparator.comparingInt(Measures::hops);
    private static final Comparator<Measures> BY_LENGTH = Comparator.comparingDouble(Measures::length);

    private final Space space;
    private final SearchOptions options;
    private final List<Disk> disks;
    private final Map<Disk, Integer> indices = new HashMap<>();

    /** The disks to which each disk has a hop. */
    private final int[][] hops;

    public TrueSearches(Space space, List<Disk> all, SearchOptions options) {
        this.space = space;
        this.options = options;
        this.disks = all.stream().filter(options.avoided().negate()).toList();
        this.hops = new int[disks.size()][];
        for (int i = 0; i < hops.length; i++) {
            Disk from = disks.get(i);
            indices.put(from, i);
            hops[i] = IntStream.range(0, hops.length)
                    .filter(to -> isHop(from, disks.get(to)))
                    .toArray();
        }
    }

    /** The gap as the reference defines it. */
    public static double gap(Space space, Direction direction, Disk a, Disk b) {
        double extent = space.isRound() ? space.distance(a, b) : 0;
        for (int axis = 0; !space.isRound() && axis < a.dimensions(); axis++) {
            extent = Math.max(extent, Math.abs(a.center(axis) - b.center(axis)));
        }
        return extent
                - switch (direction) {
                    case OUTGOING -> a.radius();
                    case INCOMING -> b.radius();
                    case UNDIRECTED ->
                        space.meet() == Meet.MUTUAL ? Math.min(a.radius(), b.radius()) : a.radius() + b.radius();
                };
    }

    private double gap(Disk a, Disk b) {
        return gap(space, options.direction(), a, b);
    }

    private boolean isHop(Disk a, Disk b) {
        return a.id() != b.id()
                && a.sharesScope(b)
                && gap(a, b) <= options.maxGap()
                && space.distance(a, b) <= options.maxStep();
    }

    private boolean accepts(RouteEnd end, Disk disk) {
        return end.isLocation()
                ? space.comesWithin(disk, end.point(), 0)
                : end.points().contains(disk);
    }

    private double leg(RouteEnd end, Disk disk) {
        return end.isLocation() ? space.distance(end.point(), disk) : 0;
    }

    private boolean passesOn(RouteEnd source, Disk disk) {
        return options.relays().test(disk) || (!source.isLocation() && accepts(source, disk));
    }

    /** Dijkstra's algorithm for any order, over the hops with at most a given gap. An unreached disk gets null. */
    private @Nullable Measures[] search(RouteEnd source, Comparator<Measures> order, double maxGap) {
        Measures[] best = new Measures[hops.length];
        Arrays.setAll(
                best,
                i -> accepts(source, disks.get(i)) ? new Measures(0, leg(source, disks.get(i)), -INFINITY) : null);
        boolean[] settled = new boolean[hops.length];
        for (int at = least(best, settled, order); at >= 0; at = least(best, settled, order)) {
            settled[at] = true;
            Disk from = disks.get(at);
            for (int to : passesOn(source, from) ? hops[at] : new int[0]) {
                if (settled[to] || gap(from, disks.get(to)) > maxGap) {
                    continue;
                }
                Measures next = new Measures(
                        best[at].hops() + 1,
                        best[at].length() + space.distance(from, disks.get(to)),
                        Math.max(best[at].gap(), gap(from, disks.get(to))));
                best[to] = best[to] == null || order.compare(next, best[to]) < 0 ? next : best[to];
            }
        }
        return best;
    }

    private static int least(Measures[] best, boolean[] settled, Comparator<Measures> order) {
        int least = -1;
        for (int i = 0; i < best.length; i++) {
            if (!settled[i] && best[i] != null && (least < 0 || order.compare(best[i], best[least]) < 0)) {
                least = i;
            }
        }
        return least;
    }

    private Optional<Measures> best(RouteEnd source, RouteEnd target, Comparator<Measures> order, double maxGap) {
        Measures[] best = search(source, order, maxGap);
        return IntStream.range(0, best.length)
                .filter(i -> best[i] != null && accepts(target, disks.get(i)))
                .filter(i -> !target.isLocation() || passesOn(source, disks.get(i)))
                .mapToObj(
                        i -> new Measures(best[i].hops(), best[i].length() + leg(target, disks.get(i)), best[i].gap()))
                .min(order);
    }

    public void assertRoute(RouteEnd source, RouteEnd target, Route.By by, Optional<Route> found) {
        double hopCost = options.hopCost();
        Comparator<Measures> order = switch (by) {
            case HOPS -> BY_HOPS;
            case GAP -> Comparator.comparingDouble(Measures::gap);
            case DISTANCE ->
                hopCost == INFINITY
                        ? BY_HOPS.thenComparing(BY_LENGTH)
                        : Comparator.comparingDouble(route -> route.length() + hopCost * route.hops());
        };
        Optional<Measures> expected = best(source, target, order, INFINITY);
        assertThat(found.isPresent()).as("a route by %s", by).isEqualTo(expected.isPresent());
        if (expected.isEmpty()) {
            return;
        }
        Measures best = expected.get();
        Measures actual = measure(source, found.get(), target);
        if (by == Route.By.GAP) {
            assertThat(actual.gap()).isEqualTo(best.gap());
            assertLength(
                    actual.length(),
                    best(source, target, BY_LENGTH, best.gap()).orElseThrow().length());
        } else if (by == Route.By.HOPS) {
            assertThat(actual.hops()).isEqualTo(best.hops());
        } else if (hopCost == INFINITY) {
            assertThat(actual.hops()).isEqualTo(best.hops());
            // Each hop costs up to twice the length of a route, and the rounding error grows with that.
            assertLength(actual.length() + 4 * best.length() * best.hops(), best.length() * (1 + 4 * best.hops()));
        } else {
            assertLength(actual.length() + hopCost * actual.hops(), best.length() + hopCost * best.hops());
        }
    }

    /** Checks that a route is one, and measures it. */
    private Measures measure(RouteEnd source, Route route, RouteEnd target) {
        List<Disk> path = route.disks();
        Disk last = path.get(route.hops());
        assertThat(path).doesNotHaveDuplicates().allMatch(indices::containsKey);
        assertThat(path).allMatch(disk -> passesOn(source, disk) || passesOn(target, disk));
        assertThat(accepts(source, path.get(0)) && accepts(target, last)).isTrue();
        double length = leg(source, path.get(0));
        double gap = -INFINITY;
        for (int i = 1; i < path.size(); i++) {
            assertThat(isHop(path.get(i - 1), path.get(i))).isTrue();
            length += space.distance(path.get(i - 1), path.get(i));
            gap = Math.max(gap, gap(path.get(i - 1), path.get(i)));
        }
        assertThat(route.distance()).isEqualTo(length + leg(target, last));
        return new Measures(route.hops(), route.distance(), gap);
    }

    private void assertLength(double actual, double expected) {
        // Where squares underflow, each computed distance is wrong by some 1e-162.
        double absolute = space.isEarth() ? space.distanceError() : 1e-160;
        assertThat(actual).isCloseTo(expected, within(Tolerances.SUM_OF_DISTANCES * expected + absolute));
    }

    public void assertReachByHops(RouteEnd source, long most, List<Reached> rows) {
        Map<Disk, Integer> expected = new HashMap<>();
        reached(source, BY_HOPS).forEach((disk, route) -> expected.put(disk, route.hops()));
        expected.values().removeIf(count -> count > most);
        assertThat(rows.stream().collect(Collectors.toMap(Reached::disk, Reached::hops)))
                .isEqualTo(expected);
        assertThat(rows).isSortedAccordingTo(Comparator.comparingInt(Reached::hops));
        assertRoutesOf(source, rows);
    }

    /** Checks the rows of a search without a {@code maxDistance}. */
    public void assertReachByDistance(RouteEnd source, List<Reached> rows) {
        Map<Disk, Measures> expected = reached(source, BY_LENGTH);
        assertThat(rows).hasSize(expected.size()).isSortedAccordingTo(Comparator.comparingDouble(Reached::distance));
        rows.forEach(
                row -> assertLength(row.distance(), expected.remove(row.disk()).length()));
        assertRoutesOf(source, rows);
    }

    private Map<Disk, Measures> reached(RouteEnd source, Comparator<Measures> order) {
        Measures[] best = search(source, order, INFINITY);
        return IntStream.range(0, best.length)
                .filter(i -> best[i] != null && (source.isLocation() || !accepts(source, disks.get(i))))
                .boxed()
                .collect(Collectors.toMap(disks::get, i -> best[i]));
    }

    /** Each row continues an earlier row, or one of the source's disks, by one hop. */
    private void assertRoutesOf(RouteEnd source, List<Reached> rows) {
        Map<Disk, Reached> earlier = new HashMap<>();
        source.points().stream()
                .filter(indices::containsKey)
                .forEach(disk -> earlier.put(disk, new Reached(disk, 0, disk, 0, null)));
        assertThat(rows).allMatch(row -> {
            Disk disk = row.disk();
            earlier.put(disk, row);
            if (row.previous() == null) {
                return accepts(source, disk) && row.equals(new Reached(disk, 0, disk, leg(source, disk), null));
            }
            Reached before = earlier.get(row.previous());
            double distance = before.distance() + space.distance(before.disk(), disk);
            return isHop(before.disk(), disk)
                    && passesOn(source, before.disk())
                    && row.equals(new Reached(disk, before.hops() + 1, before.source(), distance, before.disk()));
        });
    }

    /** The disks that routes from some starts reach without one disk, if only some disks pass them on. */
    private BitSet flood(BitSet starts, int without, IntPredicate passesOn) {
        BitSet reached = new BitSet();
        IntArrayList open = new IntArrayList();
        starts.stream().filter(start -> start != without).forEach(start -> {
            reached.set(start);
            open.add(start);
        });
        while (!open.isEmpty()) {
            for (int next : hops[open.removeLast()]) {
                if (next != without && !reached.get(next)) {
                    reached.set(next);
                    if (passesOn.test(next)) {
                        open.add(next);
                    }
                }
            }
        }
        return reached;
    }

    private static BitSet only(int index) {
        BitSet set = new BitSet();
        set.set(index);
        return set;
    }

    /** Removes each disk in turn, and counts what lies outside the largest piece of its component. */
    public void assertCritical(List<Critical> rows) {
        assertCutOffs(rows, cut -> {
            BitSet seen = new BitSet();
            int largest = 0;
            for (int neighbor : hops[cut]) {
                BitSet piece = seen.get(neighbor) ? new BitSet() : flood(only(neighbor), cut, any -> true);
                largest = Math.max(largest, piece.cardinality());
                seen.or(piece);
            }
            return seen.cardinality() - largest;
        });
    }

    /** Removes each disk in turn, and counts the others that the sources reach no longer. */
    public void assertCritical(List<Disk> sources, List<Critical> rows) {
        BitSet starts = new BitSet();
        sources.stream().filter(indices::containsKey).forEach(source -> starts.set(indices.get(source)));
        IntPredicate relays = index -> options.relays().test(disks.get(index));
        BitSet before = flood(starts, -1, relays);
        assertCutOffs(
                rows,
                cut -> before.get(cut)
                        ? before.cardinality() - 1 - flood(starts, cut, relays).cardinality()
                        : 0);
    }

    private void assertCutOffs(List<Critical> rows, IntUnaryOperator cutOff) {
        assertThat(rows.stream().collect(Collectors.toMap(Critical::disk, Critical::cutOff)))
                .isEqualTo(IntStream.range(0, hops.length)
                        .mapToObj(index -> new Critical(disks.get(index), cutOff.applyAsInt(index)))
                        .filter(cut -> cut.cutOff() > 0)
                        .collect(Collectors.toMap(Critical::disk, Critical::cutOff)));
        assertThat(rows).isSortedAccordingTo(Comparator.comparingInt(cut -> -cut.cutOff()));
    }

    /**
     * Checks the rows of {@code clusters}.
     *
     * @param nodeIds gives the id of a disk's node
     */
    public void assertClusters(int minPoints, ToLongFunction<Disk> nodeIds, List<Clustered> rows) {
        IntPredicate isCore =
                index -> hops[index].length >= minPoints - 1 && options.relays().test(disks.get(index));
        int[] firstCore = new int[hops.length];
        Arrays.fill(firstCore, -1);
        for (int start : IntStream.range(0, hops.length).filter(isCore).toArray()) {
            if (firstCore[start] < 0) {
                flood(only(start), -1, isCore).stream().filter(isCore).forEach(core -> firstCore[core] = start);
            }
        }
        Map<Integer, List<Disk>> clusters = disks.stream().collect(Collectors.groupingBy(disk -> {
            int index = indices.get(disk);
            return isCore.test(index)
                    ? firstCore[index]
                    : IntStream.of(hops[index])
                            .filter(isCore)
                            .mapToObj(disks::get)
                            .min(Comparator.<Disk>comparingDouble(core -> space.distance(disk, core))
                                    .thenComparing(Comparator.reverseOrder()))
                            .map(core -> firstCore[indices.get(core)])
                            .orElse(-1);
        }));
        Set<Clustered> expected = new HashSet<>();
        clusters.forEach((first, members) -> {
            long id = members.stream().mapToLong(nodeIds).reduce(ComponentIds.NONE, ComponentIds::ofUnion);
            members.forEach(disk ->
                    expected.add(new Clustered(disk, first < 0 ? null : new Cluster(id, members.size()))));
        });
        assertThat(rows).hasSameSizeAs(disks);
        assertThat(new HashSet<>(rows)).isEqualTo(expected);
    }

    /** All minimum spanning forests have the same gaps, so the rows must be a forest with the gaps of Kruskal's. */
    public void assertSpanningTree(List<TreeEdge> rows) {
        SimpleWeightedGraph<Disk, DefaultWeightedEdge> graph = new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
        disks.forEach(graph::addVertex);
        for (int from = 0; from < hops.length; from++) {
            for (int to : hops[from]) {
                if (from < to) {
                    Graphs.addEdge(graph, disks.get(from), disks.get(to), gap(disks.get(from), disks.get(to)));
                }
            }
        }
        assertThat(rows.stream().map(TreeEdge::gap).toList())
                .isEqualTo(new KruskalMinimumSpanningTree<>(graph)
                        .getSpanningTree().getEdges().stream()
                                .map(graph::getEdgeWeight)
                                .sorted()
                                .toList());
        int[] labels = IntStream.range(0, hops.length).toArray();
        int components = hops.length;
        for (TreeEdge row : rows) {
            Disk a = row.source();
            Disk b = row.target();
            int kept = labels[indices.get(a)];
            int dropped = labels[indices.get(b)];
            Arrays.setAll(labels, i -> labels[i] == dropped ? kept : labels[i]);
            int size = (int) IntStream.of(labels).filter(label -> label == kept).count();
            assertThat(kept != dropped && isHop(a, b)).isTrue();
            assertThat(row).isEqualTo(new TreeEdge(a, b, space.distance(a, b), gap(a, b), --components, size));
        }
    }
}
