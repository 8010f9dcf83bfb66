package org.diskspanner.neo4j.calls;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diskspanner.config.AtConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.query.Searches.Nearby;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * Answers one caller's queries about a layer from the disks in memory, without the stored relationships, and so in the
 * same way for every construction. A search runs on a snapshot of the disks. No commit waits for it, and later writes
 * do not change its rows.
 */
public final class Queries {
    /**
     * A connected component.
     *
     * @param node the node that has this id if the caller may read it, or else another disk of the component, or null if
     *     the caller may read none
     */
    public record Component(long id, long size, @Nullable Node node) {}

    public record Neighbor(Node node, double distance) {}

    private record DiskInSnapshot(DiskSnapshot snapshot, Disk disk) {}

    private final Caller caller;
    private final CallerView layerView;

    /** Queries the layer with this name, or the default layer if the name is null. */
    public Queries(Caller caller, @Nullable String layer) {
        this.caller = caller;
        this.layerView = new CallerView(caller, layer);
    }

    /** Returns whether two disks are connected, or null if one of the nodes is not a disk of the layer. */
    public @Nullable Boolean connected(Node a, Node b) {
        return layerView.connected(a, b);
    }

    /** Returns the id of a disk's component, or null if the node is not a disk of the layer. */
    public @Nullable Long componentId(Node node) {
        return layerView.readOrNull((view, disks) -> view.componentId(disks[0]), node);
    }

    /** Returns the size of a disk's component, or null if the node is not a disk of the layer. */
    public @Nullable Long componentSize(Node node) {
        return layerView.readOrNull((view, disks) -> (long) view.componentSize(disks[0]), node);
    }

    /** Returns all components, largest first. Their sizes include disks that the caller may not read. */
    public Stream<Component> components() {
        record ComponentSummary(long id, int size, Disk idHolder) {}
        List<ComponentSummary> components = new ArrayList<>();
        DiskSnapshot snapshot = layerView.whole().read((view, none) -> {
            view.forEachComponent((size, holder) -> components.add(new ComponentSummary(holder.id(), size, holder)));
            return view.snapshot();
        });
        components.sort(
                Comparator.comparingInt(ComponentSummary::size).reversed().thenComparingLong(ComponentSummary::id));
        Predicate<Disk> readable = layerView.readable();
        return components.stream().map(found -> {
            Optional<Disk> some = readable.test(found.idHolder())
                    ? Optional.of(found.idHolder())
                    : layerView.search(snapshot, searches -> searches.someMember(found.idHolder(), found.size()));
            return new Component(
                    found.id(), found.size(), some.map(this::nodeOf).orElse(null));
        });
    }

    /** Returns the disks that a disk meets, nearest centre first. */
    public Stream<Neighbor> neighbors(Node node) {
        DiskInSnapshot start = startAt(node);
        return rows(layerView.search(start.snapshot(), searches -> searches.neighbors(start.disk())).stream());
    }

    /**
     * Answers {@code spanner.at}. The rows come nearest centre first, and are found as they are read.
     *
     * @param settings a distance, a map or null, as {@link AtConfig} reads them
     */
    public Stream<Neighbor> at(Object location, @Nullable Object settings) {
        if (location instanceof Node) {
            throw new BadInputException("spanner.at takes a location, not a node. Pass its centre, or ask"
                    + " spanner.neighbors for the disks that it meets.");
        }
        AtConfig config = AtConfig.of(SearchArguments.withPlainPoints(settings), layerView.config());
        DiskSnapshot snapshot = layerView.locate((view, none) -> view.snapshot());
        double[] coordinates = layerView.location(snapshot, location);
        return rows(layerView.search(snapshot, searches -> searches.at(coordinates, config.within(), config.scope())));
    }

    /**
     * Returns the disks of a disk's component that the caller may read. The search also passes through disks that the
     * caller may not read, so that it agrees with {@link #componentSize}.
     */
    public Stream<Node> members(Node node) {
        record BoundedSearch(DiskInSnapshot start, int most) {}
        // The search can stop early if it knows the component's size. But where components are computed on demand,
        // that size would cost more than it saves.
        BoundedSearch component = layerView.config().isDeferred()
                ? new BoundedSearch(startAt(node), Integer.MAX_VALUE)
                : layerView.read(
                        (view, disks) -> new BoundedSearch(
                                new DiskInSnapshot(view.snapshot(), disks[0]), view.componentSize(disks[0])),
                        node);
        DiskInSnapshot start = component.start();
        List<Disk> members = layerView.searchAll(start.snapshot(), all -> all.members(start.disk(), component.most()));
        List<Disk> readable = members.stream().filter(layerView.readable()).toList();
        return readable.stream().map(this::nodeOf);
    }

    private DiskInSnapshot startAt(Node node) {
        return layerView.locate((view, disks) -> new DiskInSnapshot(view.snapshot(), disks[0]), node);
    }

    private Stream<Neighbor> rows(Stream<Nearby> found) {
        return found.map(near -> new Neighbor(nodeOf(near.disk()), near.distance()));
    }

    private Node nodeOf(Disk disk) {
        return caller.tx().node(disk.id());
    }
}
