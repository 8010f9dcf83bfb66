package org.diskspanner.layer.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.diskspanner.layer.index.LayerFixture.PLANE;
import static org.diskspanner.layer.index.LayerFixture.UNLIMITED;
import static org.diskspanner.layer.index.LayerFixture.changes;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diskspanner.config.Construction;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.construction.BuiltSpanner;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.layer.live.HeapLimit;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.testing.BruteForce.Edge;
import org.diskspanner.testing.FixedHeapLimit;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.DiskBatch;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.testing.StretchCheck;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The index with both kinds of spanner. A map stands for the store: it gets only the nodes that the spanner names. */
@Tag("cpu-bound")
class DiskIndexTest {
    private final Map<Long, WantedEdges> store = new HashMap<>();

    static Stream<String> constructions() {
        return Stream.of(Construction.values()).map(Construction::toString);
    }

    static Stream<Arguments> layers() {
        return constructions()
                .flatMap(construction -> Stream.of(Layout.values())
                        .map(layout -> Arguments.of(construction, new Field(PLANE, layout, 0, 42, 1, 4))));
    }

    private static LayerConfig config(String construction, String sync) {
        return LayerConfig.of(Map.of("construction", construction, "sync", sync, "minRadius", 1, "maxRadius", 4));
    }

    private LayerFixture stored(String construction, String sync, List<Disk> disks) {
        LayerFixture layer = new LayerFixture(config(construction, sync), disks);
        store.clear();
        disks.forEach(disk -> store.put(disk.id(), layer.spanner.wanted(disk.id())));
        return layer;
    }

    private static long[] prepare(LayerFixture layer, List<NodeChange> changes, long heap) {
        return layer.synchronous()
                .prepare(
                        changes,
                        PLANE,
                        new FixedHeapLimit(
                                () -> layer.index.heapBytes() + layer.spanner.heapBytes(), heap, Long.MAX_VALUE),
                        Progress.NONE);
    }

    private void writeDirtyNodes(LiveSpanner spanner) {
        long[] wrong = spanner.dirtyNodes().takeWrong();
        LongStream.of(wrong).forEach(node -> store.put(node, spanner.wanted(node)));
        spanner.dirtyNodes().written(wrong, new long[0]);
    }

    private void commit(LayerFixture layer, List<NodeChange> changes) {
        LongStream.of(prepare(layer, changes, Long.MAX_VALUE))
                .forEach(node -> store.put(node, layer.spanner.wanted(node)));
        writeDirtyNodes(layer.spanner);
        layer.synchronous().commit();
    }

    private void assertSpanner(String construction, Space space, List<Disk> disks) {
        List<Edge> edges = new ArrayList<>();
        store.values().forEach(at -> at.targets().forEach(target -> edges.add(new Edge(at.owner(), target))));
        if (construction.equals("connectivity")) {
            assertThat(edges).isEmpty();
        } else {
            StretchCheck.assertSpanner(space, disks, edges, 0.5);
        }
    }

    @ParameterizedTest
    @MethodSource("layers")
    void commitsAndUndosKeepTheStoreASpanner(String construction, Field field) {
        RandomDisks random = new RandomDisks(field, 2, 120);
        LayerFixture layer = stored(construction, "commit", random.disks());
        for (int round = 0; round < 40; round++) {
            List<Disk> before = random.disks();
            List<NodeChange> changes = changes(random.step(6));
            prepare(layer, changes.subList(0, 1 + round % changes.size()), Long.MAX_VALUE);
            layer.assertCommitted(before);
            layer.synchronous().undo();
            assertThat(construction.equals("quadtree")
                            || layer.spanner.dirtyNodes().isEmpty())
                    .isTrue();

            commit(layer, changes);
            layer.assertCommitted(random.disks());
            if (round % 8 == 7) {
                assertSpanner(construction, PLANE, random.disks());
            }
        }
    }

