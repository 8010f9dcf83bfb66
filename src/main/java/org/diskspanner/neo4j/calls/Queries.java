package org.diskspanner.neo4j.calls;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.diskspanner.config.ReachConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.query.Restrictions;
import org.diskspanner.query.Searches;
import org.diskspanner.query.Searches.Nearby;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * The questions that memory answers alone, the same for every construction. A search runs on a snapshot, so no commit
 * waits for it, and later writes do not change its rows.
 */
public final class Queries {
    public record Component(long id, long size) {}

    public record Neighbor(Node node, double distance) {}

    public record Counted(Node node, long count) {}

    public record Hops(Node node, long hops, Node source) {}

    private record Start(DiskSnapshot snapshot, Disk disk) {}

    private final Caller caller;
    private final CallerView layerView;

    public Queries(Caller caller, @Nullable String layer) {
        this.caller = caller;
        this.layerView = new CallerView(caller, layer);
    }

    /** Null, like the next two, if a node is no disk of the layer. */
    public @Nullable Boolean connected(Node a, Node b) {
        return layerView.connected(a, b);
    }

    public @Nullable Long componentId(Node node) {
        return layerView.readOrNull((view, disks) -> view.componentId(disks[0]), node);
    }

    public @Nullable Long componentSize(Node node) {
        return layerView.readOrNull((view, disks) -> (long) view.componentSize(disks[0]), node);
    }

    /** Largest first. */
    public Stream<Component> components() {
        List<Component> components = layerView.whole().read((view, none) -> {
            List<Component> found = new ArrayList<>(view.componentCount());
            view.forEachComponent((id, size, some) -> found.add(new Component(id, size)));
            return found;
        });
        return components.stream()
                .sorted(Comparator.comparingLong(Component::size).reversed().thenComparingLong(Component::id));
    }

    /** Nearest first. */
    public Stream<Neighbor> neighbors(Node node) {
        Start start = startAt(node);
        return rows(layerView.search(start.snapshot(), searches -> searches.neighbors(start.disk())).stream());
    }

    /** Nearest centre first, found as they are read. */
    public Stream<Neighbor> at(Object location, double within) {
        if (location instanceof Node) {
            throw new BadInputException("spanner.at takes a location, not a node. Pass its centre, or ask"
                    + " spanner.neighbors for the disks that it meets.");
        }
        DiskSnapshot snapshot = layerView.read((view, none) -> view.snapshot());
        double[] coordinates = layerView.location(snapshot, location);
        return rows(layerView.search(snapshot, searches -> searches.at(coordinates, within)));
    }

    /** Takes a node or a list of them, and a number or a map. Fewest hops first. */
    public Stream<Hops> reach(Object sources, Object settings) {
        record Sources(DiskSnapshot snapshot, List<Disk> disks) {}
        ReachConfig config = ReachConfig.of(settings);
        Restrictions restrictions = SearchArguments.restrictions(caller.tx(), config.search());
        Sources from = layerView.read(
                (view, disks) -> new Sources(view.snapshot(), List.of(disks)), SearchArguments.nodes("node", sources));
        return layerView
                .search(from.snapshot(), searches -> searches.reach(from.disks(), config.hops(), restrictions))
                .stream()
                .map(reached -> new Hops(nodeOf(reached.disk()), reached.hops(), nodeOf(reached.source())));
    }

    /** Follows the component through all disks, as its size does, and lists those that the caller may read. */
    public Stream<Node> members(Node node) {
        record Sized(Start start, int size) {}
        Sized component = layerView.read(
                (view, disks) -> new Sized(new Start(view.snapshot(), disks[0]), view.componentSize(disks[0])), node);
        Start start = component.start();
        List<Disk> members = layerView.searchAll(start.snapshot(), all -> all.members(start.disk(), component.size()));
        List<Disk> readable = members.stream().filter(layerView.readable()).toList();
        return readable.stream().map(this::nodeOf);
    }

    /** With the number of disks that each cuts off, most first. */
    public Stream<Counted> critical() {
        DiskSnapshot snapshot = layerView.whole().read((view, none) -> view.snapshot());
        return layerView.search(snapshot, Searches::critical).stream()
                .map(cut -> new Counted(nodeOf(cut.disk()), cut.cutOff()));
    }

    private Start startAt(Node node) {
        return layerView.read((view, disks) -> new Start(view.snapshot(), disks[0]), node);
    }

    private Stream<Neighbor> rows(Stream<Nearby> found) {
        return found.map(near -> new Neighbor(nodeOf(near.disk()), near.distance()));
    }

    private Node nodeOf(Disk disk) {
        return caller.tx().node(disk.id());
    }
}
