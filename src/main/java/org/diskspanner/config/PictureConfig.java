package org.diskspanner.config;

import java.util.List;
import java.util.Map;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The checked settings of {@code spanner.svg}.
 *
 * @param route as it was given, since only Neo4j knows its type
 * @param width in pixels
 */
public record PictureConfig(
        String layer, @Nullable Window window, @Nullable Object route, int width, int maxDisks) {
    private static final List<String> KEYS = List.of("layer", "window", "route", "width", "maxDisks");

    /** Takes a {@link Point} for a point. Throws {@link BadInputException} for a wrong map. */
    public static PictureConfig of(Map<String, ?> config) {
        ConfigMap map = new ConfigMap(config, KEYS);
        Object window = map.get("window");
        return new PictureConfig(
                map.name("layer", LayerConfig.DEFAULT_NAME),
                window == null ? null : Window.of(window),
                map.get("route"),
                map.whole("width", 1000, 400, 10_000),
                map.whole("maxDisks", 20_000, 1, 100_000));
    }
}
