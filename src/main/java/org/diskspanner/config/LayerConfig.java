package org.diskspanner.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.TimeWindow;
import org.jspecify.annotations.Nullable;

/**
 * A layer's validated settings, which are one value for each {@link ConfigKey}. Their meanings are listed under Config in
 * docs/reference.md. Immutable.
 */
public final class LayerConfig {
    public static final String DEFAULT_NAME = "default";
    public static final LayerConfig DEFAULT = of(Map.of());

    private final Map<ConfigKey, @Nullable Object> values;
    private final boolean pruned;

    LayerConfig(Map<ConfigKey, @Nullable Object> values, boolean pruned) {
        this.values = values;
        this.pruned = pruned;
    }

    /** Reads a config map, filling in defaults. Throws {@code BadInputException} for a wrong one. */
    public static LayerConfig of(Map<String, ?> config) {
        return new ConfigParser(config).parse();
    }

    /** Reads the key {@code ifNotExists}, which concerns the call to {@code create} and is not part of a layer. */
    public static boolean ifNotExists(Map<String, ?> config) {
        return new ConfigParser(config).ifNotExists();
    }

    public String name() {
        return (String) required(ConfigKey.NAME);
    }

    public String label() {
        return (String) required(ConfigKey.LABEL);
    }

    public CenterSource center() {
        return (CenterSource) required(ConfigKey.CENTER);
    }

    /** Null if all disks have the {@link #fixedRadius}. */
    public @Nullable String radiusProperty() {
        return values.get(ConfigKey.RADIUS) instanceof String property ? property : null;
    }

    /** The radius of all disks, or 0 if each has its own. */
    public double fixedRadius() {
        return values.get(ConfigKey.RADIUS) instanceof Double radius ? radius : 0;
    }

    public String relationshipType() {
        return (String) required(ConfigKey.RELATIONSHIP_TYPE);
    }

    public String weightProperty() {
        return (String) required(ConfigKey.WEIGHT_PROPERTY);
    }

    public double epsilon() {
        return (Double) required(ConfigKey.EPSILON);
    }

    public boolean cubes() {
        return required(ConfigKey.SHAPE).equals("cube");
    }

    public Construction construction() {
        return (Construction) required(ConfigKey.CONSTRUCTION);
    }

    /** 0 if there is no lower bound. */
    public double minRadius() {
        return (Double) required(ConfigKey.MIN_RADIUS);
    }

    /** Infinite if there is no upper bound. */
    public double maxRadius() {
        return (Double) required(ConfigKey.MAX_RADIUS);
    }

    public Meet meet() {
        return (Meet) required(ConfigKey.MEET);
    }

    public Sync sync() {
        return (Sync) required(ConfigKey.SYNC);
    }

    /** The property whose value must be equal for disks to meet, or null. */
    public @Nullable String partition() {
        return (String) values.get(ConfigKey.PARTITION);
    }

    /** The property that holds a disk's time, or null. It is set exactly if {@link #timeWindow} is. */
    public @Nullable String time() {
        return (String) values.get(ConfigKey.TIME);
    }

    /** The most by which the times of two disks may differ for them to meet, or null if disks have no times. */
    public @Nullable TimeWindow timeWindow() {
        return (TimeWindow) values.get(ConfigKey.TIME_WINDOW);
    }

    private Object required(ConfigKey key) {
        return Objects.requireNonNull(values.get(key));
    }

    /**
     * Whether this is a quadtree spanner whose redundant edges are left out. That is so for every quadtree layer, except
     * one that was stored in format 1 and has not been altered since.
     */
    public boolean pruned() {
        return pruned;
    }

    /** Returns these settings for a layer that was stored in format 1, whose quadtree spanner is not pruned. */
    public LayerConfig unpruned() {
        return new LayerConfig(values, false);
    }

    /** Whether the layer has relationships that are written after the commit that changes their disks. */
    public boolean isDeferred() {
        return sync() != Sync.COMMIT && construction().hasRelationships();
    }

    /** Whether the layer has relationships that only {@code spanner.await} and {@code spanner.rebuild} write. */
    public boolean isManual() {
        return sync() == Sync.MANUAL && construction().hasRelationships();
    }

    /** The properties that a node needs in order to be a disk. */
    public List<String> properties() {
        List<String> properties = new ArrayList<>(center().properties());
        Stream.of(radiusProperty(), partition(), time())
                .filter(Objects::nonNull)
                .forEach(properties::add);
        return properties;
    }

    /** Returns the settings as a config map with the defaults filled in, which {@link #of} reads back. */
    public Map<String, Object> toMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        values.forEach((key, value) -> {
            Object written = key.write(value);
            if (written != null) {
                map.put(key.toString(), written);
            }
        });
        return map;
    }

    @Override
    public boolean equals(Object other) {
        return this == other
                || (other instanceof LayerConfig config && pruned == config.pruned && values.equals(config.values));
    }

    @Override
    public int hashCode() {
        return name().hashCode();
    }

    /** Returns the words by which messages name the layer: {@code layer 'name'}. */
    @Override
    public String toString() {
        return "layer " + Text.show(name());
    }
}
