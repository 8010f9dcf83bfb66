package org.diskspanner.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.diskspanner.config.Window;
import org.diskspanner.geometry.Disk;
import org.diskspanner.picture.Selection.ShownDisk;
import org.diskspanner.picture.Selection.ShownEdge;
import org.jspecify.annotations.Nullable;

/**
 * Writes one SVG document: disks coloured by component, edges over them, a route and labels on top, a scale bar, and a
 * caption that says how many disks and relationships are shown.
 */
public final class Picture {
    /** The largest component has the first colour, and the others share the rest. */
    private static final List<String> COLOURS =
            List.of("#2f7ed8", "#f28f2c", "#3aa655", "#9b59d0", "#17b0b8", "#c9a800", "#e377c2", "#8c564b");

    private static final String INK = "#1d2733";
    private static final String ROUTE_COLOUR = "#e0182d";

    /** The height of each of the two lines below the map, which hold the scale bar and the caption. */
    private static final int LINE_HEIGHT = 21;

    private static final int INDENT = 8;

    private final Selection selection;
    private final List<Disk> disks;
    private final Projection projection;
    private final Frame frame;
    private final CountedText out;

    /** Creates a picture of a window, or of all that is selected if the window is null. The width is in pixels. */
    public Picture(Selection selection, @Nullable Window window, int width, CountedText out) {
        this.selection = selection;
        this.disks = selection.disks().stream().map(ShownDisk::disk).toList();
        List<Disk> framed =
                Stream.concat(disks.stream(), selection.route().stream()).toList();
        this.projection = Projection.of(selection.space(), framed, window, width);
        this.frame = projection.frame();
        this.out = out;
    }

    /**
     * Writes the document.
     *
     * @param labels gives the text to write beside a disk, or an empty one
     */
    public void write(Function<Disk, String> labels) {
        Window window = frame.window();
        PathData border = new PathData();
        border.rectangle(
                frame.x(window.left()), frame.y(window.top()), frame.x(window.right()), frame.y(window.bottom()));
        String caption = caption();
        int height = frame.height() + 2 * LINE_HEIGHT;
        format("""
                <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" font-family="sans-serif">
                <title>%3$s</title>
                <rect width="%1$d" height="%2$d" fill="#fff"/>
                <clipPath id="window"><path d="%4$s"/></clipPath>
                <g clip-path="url(#window)" fill="none" stroke-linecap="round" stroke-linejoin="round">
                """, frame.width(), height, caption, border);
        // Lines get finer as the picture fills.
        double strokeWidth = Math.max(0.25, Math.min(1.5, frame.width() / (45 * Math.sqrt(disks.size() + 1.0))));
        writeDisks();
        writePath("edges", INK, strokeWidth, selection.edges(), this::drawLine);
        writePath("centres", INK, 3 * strokeWidth, disks, this::drawDot);
        writeRoute(selection.route());
        writeLabels(labels);
        format("</g>\n<path d=\"%s\" fill=\"none\" stroke=\"#ccd2d9\"/>\n", border);
        writeScaleBar(frame.height() + LINE_HEIGHT - 4);
        format("""
                <text class="caption" x="%d" y="%d" font-size="13" fill="#444">%s</text>
                </svg>
                """, INDENT, height - 6, caption);
    }

    private String caption() {
        int edges = selection.edges().size();
        String relationships = selection.totalEdges().isPresent()
                ? share(edges, selection.totalEdges().getAsLong(), "relationship")
                : String.format(Locale.ROOT, "%,d of their relationships", edges);
        return StringEscapeUtils.escapeXml10(
                selection.name() + ": " + share(disks.size(), selection.totalDisks(), "disk") + ", " + relationships);
    }

    private static String share(long drawn, long all, String noun) {
        String whole = String.format(Locale.ROOT, "%,d %s%s", all, noun, all == 1 ? "" : "s");
        return drawn == all ? whole : String.format(Locale.ROOT, "%,d of %s", drawn, whole);
    }

