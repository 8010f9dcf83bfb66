package org.diskspanner.paper.spanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.connectivity.ProxyGraph;
import org.diskspanner.paper.index.IndexTuning;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.paper.voronoi.HierarchyBuilds;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.SpannerContract;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Counts the steps of both constructions on the inputs of {@link NearMisses}. */
@Tag("cpu-bound")
class BoundedWorkTest {
    /** Enough probes for a fallback index to be built, and for a branch to evict what it needs. */
    private static final int WARM_UP = 400;

    private static final int COUNTED = 50;

    static Stream<Named<IntFunction<NearMisses>>> inputs() {
        return Stream.of(
                Named.of("arc at 45°", count -> NearMisses.arc(count, Math.PI / 4)),
                Named.of("arc at 200°", count -> NearMisses.arc(count, Math.toRadians(200))),
                Named.of("matched arc", NearMisses::matchedArc),
                Named.of("unequal arc", NearMisses::unequalArc),
                Named.of("row", NearMisses::row),
                Named.of("cap", NearMisses::cap),
                Named.of("squares", NearMisses::squares),
                Named.of("covers", NearMisses::covers),
                Named.of("grazed", NearMisses::grazed));
    }

    @ParameterizedTest
    @MethodSource("inputs")
    void anUpdateAmongNearMissesTakesFewSteps(IntFunction<NearMisses> input) {
        NearMisses misses = input.apply(10_000);
        Indexes indexes = new Indexes(misses.space());
        ProxyGraph graph = new ProxyGraph(indexes, 1, misses.maxRadius());
        graph.build(misses.scene().disks(), Progress.NONE);
        Disk first = misses.probes().get(0);
        boolean meets =
                misses.scene().disks().stream().anyMatch(disk -> misses.space().meets(disk, first));
        int components = graph.count() + (meets ? 0 : 1);
        long before = 0;
        for (int i = 0; i < WARM_UP + COUNTED; i++) {
            before = i == WARM_UP ? graph.steps() + indexes.steps() : before;
            List<Disk> probe = List.of(misses.probes().get(i));
            graph.update(List.of(), probe);
            assertThat(graph.count()).isEqualTo(components);
            graph.update(probe, List.of());
        }
        assertThat((graph.steps() + indexes.steps() - before) / (2 * COUNTED))
                .as("of 10,000 disks")
                .isLessThan(300);
    }

    /** The benchmark {@code near-misses} measures the same with the product's thresholds, from 20,000 disks up. */
    @ParameterizedTest
    @CsvSource({
        "ARC, SCALED_DOWN, 400, 3",
        "UNEQUAL_ARC, SCALED_DOWN, 400, 3",
        "ROW, SCALED_DOWN, 400, 3",
        "COVERS, SCALED_DOWN, 400, 3",
        "GRAZED, SCALED_DOWN, 400, 3",
        "MATCHED_ARC, SCALED_DOWN, 3000, 3",
        "UNEQUAL_MATCHED_ARC, SCALED_DOWN, 400, 3",
        "SETTLED_ARC, SCALED_DOWN, 400, 2",
        "BUILD, SCALED_DOWN, 1000, 3",
        "QUADTREE_ARC, SCALED_DOWN, 400, 3",
        "QUADTREE_BUILD, SCALED_DOWN, 2000, 3",
        "SMALL_IDS_FIRST, DEFAULT, 1000, 1.5",
        "LARGE_IDS_FIRST, DEFAULT, 1000, 1.5",
        "DELETE_FOUND, DEFAULT, 5000, 3",
        "HUBS, SCALED_DOWN, 3000, 3",
        "BRANCHES, SCALED_DOWN, 1000, 3",
        "MOVING_BRANCHES, SCALED_DOWN, 1000, 3",
        "IDLE_BRANCHES, SCALED_DOWN, 2000, 3",
        "IDLE_BRANCHES_OF_SQUARES, SCALED_DOWN, 1000, 2",
        "RESTORED_AGAIN, SCALED_DOWN, 3000, 2",
        "ONE_PAIR, SCALED_DOWN, 1000, 3",
        "SECOND_PAIR, SCALED_DOWN, 1000, 3",
        "BROKEN_PAIR, SCALED_DOWN, 1000, 3",
        "SQUARES, SCALED_DOWN, 400, 3",
        "CAP_OF_BALLS, SCALED_DOWN, 400, 3"
    })
    void tenTimesTheDisksTakeFewTimesTheSteps(NearMissFamily family, IndexTuning tuning, int disks, double mostGrowth) {
        double few = family.prepare(tuning, disks).meanSteps();
        double many = family.prepare(tuning, 10 * disks).meanSteps();
        assertThat(many / few).isLessThanOrEqualTo(mostGrowth);
    }

    /**
     * The proof's bound comes from evictions, which the cached sublists mostly put off. Evictions cost several
     * logarithms, and those grow more than threefold between any sizes that a test can afford. Runs are seeded, so the
     * steps at one size are pinned instead.
     */
    @ParameterizedTest
    @CsvSource({"MATCHED_ARC, 600", "BUILD, 700", "MOVING_BRANCHES, 1200", "DELETE_FOUND, 3700", "HUBS, 12000"})
    void aRunOfManyEvictionsStaysWithinItsSteps(NearMissFamily family, double mostSteps) {
        assertThat(family.prepare(IndexTuning.SOON_EVICTING, 4000).meanSteps()).isLessThan(mostSteps);
    }

