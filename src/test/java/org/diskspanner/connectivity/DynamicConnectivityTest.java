package org.diskspanner.connectivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.diskspanner.connectivity.ReplacementSearch.SearchBudget;
import org.diskspanner.query.ComponentIds;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openjdk.jol.info.GraphStats;

@Tag("cpu-bound")
class DynamicConnectivityTest {
    /** With no sample and no credit every search raises levels, as in the paper. */
    @ParameterizedTest
    @CsvSource({
        "8, 9, 8, 0, 0",
        "60, 70, 60, 0, 0",
        "300, 330, 300, 0, 0",
        "300, 600, 6, 0, 0",
        "300, 600, 6, 5, 1",
        "2000, 5000, 7, 0, 0",
        "2000, 5000, 7, 6, 0",
        "2000, 2200, 2000, 4, 1",
        "2000, 5000, 7, 96, 32"
    })
    void agreesWithASearchAfterEveryUpdate(int vertices, int edges, int reach, int sample, int creditPerUpdate) {
        Random random = new Random(vertices + sample);
        LongSupplier pairs = () -> {
            int a = random.nextInt(vertices);
            return pair(a, (a + 1 + random.nextInt(reach - 1)) % vertices);
        };
        BruteForceGraph model = new BruteForceGraph(vertices, edges, pairs, new SearchBudget(sample, creditPerUpdate));
        for (int step = 0; step < 6000; step++) {
            model.step(random);
            if (step % 10 == 0) {
                model.reweigh(random.nextInt(vertices), random.nextInt(5));
            }
            model.check();
        }
    }

    @Test
    void agreesAroundHubsThatGrowAndShrink() {
        Random random = new Random(2);
        BruteForceGraph model = new BruteForceGraph(
                300,
                500,
                () -> pair(random.nextInt(random.nextInt(4) == 0 ? 150 : 3), 150 + random.nextInt(150)),
                new SearchBudget(0, 0));
        for (int step = 0; step < 8000; step++) {
            model.target = step / 1000 % 2 == 0 ? 20 : 600;
            model.step(random);
            model.check();
        }
    }

    @Test
    void agreesWhenToursAreDeep() {
        int side = 200;
        Random random = new Random(3);
        BruteForceGraph model = new BruteForceGraph(
                side * side, side * side * 11 / 10, () -> near(random, side, 1), new SearchBudget(4, 1));
        for (int step = 1; step <= 200_000; step++) {
            model.step(random);
            if (step % 10_000 == 0) {
                model.check();
            }
        }
    }

    @Test
    void cutsAChainOfAMillion() {
        int n = 1_000_000;
        DynamicConnectivity graph = DynamicConnectivity.of(
                n, LongStream.range(1, n).map(i -> (i - 1) << 32 | i).toArray());
        graph.removeEdge(400_000, 399_999);
        assertThat(List.of(graph.sizeOf(0), graph.sizeOf(n - 1), graph.count())).containsExactly(400_000, 600_000, 2);
        graph.addEdge(0, n - 1);
        assertThat(graph.componentOf(399_999)).isEqualTo(graph.componentOf(400_000));
        assertThat(graph.edgesTried()).isZero();
    }

    @Test
    void paysForABridgeOnce() {
        int half = 20_000;
        LongArrayList edges = new LongArrayList();
        for (int a = 0; a < 2 * half; a++) {
            for (int b = a + 1; b <= a + 4 && b / half == a / half; b++) {
                edges.add(pair(a, b));
            }
        }
        edges.add(pair(0, half));
        DynamicConnectivity graph = DynamicConnectivity.of(2 * half, edges.toArray());
        for (int round = 0; round < 1000; round++) {
            graph.removeEdge(0, half);
            assertThat(graph.sizeOf(0)).isEqualTo(half);
            graph.addEdge(0, half);
        }
        assertThat(graph.edgesTried()).isLessThan(2L * edges.size() + 1000 * 100);
    }

