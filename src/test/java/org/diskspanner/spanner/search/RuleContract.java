package org.diskspanner.spanner.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.SpannerContract;
import org.diskspanner.testing.BruteForce.Edge;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.DiskBatch;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.testing.RealisticLayouts;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphStats;

/** The contract of the cone rule and the greedy rule: in every space, a spanner has exactly the edges of its rule. */
public abstract class RuleContract extends SpannerContract {
    protected static final Space PLANE = new Balls(2);
    private static final Space EARTH = new Earth();
    private static final Space MUTUAL_PLANE = new Balls(2, Meet.MUTUAL);
    private static final Space MUTUAL_EARTH = new Earth(Meet.MUTUAL);

    protected abstract CountingSpanner spanner(Space space, double epsilon);

    protected abstract Footprint estimate(Space space, double epsilon, List<Disk> disks);

    /** The rule with no tree and no pruning. */
    protected abstract Set<Edge> bruteForceEdges(CoverRule rule, List<Disk> disks);

    @Override
    protected Stream<Case> cases() {
        List<Case> cases = new ArrayList<>();
        for (Layout layout : Layout.values()) {
            cases.add(new Case(new Field(PLANE, layout, 0, 12, 1, 1), 0.5, 150));
            cases.add(new Case(new Field(PLANE, layout, 0, 20, 0, 6), 0.1, 150));
            cases.add(new Case(new Field(new Balls(3), layout, -1e9, 8, 0, 3), 1, 120));
            cases.add(new Case(new Field(EARTH, layout, 0, 6, 0, 200_000), 0.25, 120)); // the date line
            cases.add(new Case(new Field(EARTH, layout, 88, 8, 50_000, 50_000), 0.5, 120)); // the North Pole
            cases.add(new Case(new Field(new Cubes(2), layout, 0, 14, 0, 3), 0.5, 120));
            cases.add(new Case(new Field(MUTUAL_PLANE, layout, 0, 12, 0, 12), 0.5, 120));
            cases.add(new Case(new Field(MUTUAL_EARTH, layout, 87, 6, 50_000, 400_000), 0.25, 80));
        }
        IntStream.rangeClosed(1, 6)
                .forEach(d -> cases.add(new Case(new Field(new Cubes(d), Layout.UNIFORM, 0, 7, 1, 2), 0.5, 120)));
        for (Layout layout : List.of(Layout.UNIFORM, Layout.LATTICE)) {
            cases.add(new Case(new Field(new Balls(3, Meet.MUTUAL), layout, 0, 8, 2, 8), 0.5, 100));
            IntStream.rangeClosed(1, 6)
                    .forEach(d -> cases.add(new Case(new Field(new Cubes(d, Meet.MUTUAL), layout, 0, 7, 2, 6), 1, 60)));
        }
        for (Layout layout : List.of(Layout.UNIFORM, Layout.LATTICE, Layout.COINCIDENT)) {
            cases.add(new Case(new Field(PLANE, layout, 0, 6, 0, 3).inPartitions(3), 0.5, 150));
            cases.add(new Case(new Field(EARTH, layout, 0, 4, 1e5, 1e5).inPartitions(20), 0.5, 150));
        }
        cases.add(new Case(new Field(MUTUAL_EARTH, Layout.UNIFORM, 0, 360, 3e6, 21e6), 0.5, 100));
        cases.add(new Case(new Field(PLANE, Layout.CLUSTERS, 0, 100, 1e-3, 100), 0.5, 150));
        cases.add(new Case(new Field(PLANE, Layout.UNIFORM, 0, 6, 1, 2), 0.01, 120));
        cases.add(new Case(new Field(PLANE, Layout.UNIFORM, 0, 1e150, 1e148, 1e149), 0.5, 100));
        cases.add(new Case(new Field(PLANE, Layout.UNIFORM, 1e15, 10, 0, 3), 0.5, 100));
        cases.add(new Case(new Field(PLANE, Layout.UNIFORM, 0, 1e-161, 0, 1e-162), 0.5, 60));
        // Squares of distances lose digits at the first two scales, are 0 or barely more at the third, and then 0.
        for (double scale : new double[] {1e-150, 1e-159, 1e-162, 1e-170, 1e-300}) {
            for (Space space : List.of(PLANE, new Balls(3, Meet.MUTUAL), new Cubes(2))) {
                cases.add(new Case(new Field(space, Layout.UNIFORM, 0, 8 * scale, 0, 3 * scale), 0.5, 60));
            }
            cases.add(new Case(new Field(PLANE, Layout.CLUSTERS, 0, 100 * scale, 0, 1), 0.5, 60));
        }
        cases.add(new Case(new Field(PLANE, Layout.COINCIDENT, 0, 1e-170, 0, 0), 0.5, 60));
        cases.add(new Case(new Field(EARTH, Layout.UNIFORM, 0, 360, 1e5, 12e6), 0.5, 120));
        cases.add(new Case(new Field(EARTH, Layout.LATTICE, 0, 360, 1e5, 12e6), 0.5, 120));
        cases.add(new Case(new Field(EARTH, Layout.UNIFORM, 48, 2e-6, 0, 0.1), 0.5, 120));
        return cases.stream();
    }

