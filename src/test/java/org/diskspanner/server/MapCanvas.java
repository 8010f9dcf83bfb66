package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diskspanner.testing.MapPage;
import org.openqa.selenium.Dimension;

/**
 * Finds places on the map page's picture. It uses none of the page's code: it projects them into the window of the
 * statement that the page shows.
 */
record MapCanvas(MapPage page, boolean onEarth) {
    private static final Pattern WINDOW = Pattern.compile("window: \\[\\[(\\S+), (\\S+)], \\[(\\S+), (\\S+)]]");

    record Corners(double left, double bottom, double right, double top) {}

    private record Pixel(int x, int y) {}

    Corners window() {
        Matcher found = WINDOW.matcher(page.statements().get("Disks in view"));
        assertThat(found.find()).isTrue();
        return new Corners(
                Double.parseDouble(found.group(1)),
                Double.parseDouble(found.group(2)),
                Double.parseDouble(found.group(3)),
                Double.parseDouble(found.group(4)));
    }

    /** How many units of x, or degrees of longitude, one pixel stands for. */
    double unitsPerPixel() {
        Corners window = window();
        return eastOf(window.left(), window.right()) / size().width;
    }

    void click(double x, double y) {
        Pixel pixel = pixel(x, y);
        Dimension size = size();
        page.mouseAt(pixel.x() - size.width / 2, pixel.y() - size.height / 2)
                .click()
                .perform();
        page.awaitIdle();
    }

    Color colourAt(double x, double y) {
        Pixel pixel = pixel(x, y);
        List<?> channels = (List<?>) page.script(
                "return [...document.querySelector('#map canvas').getContext('2d').getImageData(...arguments, 1, 1).data]",
                pixel.x(),
                pixel.y());
        int[] rgba = channels.stream()
                .mapToInt(channel -> ((Number) channel).intValue())
                .toArray();
        return new Color(rgba[0], rgba[1], rgba[2], rgba[3]);
    }

    /** Whether a disk or a relationship is drawn there. The lines of the grid are fainter than both. */
    boolean isPainted(double x, double y) {
        return colourAt(x, y).getAlpha() > 50;
    }

    private Pixel pixel(double x, double y) {
        Corners window = window();
        Dimension size = size();
        double top = northing(window.top());
        Pixel pixel =
                new Pixel((int) (size.width * eastOf(window.left(), x) / eastOf(window.left(), window.right())), (int)
                        (size.height * (top - northing(y)) / (top - northing(window.bottom()))));
        assertThat(pixel.x()).isBetween(0, size.width - 1);
        assertThat(pixel.y()).isBetween(0, size.height - 1);
        return pixel;
    }

    private Dimension size() {
        return page.element("map").getSize();
    }

    private double eastOf(double from, double to) {
        return onEarth && to < from ? to - from + 360 : to - from;
    }

    private double northing(double y) {
        return onEarth ? Math.log(Math.tan(Math.toRadians(45 + y / 2))) : y;
    }
}