    @Test
    void staysSmallAndTriesFewEdgesUnderChurn() {
        int side = 150;
        int n = side * side;
        Random random = new Random(4);
        BruteForceGraph model = new BruteForceGraph(n, 4 * n, () -> near(random, side, 2), SearchBudget.DEFAULT);
        for (int steps : new int[] {1000, 1_000_000}) {
            long before = model.graph.edgesTried();
            for (int step = 0; step < steps; step++) {
                model.step(random);
            }
            model.check();
            long measured = GraphStats.parseInstance(model.graph).totalSize();
            assertThat(model.graph.edgesTried() - before).isLessThan(2L * steps);
            assertThat(model.graph.heapBytes()).isCloseTo(measured, withinPercentage(2));
            assertThat(ConnectivityHeap.estimate(n, 4L * n)).isCloseTo(measured, withinPercentage(25));
            assertThat(measured).isLessThan(125L * n);
        }
    }

    @Tag("heap")
    @ParameterizedTest
    @CsvSource({"0", "2000", "5000", "10000", "15000"})
    void knowsTheHeapOfSparseGraphs(int edges) {
        Random random = new Random(5);
        BruteForceGraph model = new BruteForceGraph(10_000, edges, () -> near(random, 100, 1), SearchBudget.DEFAULT);
        long measured = GraphStats.parseInstance(model.graph).totalSize();
        assertThat(model.graph.heapBytes()).isCloseTo(measured, withinPercentage(2));
        int[] sizes = IntStream.range(0, 10_000).map(model.graph::sizeOf).toArray();
        assertThat(ConnectivityHeap.estimate(10_000, edges, sizes)).isCloseTo(measured, withinPercentage(5));
        assertThat(ConnectivityHeap.estimate(10_000, edges)).isCloseTo(measured, withinPercentage(25));
    }

