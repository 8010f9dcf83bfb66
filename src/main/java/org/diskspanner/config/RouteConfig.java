package org.diskspanner.config;

import java.util.List;
import java.util.Map;
import org.diskspanner.work.BadInputException;

/** The checked settings of {@code spanner.route}. */
public record RouteConfig(boolean byHops) {
    /** Throws {@link BadInputException} for a wrong map. */
    public static RouteConfig of(Map<String, ?> config) {
        if (config.containsKey("layer")) {
            throw new BadInputException("There is no config key 'layer'. It is the last argument, as in"
                    + " spanner.route(a, b, {}, " + Text.show(config.get("layer")) + ").");
        }
        ConfigMap map = new ConfigMap(config, List.of("by"));
        return new RouteConfig(map.choice("by", List.of("distance", "hops")).equals("hops"));
    }
}
