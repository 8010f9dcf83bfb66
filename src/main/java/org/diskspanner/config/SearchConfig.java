package org.diskspanner.config;

import java.util.List;
import org.diskspanner.geometry.Direction;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The validated map of a {@link SearchCall}. A key means the same in every call that takes it, and a key that a call does
 * not take has its default. A limit that is absent is infinite, or {@link Long#MAX_VALUE}.
 *
 * @param by what a route minimises: {@code distance}, {@code hops} or {@code gap}
 * @param via the labels of which a disk needs at least one to pass a route on, or null if all disks do
 * @param avoid the user's value, not yet validated, because this package does not know Neo4j's nodes
 * @param sources the user's value, likewise not yet validated, or null if there is none
 */
public record SearchConfig(
        String by,
        long hops,
        double maxDistance,
        double hopCost,
        int minPoints,
        @Nullable List<String> via,
        @Nullable Object avoid,
        @Nullable Object sources,
        double maxStep,
        double maxGap,
        Direction direction) {
    private static final String DISTANCE = "distance";
    private static final String HOPS = "hops";
    private static final String GAP = "gap";
    private static final double UNLIMITED = Double.POSITIVE_INFINITY;

    /**
     * Reads the argument of a call, and throws {@link BadInputException} if it is invalid.
     *
     * @param argument a map or null. For {@code reach} it may be the number of hops, and for the calls that take no other
     *     argument before it, the name of the layer.
     */
    public static SearchConfig of(SearchCall call, @Nullable Object argument) {
        ConfigMap map = call.read(ConfigMap.expand(argument, call == SearchCall.REACH ? HOPS : LayerArgument.KEY));
        String by = by(call, map);
        Object via = map.get("via");
        boolean anyGap = call == SearchCall.SPANNING_TREE || by.equals(GAP);
        SearchConfig config = new SearchConfig(
                by,
                hops(map.get(HOPS)),
                map.distance("maxDistance", UNLIMITED),
                map.distance("hopCost", 0),
                map.integer("minPoints", 1, 1, Integer.MAX_VALUE),
                via == null ? null : labels(via),
                map.get("avoid"),
                map.get("sources"),
                map.distance("maxStep", UNLIMITED),
                map.number("maxGap", anyGap ? UNLIMITED : 0, -UNLIMITED, UNLIMITED),
                map.get("direction") == null
                        ? Direction.UNDIRECTED
                        : map.choice("direction", List.of(Direction.OUTGOING, Direction.INCOMING)));
        config.checkCombination(call, map);
        return config;
    }

    public boolean isByDistance() {
        return by.equals(DISTANCE);
    }

    private static String by(SearchCall call, ConfigMap map) {
        if (call != SearchCall.REACH) {
            return map.choice("by", List.of(DISTANCE, HOPS, GAP));
        }
        return map.choice("by", map.get("maxDistance") == null ? List.of(HOPS, DISTANCE) : List.of(DISTANCE, HOPS));
    }

    private void checkCombination(SearchCall call, ConfigMap map) {
        for (String key : List.of("hopCost", "maxDistance")) {
            if (map.get(key) != null && !isByDistance()) {
                throw new BadInputException(key + " needs by: 'distance', because a search by " + by
                        + " does not minimise the distance. Leave out one of the two keys.");
            }
        }
        if (isByDistance() && hops != Long.MAX_VALUE) {
            throw new BadInputException("A reach by distance takes no limit on hops, because the shortest route to a"
                    + " disk need not have the fewest hops. Limit it with maxDistance, or search by hops.");
        }
        if (call == SearchCall.CRITICAL && via != null && sources == null) {
            throw new BadInputException("spanner.critical takes via only with sources, because disks that pass no route"
                    + " on form no components. Name the disks that the others must reach, as in {sources: gateways}.");
        }
    }

    private static long hops(@Nullable Object given) {
        double hops = given == null ? UNLIMITED : Numbers.read(given).orElse(Double.NaN);
        if (!(hops >= 0 && hops == Math.rint(hops))) {
            throw new BadInputException("hops is a count of 0 or more, not " + Text.show(given) + ".");
        }
        return (long) hops;
    }

    private static List<String> labels(Object via) {
        if (via instanceof String) {
            return List.of(ConfigMap.checkedName("via", via));
        }
        List<?> list = Text.asList(via);
        if (list == null) {
            throw new BadInputException("via must be a name, not " + Text.show(via) + ". A list of names will do too.");
        }
        return list.stream()
                .map(label -> ConfigMap.checkedName("Each label of via", label))
                .distinct()
                .toList();
    }
}
