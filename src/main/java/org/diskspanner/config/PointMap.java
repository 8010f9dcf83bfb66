package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.diskspanner.geometry.Earth;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a map in the place of a point, as Cypher's {@code point()} does: keys may have any case, unknown keys are
 * ignored, a null value makes the whole map null, and a longitude wraps around. Beyond that, it takes numbers as text,
 * both a {@code crs} and an {@code srid} if they agree, and a null for either as absent.
 */
public final class PointMap {
    /** A coordinate reference system of Neo4j's. */
    private record Crs(String name, int srid, boolean geographic, int dimensions) {}

    private static final List<Crs> SYSTEMS = List.of(
            new Crs("cartesian", 7203, false, 2),
            new Crs("cartesian-3d", 9157, false, 3),
            new Crs("wgs-84", 4326, true, 2),
            new Crs("wgs-84-3d", 4979, true, 3));

    /** The keys that can hold the coordinates. If a map has several of these sets, the first one counts. */
    private static final List<List<String>> AXES = List.of(
            List.of("x", "y", "z"),
            List.of("x", "y"),
            List.of("longitude", "latitude", "z"),
            List.of("longitude", "latitude", "height"),
            CenterSource.GEOGRAPHIC);

    private static final List<String> CRS_KEYS = List.of("crs", "srid");
    private static final List<String> KEYS = List.of("x", "y", "z", "longitude", "latitude", "height", "crs", "srid");

    private final Map<?, ?> given;

    /** The entries of {@link #given} that have one of {@link #KEYS}, with the key in lower case. */
    private final Map<String, Object> fields = new HashMap<>();

    private PointMap(Map<?, ?> given) {
        this.given = given;
    }

    /** Whether a value is a map for which {@code point()} returns null, because one of its values is null. */
    public static boolean isNull(@Nullable Object value) {
        return value instanceof Map<?, ?> map
                && map.entrySet().stream()
                        .anyMatch(entry -> entry.getValue() == null && !CRS_KEYS.contains(lowerCase(entry.getKey())));
    }

    /**
     * Returns the {@link Point} of a map, and any other value as it is.
     *
     * @throws BadInputException if the map describes no point, or if {@link #isNull} is true for it
     */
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
        given.forEach(this::readField);
        List<String> axes =
                AXES.stream().filter(fields.keySet()::containsAll).findFirst().orElseThrow(this::noAxes);
        double[] coordinates = axes.stream()
                .mapToDouble(axis -> Numbers.read(fields.get(axis)).orElseThrow())
                .toArray();
        boolean degrees = axes.contains("longitude");
        Crs crs = crs();
        if (crs != null && (crs.dimensions() != axes.size() || (degrees && !crs.geographic()))) {
            throw refusal("a point in " + crs.name() + " does not have " + String.join(", ", axes) + ".");
        }
        boolean geographic = crs == null ? degrees : crs.geographic();
        if (geographic) {
            coordinates[0] = Earth.wrapped(coordinates[0]);
        }
        return new Point(geographic, coordinates);
    }

    private void readField(@Nullable Object name, @Nullable Object value) {
        String key = lowerCase(name);
        boolean isCoordinate = KEYS.contains(key) && !CRS_KEYS.contains(key);
        if (isCoordinate && Numbers.read(value).isEmpty()) {
            throw refusal(key + " must be a number, not " + show(value) + ".");
        }
        if (value == null && !CRS_KEYS.contains(key)) {
            throw refusal(show(name) + " is null, and that makes the whole point null.");
        }
        if (value != null && KEYS.contains(key) && fields.put(key, value) != null) {
            throw refusal("it has the key " + show(key) + " twice, since case does not matter.");
        }
    }

    private BadInputException noAxes() {
        String hint = given.keySet().stream()
                .map(PointMap::lowerCase)
                .filter(key -> !KEYS.contains(key))
                .sorted()
                .flatMap(key -> Text.misspellingOf(key, KEYS).stream())
                .findFirst()
                .map(Text::offer)
                .orElse("");
        return refusal("it takes x and y (and z), or longitude and latitude, and may have a crs or an srid." + hint);
    }

    private static String lowerCase(@Nullable Object text) {
        return String.valueOf(text).toLowerCase(Locale.ROOT);
    }

    /** Returns the system that the keys {@code crs} and {@code srid} name, or null if the map has neither. */
    private @Nullable Crs crs() {
        Object name = fields.get("crs");
        Object srid = fields.get("srid");
        if (name == null && srid == null) {
            return null;
        }
        for (Crs crs : SYSTEMS) {
            if ((name == null || crs.name().equals(lowerCase(name)))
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
        return new BadInputException("The map " + show(given) + " is no point: " + reason);
    }
}