    /** Slots and ids are given out again between two looks, and disks come back to where they were. */
    @ParameterizedTest
    @MethodSource("layers")
    void edgesAndComponentsCatchUpAfterAnyNumberOfCommits(String construction, Field field) {
        RandomDisks random = new RandomDisks(field, 3, 120);
        LayerFixture layer = stored(construction, "manual", random.disks());
        Random choices = new Random(1);
        for (int round = 0; round < 30; round++) {
            for (int commits = 1 + choices.nextInt(1 + round % 5); commits > 0; commits--) {
                layer.index.apply(changes(random.step(2)), PLANE);
                List<Disk> two = random.disks().subList(round, round + 2);
                layer.index.apply(changes(new DiskBatch(two, List.of())), null);
                layer.index.apply(changes(new DiskBatch(List.of(), two)), PLANE);
            }
            if (round % 4 > 0) {
                layer.assertCommitted(random.disks());
            }
            if (round % 6 == 5 && layer.spanner.config().isDeferred()) {
                assertThat(layer.spanner.pending()).isPositive();
                layer.deferred().catchUp(UNLIMITED, Progress.NONE);
                writeDirtyNodes(layer.spanner);
                assertThat(layer.spanner.pending()).isZero();
                assertSpanner(construction, PLANE, random.disks());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void aSpannerThatWasBuiltBesideCommitsIsTakenOver(String construction) {
        RandomDisks random = new RandomDisks(new Field(PLANE, Layout.LATTICE, 0, 42, 1, 4), 4, 120);
        LayerFixture layer = new LayerFixture(config("cone", "manual"), random.disks());
        layer.commit(random.step(30));
        DeferredSpanner built =
                DeferredSpanner.build(config(construction, "commit"), layer.index, UNLIMITED, Progress.NONE);
        built.wanted(built.disks().disks()).forEach(wanted -> store.put(wanted.node(), wanted));
        IntStream.range(0, 10).forEach(i -> layer.commit(random.step(4)));
        long id = random.disks().get(0).id();
        long component = layer.index.read(Progress.NONE, view -> view.componentId(view.disk(id)));

        SynchronousSpanner edges = SynchronousSpanner.takeOver(built, UNLIMITED);
        assertThat(layer.index.<Long>read(Progress.NONE, view -> view.componentId(view.disk(id))))
                .isEqualTo(component);
        edges.dirtyNodes().addWrong(edges.prepare(changes(random.step(5)), PLANE, UNLIMITED, Progress.NONE));
        edges.commit();
        writeDirtyNodes(edges);
        layer.assertCommitted(random.disks());
        assertSpanner(construction, PLANE, random.disks());
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit", "manual"})
    void anEmptyLayerTakesAnotherSpace(String sync) {
        List<Disk> flat = new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, 20, 1, 4), 1, 40).disks();
        Space space = new Balls(3);
        List<Disk> balls = new RandomDisks(new Field(space, Layout.UNIFORM, 0, 20, 1, 4), 1, 30).disks();
        List<NodeChange> all = changes(new DiskBatch(List.of(), balls));
        LayerFixture layer = stored("cone", sync, flat);
        layer.assertCommitted(flat);
        assertThatThrownBy(() -> layer.index.apply(all, space)).isInstanceOf(IllegalStateException.class);

        if (sync.equals("commit")) {
            commit(layer, changes(new DiskBatch(flat, List.of())));
            layer.spanner.dirtyNodes().addWrong(layer.synchronous().prepare(all, space, UNLIMITED, Progress.NONE));
            layer.synchronous().commit();
        } else {
            layer.commit(new DiskBatch(flat, List.of()));
            layer.index.apply(all, space);
            layer.deferred().catchUp(UNLIMITED, Progress.NONE);
        }
        writeDirtyNodes(layer.spanner);
        layer.assertCommitted(balls);
        assertSpanner("cone", space, balls);
    }

    private static Progress cancellingAt(int k) {
        AtomicInteger left = new AtomicInteger(k);
        return Progress.checking(() -> {
            if (left.decrementAndGet() == 0) {
                throw new IllegalStateException("cancelled");
            }
        });
    }

    /** The update is large enough to go into the quadtree in several parts. */
    @ParameterizedTest
    @MethodSource("constructions")
    void anUpdateMayBeCancelledAtEachOfItsReports(String construction) {
        Field field = new Field(PLANE, Layout.UNIFORM, 0, 25, 1, 4);
        List<Disk> disks = new ArrayList<>(new RandomDisks(field, 1, 70).disks());
        List<NodeChange> moves = changes(new DiskBatch(List.of(), new RandomDisks(field, 2, 50).disks()));
        LayerFixture layer = stored(construction, "commit", disks);
        for (int k = 1; ; k++) {
            SynchronousSpanner edges = layer.synchronous();
            Progress cancelling = cancellingAt(k);
            Throwable thrown = catchThrowable(() -> edges.prepare(moves, PLANE, UNLIMITED, cancelling));
            if (thrown == null) {
                assertThat(k).isGreaterThan(1);
                return;
            }
            assertThat(thrown).hasMessage("cancelled");
            layer.assertCommitted(disks);
            disks.set(69, PLANE.disk(69, 0, new double[] {k % 25, 1}, 3));
            List<NodeChange> next = changes(new DiskBatch(List.of(), disks.subList(69, 70)));
            if (!edges.isBroken()) {
                commit(layer, next);
                assertSpanner(construction, PLANE, disks);
            } else {
                layer.index.apply(next, PLANE);
            }
            layer.assertCommitted(disks);
            layer = !edges.isBroken() ? layer : stored(construction, "commit", disks);
        }
    }

    /** The components no longer know a disk that the commit moves, so they throw in the middle of their update. */
    @ParameterizedTest
    @MethodSource("constructions")
    void aFaultInTheComponentsCostsTheSpannerAlone(String construction) {
        RandomDisks random = new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, 25, 1, 4), 1, 70);
        LayerFixture layer = stored(construction, "commit", random.disks());
        List<Disk> disks = new ArrayList<>(random.disks());
        Disk gone = layer.index.disk(disks.remove(0).id());
        prepare(layer, List.of(NodeChange.gone(gone.id())), Long.MAX_VALUE);
        BuiltSpanner structure = layer.spanner.structure();
        structure.components().apply(List.of(new DiskChange(gone, null)), structure.changes());

        assertThatThrownBy(layer.synchronous()::commit).isInstanceOf(SpannerFault.class);

        assertThat(layer.spanner.isBroken()).isTrue();
        layer.assertCommitted(disks);
    }

