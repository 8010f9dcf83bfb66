package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Turns the config map of {@code spanner.create} into a {@link LayerConfig}. It fills in the defaults, and throws a
 * {@link BadInputException} for an invalid value or for values that do not go together.
 */
final class ConfigParser {
    private static final String IF_NOT_EXISTS = "ifNotExists";
    private static final List<String> KEYS = Stream.concat(
                    Stream.of(ConfigKey.values()).map(ConfigKey::toString), Stream.of(IF_NOT_EXISTS))
            .toList();

    /** The largest ratio of {@code maxRadius} to {@code minRadius} that the paper's constructions take. */
    private static final double LARGEST_RATIO = 0x1p30;

    private final ConfigMap map;

    ConfigParser(Map<String, ?> map) {
        this.map = new ConfigMap(map, KEYS);
    }

    boolean ifNotExists() {
        return map.flag(IF_NOT_EXISTS);
    }

    LayerConfig parse() {
        Map<ConfigKey, @Nullable Object> values = new EnumMap<>(ConfigKey.class);
        for (ConfigKey key : ConfigKey.values()) {
            values.put(key, key.read(map));
        }
        Construction construction = (Construction) Objects.requireNonNull(values.get(ConfigKey.CONSTRUCTION));
        // The paper's constructions need a range of radii. If all disks have one radius, that is the range.
        if (construction.usesCells() && values.get(ConfigKey.RADIUS) instanceof Double radius) {
            for (ConfigKey bound : ConfigKey.BOUNDS) {
                if (map.get(bound.toString()) == null) {
                    values.put(bound, radius);
                }
            }
        }
        LayerConfig config = new LayerConfig(values, construction == Construction.QUADTREE);
        if (config.meet() == Meet.MUTUAL && construction.usesCells()) {
            throw new BadInputException("construction '" + construction + "' cannot take meet: 'mutual', because it"
                    + " relies on a large disk meeting the small ones inside it. Use construction 'cone' or 'greedy'.");
        }
        if (config.partition() != null && construction.usesCells()) {
            throw new BadInputException("construction '" + construction + "' cannot take a partition, because it"
                    + " relies on all disks of a cell meeting. Use construction 'cone' or 'greedy'.");
        }
        checkTime(config);
        checkRange(config);
        checkCenter(config);
        return config;
    }

    private static void checkTime(LayerConfig config) {
        if (config.time() == null && config.timeWindow() != null) {
            throw new BadInputException(
                    "timeWindow needs the key time, which names the property with each disk's time.");
        }
        if (config.time() != null && config.timeWindow() == null) {
            throw new BadInputException(
                    "time needs the key timeWindow, which is the most by which the times of two disks"
                            + " may differ: a number, or a duration such as duration('PT15M').");
        }
        if (config.time() != null && config.construction() != Construction.CONE) {
            throw new BadInputException(
                    "construction '" + config.construction() + "' cannot take a time window, because"
                            + " it relies on disks with one centre meeting each other. Use construction 'cone'.");
        }
    }

    private static void checkRange(LayerConfig config) {
        double min = config.minRadius();
        double max = config.maxRadius();
        if (min > max) {
            throw new BadInputException("minRadius " + min + " is larger than maxRadius " + max + ".");
        }
        if (config.radiusProperty() == null && (config.fixedRadius() < min || config.fixedRadius() > max)) {
            throw new BadInputException("radius " + config.fixedRadius() + " is outside minRadius and maxRadius.");
        }
        if (!config.construction().usesCells()) {
            return;
        }
        if (min == 0 || Double.isInfinite(max)) {
            throw new BadInputException("construction '" + config.construction() + "' needs the range of the radii:"
                    + " set minRadius (above 0) and maxRadius, or use construction 'cone', which takes any radius.");
        }
        if (min < Tolerances.UNDERFLOW) {
            throw new BadInputException("construction '" + config.construction() + "' takes a minRadius of at least"
                    + " 1e-150, not " + min + ". Scale the disks up, or use construction 'cone'.");
        }
        if (max / min > LARGEST_RATIO) {
            throw new BadInputException("construction '" + config.construction() + "' takes a maxRadius of at most"
                    + " 2^30 times minRadius. Narrow the range, or use construction 'cone'.");
        }
    }

    private static void checkCenter(LayerConfig config) {
        if (config.center().isGeographic()
                && (config.cubes() || config.construction().usesCells())) {
            throw new BadInputException("center: " + DiskParser.cartesianOnly(config) + ".");
        }
        if (config.center().axes().size() == 1 && !config.cubes()) {
            throw new BadInputException("center has only x. Add y, or set shape: 'cube' for intervals on a line.");
        }
        List<String> properties = config.properties();
        if (Set.copyOf(properties).size() < properties.size()) {
            String keys = config.time() != null
                    ? "center, radius, partition and time"
                    : config.partition() != null ? "center, radius and partition" : "center and radius";
            throw new BadInputException(keys + " name a property twice: " + show(properties) + ".");
        }
    }
}
