package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.geometry.Scope;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The validated settings of {@code spanner.svg} and {@code spanner.geojson}.
 *
 * @param window the part of the layer to show, or null for all of it
 * @param disks the only nodes to show, or null for all. Like {@code route}, it is the user's value and not yet validated,
 *     because this package does not know Neo4j's paths and nodes
 * @param scope the only partition to show, and the time that disks must be within the window of; null for all disks
 * @param properties the properties to read from each disk's node, which for SVG is at most the label
 * @param width in pixels, for SVG
 */
public record PictureConfig(
        @Nullable Window window,
        @Nullable Object disks,
        @Nullable Object route,
        @Nullable Scope scope,
        int maxDisks,
        int maxRelationships,
        List<String> properties,
        int width) {
    private static final List<String> SHARED_KEYS =
            List.of("window", "disks", "route", "partition", "time", "maxDisks", "maxRelationships");

    /** The properties that every disk has in GeoJSON. */
    private static final List<String> OWN_PROPERTIES = List.of("kind", "radius", "componentId");

    private static final int MAX_DISKS = 100_000;
    private static final int RELATIONSHIPS_PER_DISK = 10;
    private static final int MAX_PROPERTIES = 1000;

    /** A kind of document, with the procedure that writes it and the keys that only this procedure takes. */
    public enum Format {
        SVG("spanner.svg", "width", "label"),
        GEOJSON("spanner.geojson", "properties");

        private final String procedure;

        @SuppressWarnings("ImmutableEnumChecker") // Stream.toList is unmodifiable
        private final List<String> keys;

        Format(String procedure, String... ownKeys) {
            this.procedure = procedure;
            this.keys = Stream.concat(SHARED_KEYS.stream(), Stream.of(ownKeys)).toList();
        }

        public String procedure() {
            return procedure;
        }
    }

    /** Reads a map whose points are {@link Point}s. Throws {@link BadInputException} if it is invalid. */
    public static PictureConfig of(Format format, Map<String, ?> config, LayerConfig layer) {
        ConfigMap map = ConfigMap.ofCall(config, format.keys);
        Object window = map.get("window");
        Object label = map.get("label");
        int maxDisks = map.integer("maxDisks", 20_000, 1, MAX_DISKS);
        return new PictureConfig(
                window == null ? null : Window.of(window),
                map.get("disks"),
                map.get("route"),
                AtConfig.scope(map, layer, format.procedure),
                maxDisks,
                map.integer(
                        "maxRelationships", RELATIONSHIPS_PER_DISK * maxDisks, 0, RELATIONSHIPS_PER_DISK * MAX_DISKS),
                label == null ? properties(map.get("properties")) : List.of(ConfigMap.checkedName("label", label)),
                map.integer("width", 1000, 400, 10_000));
    }

    private static List<String> properties(@Nullable Object value) {
        List<?> names = value == null ? List.of() : Text.asList(value);
        if (names == null || names.size() > MAX_PROPERTIES) {
            throw new BadInputException("properties is a list of up to " + MAX_PROPERTIES
                    + " names, such as ['name'], not " + show(value) + ".");
        }
        return names.stream().map(PictureConfig::property).distinct().toList();
    }

    private static String property(@Nullable Object value) {
        String name = ConfigMap.checkedName("Each element of properties", value);
        if (OWN_PROPERTIES.contains(name)) {
            throw new BadInputException("properties cannot list " + show(name) + ", because the plugin writes "
                    + show(OWN_PROPERTIES) + " for every disk. Leave it out.");
        }
        return name;
    }
}
