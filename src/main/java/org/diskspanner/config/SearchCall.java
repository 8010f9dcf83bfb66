package org.diskspanner.config;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.work.BadInputException;

/** The calls that search a graph which their map describes, and the keys that each takes besides {@code layer}. */
public enum SearchCall {
    ROUTE("route", "by", "hopCost", "via", "avoid", "maxStep", "maxGap", "direction"),
    REACH("reach", "by", "hops", "maxDistance", "via", "avoid", "maxStep", "maxGap", "direction"),
    CRITICAL("critical", "sources", "via", "avoid", "maxStep", "maxGap"),
    CLUSTERS("clusters", "minPoints", "via", "avoid", "maxStep", "maxGap"),
    SPANNING_TREE("spanningTree", "avoid", "maxGap");

    private final String procedure;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> keys;

    SearchCall(String procedure, String... keys) {
        this.procedure = procedure;
        this.keys = List.of(keys);
    }

    /** Wraps a map for this call. If it has a key that only other searches take, the error names them. */
    ConfigMap read(Map<String, ?> config) {
        for (String key : config.keySet()) {
            List<String> takers = Stream.of(values())
                    .filter(call -> call.keys.contains(key))
                    .map(call -> call.procedure)
                    .toList();
            if (!takers.isEmpty() && !keys.contains(key)) {
                throw new BadInputException("spanner." + procedure + " does not take the key " + Text.show(key)
                        + ", which is for " + String.join(", ", takers) + "." + reasonAgainst(key) + " The keys are "
                        + String.join(", ", keys) + ", layer.");
            }
        }
        return ConfigMap.ofCall(config, keys);
    }

    /** Why this call lacks a key that describes the graph of other searches. It is empty for any other key. */
    private static String reasonAgainst(String key) {
        return switch (key) {
            case "direction" -> " This call needs hops that lead both ways.";
            case "via" -> " A spanning tree treats all disks alike, so leave disks out with avoid.";
            case "maxStep" -> " A spanning tree goes by gaps, so limit its edges with maxGap.";
            default -> "";
        };
    }
}
