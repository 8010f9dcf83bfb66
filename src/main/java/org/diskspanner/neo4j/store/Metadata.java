package org.diskspanner.neo4j.store;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/**
 * A layer's own node, whose lock orders the layer's commits. {@code docs/storage.md} describes the format.
 *
 * @param node the node's id, which Neo4j may reuse
 * @param id a random number that tells this layer from a later one in the same place
 */
public record Metadata(long node, long id) {
    public static final Label LABEL = Label.label("SpannerLayer");

    /** Every key of ours starts so. Other properties on the node are the user's. */
    static final String PREFIX = "spanner";

    private static final long FORMAT_VERSION = 1;
    private static final String FORMAT = "spannerFormat";
    private static final String ID = "spannerId";
    private static final String PHASE = "spannerState";
    private static final String VERSION = "spannerVersion";
    private static final String WRITER = "spannerWriter";
    private static final String SPACE = "spannerSpace";
    private static final String CONFIG = "spannerConfig.";
    private static final String CENTER = CONFIG + "center.";

    public static Metadata create(Tx tx, long id, LayerConfig config, Phase phase, @Nullable Space space) {
        Node node = tx.api().createNode(LABEL);
        node.setProperty(FORMAT, FORMAT_VERSION);
        node.setProperty(ID, id);
        config.toMap().forEach((key, value) -> {
            if (value instanceof Map<?, ?> axes) {
                axes.forEach((axis, property) -> node.setProperty(CENTER + axis, property));
            } else {
                node.setProperty(CONFIG + key, value);
            }
        });
        Metadata metadata = new Metadata(Tx.idOf(node), id);
        metadata.write(tx, null, new Stamp(phase, 0, 0, space));
        return metadata;
    }

    /** Null for a node that only has the label, and so is the user's. */
    public static @Nullable Metadata of(Node node) {
        if (!node.hasLabel(LABEL) || !node.hasProperty(FORMAT)) {
            return null;
        }
        return new Metadata(Tx.idOf(node), node.getProperty(ID, null) instanceof Long id ? id : 0);
    }

    public boolean exists(Tx tx) {
        try {
            return tx.hasNode(node) && equals(of(tx.node(node)));
        } catch (NotFoundException e) {
            return false;
        }
    }

    /** The name, which every format keeps in the same place. */
    public String name(Tx tx) {
        return String.valueOf(tx.node(node).getProperty(CONFIG + "name", "layer in node " + node));
    }

    /** Throws {@link BadInputException} for metadata that is newer than this release, or damaged. */
    public LayerConfig config(Tx tx) {
        Map<String, Object> properties = tx.node(node).getAllProperties();
        Object format = properties.get(FORMAT);
        if (!Objects.equals(format, FORMAT_VERSION)) {
            throw new BadInputException(
                    "It is stored in format " + Text.show(format) + ", and this release reads format " + FORMAT_VERSION
                            + ". Install the release that wrote it, or a newer one.");
        }
        Map<String, Object> config = new HashMap<>();
        Map<String, Object> axes = new HashMap<>();
        properties.forEach((key, value) -> {
            if (key.startsWith(CENTER)) {
                axes.put(key.substring(CENTER.length()), value);
                config.put("center", axes);
            } else if (key.startsWith(CONFIG)) {
                config.put(key.substring(CONFIG.length()), value);
            }
        });
        stamp(tx);
        return LayerConfig.of(config);
    }

    /** Null if the layer is gone. */
    public @Nullable Stamp stamp(Tx tx) {
        Map<String, Object> values;
        try {
            values = tx.hasNode(node)
                    ? tx.node(node).getProperties(ID, PHASE, VERSION, WRITER, SPACE, CONFIG + "meet")
                    : Map.of();
        } catch (NotFoundException e) {
            return null;
        }
        if (!Objects.equals(values.get(ID), id)) {
            return null;
        }
        try {
            return new Stamp(
                    Phase.valueOf(String.valueOf(values.get(PHASE)).toUpperCase(Locale.ROOT)),
                    (Long) Objects.requireNonNull(values.get(VERSION)),
                    (Long) Objects.requireNonNull(values.get(WRITER)),
                    values.get(SPACE) instanceof String space
                            ? decode(space, "mutual".equals(values.get(CONFIG + "meet")) ? Meet.MUTUAL : Meet.OVERLAP)
                            : null);
        } catch (RuntimeException e) {
            throw new BadInputException("The metadata in node " + node + " is damaged: " + Text.show(values) + ".");
        }
    }

    /** Waits for the layer's lock, and returns the stamp as it then is. Null if the layer is gone. */
    public @Nullable Stamp lock(Tx tx) {
        tx.api().acquireWriteLock(tx.node(node));
        return stamp(tx);
    }

    /** Writes what differs, and always the version. */
    public void write(Tx tx, @Nullable Stamp old, Stamp stamp) {
        Node own = tx.node(node);
        own.setProperty(VERSION, stamp.version());
        if (old == null || old.phase() != stamp.phase()) {
            own.setProperty(PHASE, stamp.phase().toString());
        }
        if (old == null || old.writer() != stamp.writer()) {
            own.setProperty(WRITER, stamp.writer());
        }
        if (stamp.space() != null && (old == null || old.space() == null)) {
            own.setProperty(SPACE, encode(stamp.space()));
        }
    }

    /** Whether two transactions see the same label and the same properties of ours. */
    public boolean looksTheSame(Tx a, Tx b) {
        Map<String, Object> first = ownProperties(a);
        Map<String, Object> second = ownProperties(b);
        return a.node(node).hasLabel(LABEL) == b.node(node).hasLabel(LABEL)
                && first.keySet().equals(second.keySet())
                && Objects.deepEquals(first.values().toArray(), second.values().toArray());
    }

    private Map<String, Object> ownProperties(Tx tx) {
        Map<String, Object> properties = new TreeMap<>(tx.node(node).getAllProperties());
        properties.keySet().removeIf(key -> !key.startsWith(PREFIX));
        return properties;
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