    @Override
    protected Spanner spanner(Case run) {
        return spanner(run.field().space(), run.epsilon());
    }

    /** Both rules keep their stretch in true distances, also where Cypher's formula underflows. */
    @Override
    protected double distance(Space space, Disk a, Disk b) {
        double distance = space.distance(a, b);
        if (space.isEarth() || distance > Tolerances.UNDERFLOW) {
            return distance;
        }
        return IntStream.range(0, space.dimensions())
                .mapToDouble(axis -> a.center(axis) - b.center(axis))
                .reduce(0, Math::hypot);
    }

    @Override
    protected void checkMore(Case run, Spanner spanner, List<Disk> disks) {
        assertSame(
                edgesOf(spanner, disks),
                bruteForceEdges(new CoverRule(run.field().space(), run.epsilon()), disks));
        assertSame(edgesOf(spanner, disks), edgesOf(built(run, disks), disks));
    }

    protected Stream<Case> dense() {
        Stream<Case> overlapping = Stream.of(Layout.UNIFORM, Layout.CLUSTERS, Layout.LATTICE, Layout.COINCIDENT)
                .flatMap(layout -> Stream.of(
                        new Case(new Field(PLANE, layout, 0, 60, 20, 20), 0.5, 3000),
                        new Case(new Field(PLANE, layout, 0, 60, 10, 30), 0.1, 2000),
                        new Case(new Field(EARTH, layout, 0, 8, 150_000, 150_000), 1, 3000),
                        new Case(new Field(EARTH, layout, 87, 8, 100_000, 190_000), 0.25, 2000),
                        new Case(new Field(EARTH, layout, -50, 4, 90_000, 90_000), 0.5, 3000)));
        return Stream.concat(
                overlapping,
                Stream.of(
                        new Case(new Field(MUTUAL_PLANE, Layout.UNIFORM, 0, 60, 1, 30), 0.5, 2000),
                        new Case(new Field(MUTUAL_EARTH, Layout.UNIFORM, 0, 4, 10_000, 190_000), 0.5, 2000),
                        new Case(new Field(new Cubes(2), Layout.UNIFORM, 0, 60, 0.1, 10), 0.5, 2000),
                        new Case(new Field(PLANE, Layout.LATTICE, 0, 30, 10, 11).inPartitions(3), 0.5, 2000),
                        new Case(new Field(EARTH, Layout.UNIFORM, 0, 50, 2e6, 2e6), 0.5, 2000)));
    }

