package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diskspanner.config.SearchCall;
import org.diskspanner.config.SearchConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Gaps;
import org.diskspanner.layer.index.DiskView;
import org.diskspanner.layer.index.LayerView;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.query.SearchOptions;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * Answers {@code spanner.route}: finds a best route over all pairs of disks that meet.
 *
 * <p>A search between disconnected ends would visit a whole component, so this class also compares the components of
 * the ends. If the layer updates its components in every commit, it does so before the search. Otherwise the comparison
 * may itself cost a pass over the whole layer, so it is made only once the search has visited a fixed share of the
 * disks. Options that add hops can join components, and then there is no such comparison.
 */
public final class Routes {
    /** The most boxes and disks that are tested to find the components of the disks that contain a location. */
    private static final int MAX_LOOKUP_STEPS = 8192;

    /** A search may visit one in this many disks of the layer before the components of its ends are compared. */
    private static final int DISKS_PER_VISIT = 32;

    /** A route. Its gap is the largest of its hops, or null if it has none. */
    public record Best(
            List<Node> nodes,
            int hops,
            double distance,
            @Nullable Double gap) {}

    private record RouteQuery(DiskSnapshot snapshot, RouteEnd source, RouteEnd target) {}

    /**
     * Aborts a search whose ends are disconnected, by acting as its predicate of disks to avoid. It is false for a
     * number of visits, and then compares the components once. If they differ, it is true for every disk from then on.
     */
    private static final class DisconnectionCheck implements Predicate<Disk> {
        private final BooleanSupplier endsDisconnected;
        private long visitsLeft;
        private boolean disconnected;

        DisconnectionCheck(long visitsLeft, BooleanSupplier endsDisconnected) {
            this.visitsLeft = visitsLeft;
            this.endsDisconnected = endsDisconnected;
        }

        @Override
        public boolean test(Disk disk) {
            disconnected |= visitsLeft-- == 0 && endsDisconnected.getAsBoolean();
            return disconnected;
        }
    }

    private final Caller caller;
    private final CallerView layerView;

    public Routes(Caller caller, @Nullable String layer) {
        this.caller = caller;
        this.layerView = new CallerView(caller, layer);
    }

    /** Returns a best route, if there is any. Each end is a node, a list of nodes or a location. */
    public Optional<Best> best(Object source, Object target, @Nullable Object settings) {
        SearchConfig config = SearchConfig.of(SearchCall.ROUTE, settings);
        SearchOptions options = SearchArguments.options(caller.tx(), config);
        Route.By by = Route.By.valueOf(config.by().toUpperCase(Locale.ROOT));
        EndArgument from = EndArgument.of("source", source);
        EndArgument to = EndArgument.of("target", target);
        Node[] nodes = Stream.concat(from.nodes().stream(), to.nodes().stream()).toArray(Node[]::new);
        Supplier<Optional<RouteQuery>> located =
                () -> layerView.locate((view, disks) -> queryOf(view, disks, from, to), nodes);
        Supplier<Optional<RouteQuery>> connected = () -> layerView.read(
                (view, disks) -> queryOf(view, disks, from, to).filter(query -> !areDisconnected(view, query)), nodes);
        if (!options.staysWithinComponents(layerView.config().meet())) {
            return located.get().flatMap(query -> search(query, by, options));
        }
        return layerView.config().isDeferred()
                ? located.get()
                        .flatMap(query -> searchUnless(() -> connected.get().isEmpty(), query, by, options))
                : connected.get().flatMap(query -> search(query, by, options));
    }

    private Optional<Best> search(RouteQuery query, Route.By by, SearchOptions options) {
        Gaps gaps = new Gaps(query.snapshot().space(), options.direction());
        return layerView
                .search(query.snapshot(), searches -> searches.route(query.source(), query.target(), by, options))
                .map(route -> {
                    OptionalDouble gap = gaps.largestAlong(route.disks());
                    return new Best(
                            route.disks().stream()
                                    .map(disk -> caller.tx().node(disk.id()))
                                    .toList(),
                            route.hops(),
                            route.distance(),
                            gap.isPresent() ? gap.getAsDouble() : null);
                });
    }

    /**
     * Searches, and gives up if the ends turn out to be disconnected. That test sees the latest commit, which may be
     * newer than the search's snapshot. "No route" is then the right answer for the newer commit.
     */
    private Optional<Best> searchUnless(
            BooleanSupplier endsDisconnected, RouteQuery query, Route.By by, SearchOptions given) {
        DisconnectionCheck check = new DisconnectionCheck(query.snapshot().size() / DISKS_PER_VISIT, endsDisconnected);
        return search(query, by, given.withAvoided(check.or(given.avoided()))).filter(route -> !check.disconnected);
    }

    /**
     * Resolves the two ends in a snapshot of the view, or returns nothing if one of them can have no disk.
     *
     * @param disks those of the source's nodes, and then those of the target's
     */
    private Optional<RouteQuery> queryOf(DiskView view, Disk[] disks, EndArgument source, EndArgument target) {
        DiskSnapshot snapshot = view.snapshot();
        List<Disk> all = List.of(disks);
        int split = source.nodes().size();
        Optional<RouteEnd> from = source.in(layerView, snapshot, all.subList(0, split));
        Optional<RouteEnd> to = target.in(layerView, snapshot, all.subList(split, disks.length));
        return from.flatMap(start -> to.map(finish -> new RouteQuery(snapshot, start, finish)));
    }

    private static boolean areDisconnected(LayerView view, RouteQuery query) {
        LongHashSet here = componentsAt(view, query.source().facing(query.target()));
        LongHashSet there = componentsAt(view, query.target().facing(query.source()));
        return here != null && there != null && here.removeAll(there) == 0;
    }

    /**
     * Returns the ids of the components in which a route can begin at an end. Commits wait during this lookup, so it
     * returns null, for unknown, if a location needs more than {@link #MAX_LOOKUP_STEPS}.
     */
    private static @Nullable LongHashSet componentsAt(LayerView view, RouteEnd end) {
        int[] steps = {0};
        List<Disk> disks = end.disksIn(view.snapshot(), () -> ++steps[0] <= MAX_LOOKUP_STEPS);
        return steps[0] > MAX_LOOKUP_STEPS
                ? null
                : LongHashSet.from(disks.stream().mapToLong(view::componentId).toArray());
    }
}
