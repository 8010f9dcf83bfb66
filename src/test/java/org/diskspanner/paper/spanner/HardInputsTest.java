package org.diskspanner.paper.spanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diskspanner.spanner.SpannerContract.edgesOf;
import static org.diskspanner.spanner.SpannerContract.mirror;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.paper.index.MatchingChecks;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.testing.BruteForce.Edge;
import org.diskspanner.testing.StretchCheck;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs made to drop most pairs, to break the bound on changes, or to trip rounding. */
@Tag("cpu-bound")
class HardInputsTest {
    private static final Space PLANE = new Balls(2);

    static Stream<Space> spaces() {
        return Stream.of(PLANE, new Balls(3), new Cubes(1), new Cubes(2), new Cubes(3), new Cubes(4));
    }

    /** Clusters of small clusters, with radii such that some pairs across meet and some do not. */
    @ParameterizedTest
    @MethodSource("spaces")
    void tightClustersDropMostPairsAndHaveLargeMatchings(Space space) {
        Scene scene = new Scene(space);
        for (int cluster = 0; cluster < 4; cluster++) {
            for (int part = 0; part < 4; part++) {
                double from = -2.93 + 1.7 * cluster + 1e-3 * part;
                scene.scatter(14, from, 1e-7, 1, 3).scatter(2, from, 1e-7, 3, 256);
            }
        }
        Spanner spanner = scene.fill(new QuadtreeSpanner(space, 0.5, 1, 256));
        assertThat(QuadtreeSpannerTest.matchingsOf(spanner).stream().mapToInt(Matching::size))
                .anyMatch(pairs -> pairs >= 20);
        BruteForce truth = new BruteForce(space, scene.disks());
        assertThat(spanner.edgeCount()).isLessThan(truth.meetingPairs() / 3);
        churn(scene, spanner, 0.5);
    }

    /** Dense enough that ε-cells and net cells are shared at every distance, so the stretch is really used. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.5})
    void denseLinesDropMostPairs(double epsilon) {
        Scene scene = new Scene(new Cubes(1)).scatter(350, -3, 6, 1, 4);
        Spanner spanner = scene.fill(new QuadtreeSpanner(scene.space(), epsilon, 1, 4));
        assertThat(spanner.edgeCount()).isLessThan(new BruteForce(scene.space(), scene.disks()).meetingPairs() / 2);
        churn(scene, spanner, epsilon);
    }

    @ParameterizedTest
    @MethodSource("spaces")
    void keepsPairsThatTouchUpToRounding(Space space) {
        Scene scene = new Scene(space);
        for (int i = 0; i < 121; i++) {
            scene.add(i % 7 == 0 ? 0.4 : 0.1, (i % 11 - 5) * 0.2, (i / 11 - 5) * 0.2);
        }
        churn(scene, scene.fill(new QuadtreeSpanner(space, 1, 0.1, 0.4)), 1);
    }

    /** The paper's lower bound: every small disk needs its own edge, so a spanner can do no better than this. */
    @ParameterizedTest
    @ValueSource(ints = {8, 32, 256})
    void oneLargeDiskOverManySmallOnesGetsAnEdgeToEach(int psi) {
        Scene scene = new Scene(PLANE);
        int small = scene.lattice(0, 2.5, psi);
        Disk large = scene.add(psi, 0, 0);
        Spanner spanner = scene.fill(new QuadtreeSpanner(PLANE, 0.5, 1, psi));
        assertThat(small).isGreaterThan(psi * psi / 3);
        assertThat(edgesOf(spanner, scene.disks()).stream().map(Edge::target))
                .hasSize(small)
                .containsOnly(large);
        assertThat(Scene.toggle(spanner, large)).isEqualTo(small);
    }

    /** A circle of radius 3 crosses 192 ε-cells of side 1/8, and the centre has one edge to each that is occupied. */
    @ParameterizedTest
    @ValueSource(ints = {1000, 8000})
    void theCentreOfARingChangesOneEdgeForEachCell(int count) {
        Scene scene = new Scene(PLANE).ring(count, 0.01, 0.02, 3);
        Disk centre = scene.add(3, 0.01, 0.02);
        Spanner spanner = scene.fill(new QuadtreeSpanner(PLANE, 1, 1, 3));
        assertThat(Scene.toggle(spanner, centre)).isBetween(170, 192);
    }

    /** A plain well-separated pair decomposition gives the lone disk edges to every ring. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void changesDoNotGrowWithExponentiallySpacedRings(double corner) {
        int few = mostChanges(nestedRings(corner, 20));
        int many = mostChanges(nestedRings(corner, corner == 0 ? 200 : 40));
        assertThat(many).isLessThanOrEqualTo(few);
    }

    @Test
    void aStackChangesThreeEdgesInEachTier() {
        Scene scene = new Scene(PLANE).scatter(2000, 0.3, 0, 1, 16);
        Spanner spanner = scene.fill(new QuadtreeSpanner(PLANE, 0.5, 1, 16));
        for (Disk disk : scene.disks().subList(0, 100)) {
            int tiers = Math.getExponent(disk.radius()) + 1;
            assertThat(Scene.toggle(spanner, disk)).isLessThanOrEqualTo(3 * tiers);
        }
    }

    /** Centres crowd grid lines and corners from all sides, where cells give way to their neighbours. */
    @ParameterizedTest
    @MethodSource("spaces")
    void nearDisksGetTheSameEdgesInAnyOrder(Space space) {
        Random random = new Random(6);
        Scene scene = new Scene(space);
        for (int i = 0; i < 120; i++) {
            scene.add(
                    1 + 3 * (i % 2),
                    random.doubles(space.dimensions(), -1, 1)
                            .map(x -> random.nextInt(3) / 64.0 + Math.scalb(x, -8 - random.nextInt(40)))
                            .toArray());
        }
        Spanner spanner = scene.fill(new QuadtreeSpanner(space, 1, 1, 4));
        Set<Edge> built = edgesOf(spanner, scene.disks());
        assertThat(churn(scene, spanner, 1).equals(built)).isTrue();
    }