    /** The disks are dense enough that reverse searches prune by {@link BoxCoverage}. */
    @ParameterizedTest
    @MethodSource("dense")
    void denseUpdatesGiveTheEdgesOfAFreshBuild(Case run) {
        RandomDisks random = new RandomDisks(run.field(), 7, run.disks());
        Spanner spanner = built(run, random.disks());
        Set<Edge> reported = edgesOf(spanner, random.disks());
        for (int round = 1; round <= 900; round++) {
            DiskBatch step = random.step(round == 450 ? 1500 : 2);
            spanner.update(step.removed(), step.added(), Progress.NONE, mirror(reported));
            if (round % 300 == 0) {
                assertSame(reported, edgesOf(built(run, random.disks()), random.disks()));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void realShapesKeepToTheRule(RealisticLayouts layout) {
        List<Disk> disks = layout.disks(220);
        Spanner spanner = spanner(layout.space(), 0.5);
        spanner.build(DiskSnapshot.of(layout.space(), disks), Progress.NONE);

        assertSame(edgesOf(spanner, disks), bruteForceEdges(new CoverRule(layout.space(), 0.5), disks));
    }

    /** All disks meet. At the last scale, the coordinates are subnormal and lengths have few digits. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-155, 1e-162, 1e-170, 1e-300, 1e-320})
    void tinyScalesGiveAsFewEdgesAsOrdinaryOnes(double scale) {
        for (Space space : List.of(PLANE, new Cubes(3))) {
            Case ordinary = new Case(new Field(space, Layout.UNIFORM, 0, 1e-3, 1000, 1000), 0.5, 200);
            Case tiny = new Case(new Field(space, Layout.UNIFORM, 0, scale, 1000, 1000), 0.5, 200);

            assertThat(edgeCount(tiny)).isLessThan(edgeCount(ordinary) * 5 / 4);
        }
    }

    /** These degrees are so small that all of them round to one position. */
    @Test
    void differentCentresAtOnePositionGiveFewEdges() {
        Case run = new Case(new Field(EARTH, Layout.UNIFORM, 0, 50 * Double.MIN_VALUE, 1, 1), 0.5, 60);
        List<Disk> disks = new RandomDisks(run.field(), 1, run.disks()).disks();
        Spanner spanner = built(run, disks);

        assertThat(spanner.edgeCount()).isLessThan(5L * run.disks());
        checkMore(run, spanner, disks);
    }

    private long edgeCount(Case run) {
        return built(run, new RandomDisks(run.field(), 1, run.disks()).disks()).edgeCount();
    }

    @Test
    void coincidentDisksFormAChain() {
        List<Disk> coincident = IntStream.range(0, 50_000)
                .mapToObj(i -> PLANE.disk(i, i, new double[] {1, 2}, 3))
                .toList();
        Spanner spanner = spanner(PLANE, 0.5);
        Set<Edge> edges = new HashSet<>();
        coincident.forEach(disk -> spanner.update(List.of(), List.of(disk), Progress.NONE, mirror(edges)));

        assertThat(edges)
                .hasSize(49_999)
                .allMatch(edge -> edge.target().id() == edge.owner().id() + 1);
    }

    @Test
    void estimatesAreNearTheTruth() {
        Case run = new Case(new Field(PLANE, Layout.UNIFORM, 0, 45, 1, 4), 0.5, 11_000);
        List<Disk> disks = new RandomDisks(run.field(), 1, run.disks()).disks();
        Spanner spanner = built(run, disks);
        Footprint estimate = estimate(PLANE, 0.5, disks);

        assertThat((double) estimate.edges() / spanner.edgeCount()).isBetween(0.95, 1.05);
        assertThat((double) estimate.heapBytes() / spanner.heapBytes()).isBetween(0.9, 1.1);
    }

    /** Covers partitions that are smaller than a sampled neighbourhood, and larger ones. */
    @ParameterizedTest
    @ValueSource(ints = {4, 1000})
    void estimatesKeepPartitionsApart(int partitions) {
        Case run = new Case(
                new Field(PLANE, Layout.UNIFORM, 0, 150 / Math.sqrt(partitions), 1, 1).inPartitions(partitions),
                0.5,
                10_000);
        List<Disk> disks = new RandomDisks(run.field(), 1, run.disks()).disks();

        assertThat((double) estimate(PLANE, 0.5, disks).edges()
                        / built(run, disks).edgeCount())
                .isBetween(0.85, 1.15);
    }

    /**
     * Covers the cached coverage of dense disks, and the overflow of a disk of high degree. A spanner need not count the
     * nodes that it shares with the tree from which it was built.
     */
    @Tag("heap")
    @ParameterizedTest
    @EnumSource(names = {"FIELD", "CONVOY", "GATEWAY"})
    void knowsItsHeap(RealisticLayouts layout) {
        MovingDisks moving = new MovingDisks(layout, 3000, spanner(layout.space(), 0.5));
        moving.stepsOfOneMove(200);
        double measured = GraphStats.parseInstance(moving.spanner, moving.disks, moving.builtFrom)
                        .totalSize()
                - GraphStats.parseInstance(moving.disks, moving.builtFrom).totalSize();

        assertThat(moving.spanner.heapBytes() / measured).isBetween(0.9, 1.1);
    }

    protected Spanner built(Case run, List<Disk> disks) {
        Spanner spanner = spanner(run);
        spanner.build(DiskSnapshot.of(run.field().space(), disks), Progress.NONE);
        return spanner;
    }

    protected static void assertSame(Set<Edge> actual, Set<Edge> expected) {
        assertThat(actual.stream().filter(edge -> !expected.contains(edge)))
                .as("extra")
                .isEmpty();
        assertThat(expected.stream().filter(edge -> !actual.contains(edge)))
                .as("missing")
                .isEmpty();
    }
}
