package org.diskspanner.config;

import static org.diskspanner.config.ConfigKey.Trait.ALTERABLE;
import static org.diskspanner.config.ConfigKey.Trait.ALWAYS_STORED;

import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TimeWindow;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a layer's config, in the order in which they are stored. This is the only declaration of a key: parsing,
 * storing, comparing and altering a config all go through this list. {@link LayerConfig} gives the values their types,
 * and {@link ConfigParser} checks those that must go together.
 */
enum ConfigKey {
    NAME("name", LayerConfig.DEFAULT_NAME, ConfigKey::readName, ALWAYS_STORED),
    LABEL("label", "Disk", ConfigKey::readName, ALWAYS_STORED),
    CENTER("center", CenterSource.ofOneProperty("center"), CenterSource::read, ALWAYS_STORED),
    RADIUS("radius", "radius", ConfigKey::readRadius, ALWAYS_STORED),
    RELATIONSHIP_TYPE("relationshipType", "SPANNER", ConfigKey::readName, ALWAYS_STORED),
    WEIGHT_PROPERTY("weightProperty", "distance", ConfigKey::readName, ALWAYS_STORED),
    EPSILON("epsilon", 0.5, between(0.01, 1), ALWAYS_STORED, ALTERABLE),
    SHAPE("shape", "disk", oneOf("disk", "cube"), ALWAYS_STORED),
    CONSTRUCTION("construction", Construction.CONE, oneOf(Construction.values()), ALWAYS_STORED, ALTERABLE),
    MIN_RADIUS("minRadius", 0.0, between(0, Space.LIMIT), ALTERABLE),
    MAX_RADIUS("maxRadius", Double.POSITIVE_INFINITY, between(0, Space.LIMIT), ALTERABLE),
    MEET("meet", Meet.OVERLAP, oneOf(Meet.values()), ALWAYS_STORED),
    SYNC("sync", Sync.COMMIT, oneOf(Sync.values()), ALWAYS_STORED, ALTERABLE),
    PARTITION("partition", null, ConfigKey::readName),
    TIME("time", null, ConfigKey::readName),
    TIME_WINDOW("timeWindow", null, TimeValues::readWindow);

    /** The keys that bound the radii. */
    static final List<ConfigKey> BOUNDS = List.of(MIN_RADIUS, MAX_RADIUS);

    enum Trait {
        /** {@code spanner.alter} can change it. */
        ALTERABLE,
        /**
         * It is stored even at its default. Never give this to a new key: a release refuses a config with a key that it
         * does not know, so the older members of a cluster would refuse every layer.
         */
        ALWAYS_STORED
    }

    /** Validates the value of a key that is present in a user's map. */
    private interface ValueReader extends BiFunction<ConfigMap, String, Object> {}

    private final String text;

    @SuppressWarnings("ImmutableEnumChecker") // every default is an immutable value
    private final @Nullable Object fallback;

    @SuppressWarnings("ImmutableEnumChecker") // the readers have no state
    private final ValueReader reader;

    private final boolean alterable;
    private final boolean alwaysStored;

    ConfigKey(String text, @Nullable Object fallback, ValueReader reader, Trait... traits) {
        this.text = text;
        this.fallback = fallback;
        this.reader = reader;
        this.alterable = List.of(traits).contains(ALTERABLE);
        this.alwaysStored = List.of(traits).contains(ALWAYS_STORED);
    }

    boolean isAlterable() {
        return alterable;
    }

    /** Returns this key's validated value in a user's map, or its default, which is null for some keys. */
    @Nullable
    Object read(ConfigMap map) {
        return map.get(text) == null ? fallback : reader.apply(map, text);
    }

    /** Returns a value of this key as a user would write it, or null if a config map leaves it out. */
    @Nullable
    Object write(@Nullable Object value) {
        if (!alwaysStored && Objects.equals(value, fallback)) {
            return null;
        }
        if (value instanceof CenterSource center) {
            return center.toConfig();
        }
        if (value instanceof TimeWindow window) {
            return TimeValues.toConfig(window);
        }
        return value instanceof Enum<?> ? value.toString() : value;
    }

    /** Returns the key as users write it. */
    @Override
    public String toString() {
        return text;
    }

    private static Object readName(ConfigMap map, String key) {
        return ConfigMap.checkedName(key, map.get(key));
    }

    private static Object readRadius(ConfigMap map, String key) {
        return map.get(key) instanceof Number
                ? (Object) map.number(key, 0, 0, Space.LIMIT)
                : map.nameOr(key, "one number for all disks");
    }

    private static ValueReader between(double low, double high) {
        return (map, key) -> map.number(key, low, low, high);
    }

    @SafeVarargs
    @SuppressWarnings("varargs") // the array is only read
    private static <T> ValueReader oneOf(T... options) {
        return (map, key) -> map.choice(key, List.of(options));
    }
}
