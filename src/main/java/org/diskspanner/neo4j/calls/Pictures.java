package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diskspanner.config.LayerArgument;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.PictureConfig;
import org.diskspanner.config.PictureConfig.Format;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.index.PinnedCommit;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.picture.CountedText;
import org.diskspanner.picture.GeoJson;
import org.diskspanner.picture.Picture;
import org.diskspanner.picture.Projection;
import org.diskspanner.picture.Selection;
import org.diskspanner.picture.Selection.ShownDisk;
import org.diskspanner.picture.Selection.ShownEdge;
import org.diskspanner.query.Region;
import org.diskspanner.query.Sample;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;

/**
 * Answers {@code svg} and {@code geojson}. It chooses what they show: a sample of the disks in the window that the caller
 * may read, and their stored relationships. Only those disks have their components and their relationships looked up.
 */
public final class Pictures {
    /** Heap is reserved once this much more is needed, so a small picture works even if the layers' share is full. */
    private static final long RESERVATION_STEP = 1 << 20;

    /** A shown disk, with its entry in one linked hash table and in about a dozen lists and arrays. */
    private static final long BYTES_PER_DISK =
            HeapSizes.instance(ShownDisk.class) + HeapSizes.LINKED_HASH_ENTRY + 12L * HeapSizes.REFERENCE;

    /** A shown edge, and its entry in a list that is growing. */
    private static final long BYTES_PER_EDGE = HeapSizes.instance(ShownEdge.class) + 3L * HeapSizes.REFERENCE;

    /**
     * One state of the layer, which is drawn with no lock held.
     *
     * @param listed the disks that the key {@code disks} names
     * @param pin null unless the edges in memory are the stored relationships
     */
    private record Subject(
            DiskSnapshot snapshot,
            List<Disk> listed,
            List<Disk> route,
            @Nullable PinnedCommit pin) {}

    private interface EdgeVisitor {
        void visit(Disk other, boolean leaves);
    }

    private final Caller caller;
    private final Format format;
    private final PictureConfig config;
    private final CallerView layerView;
    private final LayerConfig layer;
    private final Reservation room;
    private final boolean readsAll;
    private final boolean withEdges;
    private final boolean fromMemory;
    private final LongObjectHashMap<Disk> drawn = new LongObjectHashMap<>();
    private final LongHashSet listedIds = new LongHashSet();
    private final List<ShownEdge> edges = new ArrayList<>();

    /** The relationships at the drawn disks, including those beyond {@code maxRelationships}. */
    private long edgeCount;

    private long selectionBytes;
    private long reservedBytes;

    private Pictures(Caller caller, Format format, Map<String, ?> settings, CallerView layerView, Reservation room) {
        Map<String, @Nullable Object> plain = new HashMap<>(settings);
        plain.replaceAll((key, value) -> DiskReader.plain(value));
        if (settings.get("window") instanceof List<?> corners) {
            plain.put("window", corners.stream().map(DiskReader::plain).toList());
        }
        this.caller = caller;
        this.format = format;
        this.layerView = layerView;
        this.layer = layerView.config();
        this.room = room;
        this.config = PictureConfig.of(format, plain, layer);
        this.readsAll = layerView.mayReadAll();
        this.withEdges = layer.construction().hasRelationships() && config.maxRelationships() > 0;
        this.fromMemory = withEdges && layerView.memoryIsStored();
    }

    /** Returns the text of a document, for the two arguments of the procedure. */
    public static String write(
            Caller caller, Format format, @Nullable Map<String, ?> settings, @Nullable String layer) {
        CallerView layerView = new CallerView(caller, LayerArgument.of(settings, layer)).whole();
        try (Reservation room = caller.reservation(layerView.config());
                JobProgress job = caller.job(layerView.config())) {
            return new Pictures(caller, format, settings == null ? Map.of() : settings, layerView, room).write(job);
        }
    }

    private String write(JobProgress job) {
        Subject subject = readSubject();
        DiskSnapshot candidates;
        Selection selection;
        try (PinnedCommit pin = subject.pin()) {
            candidates = candidates(subject).forSearchIn(config.scope());
            selection = select(candidates, subject.route(), pin != null && pin.hasEdges() ? pin : null, job);
        }
        ShownNodes nodes = new ShownNodes(caller.tx(), layer.label(), config.properties());
        CountedText text = new CountedText(bytes -> {
            caller.tx().checkRunning();
            reserve(selectionBytes + bytes);
        });
        if (format == Format.SVG) {
            new Picture(selection, config.window(), config.width(), text).write(nodes::label);
        } else {
            GeoJson geoJson = new GeoJson(selection, text);
            if (selection.disks().size() < selection.totalDisks()) {
                geoJson.cover(candidates, readable(window(selection.space())), job);
            }
            geoJson.write(config.properties(), nodes);
        }
        return text.toString();
    }

