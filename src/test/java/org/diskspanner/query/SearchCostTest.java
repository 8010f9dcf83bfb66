package org.diskspanner.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Route.By;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts the steps of the searches with options, as the layer grows. */
@Tag("cpu-bound")
class SearchCostTest {
    private static final Space PLANE = new Balls(2);
    private static final double UNLIMITED = Double.POSITIVE_INFINITY;
    private static final SearchOptions PLAIN = SearchOptions.NONE;
    private static final SearchOptions ANY_GAP = PLAIN.withMaxGap(UNLIMITED);
    private static final Predicate<Disk> SOME = disk -> disk.id() % 3 != 0;

    /** Gives the two coordinates and the radius of one of so many disks. */
    private interface Placement {
        double[] of(Random random, int index, int count);
    }

    enum Terrain {
        /** Of degree 25. */
        EVEN(PLANE, (random, i, count) -> inSquare(random, Math.sqrt(count * Math.PI * 4 / 25), 1)),
        CROWD(PLANE, (random, i, count) -> inSquare(random, 10, 1)),
        UNEQUAL_CROWD(new Balls(2, Meet.MUTUAL), (random, i, count) -> inSquare(random, 10, 0.5 + random.nextDouble())),
        /** Four stacks in a chain, and one far from them. */
        STACKS(new Earth(), (random, i, count) -> new double[] {0.01 * (i % 5), i % 5 == 4 ? 1 : 0, 600}),
        UNEQUAL_STACKS(new Earth(), (random, i, count) -> new double[] {0.01 * (i % 5), 0, 1000 * random.nextDouble()}),
        /** So far apart that a chord is much shorter than its arc. */
        TWO_CITIES(new Earth(), (random, i, count) ->
                new double[] {100 * (i % 2) + random.nextDouble() / 10, random.nextDouble() / 10, 500}),
        SQUARES_ON_A_LATTICE(new Cubes(2), (random, i, count) ->
                new double[] {i % (int) Math.sqrt(count), Math.floor(i / Math.floor(Math.sqrt(count))), 1});

        private final Space space;
        private final Placement placement;

        Terrain(Space space, Placement placement) {
            this.space = space;
            this.placement = placement;
        }

        private static double[] inSquare(Random random, double side, double radius) {
            return new double[] {side * random.nextDouble(), side * random.nextDouble(), radius};
        }

        DiskSnapshot snapshot(int count) {
            Random random = new Random(1);
            Disk[] disks = new Disk[count];
            Arrays.setAll(disks, i -> {
                double[] values = placement.of(random, i, count);
                return space.disk(i, i, Arrays.copyOf(values, 2), values[2]);
            });
            return KdTree.numbering(space, disks).snapshot();
        }
    }

    private static long steps(DiskSnapshot snapshot, Consumer<Searches> query) {
        Searches searches = new Searches(snapshot, disk -> true, Progress.NONE);
        query.accept(searches);
        return searches.steps();
    }

    /** The searches whose cost must be about linear, each given the disks in the order of the tree. */
    private static Map<String, BiConsumer<Searches, List<Disk>>> linearSearches() {
        return Map.of(
                "clusters", (searches, disks) -> searches.clusters(1, PLAIN),
                "clusters of 5", (searches, disks) -> searches.clusters(5, PLAIN.withRelays(SOME)),
                "clusters of 50", (searches, disks) -> searches.clusters(50, PLAIN),
                "clusters at any gap",
                        (searches, disks) -> searches.clusters(disks.size() / 2, ANY_GAP.withRelays(SOME)),
                "spanning tree", (searches, disks) -> searches.spanningTree(ANY_GAP),
                "critical", (searches, disks) -> searches.critical(disks.subList(0, 3), PLAIN.withRelays(SOME)),
                "critical at any gap",
                        (searches, disks) -> searches.critical(disks.subList(0, 3), ANY_GAP.withRelays(SOME)),
                "reach by distance at any gap",
                        (searches, disks) -> searches.reachByDistance(RouteEnd.of(disks.get(0)), UNLIMITED, ANY_GAP));
    }

