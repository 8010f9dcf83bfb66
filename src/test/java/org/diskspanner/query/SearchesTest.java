package org.diskspanner.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Route.By;
import org.diskspanner.query.Searches.Critical;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.OptionChecks;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.testing.TrueSearches;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("cpu-bound")
class SearchesTest {
    private static final Space PLANE = new Balls(2);

    static List<Field> fields() {
        List<Field> fields = new ArrayList<>();
        for (Meet meet : Meet.values()) {
            double shrink = meet == Meet.MUTUAL ? 0.4 : 1;
            for (Layout layout : Layout.values()) {
                double scale = shrink * (layout == Layout.LINE ? 5 : 1);
                double least = meet == Meet.MUTUAL && layout != Layout.COINCIDENT ? 1 : 0;
                fields.add(new Field(new Balls(2, meet), layout, 0, 30 * scale, least, 4));
                fields.add(new Field(new Balls(3, meet), layout, 5, 16 * scale, least, 4));
                fields.add(new Field(new Cubes(1 + layout.ordinal(), meet), layout, 0, 16 * scale, least, 4));
                fields.add(new Field(new Earth(meet), layout, 0, 30 * scale, least * 115_000, 450_000));
            }
            fields.add(new Field(new Earth(meet), Layout.UNIFORM, 85, 20, 0, 200_000));
            fields.add(new Field(new Earth(meet), Layout.UNIFORM, 0, 170, 0, 3_000_000));
            fields.add(new Field(new Balls(2, meet), Layout.LATTICE, 0, 14 * shrink, 0, 4).inTimes(12, 2));
            fields.add(new Field(new Earth(meet), Layout.COINCIDENT, 0, 10 * shrink, 0, 450_000)
                    .inTimes(6, 1)
                    .inPartitions(2));
            Stream.of(
                            new Field(new Balls(2, meet), Layout.LATTICE, 0, 14 * shrink, 0, 4),
                            new Field(new Balls(3, meet), Layout.COINCIDENT, 0, 10 * shrink, 0, 4),
                            new Field(new Cubes(2, meet), Layout.UNIFORM, 0, 14 * shrink, 0, 4),
                            new Field(new Earth(meet), Layout.UNIFORM, 0, 14 * shrink, 0, 450_000))
                    .forEach(field -> fields.add(field.inPartitions(meet == Meet.MUTUAL ? 2 : 5)));
        }
        return fields;
    }

    /** Scales at which squares lose digits, vanish in part or wholly, or nearly overflow. */
    static List<Field> extremeScales() {
        List<Field> fields = new ArrayList<>();
        for (double unit : new double[] {1e-151, 1e-158, 1e-162, 1e-170, 1e-320, 1e148}) {
            fields.add(new Field(new Balls(2), Layout.UNIFORM, 0, 30 * unit, 0, 4 * unit));
            fields.add(new Field(new Balls(3, Meet.MUTUAL), Layout.UNIFORM, 0, 6 * unit, unit, 4 * unit));
            fields.add(new Field(new Cubes(2), Layout.UNIFORM, 0, 24 * unit, 0, 4 * unit));
            fields.add(new Field(new Cubes(5, Meet.MUTUAL), Layout.UNIFORM, 0, 5 * unit, unit, 4 * unit));
        }
        return fields;
    }

    private static Disk disk(long id, double x, double y, double radius) {
        return PLANE.disk(id, 0, new double[] {x, y}, radius);
    }

    private static List<Disk> row(int size) {
        return IntStream.range(0, size).mapToObj(i -> disk(i, 3.0 * i, 0, 2)).toList();
    }

    private static List<Disk> square(int size, double side) {
        return new RandomDisks(new Field(PLANE, Layout.UNIFORM, 0, side, 1, 1), 1, size).disks();
    }

    private static Searches over(List<Disk> disks) {
        return new Searches(new KdTree(PLANE, disks).snapshot(), disk -> true, Progress.NONE);
    }

    /** The steps that some queries take on the tree of a layer. */
    static long steps(Space space, List<Disk> disks, Consumer<Searches> queries) {
        Searches searches = new Searches(
                KdTree.numbering(space, disks.toArray(Disk[]::new)).snapshot(), disk -> true, Progress.NONE);
        queries.accept(searches);
        return searches.steps();
    }

    private static long steps(List<Disk> disks, Consumer<Searches> queries) {
        return steps(PLANE, disks, queries);
    }

