package org.diskspanner.config;

import java.util.List;
import java.util.Map;
import org.diskspanner.geometry.Moment;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The validated settings of {@code spanner.svg}.
 *
 * @param window the part of the layer to draw, or null for all of it
 * @param route the user's value, not yet validated, because this package does not know Neo4j's paths and nodes
 * @param time the only time whose window is drawn, or null for all times
 * @param width in pixels
 */
public record PictureConfig(
        @Nullable Window window,
        @Nullable Object route,
        @Nullable Moment time,
        int width,
        int maxDisks) {
    private static final List<String> KEYS = List.of("layer", "window", "route", "time", "width", "maxDisks");

    /** Reads the name of the layer to draw, which {@link #of} needs. */
    public static String layerName(Map<String, ?> config) {
        return new ConfigMap(config, KEYS).name("layer", LayerConfig.DEFAULT_NAME);
    }

    /** Reads a map whose points are {@link Point}s. Throws {@link BadInputException} if it is invalid. */
    public static PictureConfig of(Map<String, ?> config, LayerConfig layer) {
        ConfigMap map = new ConfigMap(config, KEYS);
        Object window = map.get("window");
        return new PictureConfig(
                window == null ? null : Window.of(window),
                map.get("route"),
                TimeValues.ofCall(map, layer, "spanner.svg"),
                map.integer("width", 1000, 400, 10_000),
                map.integer("maxDisks", 20_000, 1, 100_000));
    }
}
