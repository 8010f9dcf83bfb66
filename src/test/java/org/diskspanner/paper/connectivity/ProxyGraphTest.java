package org.diskspanner.paper.connectivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.DiskBatch;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("cpu-bound")
class ProxyGraphTest {
    private static final Space PLANE = new Balls(2);
    private static final int DISKS = 100;

    static Stream<Space> spaces() {
        return Stream.concat(
                Stream.of(PLANE, new Balls(3)), IntStream.rangeClosed(1, 6).mapToObj(Cubes::new));
    }

    static Stream<Arguments> spacesAndLayouts() {
        return spaces().flatMap(space -> Arrays.stream(Layout.values()).map(layout -> Arguments.of(space, layout)));
    }

    /** The origin and the range of radii. Far out, doubles are further apart than the smallest disks are wide. */
    static Stream<Arguments> scales() {
        return Stream.concat(
                spaces().map(space -> Arguments.of(space, 0, 1, 200)),
                Stream.of(PLANE, new Cubes(2))
                        .flatMap(space -> Stream.of(
                                Arguments.of(space, 0, 0.7, 25),
                                Arguments.of(space, 0, 1, 0x1p30),
                                Arguments.of(space, -0x1p54, 1, 500),
                                Arguments.of(space, 1e150, 1, 100),
                                Arguments.of(space, -1e150, 1e147, 1e150),
                                Arguments.of(space, 0, 1e-150, 1e-147))));
    }

    @ParameterizedTest
    @MethodSource("spacesAndLayouts")
    void agreesWithBruteForceNearThePercolationThreshold(Space space, Layout layout) {
        Field field = criticalField(space, layout);
        RandomDisks disks = new RandomDisks(field, 1, DISKS);
        ProxyGraph graph = new ProxyGraph(space, field.minRadius(), field.maxRadius());
        graph.build(disks.disks(), Progress.NONE);
        ProxyScene.assertAgrees(graph, space, disks.disks());
        int mixed = 0;
        for (int i = 0; i < 150; i++) {
            DiskBatch step = disks.step(3);
            graph.update(step.removed(), step.added());
            ProxyScene.assertAgrees(graph, space, disks.disks());
            mixed += graph.count() > 1 && graph.count() < disks.disks().size() ? 1 : 0;
        }
        assertThat(mixed).as("steps with mixed answers").isGreaterThan(100);
    }

    @ParameterizedTest
    @MethodSource("scales")
    void agreesWithBruteForceAmongNestedAndTouchingDisks(Space space, double origin, double min, double max) {
        Random random = new Random(1);
        ProxyScene scene = new ProxyScene(space, min, max);
        double[] center = new double[space.dimensions()];
        Arrays.fill(center, origin);
        Disk first = scene.add(min, center);
        for (int step = 0; step < 900; step++) {
            List<Disk> pool = new ArrayList<>(scene.disks);
            Collections.shuffle(pool, random);
            if (random.nextInt(3) == 0) {
                pool.sort(Collections.reverseOrder());
            }
            List<Disk> removed = pool.subList(0, pool.size() < 70 ? 0 : random.nextInt(4));
            List<Disk> added = new ArrayList<>();
            for (int left = random.nextInt(3); left > 0; left--) {
                Disk anchor = random.nextInt(4) == 0 ? first : pool.get(random.nextInt(pool.size()));
                added.add(scene.beside(anchor, random));
            }
            scene.update(removed, added);
        }
        ProxyGraph built = new ProxyGraph(space, min, max);
        built.build(scene.disks, Progress.NONE);
        ProxyScene.assertAgrees(built, space, scene.disks);
        scene.update(List.copyOf(scene.disks), List.of());
    }

