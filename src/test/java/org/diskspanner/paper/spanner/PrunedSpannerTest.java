package org.diskspanner.paper.spanner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.index.IndexTuning;
import org.diskspanner.paper.index.MatchingChecks;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.SpannerContract;
import org.diskspanner.testing.BruteForce.Edge;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks.Field;
import org.junit.jupiter.api.Test;

class PrunedSpannerTest extends SpannerContract {
    private static final Space PLANE = new Balls(2);

    @Override
    protected Stream<Case> cases() {
        List<Case> cases = new ArrayList<>();
        for (Layout layout : Layout.values()) {
            cases.add(new Case(new Field(PLANE, layout, 0, 8, 1, 4), 1, 120));
        }
        cases.addAll(List.of(
                new Case(new Field(PLANE, Layout.CLUSTERS, 0, 2.5, 1, 1), 1, 160),
                new Case(new Field(PLANE, Layout.CLUSTERS, -1e6, 400, 1, 256), 0.1, 100),
                new Case(new Field(PLANE, Layout.CLUSTERS, 0, 1e-149, 1e-150, 4e-150), 1, 80),
                new Case(new Field(new Balls(3), Layout.LATTICE, 0, 6, 1, 3), 0.5, 100),
                new Case(new Field(new Cubes(1), Layout.UNIFORM, 0, 12, 1, 16), 1, 200),
                new Case(new Field(new Cubes(3), Layout.CLUSTERS, 0, 6, 1, 4), 1, 100)));
        return cases.stream();
    }

    @Override
    protected Spanner spanner(Case run) {
        Field field = run.field();
        return new PrunedSpanner(
                IndexTuning.EAGER.create(field.space()), run.epsilon(), field.minRadius(), field.maxRadius());
    }

    /** The edges are those of the rule, applied afresh and plainly to the full graph. */
    @Override
    protected void checkMore(Case run, Spanner spanner, List<Disk> disks) {
        QuadtreeSpanner full = ((PrunedSpanner) spanner).full();
        full.forEachMatching(
                matching -> MatchingChecks.assertMaximal(run.field().space(), matching));
        Set<Edge> graph = edgesOf(full, disks);
        double t = (1 + run.epsilon()) / (1 + run.epsilon() / 2);
        Set<Edge> expected = new HashSet<>();
        for (Disk u : disks) {
            List<Disk> targets = new ArrayList<>();
            full.forEachTarget(u, targets::add);
            targets.sort(Comparator.comparingDouble(u::chord).thenComparing(Comparator.naturalOrder()));
            List<Disk> kept = new ArrayList<>();
            for (Disk v : targets) {
                if (kept.stream()
                        .noneMatch(w -> u.chord(w) > 0
                                && w.chord(v) < u.chord(v)
                                && u.chord(w) + t * w.chord(v) <= t * u.chord(v)
                                && (graph.contains(new Edge(w, v)) || graph.contains(new Edge(v, w))))) {
                    kept.add(v);
                    expected.add(new Edge(u, v));
                }
            }
        }
        assertThat(edgesOf(spanner, disks).equals(expected)).isTrue();
    }

    @Test
    void keepsFewEdgesOfADenseField() {
        Scene scene = new Scene(PLANE).scatter(800, 0, 5, 1, 1);
        PrunedSpanner spanner = scene.fill(new PrunedSpanner(PLANE, 0.5, 1, 1));
        assertThat(spanner.full().edgeCount()).isGreaterThan(100 * 800);
        assertThat(spanner.edgeCount()).isLessThan(7 * 800);
    }

    /** The ring crosses 384 ε-cells of the full graph. */
    @Test
    void theCentreOfARingChangesNoMoreEdgesThanTheRingHasCells() {
        Scene scene = new Scene(PLANE).ring(2000, 0.01, 0.02, 3);
        Disk centre = scene.add(3, 0.01, 0.02);
        assertThat(Scene.toggle(scene.fill(new PrunedSpanner(PLANE, 1, 1, 3)), centre))
                .isBetween(100, 384);
    }

    /**
     * A layer of format 1 stores the unpruned edges that inserting its disks by id gives. If a build differed from those
     * in more than the choice of witnesses, the layer would open with all to repair.
     */
    @Test
    void theUnprunedEdgesAreThoseThatFormatOneStored() {
        assertThat(Stream.of(
                        fingerprint(new Scene(PLANE).scatter(500, -3, 6, 1, 1), 0.5, 1),
                        fingerprint(
                                new Scene(PLANE).scatter(400, 0, 0.2, 1, 1.5).scatter(400, 1.6, 0.2, 1, 1.5), 1, 2),
                        fingerprint(
                                new Scene(PLANE).scatter(400, -10, 20, 1, 16).scatter(50, 1, 0, 1, 16), 0.5, 16),
                        fingerprint(new Scene(new Balls(3)).scatter(200, 0, 8, 1, 4), 0.25, 4),
                        fingerprint(new Scene(new Cubes(1)).scatter(2000, 0, 12, 1, 8), 1, 8),
                        fingerprint(
                                new Scene(new Cubes(3))
                                        .scatter(150, 0, 0.05, 1, 2)
                                        .scatter(150, 3, 0.05, 1, 2),
                                1,
                                2)))
                .containsExactly(
                        -1759625642424980397L,
                        -7716473299967768387L,
                        762129177447340270L,
                        -5541965908840366954L,
                        -400231250792033168L,
                        6459460800211837372L);
    }

    private static long fingerprint(Scene scene, double epsilon, double maxRadius) {
        Spanner spanner = new QuadtreeSpanner(scene.space(), epsilon, 1, maxRadius);
        Scene.changes(spanner, List.of(), scene.disks());
        Spanner built = scene.fill(new QuadtreeSpanner(scene.space(), epsilon, 1, maxRadius));
        QuadtreeSpannerTest.assertSameButForWitnesses(built, spanner, scene.disks());
        long[] sum = {0};
        for (Disk owner : scene.disks()) {
            spanner.forEachTarget(
                    owner, target -> sum[0] += new SplittableRandom(owner.id() << 32 | target.id()).nextLong());
        }
        return sum[0];
    }
}
