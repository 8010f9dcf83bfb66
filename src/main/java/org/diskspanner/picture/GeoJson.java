package org.diskspanner.picture;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.picture.Selection.NodeSource;
import org.diskspanner.picture.Selection.ShownDisk;
import org.diskspanner.picture.Selection.ShownEdge;
import org.diskspanner.query.Region;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/** Writes one FeatureCollection by RFC 7946: a Point for each disk, then a line for each relationship and the route. */
public final class GeoJson {
    private final Selection selection;
    private final Extent extent;
    private final JsonWriter json;

    public GeoJson(Selection selection, Writer out) {
        this.selection = selection;
        this.extent = new Extent(selection.space());
        this.json = new JsonWriter(out);
    }

    /** Makes the {@code bbox} cover all disks of the window from which the selection is a sample. */
    public void cover(DiskSnapshot snapshot, Region window, Progress progress) {
        selection.disks().forEach(shown -> extent.add(Position.of(shown.disk())));
        extent.addAll(snapshot, window, progress);
    }

    /**
     * Writes the document.
     *
     * @param properties the names of the values that {@code nodes} gives
     */
    public void write(List<String> properties, NodeSource nodes) {
        try {
            json.beginObject();
            json.name("type").value("FeatureCollection");
            json.name("name").value(selection.name());
            json.name("space").value(selection.space().isEarth() ? "earth" : "cartesian");
            json.name("totalDisks").value(selection.totalDisks());
            json.name("totalRelationships");
            value(selection.totalEdges().isPresent() ? selection.totalEdges().getAsLong() : null);
            json.name("features").beginArray();
            for (ShownDisk shown : selection.disks()) {
                disk(shown, properties, nodes);
            }
            for (ShownEdge edge : selection.edges()) {
                relationship(edge);
            }
            if (!selection.route().isEmpty()) {
                route(selection.route());
            }
            json.endArray();
            if (!extent.bounds().isEmpty()) {
                json.name("bbox");
                value(extent.bounds());
            }
            json.endObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void disk(ShownDisk shown, List<String> properties, NodeSource nodes) throws IOException {
        Disk disk = shown.disk();
        json.beginObject().name("type").value("Feature").name("id").value(nodes.elementId(disk));
        beginGeometry("Point");
        position(Position.of(disk));
        beginProperties("disk");
        json.name("radius").value(disk.radius()).name("componentId").value(shown.componentId());
        List<@Nullable Object> values = nodes.values(disk);
        for (int i = 0; i < properties.size(); i++) {
            json.name(properties.get(i));
            value(values.get(i));
        }
        json.endObject().endObject();
    }

    private void relationship(ShownEdge edge) throws IOException {
        beginLine("relationship", List.of(edge.from(), edge.to()));
        json.endObject().endObject();
    }

    private void route(List<Disk> stops) throws IOException {
        // A LineString needs two positions.
        beginLine("route", stops.size() == 1 ? List.of(stops.get(0), stops.get(0)) : stops);
        json.name("hops").value(stops.size() - 1L).endObject().endObject();
    }

    /** Writes the feature of a line through two or more centres, and leaves its properties open. */
    private void beginLine(String kind, List<Disk> stops) throws IOException {
        List<List<Position>> parts = selection.space().isEarth()
                ? GreatCircles.through(stops)
                : List.of(stops.stream().map(Position::of).toList());
        json.beginObject().name("type").value("Feature");
        if (parts.size() == 1) {
            beginGeometry("LineString");
            positions(parts.get(0));
        } else {
            beginGeometry("MultiLineString");
            json.beginArray();
            for (List<Position> part : parts) {
                positions(part);
            }
            json.endArray();
        }
        beginProperties(kind);
        double distance = 0;
        for (int i = 1; i < stops.size(); i++) {
            distance += selection.space().distance(stops.get(i - 1), stops.get(i));
        }
        json.name("distance");
        value(distance);
    }

    private void beginGeometry(String type) throws IOException {
        json.name("geometry").beginObject().name("type").value(type).name("coordinates");
    }

    /** Ends a feature's geometry, and begins its properties. */
    private void beginProperties(String kind) throws IOException {
        json.endObject().name("properties").beginObject().name("kind").value(kind);
    }

    private void positions(List<Position> line) throws IOException {
        json.beginArray();
        for (Position position : line) {
            position(position);
        }
        json.endArray();
    }

    private void position(Position position) throws IOException {
        extent.add(position);
        json.beginArray().value(position.x()).value(position.y()).endArray();
    }

    /** Writes any value. One for which JSON has no type, such as a date or NaN, becomes its text. */
    private void value(@Nullable Object value) throws IOException {
        if (value == null) {
            json.nullValue();
        } else if (value instanceof Boolean flag) {
            json.value(flag);
        } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            json.value(number);
        } else if (value instanceof List<?> list) {
            json.beginArray();
            for (Object element : list) {
                value(element);
            }
            json.endArray();
        } else {
            json.value(value.toString());
        }
    }
}
