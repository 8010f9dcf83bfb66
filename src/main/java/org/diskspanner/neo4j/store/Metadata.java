package org.diskspanner.neo4j.store;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Stamp.Mark;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Lock;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.graphdb.ResourceIterator;

/**
 * A layer's own node, whose lock orders the layer's commits. {@code docs/storage.md} describes the format. The node is
 * made anew when a user deletes it from a layer that goes on, so a layer is known by its id and not by its node.
 */
public final class Metadata {
    public static final Label LABEL = Label.label("SpannerLayer");

    /** Every key of ours starts so. Other properties on the node are the user's. */
    static final String PREFIX = "spanner";

    static final String ID = "spannerId";
    static final String PHASE = "spannerState";
    static final String SEAL = "spannerSeal";

    private static final String VERSION = "spannerVersion";
    private static final String WRITER = "spannerWriter";
    private static final String SPACE = "spannerSpace";
    private static final String CONFIG_VERSION = "spannerConfigVersion";
    private static final Map<Mark, String> MARKS =
            Map.of(Mark.ALTERING, "spannerAltering", Mark.SWEEPING, "spannerSweeping");
    private static final String[] STAMP = Stream.concat(
                    Stream.of(ID, PHASE, SEAL, VERSION, WRITER, SPACE, CONFIG_VERSION, StoredConfig.MEET),
                    MARKS.values().stream())
            .toArray(String[]::new);
    private static final int SEARCHES = 3;

    private final Database database;
    private final long id;
    private final LockQueue queue = new LockQueue();
    private volatile long lastNode;

    private Metadata(Database database, long id, long node) {
        this.database = database;
        this.id = id;
        this.lastNode = node;
    }

    /** For a node of {@link Provenance#PLUGIN}. */
    public static Metadata of(Database database, Node node) {
        return new Metadata(database, (Long) node.getProperty(ID), Tx.idOf(node));
    }

    /** Makes a node the metadata of a new layer, whatever it held before. */
    public static Metadata create(
            Database database, Tx tx, Node node, long id, LayerConfig config, Phase phase, @Nullable Space space) {
        removeProperties(node, PREFIX);
        node.setProperty(ID, id);
        StoredConfig.writeNew(node, config);
        Metadata metadata = new Metadata(database, id, Tx.idOf(node));
        metadata.write(tx, null, new Stamp(Tx.idOf(node), phase, 0, 0, space, 0, Set.of()));
        return metadata;
    }

    /** Makes a new node for a transaction that has deleted the one that {@code before} still sees. */
    public void recreate(Tx tx, Tx before) {
        Node node = tx.api().createNode(LABEL);
        ownProperties(before.node(lastNode)).forEach(node::setProperty);
        node.setProperty(SEAL, Provenance.seal(database, Tx.idOf(node), id));
    }

    /** A random number that is the layer's for good. */
    public long id() {
        return id;
    }

    /** Where the layer was last seen. */
    public long node() {
        return lastNode;
    }

    public boolean exists(Tx tx) {
        return stamp(tx) != null;
    }

    /** Null if the layer is gone. Throws {@link BadInputException} if the node is damaged. */
    public @Nullable Stamp stamp(Tx tx) {
        Stamp stamp = read(tx, lastNode);
        for (int i = 0; stamp == null && i < SEARCHES; i++) {
            database.awaitApplied(); // the commit that moves it may be visible in part
            stamp = search(tx);
        }
        return stamp;
    }

    private @Nullable Stamp search(Tx tx) {
        try (ResourceIterator<Node> nodes = tx.api().findNodes(LABEL)) {
            while (nodes.hasNext()) {
                Node node = nodes.next();
                if (Objects.equals(node.getProperty(ID, null), id)
                        && Provenance.of(node, database) == Provenance.PLUGIN) {
                    if (!tx.hasWrites() || !tx.writes().changedNode(Tx.idOf(node))) {
                        lastNode = Tx.idOf(node);
                    }
                    return read(tx, Tx.idOf(node));
                }
            }
        } catch (NotFoundException e) {
            return null;
        }
        return null;
    }

    private @Nullable Stamp read(Tx tx, long node) {
        Map<String, Object> values;
        try {
            values = tx.hasNode(node) ? tx.node(node).getProperties(STAMP) : Map.of();
        } catch (NotFoundException e) {
            return null;
        }
        if (!Objects.equals(values.get(ID), id) || Provenance.DETACHED_STATE.equals(values.get(PHASE))) {
            return null;
        }
        Set<Mark> marks = values.containsKey(SEAL) ? EnumSet.noneOf(Mark.class) : EnumSet.of(Mark.UNSEALED);
        MARKS.forEach((mark, key) -> {
            if (values.containsKey(key)) {
                marks.add(mark);
            }
        });
        try {
            Meet meet = Meet.MUTUAL.toString().equals(values.get(StoredConfig.MEET)) ? Meet.MUTUAL : Meet.OVERLAP;
            return new Stamp(
                    node,
                    Phase.valueOf(String.valueOf(values.get(PHASE)).toUpperCase(Locale.ROOT)),
                    (Long) Objects.requireNonNull(values.get(VERSION)),
                    (Long) Objects.requireNonNull(values.get(WRITER)),
                    values.get(SPACE) instanceof String space ? decode(space, meet) : null,
                    (Long) values.getOrDefault(CONFIG_VERSION, 0L),
                    marks);
        } catch (RuntimeException e) {
            throw new BadInputException("The metadata in node " + node + " is damaged: " + Text.show(values) + ".");
        }
    }

