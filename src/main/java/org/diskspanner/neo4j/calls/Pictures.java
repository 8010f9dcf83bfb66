package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongLongHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diskspanner.config.PictureConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.LayerView;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.picture.Picture;
import org.diskspanner.picture.Projection;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;

/** Chooses what a picture shows: the disks in the window that the caller may read, and their stored relationships. */
public final class Pictures {
    private static final int EDGES_PER_DISK = 10;

    /** A copy of what memory says, so that no commit waits while the store is read and the picture is drawn. */
    private record Snapshot(Space space, List<Disk> disks, LongLongHashMap components, List<Disk> route) {}

    private final Caller caller;
    private final PictureConfig config;
    private final CallerView layerView;
    private final Relationships stored;
    private final LongObjectHashMap<Disk> byId = new LongObjectHashMap<>();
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
    }

    public String svg() {
        Snapshot snapshot = layerView.read(this::snapshot, routeNodes());
        List<Disk> disks = new ArrayList<>(snapshot.disks());
        disks.forEach(disk -> byId.put(disk.id(), disk));
        if (config.window() != null) {
            Projection window = Projection.of(snapshot.space(), List.of(), config.window(), config.width());
            disks.removeIf(disk -> !window.shows(disk));
        }
        disks.removeIf(disk -> !layerView.mayRead(disk));
        disks.forEach(disk -> shown.add(disk.id()));

        // Near disks come together, so every k-th is an even sample.
        Picture picture = new Picture(Projection.of(snapshot.space(), disks, config.window(), config.width()));
        double share = Math.min(1, (double) config.maxDisks() / disks.size());
        for (int i = 0; i < disks.size(); i++) {
            caller.tx().checkRunning();
            Disk disk = disks.get(i);
            boolean drawn = Math.round((i + 1) * share) > Math.round(i * share);
            if (drawn) {
                picture.addDisk(disk, snapshot.components().get(disk.id()));
            }
            addEdges(disk, drawn ? picture : null);
        }
        return picture.toSvg(layerView.config().name(), snapshot.route(), disks.size(), edges);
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

    private Snapshot snapshot(LayerView view, Disk[] route) {
        if (layerView.config().construction().hasRelationships()) {
            CallerView.committed(view, "spanner.svg");
        }
        Snapshot snapshot = new Snapshot(view.space(), new ArrayList<>(), new LongLongHashMap(), List.of(route));
        view.forEachDisk(disk -> {
            snapshot.disks().add(disk);
            snapshot.components().put(disk.id(), view.componentId(disk));
        });
        return snapshot;
    }

    /** Counts those that leave the disk or cross the border of the window, and draws them if there is a picture. */
    private void addEdges(Disk disk, @Nullable Picture picture) {
        try {
            stored.forEachAt(disk.id(), Direction.BOTH, relationship -> {
                long start = Relationships.start(relationship);
                Disk other = byId.get(start == disk.id() ? Relationships.end(relationship) : start);
                if (other != null && (shown.contains(other.id()) ? start == disk.id() : layerView.mayRead(other))) {
                    edges++;
                    if (picture != null && picture.edgeCount() < EDGES_PER_DISK * config.maxDisks()) {
                        picture.addEdge(disk, other);
                    }
                }
            });
        } catch (NotFoundException e) {
            // Deleted since the snapshot, so it has no relationships to draw.
        }
    }
}