    @ParameterizedTest
    @MethodSource({"fields", "extremeScales"})
    void everySearchAgreesWithTheExplicitGraph(Field field) {
        long seed = Long.getLong("seed", 1);
        List<Disk> disks = new RandomDisks(field, seed, Integer.getInteger("disks", 110)).disks();
        DiskSnapshot snapshot =
                KdTree.numbering(field.space(), disks.toArray(Disk[]::new)).snapshot();
        new SearchChecks(snapshot, disks, disk -> true).run(new Random(seed), 6);
        new SearchChecks(snapshot, disks, disk -> disk.id() % 3 != 0).run(new Random(seed), 6);
    }

    @Test
    void aDenseFieldAgreesToo() {
        List<Disk> disks = square(600, 11);
        new SearchChecks(new KdTree(PLANE, disks).snapshot(), disks, disk -> disk.id() % 9 != 0).run(new Random(1), 6);
    }

    /** Two rows of relays leave the source, and each disk between them that is no relay is heard from both. */
    @Test
    void disksBetweenTwoLongArmsDependOnlyOnTheirFork() {
        List<Disk> disks = new ArrayList<>(List.of(disk(0, -4, 0, 1), disk(4, -2, 0, 1.9)));
        for (int i = 0; i < 40; i++) {
            disks.addAll(List.of(
                    disk(8 + 4 * i, 2 * i, 2, 1),
                    disk(10 + 4 * i, 2 * i, -2, 1),
                    disk(9 + 4 * i, 2 * i, 0, i % 5 == 0 ? 0.5 : 1)));
        }
        SearchOptions options = SearchOptions.NONE.withRelays(OptionChecks.RELAYS);
        List<Critical> critical = over(disks).critical(disks.subList(0, 1), options);
        new TrueSearches(PLANE, disks, options).assertCritical(disks.subList(0, 1), critical);
        assertThat(critical).hasSizeGreaterThan(70);
    }

    @Test
    void antipodesAtWhichTheHaversineFormulaFailsAreHalfTheEquatorApart() {
        Space earth = new Earth();
        List<Disk> pair = IntStream.range(1, 9000)
                .mapToObj(i -> List.of(
                        earth.disk(0, 0, new double[] {0, i / 100.0}, 1),
                        earth.disk(1, 1, new double[] {180, -i / 100.0}, 1)))
                .filter(disks -> Double.isNaN(earth.distance(disks.get(0), disks.get(1))))
                .findFirst()
                .orElseThrow();
        Searches searches = new Searches(DiskSnapshot.of(earth, pair), disk -> true, Progress.NONE);
        SearchOptions anyGap = SearchOptions.NONE.withMaxGap(Double.POSITIVE_INFINITY);
        assertThat(searches.spanningTree(anyGap))
                .map(Searches.TreeEdge::gap)
                .containsExactly(Math.PI * Earth.RADIUS - 2);
        for (By by : By.values()) {
            assertThat(searches.route(RouteEnd.of(pair.get(0)), RouteEnd.of(pair.get(1)), by, anyGap))
                    .contains(new Route(pair, Math.PI * Earth.RADIUS));
        }
    }

    @Test
    void aHopWhoseLengthUnderflowsIsWithinAnyMaxStep() {
        for (Space space : List.of(new Cubes(2), PLANE)) {
            Disk a = space.disk(0, 0, new double[] {0, 0}, 1);
            Disk b = space.disk(1, 1, new double[] {1e-170, 0}, 1);
            Searches searches = new Searches(DiskSnapshot.of(space, List.of(a, b)), disk -> true, Progress.NONE);
            SearchOptions tinyStep = SearchOptions.NONE.withMaxStep(1e-171);
            for (By by : By.values()) {
                assertThat(searches.route(RouteEnd.of(a), RouteEnd.of(b), by, tinyStep))
                        .contains(new Route(List.of(a, b), 0));
            }
            assertThat(searches.reach(RouteEnd.of(a), 1, tinyStep))
                    .containsExactly(new Searches.Reached(b, 1, a, 0, a));
        }
    }