    /** Draws the disks. The opacity is set on their group, so that many overlapping disks do not hide the edges. */
    private void writeDisks() {
        Map<Long, List<Disk>> components = new LinkedHashMap<>();
        for (ShownDisk shown : selection.disks()) {
            components
                    .computeIfAbsent(shown.componentId(), unused -> new ArrayList<>())
                    .add(shown.disk());
        }
        List<List<Disk>> largestFirst = new ArrayList<>(components.values());
        largestFirst.sort(Comparator.comparingInt(members -> -members.size()));
        out.write("<g class=\"disks\" opacity=\".45\" fill-opacity=\".4\">\n");
        for (int rank = 0; rank < largestFirst.size(); rank++) {
            out.write("<g fill=\"" + COLOURS.get(rank == 0 ? 0 : 1 + (rank - 1) % (COLOURS.size() - 1)) + "\">");
            for (Disk disk : largestFirst.get(rank)) {
                PathData outline = new PathData();
                projection.outline(disk, outline);
                out.write("<path d=\"" + outline + "\"/>");
            }
            out.write("</g>\n");
        }
        out.write("</g>\n");
    }

    private void writeRoute(List<Disk> route) {
        if (route.isEmpty()) {
            return;
        }
        List<ShownEdge> hops = IntStream.range(1, route.size())
                .mapToObj(i -> new ShownEdge(route.get(i - 1), route.get(i)))
                .toList();
        writePath("route", ROUTE_COLOUR, 3, hops, this::drawLine);
        writePath("ends", ROUTE_COLOUR, 10, List.of(route.get(0), route.get(route.size() - 1)), this::drawDot);
    }

    private void drawLine(ShownEdge edge, PathData path) {
        projection.line(edge.from(), edge.to(), path);
    }

    private void drawDot(Disk disk, PathData path) {
        projection.line(disk, disk, path);
    }

    /** Writes one path element for many shapes. */
    private <T> void writePath(
            String name, String colour, double strokeWidth, List<T> shapes, BiConsumer<T, PathData> draw) {
        format("<path class=\"%s\" stroke=\"%s\" stroke-width=\"%.2f\" d=\"", name, colour, strokeWidth);
        for (T shape : shapes) {
            PathData path = new PathData();
            draw.accept(shape, path);
            out.write(path.toString());
        }
        out.write("\"/>\n");
    }

    /** Writes each label that covers no centre and no earlier label. The route's come first, then the largest disks'. */
    private void writeLabels(Function<Disk, String> labels) {
        Set<Disk> inOrder = new LinkedHashSet<>(selection.route());
        disks.stream().sorted(Comparator.reverseOrder()).forEachOrdered(inOrder::add);
        LabelPlacement placement = new LabelPlacement(frame);
        inOrder.stream().map(projection::pixelOf).forEach(at -> placement.block(at.x(), at.y(), at.x(), at.y()));
        format("""
                <g class="labels" font-size="%d" text-anchor="middle" fill="%s" stroke="#fff" stroke-width="3" paint-order="stroke">
                """, LabelPlacement.FONT_SIZE, INK);
        for (Disk disk : inOrder) {
            String label = labels.apply(disk);
            if (!label.isBlank()) {
                placement
                        .place(label, projection.pixelOf(disk))
                        .ifPresent(middle -> format(
                                "<text x=\"%.1f\" y=\"%.1f\">%s</text>\n",
                                middle.x(),
                                middle.y() + LabelPlacement.FONT_SIZE / 3.0, // the baseline
                                StringEscapeUtils.escapeXml10(label)));
            }
        }
        out.write("</g>\n");
    }

    private void writeScaleBar(int baseline) {
        ScaleBar bar = ScaleBar.of(frame, selection.space());
        format("""
                <g class="scale"><path d="M%d %dv6h%.1fv-6" fill="none" stroke="#444"/>\
                <text x="%.1f" y="%d" font-size="13" fill="#444">%s</text></g>
                """, INDENT, baseline - 7, bar.pixels(), 2 * INDENT + bar.pixels(), baseline, bar.text());
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation is not among the dependencies
    private void format(String pattern, Object... values) {
        out.write(String.format(Locale.ROOT, pattern, values));
    }
}