    /** One crowded cell of large disks, whose common rim moves back and forth over a few crowded small cells. */
    @Test
    void agreesWithBruteForceWhileARimMoves() {
        Random random = new Random(1);
        ProxyScene scene = new ProxyScene(PLANE, 1, 64);
        List<Disk> large = new ArrayList<>();
        List<Disk> small = new ArrayList<>();
        for (int step = 0; step < 4000; step++) {
            boolean isLarge = random.nextBoolean();
            List<Disk> kind = isLarge ? large : small;
            if (kind.size() > random.nextInt(!isLarge || step / 500 % 2 == 0 ? 60 : 4)) {
                scene.remove(isLarge && random.nextBoolean() ? removeLargest(large) : kind.remove(0));
            } else if (isLarge) {
                large.add(scene.add(40 + 10 * random.nextDouble(), random.nextDouble(), 8 * random.nextDouble()));
            } else {
                small.add(scene.add(1, 41 + 2.6 * random.nextInt(5) + random.nextDouble() / 2, random.nextDouble()));
            }
        }
    }

    /**
     * Covers of one garrison that are older than the cells below them, so that marks are created, moved and passed on.
     */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void agreesWithBruteForceWhileOldCoversTakeOver(int dimensions) {
        Random random = new Random(dimensions);
        ProxyScene scene = new ProxyScene(dimensions == 1 ? new Cubes(1) : PLANE, 1, 64);
        for (int round = 0; round < 12; round++) {
            List<Disk> covers = new ArrayList<>();
            for (int i = 0; i < 8; i++) {
                covers.add(scene.add(
                        32 + 31 * random.nextDouble(),
                        random.doubles(dimensions, 0, 8).toArray()));
            }
            List<Disk> small = new ArrayList<>();
            while (!covers.isEmpty()) {
                for (int i = 0; i < 6; i++) {
                    double[] center = random.doubles(dimensions, 0, 60).toArray();
                    small.add(scene.add(random.nextInt(5) == 0 ? 4 : 1, center));
                }
                scene.remove(small.remove(random.nextInt(small.size())));
                scene.remove(covers.remove(random.nextInt(covers.size())));
            }
            scene.update(small, List.of());
        }
    }

    @Test
    void aCoverJoinsWhatIsUnderItUntilItGoes() {
        ProxyScene scene = new ProxyScene(PLANE, 1, 64);
        scene.add(1, 10, 10);
        scene.add(1, 12, 10);
        Disk cover = scene.add(64, 0, 0);
        Disk late = scene.add(1, -20, 5);
        scene.add(1, 0, 0);
        scene.add(1, 70, 0);
        scene.assertCount(2);
        assertThat(scene.graph.sizeOf(late.slot())).isEqualTo(5);
        scene.remove(cover);
        scene.assertCount(4);
    }

    @Test
    void nestedCoversGoInEveryOrder() {
        for (int order = 0; order < 24; order++) {
            ProxyScene scene = new ProxyScene(PLANE, 1, 4096);
            List<Disk> covers = new ArrayList<>();
            for (double radius : new double[] {64, 4096, 8, 512}) {
                covers.add(scene.add(radius, 0, 0));
                scene.add(1, radius / 2, 0);
                scene.add(1, 0, -radius / 2);
            }
            scene.assertCount(1);
            for (int digits = order; !covers.isEmpty(); digits /= covers.size() + 1) {
                scene.remove(covers.remove(digits % covers.size()));
            }
            scene.assertCount(8);
        }
    }

    @Test
    void aDiskThatPokesOutOfItsCoverConnectsIt() {
        ProxyScene scene = new ProxyScene(PLANE, 1, 64);
        scene.add(1.9, 63, 0);
        Disk outside = scene.add(1, 65.8, 0);
        Disk cover = scene.add(64, 0, 0);
        assertThat(scene.graph.componentOf(outside.slot())).isEqualTo(scene.graph.componentOf(cover.slot()));
    }

    @Test
    void aDiskThatWaitedUnderOneCoverIsFoundByTheNext() {
        ProxyScene scene = new ProxyScene(PLANE, 1, 64);
        Disk deep = scene.add(60, 0, 0);
        Disk shallow = scene.add(40, 0.5, 0);
        scene.add(1, 41, 0);
        scene.remove(deep);
        scene.assertCount(1);
        scene.remove(shallow);
        scene.add(39, 0.5, 0);
        scene.assertCount(2);
    }

    @Test
    void touchingCountsAndOneStepMoreDoesNot() {
        ProxyScene scene = new ProxyScene(PLANE, 1, 1024);
        scene.add(1024, 0, 0);
        scene.add(1, 615, 820);
        scene.add(1, -1025, 0);
        scene.assertCount(1);
        scene.add(1, 0, Math.nextUp(1025.0));
        scene.assertCount(2);
    }

