package org.diskspanner.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.diskspanner.work.BadInputException;

/**
 * The node properties that hold a disk's centre, as the config key {@code center} names them.
 *
 * @param axes the axis that each property holds, or empty if a single property holds a point or a list
 * @param properties the names of the properties, in the order of the axes
 */
public record CenterSource(List<String> axes, List<String> properties) {
    static final List<String> GEOGRAPHIC = List.of("longitude", "latitude");

    private static final List<List<String>> AXES =
            List.of(List.of("x", "y"), List.of("x", "y", "z"), List.of("x"), GEOGRAPHIC);

    static CenterSource ofOneProperty(String property) {
        return new CenterSource(List.of(), List.of(property));
    }

    /** Validates the value of the config key: a name, or a map from axis to name. */
    static CenterSource read(ConfigMap map, String configKey) {
        if (!(map.get(configKey) instanceof Map<?, ?> given)) {
            return ofOneProperty(map.nameOr(
                    configKey, "a map of names such as {x: 'x', y: 'y'} or {longitude: 'lon', latitude: 'lat'}"));
        }
        for (List<String> axes : AXES) {
            if (given.keySet().equals(Set.copyOf(axes))) {
                return new CenterSource(
                        axes,
                        axes.stream()
                                .map(axis -> ConfigMap.checkedName("center." + axis, given.get(axis)))
                                .toList());
            }
        }
        List<String> known = AXES.stream().flatMap(List::stream).toList();
        String hint = given.keySet().stream()
                .map(String::valueOf)
                .filter(key -> !known.contains(key))
                .sorted()
                .findFirst()
                .map(key -> Text.didYouMean(key, key.length() < 3 ? known : GEOGRAPHIC))
                .orElse("");
        throw new BadInputException("center has the keys " + Text.show(List.copyOf(given.keySet()))
                + ", but takes x and y (and z), or longitude and latitude." + hint);
    }

    boolean isOneProperty() {
        return axes.isEmpty();
    }

    boolean isGeographic() {
        return axes.equals(GEOGRAPHIC);
    }

    /** Returns what a user would write for the config key {@code center}: a name, or a map from axis to name. */
    Object toConfig() {
        if (isOneProperty()) {
            return properties.get(0);
        }
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < axes.size(); i++) {
            map.put(axes.get(i), properties.get(i));
        }
        return map;
    }
}