    /** This run builds hierarchies again and again, which costs several logarithms, so its steps are pinned too. */
    @ParameterizedTest
    @CsvSource({"3000, 600", "30000, 1700"})
    void churnStaysWithinItsSteps(int disks, double mostSteps) {
        assertThat(NearMissFamily.CHURN.prepare(IndexTuning.SCALED_DOWN, disks).meanSteps())
                .isLessThan(mostSteps);
    }

    /** The docs state this cost: a near-tie is decided by looking at every disk, but not by much more than that. */
    @Test
    void aProbeThatMissesEverySquareByOneLastBitTakesAboutTwoScans() {
        assertThat(NearMissFamily.FLUSH_SQUARES
                        .prepare(IndexTuning.DEFAULT, 4000)
                        .meanSteps())
                .isLessThan(2.2 * 4000);
    }

    @Test
    void aBuildOfEitherConstructionCanBeCancelledWhileAnIndexIsBuilt() {
        NearMisses arc = NearMisses.unequalMatchedArc(1500, false);
        List<Disk> disks = arc.scene().disks();
        List<Disk> mirrored = NearMisses.unequalMatchedArc(1500, true).scene().disks();
        Progress cancelling = Progress.checking(() -> {
            if (HierarchyBuilds.isRunning()) {
                throw new CancellationException();
            }
        });
        ProxyGraph graph = new ProxyGraph(IndexTuning.SCALED_DOWN.create(arc.space()), 1, 2);
        assertThatThrownBy(() -> graph.build(disks, cancelling)).isInstanceOf(CancellationException.class);
        Spanner built = new QuadtreeSpanner(IndexTuning.SCALED_DOWN.create(arc.space()), 1, 1, 2);
        assertThatThrownBy(() -> built.build(DiskSnapshot.of(arc.space(), mirrored), cancelling))
                .isInstanceOf(CancellationException.class);
        Spanner updated = new QuadtreeSpanner(IndexTuning.SCALED_DOWN.create(arc.space()), 1, 1, 2);
        assertThatThrownBy(() -> updated.update(List.of(), disks, cancelling, SpannerContract.mirror(new HashSet<>())))
                .isInstanceOf(CancellationException.class);
    }

    @ParameterizedTest
    @EnumSource(Layout.class)
    void ordinaryInputGetsNoFallbackIndex(Layout layout) {
        Space plane = new Balls(2);
        RandomDisks disks = new RandomDisks(new Field(plane, layout, 0, 6, 1, 4), 1, 4000);
        Indexes indexes = new Indexes(plane);
        ProxyGraph graph = new ProxyGraph(indexes, 1, 4);
        graph.build(disks.disks(), Progress.NONE);
        assertThat(indexes.heapBytes()).isZero();
    }

    @Test
    void theSpannerSearchesFewOfTheSquaresThatBoxesCannotRuleOut() {
        NearMisses misses = NearMisses.squares(2000);
        assertThat(searchSteps(misses, Indexes.boxesOnly(misses.space()))).isGreaterThan(1500);
        assertThat(searchSteps(misses, new Indexes(misses.space()))).isLessThan(150);
    }

    @Test
    void aBuildWithACrowdOnEitherSideOfTheGapIsNearLinear() {
        NearMisses misses = NearMisses.arc(10_000, Math.PI / 4);
        List<Disk> disks = misses.scene().scatter(5000, 0, 0, 1, 1).disks();
        Indexes indexes = new Indexes(misses.space());
        ProxyGraph graph = new ProxyGraph(indexes, 1, 1);
        graph.update(List.of(), disks);
        assertThat(graph.count()).isEqualTo(2);
        assertThat(indexes.steps()).as("two walks down a tree for each disk").isLessThan(30L * disks.size());
    }

    @Test
    void anUpdateIsLinearInTheDepth() {
        assertThat(visitsAtDepth(400)).isLessThan(visitsAtDepth(100) * 9 / 2);
    }

    private static long searchSteps(NearMisses misses, Indexes indexes) {
        Spanner spanner = misses.scene().fill(new QuadtreeSpanner(indexes, 1, 1, misses.maxRadius()));
        long before = 0;
        for (int i = 0; i < 10 + COUNTED; i++) {
            before = i == 10 ? indexes.steps() : before;
            List<Disk> probe = List.of(misses.probes().get(i));
            assertThat(Scene.changes(spanner, List.of(), probe)).isZero();
            Scene.changes(spanner, probe, List.of());
        }
        return (indexes.steps() - before) / COUNTED;
    }

    private static long visitsAtDepth(int depth) {
        NearMisses deep = NearMisses.deep(depth);
        QuadtreeSpanner spanner = deep.scene().fill(new QuadtreeSpanner(deep.space(), 0.5, 1, 1));
        long before = spanner.nodesVisited();
        Scene.changes(spanner, List.of(), deep.probes().subList(0, 1));
        return spanner.nodesVisited() - before;
    }
}
