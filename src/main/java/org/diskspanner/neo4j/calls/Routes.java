package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.diskspanner.config.RouteConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.LayerView;
import org.diskspanner.query.Restrictions;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/** Best routes over all meeting pairs. Ends that share no component are answered without a search. */
public final class Routes {
    /** How many boxes and disks it may look at for the components of a location. */
    private static final int MOST_LOOKS = 8192;

    public record Best(List<Node> nodes, int hops, double distance) {}

    private record Journey(DiskSnapshot snapshot, RouteEnd source, RouteEnd target) {}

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
        return layerView
                .read((view, disks) -> journey(view, disks, source, target), nodes)
                .flatMap(journey -> layerView.search(
                        journey.snapshot(),
                        searches -> searches.route(journey.source(), journey.target(), by, restrictions)))
                .map(route -> new Best(
                        route.disks().stream()
                                .map(disk -> caller.tx().node(disk.id()))
                                .toList(),
                        route.hops(),
                        route.distance()));
    }

    /** Empty if there can be no route. Takes the disks of those ends that are nodes. */
    private Optional<Journey> journey(LayerView view, Disk[] disks, Object source, Object target) {
        DiskSnapshot snapshot = view.snapshot();
        if (snapshot.size() == 0) {
            // A wrong location is still refused, but a right one need not be of the snapshot's space.
            layerView.location(snapshot, source);
            layerView.location(snapshot, target);
            return Optional.empty();
        }
        RouteEnd from = source instanceof Node ? RouteEnd.of(disks[0]) : endAt(snapshot, source);
        RouteEnd to = target instanceof Node ? RouteEnd.of(disks[disks.length - 1]) : endAt(snapshot, target);
        LongHashSet here = componentsAt(view, from.facing(to));
        LongHashSet there = componentsAt(view, to.facing(from));
        boolean apart = here != null && there != null && here.removeAll(there) == 0;
        return apart ? Optional.empty() : Optional.of(new Journey(snapshot, from, to));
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
