package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.diskspanner.geometry.Direction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Route;
import org.diskspanner.query.Route.By;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.query.SearchOptions;
import org.diskspanner.query.Searches.Clustered;
import org.diskspanner.query.Searches.Critical;
import org.diskspanner.query.Searches.Reached;
import org.diskspanner.query.Searches.TreeEdge;
import org.jspecify.annotations.Nullable;

/**
 * Asks every search with random options, alone and combined, and compares the answers with {@link TrueSearches}. Each
 * limit is the exact gap or length of some pair, so that it is hit.
 */
public final class OptionChecks {
    /** The relays, wherever the options have any. */
    public static final Predicate<Disk> RELAYS = disk -> disk.id() % 4 != 1;

    /** The searches under test, in memory or through Cypher. */
    public interface Answers {
        Optional<Route> route(RouteEnd source, RouteEnd target, By by, SearchOptions options);

        List<Reached> reachByHops(RouteEnd source, long hops, SearchOptions options);

        List<Reached> reachByDistance(RouteEnd source, double maxDistance, SearchOptions options);

        /** Within components if there are no sources. */
        List<Critical> critical(@Nullable List<Disk> sources, SearchOptions options);

        List<Clustered> clusters(int minPoints, SearchOptions options);

        List<TreeEdge> spanningTree(SearchOptions options);

        long nodeId(Disk disk);
    }

    private final Space space;
    private final List<Disk> disks;
    private final Answers answers;
    private final Random random;

    /** The disks are those that the searches should see. */
    public OptionChecks(Space space, List<Disk> disks, Answers answers, Random random) {
        this.space = space;
        this.disks = disks;
        this.answers = answers;
        this.random = random;
    }

    /** Checks {@code route} and {@code reach}, without options and with random ones. */
    public void between(RouteEnd source, RouteEnd target) {
        checkRoutesAndReach(source, target, SearchOptions.NONE);
        Direction direction = Direction.values()[random.nextBoolean() ? 0 : 1 + random.nextInt(2)];
        SearchOptions options = randomOptions(direction);
        checkRoutesAndReach(source, target, options);
        double hopCost = random.nextBoolean()
                ? Double.POSITIVE_INFINITY
                : random.nextDouble() * space.distance(any(), any()) / 8;
        checkRoute(source, target, By.DISTANCE, options.withHopCost(hopCost));
        checkRoute(
                source,
                target,
                By.GAP,
                random.nextInt(3) == 0 ? options : options.withMaxGap(Double.POSITIVE_INFINITY));
    }

    private void checkRoute(RouteEnd source, RouteEnd target, By by, SearchOptions options) {
        truth(options).assertRoute(source, target, by, answers.route(source, target, by, options));
    }

    private void checkRoutesAndReach(RouteEnd source, RouteEnd target, SearchOptions options) {
        TrueSearches truth = truth(options);
        for (By by : List.of(By.HOPS, By.DISTANCE)) {
            truth.assertRoute(source, target, by, answers.route(source, target, by, options));
        }
        long hops = random.nextInt(3) == 0 ? Long.MAX_VALUE : random.nextInt(5);
        truth.assertReachByHops(source, hops, answers.reachByHops(source, hops, options));
        List<Reached> all = answers.reachByDistance(target, Double.POSITIVE_INFINITY, options);
        truth.assertReachByDistance(target, all);
        if (!all.isEmpty()) {
            double limit = all.get(random.nextInt(all.size())).distance();
            assertThat(answers.reachByDistance(target, limit, options))
                    .isEqualTo(
                            all.stream().filter(row -> row.distance() <= limit).toList());
        }
    }

    /** Checks {@code critical}, {@code clusters} and {@code spanningTree} with random options. */
    public void ofWholeLayer() {
        SearchOptions options = randomOptions(Direction.UNDIRECTED);
        TrueSearches truth = truth(options);
        truth.assertCritical(answers.critical(null, options.withRelays(SearchOptions.NONE.relays())));
        List<Disk> sources =
                Stream.generate(this::any).limit(1 + random.nextInt(4)).toList();
        truth.assertCritical(sources, answers.critical(sources, options));
        for (int minPoints : new int[] {1, 2 + random.nextInt(4), 1 + random.nextInt(disks.size() + 1)}) {
            truth.assertClusters(minPoints, answers::nodeId, answers.clusters(minPoints, options));
        }
        SearchOptions forTree = SearchOptions.NONE
                .withAvoided(options.avoided())
                .withMaxGap(random.nextBoolean() ? Double.POSITIVE_INFINITY : options.maxGap());
        truth(forTree).assertSpanningTree(answers.spanningTree(forTree));
    }

    private TrueSearches truth(SearchOptions options) {
        return new TrueSearches(space, disks, options);
    }

    private Disk any() {
        return disks.get(random.nextInt(disks.size()));
    }

    private SearchOptions randomOptions(Direction direction) {
        SearchOptions options = SearchOptions.NONE.withDirection(direction);
        if (random.nextBoolean()) {
            options = options.withRelays(RELAYS);
        }
        if (random.nextBoolean()) {
            int remainder = random.nextInt(11);
            options = options.withAvoided(disk -> disk.id() % 11 == remainder);
        }
        if (random.nextInt(3) == 0) {
            options = options.withMaxStep(ofNearPair(space::distance));
        }
        return switch (random.nextInt(6)) {
            case 0 -> options;
            case 1 -> options.withMaxGap(Double.POSITIVE_INFINITY);
            default -> options.withMaxGap(ofNearPair((a, b) -> TrueSearches.gap(space, direction, a, b)));
        };
    }

    /** A measure from a random disk to one of those for which it is least. */
    private double ofNearPair(ToDoubleBiFunction<Disk, Disk> measure) {
        Disk from = any();
        double[] values = disks.stream()
                .mapToDouble(to -> measure.applyAsDouble(from, to))
                .sorted()
                .toArray();
        return values[random.nextInt(Math.min(values.length, 14))];
    }
}
