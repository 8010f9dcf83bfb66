package org.diskspanner.paper.connectivity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.DiskBatch;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphStats;

/** Work by counting, and heap by JOL. */
@Tag("cpu-bound")
class ProxyGraphCostTest {
    private static final Space PLANE = new Balls(2);

    static Stream<Field> fields() {
        return Stream.of(
                new Field(PLANE, Layout.UNIFORM, 0, 100_000, 1, 1),
                new Field(PLANE, Layout.UNIFORM, 0, 100, 1, 1),
                new Field(PLANE, Layout.UNIFORM, 0, 10, 1, 2),
                new Field(PLANE, Layout.UNIFORM, 0, 1500, 1, 64),
                new Field(PLANE, Layout.CLUSTERS, 0, 2000, 1, 64),
                new Field(PLANE, Layout.COINCIDENT, 0, 100, 1, 16),
                new Field(new Balls(3), Layout.UNIFORM, 0, 100, 1, 8),
                new Field(new Cubes(1), Layout.UNIFORM, 0, 10_000, 1, 32),
                new Field(new Cubes(1), Layout.UNIFORM, 0, 20, 1, 8),
                new Field(new Cubes(6), Layout.LATTICE, 0, 24, 1, 4));
    }

    /**
     * Small disks apart from each other, and touching each other. Twice Ψ is four times the disks covered. Below about
     * 64 most of a disk is rim, so the growth shows only above that.
     */
    @ParameterizedTest
    @ValueSource(doubles = {2.5, 2})
    void togglingALargeDiskIsLinearInPsi(double spacing) {
        assertThat(stepsToToggle(256, spacing)).isLessThan(stepsToToggle(128, spacing) * 7 / 3);
    }

    /** The worst case for a plain matching: the partners of a large disk would pass from cover to cover. */
    @Test
    void replacingACoverAgainAndAgainIsLinearInPsi() {
        assertThat(stepsToReplace(256)).isLessThan(stepsToReplace(128) * 7 / 3);
    }

    @Test
    void crowdedCellsCostNoMoreSteps() {
        assertThat(stepsInCrowds(2000)).isLessThan(2 * stepsInCrowds(20));
    }

    @Test
    void heapPerDiskGrowsNoFasterThanLogPsi() {
        assertThat(builtHeap(256)).isLessThan(2 * builtHeap(16));
        assertThat(builtHeap(65536)).isLessThan(4 * builtHeap(16));
    }

    @ParameterizedTest
    @MethodSource("fields")
    @Tag("heap")
    void knowsAndPredictsItsHeap(Field field) {
        RandomDisks disks = new RandomDisks(field, 1, 3000);
        ProxyGraph graph = new ProxyGraph(field.space(), field.minRadius(), field.maxRadius());
        graph.build(disks.disks(), Progress.NONE);
        long estimate = ProxyGraph.estimate(field.space(), field.minRadius(), field.maxRadius(), disks.disks())
                .heapBytes();

        assertThat(estimate / measuredBytes(graph, disks.disks())).isBetween(0.9, 1.1);
        for (int i = 0; i < 1000; i++) {
            DiskBatch step = disks.step(3);
            graph.update(step.removed(), step.added());
        }
        assertThat(graph.heapBytes() / measuredBytes(graph, disks.disks())).isBetween(0.9, 1.1);
    }

    private static double measuredBytes(ProxyGraph graph, List<Disk> disks) {
        return GraphStats.parseInstance(graph, disks).totalSize()
                - GraphStats.parseInstance(disks).totalSize();
    }

    private static long stepsToToggle(int psi, double spacing) {
        ProxyGraph graph = new ProxyGraph(PLANE, 1, psi);
        List<Disk> field = lattice(psi, spacing);
        graph.build(field, Progress.NONE);
        int components = graph.count();
        List<Disk> large = List.of(disk(field.size(), psi, 0.3, 0.4));
        long before = graph.steps();
        graph.update(List.of(), large);
        assertThat(graph.sizeOf(field.size())).isGreaterThan(psi * psi / 2);
        graph.update(large, List.of());
        assertThat(graph.count()).isEqualTo(components);
        return graph.steps() - before;
    }

    private static long stepsToReplace(int psi) {
        ProxyGraph graph = new ProxyGraph(PLANE, 1, 2 * psi);
        List<Disk> field = lattice(psi, 2.5);
        Disk cover = disk(field.size(), psi, 0.3, 0.4);
        graph.update(List.of(), List.of(cover));
        graph.update(List.of(), field);
        long before = graph.steps();
        for (int round = 1; round <= 4; round++) {
            Disk next = disk(field.size() + round, psi, 0.3 + round, 0.4);
            graph.update(List.of(), List.of(next));
            graph.update(List.of(cover), List.of());
            cover = next;
        }
        return graph.steps() - before;
    }

    /** Two crowds that just miss each other, and a disk of the upper one that comes and goes, and covers the lower. */
    private static long stepsInCrowds(int crowd) {
        Random random = new Random(1);
        List<Disk> disks = new ArrayList<>();
        for (int i = 0; i < crowd; i++) {
            disks.add(disk(disks.size(), 40, random.nextDouble() / 10, 0));
            disks.add(disk(disks.size(), 1, 41.2 + random.nextDouble() / 10, 0));
        }
        ProxyGraph graph = new ProxyGraph(PLANE, 1, 64);
        graph.build(disks, Progress.NONE);
        List<Disk> cover = List.of(disk(disks.size(), 60, 0, 0));
        List<Disk> guest = List.of(disk(disks.size() + 1, 1, 41.3, 0));
        long before = graph.steps();
        for (int round = 0; round < 10; round++) {
            graph.update(round == 0 ? List.of() : guest, cover);
            graph.update(List.of(), guest);
            assertThat(graph.count()).isEqualTo(1);
            graph.update(cover, List.of());
            assertThat(graph.count()).isEqualTo(2);
        }
        return graph.steps() - before;
    }

    /** Equally many disks on each level, in a field that the largest cover several times over. */
    private static long builtHeap(int psi) {
        Random random = new Random(1);
        List<Disk> disks = new ArrayList<>();
        for (int i = 0; i < 4000; i++) {
            double radius = Math.pow(psi, random.nextDouble());
            disks.add(disk(i, radius, 16.0 * psi * random.nextDouble(), 16.0 * psi * random.nextDouble()));
        }
        ProxyGraph graph = new ProxyGraph(PLANE, 1, psi);
        graph.build(disks, Progress.NONE);
        return graph.heapBytes();
    }

    private static List<Disk> lattice(int psi, double spacing) {
        List<Disk> disks = new ArrayList<>();
        int reach = (int) (psi / spacing) + 4;
        for (int x = -reach; x <= reach; x++) {
            for (int y = -reach; y <= reach; y++) {
                disks.add(disk(disks.size(), 1, x * spacing, y * spacing));
            }
        }
        return disks;
    }

    private static Disk disk(int slot, double radius, double x, double y) {
        return PLANE.disk(slot, slot, new double[] {x, y}, radius);
    }
}
