package org.diskspanner.neo4j.calls;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.CommittedDisks;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.query.Route;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Relationship;

/**
 * Shortest paths over a layer's stored relationships. Where memory holds those very edges the search runs there, and
 * only the path is read from the store. If a hop turns out to be missing, because of a commit meanwhile or the caller's
 * rights, the search runs over the store itself.
 */
public final class Paths {
    private static final String NAME = "spanner.shortestPath";
    private static final int TRIES = 5;

    public record Found(Path path, double distance) {}

    private final Caller caller;
    private final CallerView layerView;
    private final Relationships stored;

    public Paths(Caller caller, @Nullable String layer) {
        this.caller = caller;
        this.layerView = new CallerView(caller, layer).withRelationships(NAME);
        this.stored = layerView.relationships();
    }

    public Optional<Found> shortest(Node source, Node target) {
        for (int attempt = 0; attempt < TRIES && !layerView.isBeingRepaired(); attempt++) {
            long before = caller.layers().database().lastClosed();
            Search search = search(source, target, attempt == 0);
            if (!search.connected()) {
                return Optional.empty();
            }
            Optional<Found> found = search.route().flatMap(this::resolve);
            caller.layers().database().awaitApplied();
            boolean undisturbed = caller.layers().database().lastClosed() == before && !layerView.hasBacklog();
            if (found.isPresent() || (search.route().isEmpty() && undisturbed)) {
                return found;
            }
        }
        throw Refusal.tryAgain("The relationships of " + layerView.config()
                + " are being rewritten. Try again, or call spanner.await first.");
    }

    private record Search(boolean connected, Optional<Route> route) {}

    private Search search(Node source, Node target, boolean mayUseMemory) {
        try (JobProgress job = caller.job(layerView.config())) {
            return layerView.read(
                    (view, ends) -> {
                        CommittedDisks disks = CallerView.committed(view, NAME);
                        if (disks.componentId(ends[0]) != disks.componentId(ends[1])) {
                            return new Search(false, Optional.empty());
                        }
                        BiConsumer<Disk, Consumer<Disk>> adjacent = mayUseMemory && layerView.memoryIsStored()
                                ? disks::forEachAdjacent
                                : (disk, visitor) -> forEachStored(disks, disk, visitor);
                        return new Search(true, Route.shortest(disks.space(), adjacent, ends[0], ends[1], job));
                    },
                    source,
                    target);
        }
    }

    private void forEachStored(CommittedDisks disks, Disk disk, Consumer<Disk> visitor) {
        if (!caller.tx().hasNode(disk.id())) {
            return;
        }
        stored.forEachAt(disk.id(), Direction.BOTH, relationship -> {
            long start = Relationships.start(relationship);
            Disk other = disks.disk(start == disk.id() ? Relationships.end(relationship) : start);
            if (other != null) {
                visitor.accept(other);
            }
        });
    }

    /** Empty if a hop is not stored, or not with the length that the search took it for. */
    private Optional<Found> resolve(Route route) {
        List<Disk> disks = route.disks();
        List<Relationship> hops = new ArrayList<>();
        double distance = 0;
        try {
            for (int i = 1; i < disks.size(); i++) {
                Relationship hop = stored.between(disks.get(i - 1), disks.get(i));
                if (hop == null) {
                    return Optional.empty();
                }
                hops.add(hop);
                distance += stored.weight(hop);
            }
        } catch (NotFoundException e) {
            return Optional.empty();
        }
        if (Math.abs(distance - route.distance()) > 1e-9 * distance) {
            return Optional.empty();
        }
        List<Node> nodes =
                disks.stream().map(disk -> caller.tx().node(disk.id())).toList();
        return Optional.of(new Found(new StoredPath(nodes, hops), distance));
    }
}
