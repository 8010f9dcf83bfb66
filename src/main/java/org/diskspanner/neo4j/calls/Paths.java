package org.diskspanner.neo4j.calls;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.index.LayerView;
import org.diskspanner.layer.index.PinnedCommit;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.query.ListedEdgeSearch;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Relationship;

/**
 * Answers one call of {@code spanner.shortestPath}, which returns a path of stored relationships. If the layer keeps
 * its edges in memory, the search runs over a {@link PinnedCommit}, and only the path is read from the store.
 *
 * <p>Commits may delete a relationship of the path before it is read, and could do the same to a new search. So the
 * next attempt keeps the unchanged disks of the path, and searches only the gaps between them in the newest commit. It
 * accepts the result if that is within 1+ε of the shortest route.
 *
 * <p>If the edges are not in memory, or a relationship is missing for another reason, it searches the store itself.
 */
public final class Paths {
    private static final String NAME = "spanner.shortestPath";
    private static final int ATTEMPTS = 100;

    public record Found(Path path, double distance) {}

    /**
     * The state of one attempt, all from one commit.
     *
     * @param stops the source, the unchanged disks of the last route found in memory, and the target
     * @param storedStops the same for the last route found in the store
     */
    private record Attempt(
            DiskSnapshot snapshot, boolean connected, List<Disk> stops, List<Disk> storedStops, PinnedCommit pin)
            implements AutoCloseable {
        Space space() {
            return snapshot.space();
        }

        Disk source() {
            return stops.get(0);
        }

        Disk target() {
            return stops.get(stops.size() - 1);
        }

        @Override
        public void close() {
            pin.close();
        }
    }

    private record Outcome(boolean isFinal, @Nullable Found found) {
        static final Outcome AGAIN = new Outcome(false, null);
        static final Outcome NO_PATH = new Outcome(true, null);

        static Outcome of(Found found) {
            return new Outcome(true, found);
        }
    }

    private final Caller caller;
    private final Database database;
    private final CallerView layerView;
    private final Relationships stored;
    private final Predicate<Disk> readable;
    private final boolean deferred;

    /** The last route found in memory, and in the store, that could not be read as a path of relationships. */
    private List<Disk> lastWanted = List.of();

    private List<Disk> lastStored = List.of();
    private long closedBefore;

    public Paths(Caller caller, @Nullable String layer) {
        this.caller = caller;
        this.database = caller.layers().database();
        this.layerView = new CallerView(caller, layer).withRelationships(NAME);
        this.stored = layerView.relationships();
        this.readable = layerView.readable();
        this.deferred = layerView.config().isDeferred();
    }

    public Optional<Found> shortest(Node source, Node target) {
        layerView.awaitSpanner();
        for (int count = 0; count < ATTEMPTS && !layerView.isBeingRepaired(); count++) {
            caller.tx().checkRunning();
            closedBefore = database.lastClosed();
            try (Attempt attempt = layerView.readPinning(NAME, this::begin, source, target)) {
                Outcome outcome = attempt.connected() ? search(attempt) : Outcome.NO_PATH;
                if (outcome.isFinal()) {
                    return Optional.ofNullable(outcome.found());
                }
            }
        }
        throw notStored();
    }

    /**
     * The error for relationships that are not written yet. For a manual layer it is not transient, since they are only
     * written on request.
     */
    private RuntimeException notStored() {
        if (layerView.config().isManual() && layerView.mayLag()) {
            return new BadInputException("The relationships of " + layerView.config() + " are not up to date, and with"
                    + " sync 'manual' only spanner.await writes them. Call that first, or use spanner.route.");
        }
        return Refusal.tryAgain("The relationships of " + layerView.config()
                + " are being rewritten. Try again, call spanner.await first, or use spanner.route.");
    }

    private Attempt begin(LayerView view, Disk[] ends, Supplier<PinnedCommit> pin) {
        boolean connected = view.componentId(ends[0]) == view.componentId(ends[1]);
        return new Attempt(
                view.snapshot(), connected, stops(view, ends, lastWanted), stops(view, ends, lastStored), pin.get());
    }

    private static List<Disk> stops(LayerView view, Disk[] ends, List<Disk> broken) {
        long component = view.componentId(ends[0]);
        List<Disk> stops = new ArrayList<>(List.of(ends[0]));
        for (int i = 1; i < broken.size() - 1; i++) {
            Disk now = view.disk(broken.get(i).id());
            if (now != null && now.equals(broken.get(i)) && view.componentId(now) == component) {
                stops.add(now);
            }
        }
        stops.add(ends[1]);
        return stops;
    }

    private Outcome search(Attempt attempt) {
        return attempt.pin().hasEdges() ? overMemory(attempt) : overStore(attempt, !layerView.mayReadAll());
    }

    private Outcome overMemory(Attempt attempt) {
        Route route = search(attempt, attempt.pin()::forEachAdjacent, attempt.stops())
                .orElseThrow(() -> new IllegalStateException("The edges of a component do not join it"));
        Found found = resolve(attempt.space(), route, readable);
        if (found != null) {
            lastWanted = List.of();
            return attempt.stops().size() == 2 || isShortEnough(attempt, route) ? Outcome.of(found) : Outcome.AGAIN;
        }
        boolean brokeBefore = route.disks().equals(lastWanted);
        lastWanted = route.disks();
        boolean hidden = isHidden(attempt.space(), route);
        boolean overtaken = !hidden && !brokeBefore && isDisturbed();
        return overtaken ? Outcome.AGAIN : overStore(attempt, hidden);
    }

