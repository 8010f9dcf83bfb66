package org.diskspanner.picture;

import org.diskspanner.config.Window;

/**
 * Maps the coordinates in a window to pixels. A tall window is centred in a square, so no picture is higher than wide.
 */
public final class Frame {
    private static final int LEAST_HEIGHT = 60;

    private final Window window;
    private final int width;
    private final int height;
    private final double xScale;
    private final double yScale;

    /** Creates a frame of this width in pixels, in which a unit of x is {@code aspect} times as long as a unit of y. */
    Frame(Window window, double aspect, int width) {
        this.window = window;
        this.width = width;
        this.yScale = width / Math.max(window.width() * aspect, window.height());
        this.xScale = yScale * aspect;
        this.height = Math.max(LEAST_HEIGHT, (int) Math.round(window.height() * yScale));
    }

    Window window() {
        return window;
    }

    int width() {
        return width;
    }

    int height() {
        return height;
    }

    double x(double at) {
        return width / 2.0 + (at - window.left() - window.width() / 2) * xScale;
    }

    double y(double at) {
        return height / 2.0 - (at - window.bottom() - window.height() / 2) * yScale;
    }

    /** Converts a length along the x axis to pixels. */
    double xLength(double length) {
        return length * xScale;
    }

    /** Converts a length along the y axis to pixels. */
    double yLength(double length) {
        return length * yScale;
    }

    /** Whether a rectangle in pixels lies within the window. */
    boolean containsPixels(double left, double top, double right, double bottom) {
        return left >= Math.max(0, x(window.left()))
                && right <= Math.min(width, x(window.right()))
                && top >= Math.max(0, y(window.top()))
                && bottom <= Math.min(height, y(window.bottom()));
    }

    boolean overlaps(double left, double bottom, double right, double top) {
        return left <= window.right() && right >= window.left() && bottom <= window.top() && top >= window.bottom();
    }
}
