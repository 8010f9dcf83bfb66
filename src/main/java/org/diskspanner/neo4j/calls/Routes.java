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
import org.diskspanner.layer.DiskView;
import org.diskspanner.layer.LayerView;
import org.diskspanner.query.Restrictions;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * Best routes over all meeting pairs. Ends that share no component need no search. Where components lag, they may cost
 * a flood of the whole layer, so they are asked only once the search has come a long way.
 */
public final class Routes {
    /** How many boxes and disks it may look at for the components of a location. */
    private static final int MOST_LOOKS = 8192;

    /** A search has come a long way when it has visited one in this many disks of the layer. */
    private static final int LONG_WAY = 32;

    public record Best(List<Node> nodes, int hops, double distance) {}

    private record Journey(DiskSnapshot snapshot, RouteEnd source, RouteEnd target) {}

    /** Holds for no disk at first. After so many it asks once, and if the ends are apart it holds for all. */
    private static final class DeadEnd implements Predicate<Disk> {
        private final BooleanSupplier apart;
        private long patience;
        private boolean reached;

        DeadEnd(long patience, BooleanSupplier apart) {
            this.patience = patience;
            this.apart = apart;
        }

        @Override
        public boolean test(Disk disk) {
            reached |= patience-- == 0 && apart.getAsBoolean();
            return reached;
        }
    }

    private final Caller caller;
    private final CallerView layerView;

    public Routes(Caller caller, @Nullable String layer) {
        this.caller = caller;
        this.layerView = new CallerView(caller, layer);
    }

    /** An end is a node or a location. */
    public Optional<Best> best(Object source, Object target, Map<String, ?> settings) {
        RouteConfig config = RouteConfig.of(settings);
        Restrictions restrictions = SearchArguments.restrictions(caller.tx(), config.search());
        Route.By by = config.byHops() ? Route.By.HOPS : Route.By.DISTANCE;
        Node[] nodes = Stream.of(source, target).filter(Node.class::isInstance).toArray(Node[]::new);
        Supplier<Optional<Journey>> connected = () -> layerView.read(
                (view, disks) -> journey(view, disks, source, target).filter(journey -> !isApart(view, journey)),
                nodes);
        Optional<Route> best = layerView.config().lags()
                ? layerView
                        .locate((view, disks) -> journey(view, disks, source, target), nodes)
                        .flatMap(journey -> searchUnless(() -> connected.get().isEmpty(), journey, by, restrictions))
                : connected.get().flatMap(journey -> search(journey, by, restrictions));
        return best.map(route -> new Best(
                route.disks().stream().map(disk -> caller.tx().node(disk.id())).toList(),
                route.hops(),
                route.distance()));
    }

    private Optional<Route> search(Journey journey, Route.By by, Restrictions restrictions) {
        return layerView.search(
                journey.snapshot(), searches -> searches.route(journey.source(), journey.target(), by, restrictions));
    }

    /** The ends may be apart only since a later commit. That there is no route is then the answer for that commit. */
    private Optional<Route> searchUnless(BooleanSupplier apart, Journey journey, Route.By by, Restrictions given) {
        DeadEnd deadEnd = new DeadEnd(journey.snapshot().size() / LONG_WAY, apart);
        return search(journey, by, new Restrictions(given.relays(), deadEnd.or(given.avoided()), given.maxStep()))
                .filter(route -> !deadEnd.reached);
    }

    /** Empty in an empty layer. Takes the disks of those ends that are nodes. */
    private Optional<Journey> journey(DiskView view, Disk[] disks, Object source, Object target) {
        DiskSnapshot snapshot = view.snapshot();
        if (snapshot.size() == 0) {
            // A wrong location is still refused, but a right one need not be of the snapshot's space.
            layerView.location(snapshot, source);
            layerView.location(snapshot, target);
            return Optional.empty();
        }
        RouteEnd from = source instanceof Node ? RouteEnd.of(disks[0]) : endAt(snapshot, source);
        RouteEnd to = target instanceof Node ? RouteEnd.of(disks[disks.length - 1]) : endAt(snapshot, target);
        return Optional.of(new Journey(snapshot, from, to));
    }

    private static boolean isApart(LayerView view, Journey journey) {
        LongHashSet here = componentsAt(view, journey.source().facing(journey.target()));
        LongHashSet there = componentsAt(view, journey.target().facing(journey.source()));
        return here != null && there != null && here.removeAll(there) == 0;
    }

    private RouteEnd endAt(DiskSnapshot snapshot, Object location) {
        return RouteEnd.at(snapshot.space(), layerView.location(snapshot, location));
    }

    /** A snapshot knows no components, so they are looked up while commits wait. Null for a location in a crowd. */
    private static @Nullable LongHashSet componentsAt(LayerView view, RouteEnd end) {
        if (!end.isLocation()) {
            return LongHashSet.from(view.componentId(end.point()));
        }
        Space space = view.space();
        int[] looks = {0};
        List<Disk> disks = view.snapshot()
                .select(
                        box -> ++looks[0] <= MOST_LOOKS && end.mayAccept(space, box),
                        disk -> ++looks[0] <= MOST_LOOKS && end.accepts(space, disk));
        return looks[0] > MOST_LOOKS
                ? null
                : LongHashSet.from(disks.stream().mapToLong(view::componentId).toArray());
    }
}