    /** Searches the stored relationships. {@code hidden} says that the caller's rights hide some, so 1+ε may not hold. */
    private Outcome overStore(Attempt attempt, boolean hidden) {
        BiConsumer<Disk, Consumer<Disk>> adjacent = (disk, visitor) -> forEachStored(attempt, disk, readable, visitor);
        Route route = search(attempt, adjacent, attempt.storedStops()).orElse(null);
        if (route == null) {
            return withoutStoredPath(isHiddenInStore(attempt, hidden));
        }
        Found found = resolve(attempt.space(), route, readable);
        lastStored = found == null ? route.disks() : List.of();
        if (found == null) {
            return Outcome.AGAIN;
        }
        boolean isBest = attempt.storedStops().size() == 2 && !isDisturbed();
        boolean mayBeLong = hidden || (deferred && layerView.mayLag());
        return isBest || mayBeLong || isShortEnough(attempt, route) ? Outcome.of(found) : Outcome.AGAIN;
    }

    /**
     * Decides what to do when connected disks have no stored path. It may be hidden from the caller, not written yet,
     * or changed by a concurrent commit. Only the last is worth another attempt.
     */
    private Outcome withoutStoredPath(boolean hidden) {
        if (hidden) {
            return Outcome.NO_PATH;
        } else if (!isDisturbed() || (deferred && layerView.mayLag())) {
            throw notStored();
        }
        return Outcome.AGAIN;
    }

    /** Whether a search with all rights finds a stored path, where the caller's search has found none. */
    private boolean isHiddenInStore(Attempt attempt, boolean limited) {
        LayerConfig config = layerView.config();
        return (limited || !caller.tx().mayReadAll(config.label(), List.of(config.weightProperty())))
                && caller.tx()
                        .withAllRights(() -> search(
                                        attempt,
                                        (disk, visitor) -> forEachStored(attempt, disk, any -> true, visitor),
                                        List.of())
                                .isPresent());
    }

    /** A route through the stops, or else the shortest between the ends. */
    private Optional<Route> search(Attempt attempt, BiConsumer<Disk, Consumer<Disk>> adjacent, List<Disk> stops) {
        try (JobProgress job = caller.job(layerView.config())) {
            Optional<Route> viaStops = stops.size() > 2
                    ? ListedEdgeSearch.through(attempt.space(), adjacent, stops, job)
                    : Optional.empty();
            return viaStops.or(() ->
                    ListedEdgeSearch.shortest(attempt.space(), adjacent, attempt.source(), attempt.target(), job));
        }
    }

    /** Whether any transaction has committed since the attempt began. */
    private boolean isDisturbed() {
        database.awaitApplied();
        return database.hasCommitsAfter(closedBefore);
    }

    /** Whether a route is stored, and the caller's rights hide a part of it. */
    private boolean isHidden(Space space, Route route) {
        return caller.tx().withAllRights(() -> resolve(space, route, disk -> true) != null)
                && resolve(space, route, readable) == null;
    }

    /**
     * Whether a route is within 1+ε of the shortest over all meeting pairs. Comparing it with the straight line usually
     * proves that, and otherwise an exact search decides.
     */
    private boolean isShortEnough(Attempt attempt, Route route) {
        double least = route.distance() / (1 + layerView.config().epsilon());
        RouteEnd source = RouteEnd.of(attempt.source());
        RouteEnd target = RouteEnd.of(attempt.target());
        return least <= attempt.space().distance(attempt.source(), attempt.target())
                || layerView
                        .searchAll(attempt.snapshot(), all -> all.route(source, target, Route.By.DISTANCE))
                        .filter(best -> least <= best.distance())
                        .isPresent();
    }

    private void forEachStored(Attempt attempt, Disk disk, Predicate<Disk> visible, Consumer<Disk> visitor) {
        try {
            if (caller.tx().hasNode(disk.id()) && visible.test(disk)) {
                stored.forEachAt(disk.id(), Direction.BOTH, relationship -> {
                    Disk other = attempt.pin().disk(Relationships.other(relationship, disk.id()));
                    if (other != null && isRight(attempt.space(), relationship, disk, other) && visible.test(other)) {
                        visitor.accept(other);
                    }
                });
            }
        } catch (NotFoundException e) {
            // Another transaction has just deleted the node, so it has no neighbours.
        }
    }

    private boolean isRight(Space space, Relationship relationship, Disk a, Disk b) {
        try {
            return space.meets(a, b) && space.isDistance(stored.weight(relationship), a, b);
        } catch (NotFoundException e) {
            return false;
        }
    }

    /** A route as a stored path. Null if a hop is not stored with the right weight, or a disk is not visible. */
    private @Nullable Found resolve(Space space, Route route, Predicate<Disk> visible) {
        List<Disk> disks = route.disks();
        List<Relationship> hops = new ArrayList<>();
        try {
            for (int i = 1; i < disks.size(); i++) {
                Relationship hop = stored.between(disks.get(i - 1), disks.get(i));
                if (hop == null || !isRight(space, hop, disks.get(i - 1), disks.get(i))) {
                    return null;
                }
                hops.add(hop);
            }
        } catch (NotFoundException e) {
            return null;
        }
        if (!disks.stream().allMatch(visible)) {
            return null;
        }
        List<Node> nodes =
                disks.stream().map(disk -> caller.tx().node(disk.id())).toList();
        return new Found(new StoredPath(nodes, hops), route.distance());
    }
}
