package org.diskspanner.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The properties that hold a disk's centre.
 *
 * @param axes empty if one property holds a point or a list; otherwise the axis that each property holds
 */
public record CenterSource(List<String> axes, List<String> properties) {
    static final List<String> GEOGRAPHIC = List.of("longitude", "latitude");

    boolean isWhole() {
        return axes.isEmpty();
    }

    boolean isGeographic() {
        return axes.equals(GEOGRAPHIC);
    }

    /** The value of the config key. */
    Object toConfig() {
        if (isWhole()) {
            return properties.get(0);
        }
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < axes.size(); i++) {
            map.put(axes.get(i), properties.get(i));
        }
        return map;
    }
}
