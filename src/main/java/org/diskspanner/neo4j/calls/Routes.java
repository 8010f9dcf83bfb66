package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diskspanner.config.RouteConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.index.DiskView;
import org.diskspanner.layer.index.LayerView;
import org.diskspanner.query.Restrictions;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * Answers {@code spanner.route}: finds a best route over all pairs of disks that meet.
 *
 * <p>A search between disconnected ends would visit a whole component, so this class also compares the components of
 * the ends. If the layer updates its components in every commit, it does so before the search. Otherwise the comparison
 * may itself cost a pass over the whole layer, so it is made only once the search has visited a fixed share of the
 * disks.
 */
public final class Routes {
    /** The most boxes and disks that are tested to find the components of the disks that contain a location. */
    private static final int MAX_LOOKUP_STEPS = 8192;

    /** A search may visit one in this many disks of the layer before the components of its ends are compared. */
    private static final int DISKS_PER_VISIT = 32;

    public record Best(List<Node> nodes, int hops, double distance) {}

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

    /** Returns a best route, if there is any. Each end is a node or a location. */
    public Optional<Best> best(Object source, Object target, Map<String, ?> settings) {
        RouteConfig config = RouteConfig.of(settings);
        Restrictions restrictions = SearchArguments.restrictions(caller.tx(), config.search());
        Route.By by = config.byHops() ? Route.By.HOPS : Route.By.DISTANCE;
        Node[] nodes = Stream.of(source, target).filter(Node.class::isInstance).toArray(Node[]::new);
        Supplier<Optional<RouteQuery>> connected = () -> layerView.read(
                (view, disks) -> queryOf(view, disks, source, target).filter(query -> !areDisconnected(view, query)),
                nodes);
        Optional<Route> best = layerView.config().isDeferred()
                ? layerView
                        .locate((view, disks) -> queryOf(view, disks, source, target), nodes)
                        .flatMap(query -> searchUnless(() -> connected.get().isEmpty(), query, by, restrictions))
                : connected.get().flatMap(query -> search(query, by, restrictions));
        return best.map(route -> new Best(
                route.disks().stream().map(disk -> caller.tx().node(disk.id())).toList(),
                route.hops(),
                route.distance()));
    }

    private Optional<Route> search(RouteQuery query, Route.By by, Restrictions restrictions) {
        return layerView.search(
                query.snapshot(), searches -> searches.route(query.source(), query.target(), by, restrictions));
    }

    /**
     * Searches, and gives up if the ends turn out to be disconnected. That test sees the latest commit, which may be
     * newer than the search's snapshot. "No route" is then the right answer for the newer commit.
     */
    private Optional<Route> searchUnless(
            BooleanSupplier endsDisconnected, RouteQuery query, Route.By by, Restrictions given) {
        DisconnectionCheck check = new DisconnectionCheck(query.snapshot().size() / DISKS_PER_VISIT, endsDisconnected);
        return search(query, by, new Restrictions(given.relays(), check.or(given.avoided()), given.maxStep()))
                .filter(route -> !check.disconnected);
    }

    /**
     * Resolves the two ends in a snapshot of the view, or returns nothing if the layer is empty.
     *
     * @param disks the disks of those ends that are nodes, in order
     */
    private Optional<RouteQuery> queryOf(DiskView view, Disk[] disks, Object source, Object target) {
        DiskSnapshot snapshot = view.snapshot();
        if (snapshot.size() == 0) {
            // Validates the locations only. An empty snapshot has an arbitrary space, so no ends can be made in it.
            layerView.location(snapshot, source);
            layerView.location(snapshot, target);
            return Optional.empty();
        }
        RouteEnd from = source instanceof Node ? RouteEnd.of(disks[0]) : endAt(snapshot, source);
        RouteEnd to = target instanceof Node ? RouteEnd.of(disks[disks.length - 1]) : endAt(snapshot, target);
        return Optional.of(new RouteQuery(snapshot, from, to));
    }

    private static boolean areDisconnected(LayerView view, RouteQuery query) {
        LongHashSet here = componentsAt(view, query.source().facing(query.target()));
        LongHashSet there = componentsAt(view, query.target().facing(query.source()));
        return here != null && there != null && here.removeAll(there) == 0;
    }

    private RouteEnd endAt(DiskSnapshot snapshot, Object location) {
        return RouteEnd.at(snapshot.space(), layerView.location(snapshot, location));
    }

    /**
     * Returns the ids of the components in which a route can begin at an end. Commits wait during this lookup, so it
     * returns null, for unknown, if a location needs more than {@link #MAX_LOOKUP_STEPS}.
     */
    private static @Nullable LongHashSet componentsAt(LayerView view, RouteEnd end) {
        if (!end.isLocation()) {
            return LongHashSet.from(view.componentId(end.point()));
        }
        Space space = view.space();
        int[] steps = {0};
        List<Disk> disks = view.snapshot()
                .forSearchFrom(end.point())
                .select(
                        box -> ++steps[0] <= MAX_LOOKUP_STEPS && end.mayAccept(space, box),
                        disk -> ++steps[0] <= MAX_LOOKUP_STEPS && end.accepts(space, disk));
        return steps[0] > MAX_LOOKUP_STEPS
                ? null
                : LongHashSet.from(disks.stream().mapToLong(view::componentId).toArray());
    }
}
