package org.diskspanner.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Route.By;
import org.diskspanner.testing.RealisticLayouts;
import org.diskspanner.testing.TrueSearches;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Routes where the straight line is a poor guide, and very many paths are nearly or exactly as short as the best. */
@Tag("cpu-bound")
class CrowdedRoutesTest {
    private static final Space EARTH = new Earth();

    enum DenseLayout {
        ROAD(new Earth(), 500, 210, random -> onRoad(random.nextDouble(), random)),
        DEPOT(new Earth(), 500, 130, random -> onRoad(random.nextBoolean() ? 0.4 : random.nextDouble(), random)),
        COAST(new Earth(), 6e5, 170, random -> new double[] {160 * random.nextDouble(), 55 + random.nextDouble()}),
        SATELLITES(new Balls(3), 1500, 330, DenseLayout::onShell),
        INTERVALS(new Cubes(1), 1, 5, random -> new double[] {30 * random.nextDouble()});

        private final Space space;
        private final double radius;

        /** The most steps that a route from end to end may take for each of 20,000 disks. */
        private final int mostSteps;

        private final Function<Random, double[]> center;

        DenseLayout(Space space, double radius, int mostSteps, Function<Random, double[]> center) {
            this.space = space;
            this.radius = radius;
            this.mostSteps = mostSteps;
            this.center = center;
        }

        List<Disk> disks(int count) {
            Random random = new Random(1);
            return IntStream.range(0, count)
                    .mapToObj(id -> space.disk(id, id, center.apply(random), radius))
                    .toList();
        }

        /** A point on a winding road of about 20 km, with 3 m of jitter. */
        private static double[] onRoad(double along, Random random) {
            double east = 17_000 * along + 3 * random.nextGaussian();
            double north = 1200 * Math.sin(12 * along) + 3 * random.nextGaussian();
            return new double[] {11 + east / 74_500, 48 + north / 111_320};
        }

        private static double[] onShell(Random random) {
            double z = 2 * random.nextDouble() - 1;
            double angle = 2 * Math.PI * random.nextDouble();
            double ring = 6921 * Math.sqrt(1 - z * z);
            return new double[] {ring * Math.cos(angle), ring * Math.sin(angle), 6921 * z};
        }
    }

    private static RouteEnd end(List<Disk> disks, int side) {
        return RouteEnd.of(disks.stream()
                .max((a, b) -> side * Double.compare(a.center(0), b.center(0)))
                .orElseThrow());
    }

    @ParameterizedTest
    @EnumSource
    void aRouteIsTheShortest(DenseLayout layout) {
        List<Disk> disks = layout.disks(Integer.getInteger("disks", 600));
        Searches searches = new Searches(new KdTree(layout.space, disks).snapshot(), disk -> true, Progress.NONE);
        SearchOptions some =
                SearchOptions.NONE.withRelays(disk -> disk.id() % 4 != 0).withMaxStep(1.5 * layout.radius);
        for (SearchOptions options :
                List.of(SearchOptions.NONE, some, SearchOptions.NONE.withHopCost(layout.radius / 10))) {
            RouteEnd source = options == some ? RouteEnd.of(disks.get(0)) : end(disks, -1);
            RouteEnd target = end(disks, 1);
            assertRoutes(new TrueSearches(layout.space, disks, options), searches, source, target, options);
        }
    }

    private static void assertRoutes(
            TrueSearches truth, Searches searches, RouteEnd source, RouteEnd target, SearchOptions options) {
        for (By by : By.values()) {
            truth.assertRoute(source, target, by, searches.route(source, target, by, options));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRouteFromEndToEndTriesFewOfThePairs(DenseLayout layout) {
        List<Disk> disks = layout.disks(20_000);
        RouteEnd source = end(disks, -1);
        RouteEnd target = end(disks, 1);
        long steps = SearchesTest.steps(
                layout.space,
                disks,
                searches -> searches.route(source, target, By.DISTANCE).orElseThrow());
        assertThat(steps / disks.size()).isLessThan(layout.mostSteps);
    }

    /** Like cell towers: they crowd in ten cities, most have the least radius, and a few reach the next city. */
    private static List<Disk> towers(int count) {
        Random random = new Random(1);
        double side = Math.sqrt(count) / 150;
        double[] cities = random.doubles(20, 0, side).toArray();
        List<Disk> disks = new ArrayList<>();
        for (int id = 0; id < count; id++) {
            int city = 2 * random.nextInt(10);
            double spread = side / (id % 4 == 0 ? 8 : 40);
            double[] center = {
                cities[city] + spread * random.nextGaussian(), cities[city + 1] + spread * random.nextGaussian()
            };
            double radius = Math.max(1000, 700 / Math.sqrt(1 - random.nextDouble()));
            disks.add(EARTH.disk(id, id, center, radius));
        }
        return disks;
    }

    /** The mean steps of a route between two random disks. */
    private static long meanSteps(Space space, List<Disk> disks, int routes) {
        long steps = SearchesTest.steps(space, disks, searches -> {
            for (int i = 0; i < routes; i++) {
                searches.route(RouteEnd.of(disks.get(4 * i + 1)), RouteEnd.of(disks.get(4 * i + 2)), By.DISTANCE)
                        .orElseThrow();
            }
        });
        return steps / routes;
    }

    @Test
    void routesAmongVeryUnequalDisksAreTheShortest() {
        List<Disk> disks = towers(600);
        Searches searches = new Searches(new KdTree(EARTH, disks).snapshot(), disk -> true, Progress.NONE);
        SearchOptions fewRelays = SearchOptions.NONE.withRelays(disk -> disk.id() % 3 != 0);
        for (int i = 0; i < 12; i++) {
            RouteEnd source = RouteEnd.of(disks.get(i));
            RouteEnd target =
                    i % 4 == 0 ? RouteEnd.at(EARTH, disks.get(100 + i).center()) : RouteEnd.of(disks.get(100 + i));
            SearchOptions options = i % 3 == 0 ? SearchOptions.NONE : fewRelays;
            assertRoutes(new TrueSearches(EARTH, disks, options), searches, source, target, options);
        }
    }

    @Test
    void routesAmongVeryUnequalDisksAndInAStadiumTakeFewSteps() {
        assertThat(meanSteps(EARTH, towers(20_000), 20)).isLessThan(410_000);
        assertThat(meanSteps(new Balls(2), RealisticLayouts.STADIUM.disks(20_000), 20))
                .isLessThan(490_000);
    }
}
