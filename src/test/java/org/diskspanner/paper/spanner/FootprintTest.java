package org.diskspanner.paper.spanner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.connectivity.ProxyGraph;
import org.diskspanner.paper.index.IndexTuning;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.SpannerContract;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The estimate and the heap model, against a real build as JOL measures it. */
@Tag("cpu-bound")
@Tag("heap")
class FootprintTest {
    private static final Space PLANE = new Balls(2);

    record Input(String name, Scene scene, double epsilon, double maxRadius) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Input> inputs() {
        Scene covered = new Scene(PLANE);
        covered.lattice(0, 2.5, 64);
        covered.add(64, 0, 0);
        return Stream.of(
                new Input("sparse", new Scene(PLANE).scatter(2000, 0, 200, 1, 4), 0.5, 4),
                new Input("dense", new Scene(PLANE).scatter(1000, 0, 1.2, 1, 1), 1, 1),
                new Input("dense line", new Scene(new Cubes(1)).scatter(3000, 0, 20, 1, 8), 1, 8),
                new Input("all large", new Scene(PLANE).scatter(500, 0, 3000, 200, 256), 0.5, 256),
                new Input("large and close", new Scene(PLANE).scatter(400, 0, 0.1, 200, 256), 1, 256),
                new Input("stacks", new Scene(PLANE).scatter(900, 0, 0, 1, 8).scatter(900, 3, 0, 1, 8), 0.5, 8),
                new Input(
                        "hot spot", new Scene(PLANE).scatter(3000, 0, 900, 1, 2).scatter(300, 7, 1, 1, 2), 0.5, 2),
                new Input("one over many", covered, 0.5, 64),
                new Input("balls", new Scene(new Balls(3)).scatter(500, 0, 16, 1, 4), 0.25, 4),
                new Input("six dimensions", new Scene(new Cubes(6)).scatter(500, 0, 12, 1, 4), 0.5, 4));
    }

    @ParameterizedTest
    @MethodSource("inputs")
    void estimateAndModelAreCloseToTheTruth(Input input) {
        Scene scene = input.scene();
        double epsilon = input.epsilon();
        // The full graph has half the ε, so one build serves for both.
        PrunedSpanner pruned = scene.fill(new PrunedSpanner(scene.space(), 2 * epsilon, 1, input.maxRadius()));
        assertClose(
                scene,
                pruned.full(),
                QuadtreeSpanner.estimate(scene.space(), epsilon, 1, input.maxRadius(), scene.disks()));
        assertClose(
                scene, pruned, PrunedSpanner.estimate(scene.space(), 2 * epsilon, 1, input.maxRadius(), scene.disks()));

        // Tables do not shrink, so the count must not follow the edges down.
        List<Disk> gone = scene.disks().subList(0, scene.disks().size() / 4);
        Scene.changes(pruned, gone, List.of());
        assertThat((double) pruned.heapBytes() / scene.measuredBytes(pruned))
                .as("after deletions")
                .isBetween(0.9, 1.1);
    }

    private static void assertClose(Scene scene, Spanner spanner, Footprint estimate) {
        double measured = (double) scene.measuredBytes(spanner);
        assertThat(spanner.heapBytes() / measured).as("model").isBetween(0.9, 1.1);
        assertThat(estimate.heapBytes() / measured).as("estimated heap").isBetween(0.9, 1.1);
        assertThat((double) estimate.edges() / spanner.edgeCount())
                .as("estimated edges")
                .isBetween(0.75, 1.5);
    }

    /** An estimate cannot foresee clearances and fallback indexes, but the count must have them. */
    @ParameterizedTest
    @MethodSource("nearMisses")
    void bothConstructionsKnowTheirHeapAmongNearMisses(NearMisses input) {
        Scene scene = input.scene();
        ProxyGraph graph = new ProxyGraph(IndexTuning.SCALED_DOWN.create(input.space()), 1, input.maxRadius());
        graph.build(scene.disks(), Progress.NONE);
        Spanner spanner =
                scene.fill(new QuadtreeSpanner(IndexTuning.SCALED_DOWN.create(input.space()), 1, 1, input.maxRadius()));
        for (int i = 0; i < 100; i++) {
            List<Disk> probe = List.of(input.probes().get(i));
            graph.update(List.of(), probe);
            graph.update(probe, List.of());
            Scene.changes(spanner, List.of(), probe);
            Scene.changes(spanner, probe, List.of());
        }

        assertThat((double) graph.heapBytes() / scene.measuredBytes(graph)).isBetween(0.9, 1.1);
        assertThat((double) spanner.heapBytes() / scene.measuredBytes(spanner)).isBetween(0.9, 1.1);
    }

    static Stream<Named<NearMisses>> nearMisses() {
        return Stream.of(
                Named.of("clearances", NearMisses.unequalArc(1500)),
                Named.of("two clearances", NearMisses.row(1500)),
                Named.of("Voronoi diagrams", NearMisses.unequalMatchedArc(1500, true)),
                Named.of("range trees", NearMisses.squares(1500)));
    }

    @Test
    void nothingIsLeftOnceEveryDiskHasGone() {
        Scene scene = new Scene(PLANE).scatter(200, 0, 3, 1, 8).scatter(20, 1, 0, 1, 8);
        PrunedSpanner spanner = scene.fill(new PrunedSpanner(PLANE, 1, 1, 8));
        spanner.update(
                scene.disks(),
                List.of(),
                Progress.NONE,
                SpannerContract.mirror(SpannerContract.edgesOf(spanner, scene.disks())));
        assertThat(spanner.heapBytes())
                .as("four arrays by slot")
                .isLessThanOrEqualTo(2 * CountedEdges.bytesOfSlots(330));
        long ofFullGraph = scene.measuredBytes(spanner.full());
        assertThat(ofFullGraph).isLessThan(1250L * HeapSizes.REFERENCE);
        assertThat(scene.measuredBytes(spanner) - ofFullGraph)
                .as("two arrays by slot")
                .isLessThan(750L * HeapSizes.REFERENCE);
        assertThat(QuadtreeSpanner.estimate(PLANE, 1, 1, 8, List.of())).isEqualTo(new Footprint(0, 0));
        assertThat(PrunedSpanner.estimate(PLANE, 1, 1, 8, List.of())).isEqualTo(new Footprint(0, 0));
    }
}
