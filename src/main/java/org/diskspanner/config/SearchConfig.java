package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.List;
import java.util.Map;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The checked settings that {@code spanner.route} and {@code spanner.reach} share.
 *
 * @param via the label of the disks that pass a route on, or null if all do
 * @param avoid as it was given, since only Neo4j knows what a node is
 * @param maxStep infinite if there is no limit
 */
public record SearchConfig(@Nullable String via, @Nullable Object avoid, double maxStep) {
    /** A map that may have these keys and one more. The example shows a call up to its last argument. */
    static ConfigMap mapOf(Map<String, ?> config, String ownKey, String example) {
        if (config.containsKey("layer")) {
            throw new BadInputException("There is no config key 'layer'. It is the last argument, as in " + example
                    + ", " + show(config.get("layer")) + ").");
        }
        return new ConfigMap(config, List.of(ownKey, "via", "avoid", "maxStep"));
    }

    static SearchConfig of(ConfigMap map) {
        Object via = map.get("via");
        Object given = map.get("maxStep");
        double maxStep =
                given == null ? Double.POSITIVE_INFINITY : Numbers.read(given).orElse(Double.NaN);
        if (!(maxStep >= 0)) {
            throw new BadInputException("maxStep is a distance of 0 or more, not " + show(given) + ".");
        }
        return new SearchConfig(via == null ? null : ConfigMap.checkedName("via", via), map.get("avoid"), maxStep);
    }
}