    @Test
    void reusesSlotsAndRefusesMisuse() {
        DynamicConnectivity graph = new DynamicConnectivity();
        graph.addVertex(5);
        graph.addVertex(0);
        graph.setWeight(5, 7);
        graph.addEdge(0, 5);
        assertThatIllegalArgumentException().isThrownBy(() -> graph.addVertex(5));
        assertThatIllegalArgumentException().isThrownBy(() -> graph.addEdge(5, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> graph.addEdge(5, 5));
        assertThatIllegalArgumentException().isThrownBy(() -> graph.addEdge(5, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> graph.removeEdge(5, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> graph.removeVertex(5));
        assertThatIllegalArgumentException().isThrownBy(() -> DynamicConnectivity.of(2, new long[] {2}));
        assertThatIllegalArgumentException().isThrownBy(() -> DynamicConnectivity.of(2, new long[] {1, 1L << 32}));
        assertThat(graph.sizeOf(0)).isEqualTo(8);
        graph.removeEdge(5, 0);
        graph.removeVertex(5);
        assertThat(graph.count()).isEqualTo(1);
        graph.addVertex(5);
        assertThat(List.of(graph.sizeOf(5), graph.count())).containsExactly(1, 2);
    }

    private static long pair(int a, int b) {
        return (long) Math.min(a, b) << 32 | Math.max(a, b);
    }

    /** Two near points of a square lattice that wraps around. */
    private static long near(Random random, int side, int reach) {
        int a = random.nextInt(side * side);
        int offset = reach == 1
                ? (random.nextBoolean() ? 1 : side)
                : side * random.nextInt(reach + 1) + 1 + random.nextInt(reach + 1);
        return pair(a, (a + offset) % (side * side));
    }

    /** A graph under random updates, beside a plain list of its edges. */
    private static final class BruteForceGraph {
        final DynamicConnectivity graph;
        final LongArrayList edges = new LongArrayList();
        final LongHashSet present = new LongHashSet();
        final LongSupplier pairs;
        final int[] weights;
        final int[] ranks;
        final long[] ids;
        int target;

        BruteForceGraph(int vertices, int target, LongSupplier pairs, SearchBudget budget) {
            this.pairs = pairs;
            this.target = target;
            weights = new int[vertices];
            ranks = new int[vertices];
            Arrays.fill(weights, 1);
            while (edges.size() < target) {
                newEdge();
            }
            graph = DynamicConnectivity.of(vertices, edges.toArray(), budget);
            ids = LongStream.range(0, vertices).toArray();
            IntStream.range(0, vertices).forEach(slot -> graph.setId(slot, slot));
        }

        long newEdge() {
            long edge = pairs.getAsLong();
            while (!present.add(edge)) {
                edge = pairs.getAsLong();
            }
            edges.add(edge);
            return edge;
        }

        void step(Random random) {
            if (edges.size() < target + random.nextInt(9) - 4) {
                long edge = newEdge();
                graph.addEdge((int) (edge >>> 32), (int) edge);
            } else {
                int index = random.nextInt(edges.size());
                long edge = edges.set(index, edges.get(edges.size() - 1));
                edges.removeLast();
                present.remove(edge);
                graph.removeEdge((int) edge, (int) (edge >>> 32));
            }
        }

        void reweigh(int slot, int weight) {
            weights[slot] = weight;
            graph.setWeight(slot, weight);
            ids[slot] = weight == 0 ? ComponentIds.NONE : ((long) weight << 31) + slot;
            graph.setId(slot, ids[slot]);
            ranks[slot] = slot % 50 == 0 ? DynamicConnectivity.TOP_RANK : weight - 2;
            graph.setRank(slot, ranks[slot]);
        }

        void checkLeader(List<Integer> members) {
            int expected = Collections.max(
                    members,
                    Comparator.<Integer>comparingInt(slot -> ranks[slot]).thenComparing(slot -> slot));
            int leader = graph.leaderOf(members.get(0));
            if (leader != expected && !(ranks[leader] == DynamicConnectivity.TOP_RANK && members.contains(leader))) {
                fail("%d should lead, not %d", expected, leader);
            }
        }

        void check() {
            boolean[] seen = new boolean[weights.length];
            Map<Integer, List<Long>> sizeAndId = new HashMap<>();
            int[] ends = {0};
            int components = 0;
            for (int start = 0; start < weights.length; start++) {
                if (seen[start]) {
                    continue;
                }
                List<Integer> members = new ArrayList<>(List.of(start));
                seen[start] = true;
                int weight = 0;
                for (int i = 0; i < members.size(); i++) {
                    int slot = members.get(i);
                    weight += weights[slot];
                    graph.forEachNeighbor(slot, neighbor -> {
                        ends[0]++;
                        if (!present.contains(pair(slot, neighbor))) {
                            fail("%d and %d have no edge", slot, neighbor);
                        } else if (!seen[neighbor]) {
                            seen[neighbor] = true;
                            members.add(neighbor);
                        }
                    });
                }
                checkLeader(members);
                int key = graph.componentOf(start);
                long id =
                        members.stream().mapToLong(slot -> ids[slot]).reduce(ComponentIds.NONE, ComponentIds::ofUnion);
                sizeAndId.put(key, List.of((long) weight, id));
                for (int slot : members) {
                    if (key < 0
                            || graph.componentOf(slot) != key
                            || graph.sizeOf(slot) != weight
                            || graph.idOf(slot) != id) {
                        fail("%d should be with %d in component %d of weight %d", slot, start, id, weight);
                    }
                }
                components++;
            }
            assertThat(ends[0]).isEqualTo(2 * edges.size());
            assertThat(sizeAndId.size()).isEqualTo(components).isEqualTo(graph.count());
            graph.forEachComponent((key, size, id) -> {
                if (!List.of((long) size, id).equals(sizeAndId.remove(key))) {
                    fail("there is no other component %d of weight %d", id, size);
                }
            });
            assertThat(sizeAndId).isEmpty();
        }
    }
}