    /** A small disk touches its cover from inside, just where a huge one touches both, give or take rounding. */
    @Test
    void roundingDecidesAsItDoesForAllPairs() {
        Random random = new Random(1);
        int apart = 0;
        for (int trial = 0; trial < 200; trial++) {
            double min = 1 + random.nextDouble();
            ProxyScene scene = new ProxyScene(new Cubes(1), min, 0x1p30);
            double center = 20 + 20 * random.nextDouble();
            double huge = 0x1p30 - 100 - 10 * random.nextDouble();
            scene.add(Math.nextDown(2 * min), 0);
            scene.add(center + 2 * min, center);
            scene.add(huge, -huge - 2 * min - 0x1p-23 * random.nextInt(2));
            apart += scene.graph.count() - 1;
        }
        assertThat(apart).isBetween(20, 180);
    }

    @Test
    void aCrowdOfCoversHoldsUntilTheLastThatReaches() {
        ProxyScene scene = new ProxyScene(PLANE, 1, 64);
        List<Disk> covers = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            covers.add(scene.add(63 - 0.75 * i, 0.1 * i, 1));
        }
        for (int x = -66; x <= 66; x += 3) {
            scene.add(1, x, 0);
        }
        covers.forEach(scene::remove);
        scene.assertCount(45);
    }

    @Test
    void centresMaySpreadOverAllScales() {
        ProxyScene scene = new ProxyScene(new Cubes(1), 1e-150, 1e-148);
        List<Disk> disks = new ArrayList<>();
        for (double x = 1e150; x > 1e-152; x /= 2) {
            disks.add(scene.make(1e-150, x));
        }
        scene.update(List.of(), disks);
        scene.remove(scene.add(1e-148, 0));
    }

    @Test
    void reportsProgressAndStopsWhenCancelled() {
        List<Disk> disks = new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, 300, 1, 8), 1, 1000).disks();
        long[] open = {0};
        Progress counting = new Progress() {
            @Override
            public void begin(String step, long total) {
                open[0] += total;
            }

            @Override
            public void advance(long done) {
                if (open[0] < 0) {
                    throw new CancellationException();
                }
                open[0] -= done;
            }
        };
        new ProxyGraph(PLANE, 1, 8).build(disks, counting);
        assertThat(open[0]).isZero();
        open[0] = -10_000;
        assertThatThrownBy(() -> new ProxyGraph(PLANE, 1, 8).build(disks, counting))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void startsFromNothingAndRefusesMisuse() {
        ProxyScene scene = new ProxyScene(PLANE, 1, 8);
        scene.graph.build(List.of(), Progress.NONE);
        Disk disk = scene.add(1, 0, 0);
        assertThat(ProxyGraph.estimate(PLANE, 1, 8, List.of()).edges()).isZero();
        assertThatThrownBy(() -> scene.graph.componentOf(9)).hasMessage("slot 9 holds no disk");
        assertThatThrownBy(() -> scene.graph.build(List.of(), Progress.NONE)).hasMessageContaining("already");
        assertThatThrownBy(() -> scene.graph.update(List.of(), List.of(disk))).hasMessage("slot 0 is not free");
        assertThatThrownBy(() -> new ProxyGraph(new Earth(), 1, 2))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Cartesian");
    }

    private static Disk removeLargest(List<Disk> disks) {
        return disks.remove(disks.indexOf(Collections.max(disks)));
    }

    /** The narrowest field in which no component has more than half of the disks. */
    private static Field criticalField(Space space, Layout layout) {
        for (double side = 32; ; side *= 1.15) {
            Field field = new Field(space, layout, 0, side, 1, 16);
            List<Disk> disks = new RandomDisks(field, 1, DISKS).disks();
            ProxyGraph graph = new ProxyGraph(space, 1, 16);
            graph.build(disks, Progress.NONE);
            if (disks.stream().allMatch(disk -> graph.sizeOf(disk.slot()) <= DISKS / 2)) {
                return field;
            }
        }
    }
}
