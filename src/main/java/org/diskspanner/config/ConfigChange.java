package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** Compares and changes the configs of a layer, for {@code spanner.alter} and for {@code ifNotExists}. */
public final class ConfigChange {
    private static final List<String> ALTERABLE = Stream.of(ConfigKey.values())
            .filter(ConfigKey::isAlterable)
            .map(ConfigKey::toString)
            .toList();
    private static final List<String> BOUNDS =
            ConfigKey.BOUNDS.stream().map(ConfigKey::toString).toList();

    private ConfigChange() {}

    /**
     * Returns a config with some keys changed. A key that cannot be altered may be given with its present value. A null
     * value removes {@code minRadius} or {@code maxRadius}, and leaves any other key as it is.
     *
     * @throws BadInputException if the result is invalid, or differs in a key that cannot be altered
     */
    public static LayerConfig apply(LayerConfig config, Map<String, ?> changes) {
        Map<String, @Nullable Object> settings = new HashMap<>(config.toMap());
        changes.forEach((key, value) -> {
            if (value != null || BOUNDS.contains(key) || !settings.containsKey(key)) {
                settings.put(key, value);
            }
        });
        LayerConfig target = LayerConfig.of(settings);
        List<String> fixed = differences(config, target, key -> !ALTERABLE.contains(key));
        if (!fixed.isEmpty()) {
            throw new BadInputException("spanner.alter changes " + String.join(", ", ALTERABLE) + ", but for " + config
                    + " " + String.join(", and ", fixed) + ". For that, drop the layer and create it anew.");
        }
        return target;
    }

    /** Throws a {@link BadInputException} that names the differences, unless two configs have the same settings. */
    public static void checkSame(LayerConfig existing, LayerConfig wanted) {
        List<String> differences = differences(existing, wanted, key -> true);
        if (!differences.isEmpty()) {
            boolean alterable = differences(existing, wanted, key -> !ALTERABLE.contains(key))
                    .isEmpty();
            throw new BadInputException("There is a " + existing + " with another config: "
                    + String.join(", and ", differences) + ". "
                    + (alterable ? "Change it with spanner.alter." : "Drop it first, or choose another name."));
        }
    }

    /**
     * Throws a {@link BadInputException} if a config's construction cannot work in the layer's space.
     *
     * @param space null if the layer has no space yet
     */
    public static void checkSpace(LayerConfig target, @Nullable Space space) {
        if (space != null && space.isEarth() && target.construction().usesCells()) {
            throw new BadInputException(
                    "The space of " + target + " is wgs-84, and " + DiskParser.cartesianOnly(target) + ".");
        }
    }

    /** Describes each difference between two configs, among the keys that a predicate accepts. */
    private static List<String> differences(LayerConfig has, LayerConfig wanted, Predicate<String> counts) {
        Map<String, Object> old = comparable(has);
        Map<String, Object> next = comparable(wanted);
        return Stream.concat(old.keySet().stream(), next.keySet().stream())
                .distinct()
                .filter(key -> counts.test(key) && !Objects.equals(old.get(key), next.get(key)))
                .map(key -> key + " is " + show(old.get(key)) + ", not " + show(next.get(key)))
                .toList();
    }

    /**
     * A config's map without the bounds that equal its one radius, which say nothing. The paper's constructions fill
     * those in, and they stay when the layer is altered to another construction.
     */
    private static Map<String, Object> comparable(LayerConfig config) {
        Map<String, Object> map = config.toMap();
        if (config.radiusProperty() == null) {
            BOUNDS.forEach(bound -> map.remove(bound, config.fixedRadius()));
        }
        return map;
    }
}