    @ParameterizedTest
    @EnumSource
    void tenTimesTheDisksCostAtMostFifteenTimesAsMuch(Terrain terrain) {
        DiskSnapshot small = terrain.snapshot(3_000);
        DiskSnapshot large = terrain.snapshot(30_000);
        linearSearches()
                .forEach((name, search) -> assertThat(steps(large, searches -> search.accept(searches, large.disks())))
                        .as(name)
                        .isLessThan(15 * steps(small, searches -> search.accept(searches, small.disks())))
                        .isLessThan(160L * large.size()));
    }

    /** In a crowd the degree grows too, and the steps for each disk may grow with its square root. */
    @ParameterizedTest
    @EnumSource
    void searchesByDistanceTryFewOfThePairs(Terrain terrain) {
        DiskSnapshot snapshot = terrain.snapshot(20_000);
        List<Disk> disks = snapshot.disks();
        RouteEnd first = RouteEnd.of(disks.get(0));
        RouteEnd last = RouteEnd.of(disks.get(disks.size() - 1));
        Stream.<Consumer<Searches>>of(
                        searches -> searches.reachByDistance(first, UNLIMITED, PLAIN),
                        searches -> searches.route(first, last, By.DISTANCE, PLAIN.withHopCost(UNLIMITED)),
                        searches -> searches.route(first, last, By.GAP, ANY_GAP).orElseThrow())
                .forEach(search -> assertThat(steps(snapshot, search)).isLessThan(500L * disks.size()));
    }

    @Test
    void questionsAboutWhatIsNearCostTheSameInALargerLayer() {
        DiskSnapshot large = Terrain.EVEN.snapshot(100_000);
        Predicate<Disk> inCorner = disk -> disk.center(0) < 50 && disk.center(1) < 50;
        DiskSnapshot corner = DiskSnapshot.of(PLANE, large.select(box -> true, inCorner));
        List<Disk> middle =
                corner.select(box -> true, disk -> Math.hypot(disk.center(0) - 25, disk.center(1) - 25) < 3).stream()
                        .sorted()
                        .toList();
        Stream.<BiConsumer<Searches, Integer>>of(
                        (searches, i) -> assertThat(searches.reachByDistance(RouteEnd.of(middle.get(i)), 4, PLAIN))
                                .isNotEmpty(),
                        (searches, i) -> assertThat(searches.reachByDistance(RouteEnd.of(middle.get(i)), 4, ANY_GAP))
                                .isNotEmpty(),
                        (searches, i) -> searches.route(
                                        RouteEnd.of(middle.get(i)), RouteEnd.of(middle.get(i + 1)), By.GAP, ANY_GAP)
                                .orElseThrow())
                .forEach(question -> {
                    Consumer<Searches> all =
                            searches -> IntStream.range(0, 30).forEach(i -> question.accept(searches, i));
                    assertThat(steps(large, all)).isLessThan(steps(corner, all) * 3 / 2);
                });
    }

    /** The search from the other end alone would visit the whole layer before it took the one long hop. */
    @Test
    void aRouteByGapToALoneDiskNearbyDoesNotSearchTheLayer() {
        List<Disk> disks = new ArrayList<>(Terrain.EVEN.snapshot(50_000).disks());
        RouteEnd inField = RouteEnd.of(disks.get(0));
        RouteEnd lone = RouteEnd.of(PLANE.disk(disks.size(), disks.size(), new double[] {-5, 0}, 1));
        disks.add(lone.point());
        assertThat(steps(DiskSnapshot.of(PLANE, disks), searches -> {
                    searches.route(inField, lone, By.GAP, ANY_GAP).orElseThrow();
                    searches.route(lone, inField, By.GAP, ANY_GAP).orElseThrow();
                }))
                .isLessThan(disks.size());
    }

    /** By their chords, nearly all pairs between the two cities would seem to be in range. */
    @Test
    void aRangeJustShortOfADistantCityTriesFewOfThePairs() {
        DiskSnapshot snapshot = Terrain.TWO_CITIES.snapshot(20_000);
        double bridge = new Searches(snapshot, disk -> true, Progress.NONE)
                .spanningTree(ANY_GAP)
                .mapToDouble(Searches.TreeEdge::gap)
                .max()
                .orElseThrow();
        assertThat(steps(
                        snapshot,
                        searches -> assertThat(searches.clusters(1, PLAIN.withMaxGap(Math.nextDown(bridge)))
                                        .map(Searches.Clustered::cluster)
                                        .distinct())
                                .hasSize(2)))
                .isLessThan(100L * snapshot.size());
    }
}
