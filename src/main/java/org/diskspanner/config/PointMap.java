package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** A map in the place of a point, with the keys that Cypher's {@code point()} takes and no others. */
final class PointMap {
    /** A coordinate reference system of Neo4j's. */
    private record Crs(String name, int srid, boolean geographic, int dimensions) {}

    private static final List<Crs> SYSTEMS = List.of(
            new Crs("cartesian", 7203, false, 2),
            new Crs("cartesian-3d", 9157, false, 3),
            new Crs("wgs-84", 4326, true, 2),
            new Crs("wgs-84-3d", 4979, true, 3));
    private static final List<List<String>> AXES = List.of(
            List.of("x", "y"),
            List.of("x", "y", "z"),
            CenterSource.GEOGRAPHIC,
            List.of("longitude", "latitude", "height"),
            List.of("longitude", "latitude", "z"));
    private static final List<String> KEYS = List.of("x", "y", "z", "longitude", "latitude", "height", "crs", "srid");

    private final Map<?, ?> map;

    private PointMap(Map<?, ?> map) {
        this.map = map;
    }

    /** The {@link Point} of a map, and any other value as it is. Throws {@link BadInputException} for a wrong map. */
    static Object resolve(Object value) {
        return value instanceof Map<?, ?> map ? new PointMap(map).point() : value;
    }

    static int sridOf(boolean geographic, int dimensions) {
        return SYSTEMS.stream()
                .filter(crs -> crs.geographic() == geographic && crs.dimensions() == dimensions)
                .findFirst()
                .orElseThrow()
                .srid();
    }

    private Point point() {
        List<String> axes = axes();
        double[] coordinates = new double[axes.size()];
        for (int axis = 0; axis < coordinates.length; axis++) {
            String key = axes.get(axis);
            coordinates[axis] = Numbers.read(map.get(key))
                    .orElseThrow(() -> refusal(key + " must be a number, not " + show(map.get(key)) + "."));
        }
        boolean degrees = axes.contains("longitude");
        Crs crs = crs();
        if (crs != null && (crs.dimensions() != axes.size() || (degrees && !crs.geographic()))) {
            throw refusal("a point in " + crs.name() + " does not have " + String.join(", ", axes) + ".");
        }
        return new Point(crs == null ? degrees : crs.geographic(), coordinates);
    }

    private List<String> axes() {
        Set<String> given = new TreeSet<>();
        map.keySet().forEach(key -> given.add(String.valueOf(key)));
        given.removeAll(List.of("crs", "srid"));
        for (List<String> axes : AXES) {
            if (given.equals(Set.copyOf(axes))) {
                return axes;
            }
        }
        given.removeAll(KEYS);
        String hint = given.stream()
                .flatMap(key -> Text.misspellingOf(key, KEYS).stream())
                .findFirst()
                .map(key -> " Did you mean " + show(key) + "?")
                .orElse("");
        throw refusal("it takes x and y (and z), or longitude and latitude, and may have a crs or an srid." + hint);
    }

    private @Nullable Crs crs() {
        Object name = map.get("crs");
        Object srid = map.get("srid");
        if (name == null && srid == null) {
            return null;
        }
        for (Crs crs : SYSTEMS) {
            if ((name == null || crs.name().equals(name.toString().toLowerCase(Locale.ROOT)))
                    && (srid == null || Numbers.read(srid).orElse(0) == crs.srid())) {
                return crs;
            }
        }
        List<String> known = SYSTEMS.stream()
                .map(crs -> show(crs.name()) + " (" + crs.srid() + ")")
                .toList();
        throw refusal("its crs and srid must name one of " + String.join(", ", known) + ".");
    }

    private BadInputException refusal(String reason) {
        return new BadInputException("The map " + show(map) + " is no point: " + reason);
    }
}