    private Subject readSubject() {
        Node[] route = routeNodes();
        Node[] listed = SearchArguments.nodes("disks", config.disks());
        return layerView.readPinning(
                format.procedure(),
                (view, disks, pin) -> {
                    if (withEdges) {
                        CallerView.committed(view, format.procedure());
                    }
                    List<Disk> named = List.of(disks);
                    return new Subject(
                            view.snapshot(),
                            named.subList(route.length, named.size()),
                            named.subList(0, route.length),
                            fromMemory ? pin.get() : null);
                },
                Stream.concat(Stream.of(route), Stream.of(listed)).toArray(Node[]::new));
    }

    /** The disks from which the sample is taken: those that the call lists, or else the whole layer. */
    private DiskSnapshot candidates(Subject subject) {
        if (config.disks() == null) {
            return subject.snapshot();
        }
        addToSelection(BYTES_PER_DISK * subject.listed().size());
        List<Disk> distinct = subject.listed().stream()
                .filter(disk -> listedIds.add(disk.id()))
                .toList();
        return DiskSnapshot.of(subject.snapshot().space(), distinct);
    }

    /** The disks in the call's window, partition and time. */
    private Region window(Space space) {
        Region place = config.window() == null
                ? Region.EVERYWHERE
                : Projection.of(space, List.of(), config.window(), config.width());
        return config.scope() == null ? place : place.sharing(config.scope());
    }

    private Region readable(Region region) {
        return readsAll ? region : region.only(layerView.readable());
    }

    private Selection select(DiskSnapshot candidates, List<Disk> route, @Nullable PinnedCommit pin, JobProgress job) {
        Space space = candidates.space();
        Region window = window(space);
        Sample sample = Sample.of(candidates, readable(window), config.maxDisks(), job);
        addToSelection(BYTES_PER_DISK * sample.disks().size());
        sample.disks().forEach(disk -> drawn.put(disk.id(), disk));
        List<ShownDisk> disks = withComponents(sample.disks());
        if (withEdges) {
            addEdges(space, window, sample, pin);
        }
        return new Selection(layer.name(), space, disks, edges, route, sample.total(), totalEdges(sample));
    }

    /**
     * Looks up the components of some disks. A snapshot has no components, so they come from the newest commit. A disk
     * that has been deleted since counts as a component by itself.
     */
    private List<ShownDisk> withComponents(List<Disk> disks) {
        return layerView.read((view, none) -> disks.stream()
                .map(disk -> {
                    Disk now = view.disk(disk.id());
                    return new ShownDisk(disk, now == null ? disk.id() : view.componentId(now));
                })
                .toList());
    }

    /**
     * Adds the edges at the sampled disks. So that none is added twice, an edge is added at its start, or at its end if
     * its start is outside the window. An edge to a disk that the key {@code time} or {@code disks} hides is left out.
     */
    private void addEdges(Space space, Region window, Sample sample, @Nullable PinnedCommit pin) {
        Relationships stored = layerView.relationships();
        DiskReader reader = new DiskReader(caller.tx(), layer, space);
        Predicate<Disk> inside = sample.isWhole() ? other -> drawn.containsKey(other.id()) : window::holds;
        for (Disk disk : sample.disks()) {
            caller.tx().checkRunning();
            EdgeVisitor add = (other, leaves) -> {
                if ((leaves || !inside.test(other))
                        && other.shares(config.scope())
                        && (config.disks() == null || listedIds.contains(other.id()))
                        && edgeCount++ < config.maxRelationships()) {
                    boolean readFromStore = pin == null && !drawn.containsKey(other.id());
                    addToSelection(BYTES_PER_EDGE + (readFromStore ? other.heapBytes() : 0));
                    edges.add(new ShownEdge(disk, other));
                }
            };
            if (pin != null) {
                pin.forEachAdjacent(disk, other -> add.visit(other, other.outranks(disk)));
            } else {
                forEachStored(stored, reader, space, disk, add);
            }
        }
    }

    /** The number of relationships in the window. It is empty if counting them would mean reading more of them. */
    private OptionalLong totalEdges(Sample sample) {
        if ((sample.isWhole() && withEdges) || !layer.construction().hasRelationships()) {
            return OptionalLong.of(edgeCount);
        }
        return readsAll && config.window() == null && config.scope() == null && config.disks() == null
                ? OptionalLong.of(Math.max(edgeCount, caller.tx().countRelationships(layer.relationshipType())))
                : OptionalLong.empty();
    }

    private void addToSelection(long bytes) {
        selectionBytes += bytes;
        reserve(selectionBytes);
    }

    /** Reserves heap for all that the call holds, in place of the previous amount. */
    private void reserve(long bytes) {
        if (bytes - reservedBytes >= RESERVATION_STEP) {
            reservedBytes = bytes;
            try {
                room.reserve(bytes);
            } catch (BadInputException e) {
                throw new BadInputException(e.getMessage() + " " + format.procedure()
                        + " needs less with a lower maxDisks or maxRelationships.");
            }
        }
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