    /** A row that is cut and joined: the full and the local searches, and the spanner's build and updates. */
    @Test
    void laggingComponentsMayBeCancelledAtEachOfTheirReports() {
        List<Disk> row = IntStream.range(0, 3000)
                .mapToObj(i -> PLANE.disk(i, 0, new double[] {2 * i, 0}, 1))
                .toList();
        List<Disk> middle = row.subList(1500, 1501);
        for (int k = 1; ; k += 1 + k / 8) {
            DiskIndex index = new DiskIndex(PLANE, row.toArray(Disk[]::new), new LongHashSet(), SpareHeap.UNLIMITED);
            Progress cancelling = cancellingAt(k);
            boolean cancelled = false;
            for (int round = 0; round < 12; round++) {
                index.apply(
                        changes(round % 2 == 0 ? new DiskBatch(middle, List.of()) : new DiskBatch(List.of(), middle)),
                        PLANE);
                cancelled |= catchThrowable(() -> index.read(cancelling, LayerView::componentCount)) != null;
                assertThat(index.read(Progress.NONE, LayerView::componentCount)).isEqualTo(2 - round % 2);
            }
            if (!cancelled) {
                assertThat(k).isGreaterThan(5);
                return;
            }
        }
    }

    /** Commits at each progress report of the search, which would hang if the search blocked commits. */
    @Test
    void aQueryThatSearchesAllDisksLetsCommitsThroughAndAnswersForItsStart() {
        RandomDisks random = new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, 150, 1, 2), 1, 1500);
        LayerFixture layer = new LayerFixture(config("cone", "manual"), random.disks());
        List<Disk> before = random.disks();
        layer.index.read(Progress.checking(() -> layer.commit(random.step(3))), view -> {
            LayerFixture.assertComponents(view, before);
            return view;
        });
        assertThat(random.disks()).isNotEqualTo(before);
        layer.assertCommitted(random.disks());
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void anUpdateThatIsTooLargeChangesNothing(String construction) {
        List<Disk> all = new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, 12, 1, 4), 1, 2100).disks();
        LayerFixture layer = stored(construction, "commit", all.subList(0, 100));
        List<NodeChange> many = changes(new DiskBatch(List.of(), all.subList(100, all.size())));
        long heap = layer.index.heapBytes()
                + layer.spanner.heapBytes()
                + (construction.equals("quadtree") ? 4_000_000 : 200_000);

        assertThatThrownBy(() -> prepare(layer, many, heap))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("heap is too small");
        commit(layer, List.of());
        layer.assertCommitted(all.subList(0, 100));
    }

    @Test
    void aCommitIsRefusedAsSoonAsItsWritesCannotFit() {
        List<Disk> all = new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, 12, 1, 4), 1, 2100).disks();
        LayerFixture layer = stored("quadtree", "commit", all.subList(0, 100));
        List<NodeChange> many = changes(new DiskBatch(List.of(), all.subList(100, all.size())));
        HeapLimit limit = new FixedHeapLimit(() -> 0, Long.MAX_VALUE, 1000);

        // All of them would need over 10,000 writes, and it stops soon after the limit.
        assertThatThrownBy(() -> layer.synchronous().prepare(many, PLANE, limit, Progress.NONE))
                .isInstanceOf(BadInputException.class)
                .hasMessageMatching(".* for 1\\d{3} writes");
        commit(layer, List.of());
        layer.assertCommitted(all.subList(0, 100));
        assertSpanner("quadtree", PLANE, all.subList(0, 100));
    }
}