    /** Waits for the layer's lock, and returns the stamp as it then is. Null if the layer is gone. */
    public @Nullable Stamp lock(Tx tx) {
        return queue.<@Nullable Stamp>inNeo4j(() -> acquire(tx));
    }

    /** Like {@link #lock}, but in the order of arrival, if the transaction holds no lock yet. */
    public @Nullable Stamp lockInTurn(Tx tx) {
        return tx.locks().mayBlockWriters() ? lock(tx) : queue.<@Nullable Stamp>inTurn(tx, lastNode, () -> lock(tx));
    }

    private @Nullable Stamp acquire(Tx tx) {
        for (long node = lastNode; ; ) {
            tx.api().acquireWriteLock(tx.node(node));
            Stamp stamp = stamp(tx);
            if (stamp == null || stamp.node() == node) {
                return stamp;
            }
            node = stamp.node();
        }
    }

    /** Keeps commits out until it is released, but not other holders of this. */
    public Lock lockShared(Tx tx) {
        while (true) {
            long node = lastNode;
            Lock lock = queue.inNeo4j(() -> tx.api().acquireReadLock(tx.node(node)));
            if (node == lastNode) {
                return lock;
            }
            lock.release();
        }
    }

    /** Whether some transaction waits for the layer's lock. */
    public boolean isWanted() {
        return !queue.isEmpty();
    }

    /** Writes what differs, and always the version. */
    public void write(Tx tx, @Nullable Stamp old, Stamp stamp) {
        Node own = tx.node(stamp.node());
        own.setProperty(VERSION, stamp.version());
        if (old == null || old.has(Mark.UNSEALED)) {
            own.setProperty(SEAL, Provenance.seal(database, stamp.node(), id));
        }
        if (old == null || old.phase() != stamp.phase()) {
            own.setProperty(PHASE, stamp.phase().toString());
        }
        if (old == null || old.writer() != stamp.writer()) {
            own.setProperty(WRITER, stamp.writer());
        }
        if (stamp.space() != null && (old == null || old.space() == null)) {
            own.setProperty(SPACE, encode(stamp.space()));
        }
        if (old != null) {
            writeAlteration(own, old, stamp);
        }
    }

    private static void writeAlteration(Node own, Stamp old, Stamp stamp) {
        if (old.configVersion() != stamp.configVersion()) {
            own.setProperty(CONFIG_VERSION, stamp.configVersion());
        }
        MARKS.forEach((mark, key) -> {
            if (stamp.has(mark) && !old.has(mark)) {
                own.setProperty(key, true);
            } else if (old.has(mark) && !stamp.has(mark)) {
                own.removeProperty(key);
            }
        });
    }

    /** Deletes the node, and any relationships that users have given it. */
    public static void delete(Node node) {
        try (ResourceIterable<Relationship> links = node.getRelationships()) {
            links.stream().toList().forEach(Relationship::delete);
        }
        node.delete();
    }

    /** Whether two nodes agree on the label and on all properties of ours. */
    public static boolean looksTheSame(Node a, Node b) {
        Map<String, Object> first = ownProperties(a);
        Map<String, Object> second = ownProperties(b);
        return a.hasLabel(LABEL) == b.hasLabel(LABEL)
                && first.keySet().equals(second.keySet())
                && Objects.deepEquals(first.values().toArray(), second.values().toArray());
    }

    private static Map<String, Object> ownProperties(Node node) {
        Map<String, Object> properties = new TreeMap<>(node.getAllProperties());
        properties.keySet().removeIf(key -> !key.startsWith(PREFIX));
        return properties;
    }

    static void removeProperties(Node node, String prefix) {
        ownProperties(node).keySet().stream()
                .filter(key -> key.startsWith(prefix))
                .forEach(node::removeProperty);
    }

    private static String encode(Space space) {
        return space instanceof Earth ? "wgs-84" : (space instanceof Cubes ? "cubes-" : "balls-") + space.dimensions();
    }

    private static Space decode(String space, Meet meet) {
        if (space.equals("wgs-84")) {
            return new Earth(meet);
        }
        int dimensions = Integer.parseInt(space.substring(space.indexOf('-') + 1));
        return space.startsWith("cubes-") ? new Cubes(dimensions, meet) : new Balls(dimensions, meet);
    }
}