    @Test
    void centresWhoseDistanceUnderflowsAreOneSite() {
        Scene scene = new Scene(PLANE);
        for (double x : new double[] {0, Double.MIN_VALUE, -Double.MIN_VALUE, 1e-300, -1e-200, 1e-140, 0.1, 1}) {
            scene.add(1, x, 0);
            scene.add(1, 0, -x);
        }
        churn(scene, scene.fill(new QuadtreeSpanner(PLANE, 0.5, 1, 1)), 0.5);
    }

    @Test
    void aBuildOfSmallCellsEqualsInsertionsByIdAndADeletionUndoesAnInsertion() {
        Scene scene = new Scene(new Cubes(1)).scatter(300, 0, 8, 1, 8);
        Set<Edge> inserted = new HashSet<>();
        Spanner spanner = new QuadtreeSpanner(scene.space(), 1, 1, 8);
        spanner.update(List.of(), scene.disks(), Progress.NONE, mirror(inserted));
        Set<Edge> built = edgesOf(scene.fill(new QuadtreeSpanner(scene.space(), 1, 1, 8)), scene.disks());
        assertThat(inserted.equals(built)).isTrue();
        for (Disk extra : scene.scatter(20, 0, 8, 1, 8).disks().subList(300, 320)) {
            spanner.update(List.of(), List.of(extra), Progress.NONE, mirror(inserted));
            spanner.update(List.of(extra), List.of(), Progress.NONE, mirror(inserted));
            assertThat(inserted.equals(built)).isTrue();
        }
    }

    @Test
    void aBuildReportsAllOfItsWorkAndCanBeCancelled() {
        List<Disk> disks = new Scene(PLANE)
                .scatter(500, 0, 100, 1, 8)
                .scatter(45, 0, 0, 1, 8)
                .disks();
        RecordingProgress recorded = new RecordingProgress(Integer.MAX_VALUE);
        new QuadtreeSpanner(PLANE, 0.5, 1, 8).build(DiskSnapshot.of(PLANE, disks), recorded);
        assertThat(recorded.left).isZero();
        assertThatThrownBy(() -> new QuadtreeSpanner(PLANE, 0.5, 1, 8)
                        .build(DiskSnapshot.of(PLANE, disks), new RecordingProgress(20)))
                .isInstanceOf(CancellationException.class);
    }

    /** Deletes half of the disks and inserts them again, with checks before, between and after. */
    private static Set<Edge> churn(Scene scene, Spanner spanner, double epsilon) {
        List<Disk> disks = new ArrayList<>(scene.disks());
        Set<Edge> edges = edgesOf(spanner, disks);
        check(scene.space(), spanner, disks, edges, epsilon);
        Collections.shuffle(disks, new Random(7));
        List<Disk> half = disks.subList(0, disks.size() / 2);
        spanner.update(half, List.of(), Progress.NONE, mirror(edges));
        check(scene.space(), spanner, disks.subList(half.size(), disks.size()), edges, epsilon);
        spanner.update(List.of(), half, Progress.NONE, mirror(edges));
        check(scene.space(), spanner, disks, edges, epsilon);
        return edges;
    }

    private static void check(Space space, Spanner spanner, List<Disk> disks, Set<Edge> edges, double epsilon) {
        StretchCheck.assertSpanner(space, disks, edges, epsilon);
        QuadtreeSpannerTest.matchingsOf(spanner).forEach(matching -> MatchingChecks.assertMaximal(space, matching));
    }

    /** A lone disk just off a corner of the grid, and across it a ring for each halving of the distance. */
    private static Scene nestedRings(double corner, int rings) {
        Scene scene = new Scene(PLANE);
        double just = corner == 0 ? -1e-100 : Math.nextDown(corner);
        scene.add(1, just, just);
        for (int ring = 1; ring <= rings; ring++) {
            double size = Math.scalb(1.0, -ring);
            scene.ring(6, corner + 1.5 * size, corner + 1.5 * size, size / 4);
        }
        return scene;
    }

    private static int mostChanges(Scene scene) {
        Spanner spanner = scene.fill(new QuadtreeSpanner(PLANE, 1, 1, 1));
        return scene.disks().stream()
                .mapToInt(disk -> Scene.toggle(spanner, disk))
                .max()
                .orElseThrow();
    }

    /** Keeps track of the work that is left, and cancels after some reports. */
    private static final class RecordingProgress implements Progress {
        private int reports;
        private long left;

        RecordingProgress(int reports) {
            this.reports = reports;
        }

        @Override
        public void begin(String step, long total) {
            assertThat(left).isZero();
            left = total;
        }

        @Override
        public void advance(long done) {
            left -= done;
            if (--reports == 0) {
                throw new CancellationException();
            }
        }
    }
}
