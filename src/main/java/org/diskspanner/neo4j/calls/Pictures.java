package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.PictureConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.index.LayerView;
import org.diskspanner.layer.index.PinnedCommit;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.picture.Picture;
import org.diskspanner.picture.Projection;
import org.diskspanner.query.Region;
import org.diskspanner.query.Sample;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;

/**
 * Chooses what a picture shows: a sample of the disks in the window that the caller may read, and their stored
 * relationships. Only those disks have their components and their relationships looked up.
 */
public final class Pictures {
    private static final String NAME = "spanner.svg";
    private static final int EDGES_PER_DISK = 10;

    /**
     * One state of the layer, which is drawn with no lock held.
     *
     * @param pin null unless the edges in memory are the stored relationships
     */
    private record Subject(
            DiskSnapshot snapshot,
            List<Disk> route,
            @Nullable PinnedCommit pin) {}

    private interface EdgeVisitor {
        void visit(Disk other, boolean leaves);
    }

    private final Caller caller;
    private final PictureConfig config;
    private final CallerView layerView;
    private final LayerConfig layer;
    private final boolean readsAll;
    private final boolean fromMemory;
    private final LongObjectHashMap<Disk> drawn = new LongObjectHashMap<>();

    /** The relationships at the drawn disks. */
    private long edges;

    public Pictures(Caller caller, Map<String, ?> settings) {
        Map<String, @Nullable Object> plain = new HashMap<>(settings);
        if (settings.get("window") instanceof List<?> corners) {
            plain.put("window", corners.stream().map(DiskReader::plain).toList());
        }
        this.caller = caller;
        this.layerView = new CallerView(caller, PictureConfig.layerName(plain)).whole();
        this.layer = layerView.config();
        this.config = PictureConfig.of(plain, layer);
        this.readsAll = layerView.mayReadAll();
        this.fromMemory = layer.construction().hasRelationships() && layerView.memoryIsStored();
    }

    public String svg() {
        Subject subject = layerView.readPinning(NAME, this::subject, routeNodes());
        try (PinnedCommit pin = subject.pin()) {
            return draw(subject.snapshot(), subject.route(), pin != null && pin.hasEdges() ? pin : null);
        }
    }

    private Subject subject(LayerView view, Disk[] route, Supplier<PinnedCommit> pin) {
        if (layer.construction().hasRelationships()) {
            CallerView.committed(view, NAME);
        }
        return new Subject(view.snapshot(), List.of(route), fromMemory ? pin.get() : null);
    }

    private String draw(DiskSnapshot snapshot, List<Disk> route, @Nullable PinnedCommit pin) {
        Space space = snapshot.space();
        Region place = config.window() == null
                ? Region.EVERYWHERE
                : Projection.of(space, List.of(), config.window(), config.width());
        Region window = config.time() == null ? place : place.sharing(config.time());
        Sample sample;
        try (JobProgress job = caller.job(layer)) {
            sample = Sample.of(snapshot, readsAll ? window : window.only(layerView.readable()), config.maxDisks(), job);
        }
        List<Disk> disks = sample.disks();
        List<Disk> framed = Stream.concat(disks.stream(), route.stream()).toList();
        Picture picture = new Picture(Projection.of(space, framed, config.window(), config.width()));
        long[] components = componentsOf(disks);
        for (int i = 0; i < disks.size(); i++) {
            picture.addDisk(disks.get(i), components[i]);
            drawn.put(disks.get(i).id(), disks.get(i));
        }
        if (layer.construction().hasRelationships()) {
            addEdges(picture, space, window, sample, pin);
        }
        return picture.toSvg(layer.name(), route, sample.total(), allEdges(sample));
    }

    /**
     * The component ids of some disks. A snapshot has no components, so they come from the newest commit. A disk that
     * has been deleted since gets an id of its own.
     */
    private long[] componentsOf(List<Disk> disks) {
        return layerView.read((view, none) -> disks.stream()
                .mapToLong(disk -> {
                    Disk now = view.disk(disk.id());
                    return now == null ? Long.MIN_VALUE + disk.id() : view.componentId(now);
                })
                .toArray());
    }

    /**
     * Adds the edges at the sampled disks. So that none is added twice, an edge is added at its start, or at its end if
     * its start is outside the window. An edge to a disk that the picture's time hides is left out.
     */
    private void addEdges(Picture picture, Space space, Region window, Sample sample, @Nullable PinnedCommit pin) {
        Relationships stored = layerView.relationships();
        DiskReader reader = new DiskReader(caller.tx(), layer, space);
        Predicate<Disk> inside = sample.isWhole() ? other -> drawn.containsKey(other.id()) : window::holds;
        for (Disk disk : sample.disks()) {
            caller.tx().checkRunning();
            EdgeVisitor add = (other, leaves) -> {
                if ((leaves || !inside.test(other))
                        && other.shares(config.time())
                        && edges++ < (long) EDGES_PER_DISK * config.maxDisks()) {
                    picture.addEdge(disk, other);
                }
            };
            if (pin != null) {
                pin.forEachAdjacent(disk, other -> add.visit(other, other.outranks(disk)));
            } else {
                forEachStored(stored, reader, space, disk, add);
            }
        }
    }

    /** The number of relationships in the window. It is empty if counting them would mean reading undrawn disks. */
    private OptionalLong allEdges(Sample sample) {
        if (sample.isWhole() || !layer.construction().hasRelationships()) {
            return OptionalLong.of(edges);
        }
        return readsAll && config.window() == null && config.time() == null
                ? OptionalLong.of(Math.max(edges, caller.tx().countRelationships(layer.relationshipType())))
                : OptionalLong.empty();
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

    /** Visits a disk's stored relationships. It skips those whose disks do not meet, which belong to another commit. */
    private void forEachStored(Relationships stored, DiskReader reader, Space space, Disk disk, EdgeVisitor visitor) {
        try {
            stored.forEachAt(disk.id(), Direction.BOTH, relationship -> {
                long id = Relationships.other(relationship, disk.id());
                Disk other =
                        drawn.containsKey(id) ? drawn.get(id) : reader.read(id).disk();
                if (other != null && space.meets(disk, other)) {
                    visitor.visit(other, Relationships.start(relationship) == disk.id());
                }
            });
        } catch (NotFoundException e) {
            // Deleted since the snapshot, so it has no relationships to draw.
        }
    }
}
