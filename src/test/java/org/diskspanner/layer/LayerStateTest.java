package org.diskspanner.layer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diskspanner.config.Construction;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.testing.BruteForce.Edge;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.testing.RandomDisks.Step;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

class LayerStateTest {
    private static final Space PLANE = new Balls(2);

    static Stream<String> constructions() {
        return Stream.of(Construction.values()).map(Construction::toString);
    }

    static Stream<Arguments> layers() {
        return constructions()
                .flatMap(construction -> Stream.of(Layout.values())
                        .map(layout -> Arguments.of(construction, new Field(PLANE, layout, 0, 42, 1, 4))));
    }

    private static LayerConfig config(String construction) {
        return LayerConfig.of(Map.of("construction", construction, "minRadius", 1, "maxRadius", 4));
    }

    private static LayerState state(String construction, List<Disk> disks) {
        return new LayerState(config(construction), PLANE, disks, new LongHashSet(), Progress.NONE);
    }

    private static long[] prepare(LayerState state, List<NodeChange> changes, long heap) {
        return state.prepare(changes, PLANE, new HeapLimit(config("cone"), heap), Progress.NONE);
    }

    private static List<NodeChange> changes(Step step) {
        Map<Long, NodeChange> changes = new HashMap<>();
        step.removed().forEach(disk -> changes.put(disk.id(), NodeChange.gone(disk.id())));
        step.added().forEach(disk -> changes.put(disk.id(), new NodeChange(disk.id(), true, disk)));
        return List.copyOf(changes.values());
    }

    private static void assertView(LayerView view, List<Disk> disks) {
        new BruteForce(PLANE, disks)
                .assertComponents(
                        disk -> view.componentId(view.disk(disk.id())),
                        disk -> view.componentSize(view.disk(disk.id())),
                        view.componentCount());
    }

    private static void assertCommitted(LayerState state, List<Disk> disks) {
        state.read(committed -> {
            assertView(committed, disks);
            return committed;
        });
    }

    /** The map stands for the store: it gets only the nodes that prepare and the drift name. */
    @ParameterizedTest
    @MethodSource("layers")
    void commitsAndUndosKeepTheStoreASpanner(String construction, Field field) {
        RandomDisks random = new RandomDisks(field, 2, 120);
        LayerState state = state(construction, random.disks());
        Map<Long, WantedEdges> store = new HashMap<>();
        random.disks().forEach(disk -> store.put(disk.id(), state.wantedEdges(disk.id())));
        for (int round = 0; round < 40; round++) {
            List<Disk> before = random.disks();
            List<NodeChange> changes = changes(random.step(6));
            prepare(state, changes.subList(0, 1 + round % changes.size()), Long.MAX_VALUE);
            assertCommitted(state, before);
            state.undo();
            assertThat(construction.equals("quadtree") || state.drift().size() == 0)
                    .isTrue();

            long[] owners = prepare(state, changes, Long.MAX_VALUE);
            commit(state, owners, store);
            assertCommitted(state, random.disks());
            if (!construction.equals("connectivity") && round % 8 == 7) {
                assertSpanner(store, random.disks());
            }
        }
    }

    private static void commit(LayerState state, long[] owners, Map<Long, WantedEdges> store) {
        Drift.Portion drifted = state.drift().takeAllWrong(state::wantedEdges);
        drifted.nodes().forEach(wanted -> store.put(wanted.node(), wanted));
        LongStream.of(owners).forEach(node -> store.put(node, state.wantedEdges(node)));
        state.commit();
        state.drift().settle(drifted, true);
    }

    private static void assertSpanner(Map<Long, WantedEdges> store, List<Disk> disks) {
        List<Edge> edges = new ArrayList<>();
        store.values().forEach(at -> at.targets().forEach(target -> edges.add(new Edge(at.owner(), target))));
        new BruteForce(PLANE, disks).assertSpanner(edges, 0.5);
    }

    /** The update is large enough to go into the quadtree in several parts. */
    @ParameterizedTest
    @MethodSource("constructions")
    void anUpdateMayBeCancelledAtEachOfItsReports(String construction) {
        Field field = new Field(PLANE, Layout.UNIFORM, 0, 25, 1, 4);
        List<Disk> disks = new ArrayList<>(new RandomDisks(field, 1, 70).disks());
        List<NodeChange> moves = changes(new Step(List.of(), new RandomDisks(field, 2, 50).disks()));
        LayerState state = state(construction, disks);
        Map<Long, WantedEdges> store = new HashMap<>();
        disks.forEach(disk -> store.put(disk.id(), state.wantedEdges(disk.id())));
        for (int k = 1; ; k++) {
            AtomicInteger left = new AtomicInteger(k);
            Progress cancelling = new Progress() {
                @Override
                public void begin(String step, long total) {
                    advance(0);
                }

                @Override
                public void advance(long done) {
                    if (left.decrementAndGet() == 0) {
                        throw new IllegalStateException("cancelled");
                    }
                }
            };
            Throwable thrown = catchThrowable(
                    () -> state.prepare(moves, PLANE, new HeapLimit(config("cone"), Long.MAX_VALUE), cancelling));
            if (thrown == null) {
                assertThat(k).isGreaterThan(1);
                return;
            }
            assertThat(thrown).hasMessage("cancelled");
            disks.set(69, PLANE.disk(69, 0, new double[] {k, 1}, 3));
            commit(state, prepare(state, changes(new Step(List.of(), disks.subList(69, 70))), Long.MAX_VALUE), store);
            assertCommitted(state, disks);
            if (!construction.equals("connectivity")) {
                assertSpanner(store, disks);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UNIFORM", "CLUSTERS", "LATTICE", "STACKS", "LINE"})
    void anOverlayAgreesWithBruteForceAndChangesNothing(Layout layout) {
        RandomDisks random =
                new RandomDisks(new Field(PLANE, layout, 0, layout == Layout.LINE ? 200 : 36, 0, 4), 9, 150);
        List<Disk> committed = random.disks();
        LayerState state = state("cone", committed);
        state.read(base -> {
            Overlay overlay = new Overlay(base, PLANE);
            for (int round = 0; round < 150; round++) {
                changes(random.step(3)).forEach(overlay::apply);
                assertView(overlay, random.disks());
            }
            return overlay;
        });
        assertCommitted(state, committed);
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void anUpdateThatIsTooLargeChangesNothing(String construction) {
        List<Disk> all = new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, 12, 1, 4), 1, 2100).disks();
        LayerState state = state(construction, all.subList(0, 100));
        List<NodeChange> many = changes(new Step(List.of(), all.subList(100, all.size())));
        long heap = state.heapBytes() + (construction.equals("quadtree") ? 4_000_000 : 400_000);

        assertThatThrownBy(() -> prepare(state, many, heap))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("heap is too small");
        prepare(state, many.subList(0, 0), heap);
        state.commit();
        assertCommitted(state, all.subList(0, 100));
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void heapBytesIsNearTheTruth(String construction) {
        LayerState state =
                state(construction, new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, 150, 1, 4), 1, 8000).disks());

        assertThat((double) state.heapBytes() / GraphLayout.parseInstance(state).totalSize())
                .isBetween(0.8, 1.4);
    }
}