    @Test
    void aLocationCostsLittleMoreAmongTenTimesThePartitions() {
        long[] steps = new long[2];
        for (int i = 0; i < 2; i++) {
            int partitions = i == 0 ? 500 : 5000;
            List<Disk> disks = new ArrayList<>();
            for (Disk first : square(partitions, 30 * Math.sqrt(partitions))) {
                for (int member = 0; member < 5; member++) {
                    disks.add(disk(disks.size(), first.center(0) + member, first.center(1), 1)
                            .inPartition(Partition.of(first.id())));
                }
            }
            steps[i] = steps(
                    disks,
                    searches -> disks.subList(0, 200).forEach(disk -> {
                        assertThat(searches.at(disk.center(), 0)).isNotEmpty();
                        RouteEnd location = RouteEnd.at(PLANE, disk.center());
                        assertThat(searches.route(location, location, By.DISTANCE))
                                .isPresent();
                    }));
        }
        assertThat(steps[1]).isLessThan(steps[0] * 3 / 2);
    }

    @Test
    void twoLocationsInOneDiskAreJoinedThroughItsCentre() {
        RouteEnd west = RouteEnd.at(PLANE, new double[] {-2, 0});
        RouteEnd north = RouteEnd.at(PLANE, new double[] {0, 1});
        for (By by : By.values()) {
            assertThat(over(row(3)).route(west, north, by)).contains(new Route(row(1), 3));
        }
    }

    @Test
    void theSameDisksGiveTheSameRoutes() {
        List<Disk> disks =
                new ArrayList<>(new RandomDisks(new Field(PLANE, Layout.LATTICE, 0, 20, 1, 1), 3, 900).disks());
        RouteEnd source = RouteEnd.at(PLANE, new double[] {-8, -7});
        RouteEnd target = RouteEnd.at(PLANE, new double[] {8, 5});
        Searches built = over(disks);
        Collections.shuffle(disks, new Random(1));
        KdTree grown = new KdTree(PLANE, List.of());
        disks.forEach(grown::insert);
        for (By by : By.values()) {
            assertThat(new Searches(grown.snapshot(), disk -> true, Progress.NONE).route(source, target, by))
                    .isPresent()
                    .isEqualTo(built.route(source, target, by));
        }
    }

    @Test
    void aRouteTestsOnlyItsOwnDisksIfTheyAreVisible() {
        List<Disk> disks = square(2000, 15);
        for (By by : By.values()) {
            List<Disk> tested = new ArrayList<>();
            Route route = new Searches(new KdTree(PLANE, disks).snapshot(), tested::add, Progress.NONE)
                    .route(RouteEnd.of(disks.get(0)), RouteEnd.of(disks.get(1)), by)
                    .orElseThrow();
            assertThat(tested).containsExactlyInAnyOrderElementsOf(route.disks());
        }
    }

    @Test
    void aLongRowNeedsNoRecursionAndEverySearchCanBeCancelled() {
        List<Disk> row = row(50_001);
        DiskSnapshot snapshot = new KdTree(PLANE, row).snapshot();
        assertThat(new Searches(snapshot, disk -> true, Progress.NONE).critical())
                .hasSize(49_999)
                .startsWith(new Critical(row.get(25_000), 25_000));

        Searches cancelled = new Searches(snapshot, disk -> true, Progress.checking(() -> {
            throw new CancellationException();
        }));
        Disk first = row.get(0);
        RouteEnd last = RouteEnd.of(row.get(50_000));
        Stream.<Runnable>of(
                        () -> cancelled.at(new double[2], 1e9).toList(),
                        () -> cancelled.route(RouteEnd.of(first), last, By.HOPS),
                        () -> cancelled.route(RouteEnd.of(first), last, By.DISTANCE),
                        () -> cancelled.reach(RouteEnd.of(first), Long.MAX_VALUE, SearchOptions.NONE),
                        () -> cancelled.route(RouteEnd.of(first), last, By.GAP),
                        () -> cancelled.reachByDistance(RouteEnd.of(first), 1e9, SearchOptions.NONE),
                        () -> cancelled.critical(List.of(first), SearchOptions.NONE),
                        () -> cancelled.clusters(3, SearchOptions.NONE),
                        () -> cancelled.spanningTree(SearchOptions.NONE),
                        () -> cancelled.members(first),
                        cancelled::critical)
                .forEach(search -> assertThatThrownBy(search::run).isInstanceOf(CancellationException.class));
    }

    @Test
    void costDoesNotGrowWithDegree() {
        assertThat(steps(square(10_000, 6), Searches::critical))
                .isLessThan(steps(square(10_000, 60), Searches::critical));
    }

