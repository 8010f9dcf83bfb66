package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.List;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The rectangle that {@code spanner.svg} or {@code spanner.geojson} shows, over the first two coordinates. Users give
 * its lower left and upper right corner, as for {@code point.withinBBox}.
 */
public record Window(double left, double bottom, double right, double top) {
    static Window of(Object value) {
        List<?> corners = Text.asList(value);
        if (corners == null || corners.size() != 2) {
            throw refusal(value);
        }
        double[] low = corner(corners.get(0), value);
        double[] high = corner(corners.get(1), value);
        return new Window(low[0], low[1], high[0], high[1]);
    }

    private static double[] corner(@Nullable Object corner, Object window) {
        Object resolved = corner == null ? null : PointMap.resolve(corner);
        List<?> list = Text.asList(resolved instanceof Point point ? point.coordinates() : corner);
        if (list == null || list.size() < 2) {
            throw refusal(window);
        }
        double[] coordinates = new double[2];
        for (int axis = 0; axis < 2; axis++) {
            coordinates[axis] = Numbers.read(list.get(axis)).orElse(Double.NaN);
            if (!(Math.abs(coordinates[axis]) <= Space.LIMIT)) {
                throw refusal(window);
            }
        }
        return coordinates;
    }

    private static BadInputException refusal(Object value) {
        return new BadInputException("window is a list of the lower left and the upper right corner, each a point or a"
                + " list of two finite numbers, not " + show(value) + ".");
    }

    /** Returns this window for a Cartesian space. Throws {@link BadInputException} if it is empty. */
    public Window flat() {
        if (!(left < right && bottom < top)) {
            throw new BadInputException(
                    "The window " + this + " is empty. Give the lower left corner first, then the upper right one.");
        }
        return this;
    }

    /**
     * Returns this window for the Earth, in degrees. If it crosses the date line, the right edge is moved beyond 180.
     * Throws {@link BadInputException} if it is empty or a corner is out of range.
     */
    public Window geographic() {
        if (Math.max(Math.abs(left), Math.abs(right)) > 180 || bottom < -90 || top > 90) {
            throw new BadInputException("The window " + this + " is off the Earth. A corner is a longitude from -180 to"
                    + " 180, then a latitude from -90 to 90.");
        }
        return new Window(left, bottom, right < left ? right + 360 : right, top).flat();
    }

    public double width() {
        return right - left;
    }

    public double height() {
        return top - bottom;
    }

    @Override
    public String toString() {
        return "[[" + left + ", " + bottom + "], [" + right + ", " + top + "]]";
    }
}
