package org.diskspanner.neo4j.store;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Sync;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Meet;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/** A layer's config as the properties of its metadata node, and the format that it takes. */
public final class StoredConfig {
    static final String FORMAT = "spannerFormat";
    static final long NEWEST_FORMAT = 2;
    static final String MEET = "spannerConfig.meet";

    private static final String CONFIG = "spannerConfig.";
    private static final String TARGET = "spannerTarget.";
    private static final String CENTER = "center.";

    private StoredConfig() {}

    /** The name, which every format keeps in the same place. */
    public static String name(Node node) {
        return String.valueOf(node.getProperty(CONFIG + "name", "layer in node " + Tx.idOf(node)));
    }

    /** Throws {@link BadInputException} for a config that is newer than this release, or damaged. */
    public static LayerConfig read(Node node) {
        return read(node, settings(node, CONFIG));
    }

    /** Like {@link #read}, for a node in which an export may have made text of numbers, the radius for all included. */
    public static LayerConfig readDetached(Node node) {
        Map<String, Object> settings = settings(node, CONFIG);
        if (settings.get("radius") instanceof String radius && radius.matches("\\d+\\.\\d+(E-?\\d+)?")) {
            settings.put("radius", Double.valueOf(radius));
        }
        return read(node, settings);
    }

    private static LayerConfig read(Node node, Map<String, Object> settings) {
        Object format = node.getProperty(FORMAT, null);
        String number = String.valueOf(format);
        if (!number.matches("[12](\\.0)?")) {
            throw new BadInputException("It is stored in format " + Text.show(format)
                    + ", and this release reads formats 1 and 2. Install the release that wrote it, or a newer one.");
        }
        LayerConfig config = LayerConfig.of(settings);
        return number.startsWith("1") ? config.unpruned() : config;
    }

    /** The config that an alteration is heading for. */
    public static LayerConfig readTarget(Node node) {
        return LayerConfig.of(settings(node, TARGET));
    }

    private static Map<String, Object> settings(Node node, String prefix) {
        Map<String, Object> config = new HashMap<>();
        Map<String, Object> axes = new HashMap<>();
        node.getAllProperties().forEach((key, value) -> {
            if (key.startsWith(prefix + CENTER)) {
                axes.put(key.substring((prefix + CENTER).length()), value);
                config.put("center", axes);
            } else if (key.startsWith(prefix)) {
                config.put(key.substring(prefix.length()), value);
            }
        });
        return config;
    }

    /** A new layer gets the oldest format that holds it, so that the release before this one can still open it. */
    static void writeNew(Node node, LayerConfig config) {
        boolean first = config.meet() == Meet.OVERLAP
                && config.sync() == Sync.COMMIT
                && !config.pruned()
                && Set.of("cone", "quadtree", "connectivity")
                        .contains(config.construction().toString());
        Map<String, Object> settings = config.toMap();
        if (first) {
            settings.keySet().removeAll(Set.of("meet", "sync"));
        }
        node.setProperty(FORMAT, first ? 1 : NEWEST_FORMAT);
        write(node, CONFIG, settings);
    }

    /** Null takes the target away. */
    public static void writeTarget(Node node, @Nullable LayerConfig target) {
        write(node, TARGET, target == null ? Map.of() : target.toMap());
    }

    /** Makes the target the config. */
    public static void replace(Node node, LayerConfig target) {
        node.setProperty(FORMAT, NEWEST_FORMAT);
        write(node, CONFIG, target.toMap());
        writeTarget(node, null);
    }

    private static void write(Node node, String prefix, Map<String, Object> settings) {
        Metadata.removeProperties(node, prefix);
        settings.forEach((key, value) -> {
            if (value instanceof Map<?, ?> axes) {
                axes.forEach((axis, property) -> node.setProperty(prefix + CENTER + axis, property));
            } else {
                node.setProperty(prefix + key, value);
            }
        });
    }
}
