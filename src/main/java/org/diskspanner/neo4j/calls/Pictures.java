package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongLongHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.diskspanner.config.PictureConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.LayerView;
import org.diskspanner.layer.PinnedEdges;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.picture.Picture;
import org.diskspanner.picture.Projection;
import org.diskspanner.query.Searches.Island;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;

/** Chooses what a picture shows: the disks in the window that the caller may read, and their stored relationships. */
public final class Pictures {
    private static final int EDGES_PER_DISK = 10;

    /**
     * One state of the layer, which is drawn with no lock held.
     *
     * @param window null for all disks
     * @param components of the disks in the window, or null if they are many
     * @param pin null in a layer without relationships
     */
    private record Motif(
            DiskSnapshot snapshot,
            @Nullable Projection window,
            @Nullable LongLongHashMap components,
            List<Disk> route,
            @Nullable PinnedEdges pin) {}

    private interface EdgeVisitor {
        void visit(Disk other, boolean leaves);
    }

    private final Caller caller;
    private final PictureConfig config;
    private final CallerView layerView;
    private final Relationships stored;
    private final Predicate<Disk> readable;
    private final LongHashSet shown = new LongHashSet();
    private long edges;

    public Pictures(Caller caller, Map<String, ?> settings) {
        Map<String, @Nullable Object> plain = new HashMap<>(settings);
        if (settings.get("window") instanceof List<?> corners) {
            plain.put("window", corners.stream().map(DiskReader::plain).toList());
        }
        this.caller = caller;
        this.config = PictureConfig.of(plain);
        this.layerView = new CallerView(caller, config.layer()).whole();
        this.stored = layerView.relationships();
        this.readable = layerView.readable();
    }

    public String svg() {
        Motif motif = layerView.readPinning("spanner.svg", this::motif, routeNodes());
        try (PinnedEdges pin = motif.pin()) {
            return draw(motif, pin);
        }
    }

    private Motif motif(LayerView view, Disk[] route, Supplier<PinnedEdges> pin) {
        Projection window = config.window() == null
                ? null
                : Projection.of(view.space(), List.of(), config.window(), config.width());
        return new Motif(
                view.snapshot(),
                window,
                window == null
                        ? FewDisks.components(view, box -> true, disk -> true)
                        : FewDisks.components(view, window::mayShow, window::shows),
                List.of(route),
                layerView.config().construction().hasRelationships() ? pin.get() : null);
    }

    private String draw(Motif motif, @Nullable PinnedEdges pin) {
        boolean fromMemory = layerView.memoryIsStored();
        DiskSnapshot snapshot = motif.snapshot();
        List<Disk> disks = new ArrayList<>();
        for (Disk disk :
                motif.window() == null ? snapshot.disks() : motif.window().shown(snapshot)) {
            caller.tx().checkRunning();
            if (readable.test(disk)) {
                disks.add(disk);
                shown.add(disk.id());
            }
        }
        IntToLongFunction components = components(motif, disks);

        // Near disks come together, so every k-th is an even sample.
        Picture picture = new Picture(Projection.of(snapshot.space(), disks, config.window(), config.width()));
        double share = Math.min(1, (double) config.maxDisks() / disks.size());
        for (int i = 0; i < disks.size(); i++) {
            caller.tx().checkRunning();
            Disk disk = disks.get(i);
            boolean drawn = Math.round((i + 1) * share) > Math.round(i * share);
            if (drawn) {
                picture.addDisk(disk, components.applyAsLong(i));
            }
            EdgeVisitor add = (other, leaves) -> addEdge(disk, other, leaves, drawn ? picture : null);
            if (pin != null && fromMemory) {
                pin.forEachAdjacent(disk, other -> add.visit(other, other.outranks(disk)));
            } else if (pin != null) {
                forEachStored(snapshot.space(), pin, disk, add);
            }
        }
        return picture.toSvg(layerView.config().name(), motif.route(), disks.size(), edges);
    }

    /** By the place in the list. */
    private IntToLongFunction components(Motif motif, List<Disk> disks) {
        LongLongHashMap known = motif.components();
        if (known != null) {
            return i -> known.get(disks.get(i).id());
        }
        List<Island> islands = layerView.searchAll(motif.snapshot(), all -> all.islands(disks));
        return i -> islands.get(i).id();
    }

    private Node[] routeNodes() {
        Object route = config.route() instanceof Path path ? path.nodes() : config.route();
        if (route == null) {
            return new Node[0];
        }
        if (route instanceof Iterable<?> stops) {
            List<Object> nodes = new ArrayList<>();
            stops.forEach(nodes::add);
            if (nodes.stream().allMatch(Node.class::isInstance)) {
                return nodes.toArray(Node[]::new);
            }
        }
        throw new BadInputException("route is a path or a list of nodes, not " + Text.show(route) + ".");
    }

    /** Skips a relationship whose disks do not meet: one that lags behind the picture, or is ahead of it. */
    private void forEachStored(Space space, PinnedEdges pin, Disk disk, EdgeVisitor visitor) {
        try {
            stored.forEachAt(disk.id(), Direction.BOTH, relationship -> {
                Disk other = pin.disk(Relationships.other(relationship, disk.id()));
                if (other != null && space.meets(disk, other)) {
                    visitor.visit(other, Relationships.start(relationship) == disk.id());
                }
            });
        } catch (NotFoundException e) {
            // Deleted since the snapshot, so it has no relationships to draw.
        }
    }

    /** Counts one that leaves the disk or crosses the border of the window, and draws it if there is a picture. */
    private void addEdge(Disk disk, Disk other, boolean leaves, @Nullable Picture picture) {
        if (shown.contains(other.id()) ? leaves : readable.test(other)) {
            edges++;
            if (picture != null && picture.edgeCount() < EDGES_PER_DISK * config.maxDisks()) {
                picture.addEdge(disk, other);
            }
        }
    }
}