    @Test
    void aShortStepCostsNoMoreThanSmallDisks() {
        for (Space space : List.of(PLANE, new Cubes(2))) {
            List<Disk> large = new RandomDisks(new Field(space, Layout.UNIFORM, 0, 60, 9, 9), 1, 10_000).disks();
            SearchOptions shorter = SearchOptions.NONE.withMaxStep(2);
            List<Disk> small = square(10_000, 60);
            assertThat(steps(space, large, searches -> searches.reach(RouteEnd.of(large.get(0)), 99, shorter)))
                    .isLessThan(steps(
                                    small,
                                    searches -> searches.reach(RouteEnd.of(small.get(0)), 99, SearchOptions.NONE))
                            * 5
                            / 4);
        }
    }

    @Test
    void theNearestFewCostLittleFromNearAndFar() {
        Space earth = new Earth();
        List<Disk> disks = new RandomDisks(new Field(earth, Layout.UNIFORM, 0, 5, 0, 900), 1, 30_000).disks();
        for (double[] location : new double[][] {{179, 1}, {30, 40}}) {
            assertThat(steps(
                            earth,
                            disks,
                            searches -> assertThat(searches.at(location, Double.POSITIVE_INFINITY)
                                            .limit(3))
                                    .hasSize(3)))
                    .isLessThan(disks.size() / 2);
        }
    }

    @Test
    void otherPartitionsOnTheSameSpotCostOnlyALongerDescent() {
        Field field = new Field(PLANE, Layout.UNIFORM, 0, 10, 1, 1);
        List<Disk> all = new RandomDisks(field.inPartitions(1000), 1, 60_000).disks();
        List<Disk> one = all.stream().filter(all.get(0)::sharesScope).toList();
        RouteEnd place = RouteEnd.at(PLANE, new double[] {1, 1});
        for (By by : By.values()) {
            Consumer<Searches> queries = searches -> one.forEach(disk -> {
                assertThat(searches.at(new double[2], Double.POSITIVE_INFINITY, disk.partition()))
                        .hasSameSizeAs(one);
                assertThat(searches.at(new double[2], Double.POSITIVE_INFINITY, Partition.of("no disk has it")))
                        .isEmpty();
                searches.route(place, RouteEnd.of(disk), by);
                searches.route(RouteEnd.of(disk), place, by);
                searches.reach(RouteEnd.of(disk), Long.MAX_VALUE, SearchOptions.NONE);
            });
            // Each search first descends to the partition. One step for each other partition would be far more.
            assertThat(steps(all, queries)).isLessThan(steps(one, queries) * 3 / 2);
        }
        assertThat(steps(all, Searches::critical)).isLessThan(2 * steps(square(60_000, 316), Searches::critical));
    }

    @Test
    void aRouteThroughCoincidentDisksDoesNotTryTheirPairs() {
        List<Disk> coincident = IntStream.range(0, 6000)
                .mapToObj(i -> disk(i, 3.0 * (i % 3), 0, 2))
                .toList();
        for (By by : By.values()) {
            assertThat(steps(
                            coincident,
                            searches ->
                                    searches.route(RouteEnd.of(coincident.get(0)), RouteEnd.of(coincident.get(2)), by)))
                    .isLessThan(100L * coincident.size());
        }
    }

    @Test
    void badInputIsNamedAndAnEmptyLayerHasNoAnswers() {
        Searches searches = over(row(3));
        assertThatThrownBy(() -> searches.at(new double[3], 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("2 coordinates, not 3");
        assertThatThrownBy(() -> searches.at(new double[2], Double.NaN)).hasMessageContaining("within");

        RouteEnd origin = RouteEnd.at(PLANE, new double[2]);
        assertThat(over(List.of()).at(new double[3], 1)).isEmpty();
        assertThat(over(List.of()).route(origin, origin, By.DISTANCE)).isEmpty();
        assertThat(over(List.of()).critical()).isEmpty();
        assertThat(over(List.of()).route(origin, origin, By.GAP)).isEmpty();
        assertThat(over(List.of()).reach(origin, 1, SearchOptions.NONE)).isEmpty();
        assertThat(over(List.of()).reachByDistance(origin, 1, SearchOptions.NONE))
                .isEmpty();
        assertThat(over(List.of()).clusters(2, SearchOptions.NONE)).isEmpty();
        assertThat(over(List.of()).spanningTree(SearchOptions.NONE)).isEmpty();
    }
}
