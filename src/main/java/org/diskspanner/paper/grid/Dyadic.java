package org.diskspanner.paper.grid;

import org.diskspanner.geometry.Disk;

/** Exact arithmetic on the intervals [k·2^level, (k+1)·2^level), for any coordinate and without forming k. */
final class Dyadic {
    private static final int FRACTION_BITS = 52;

    private Dyadic() {}

    /** 2^level, for the levels of normal doubles. */
    static double side(int level) {
        return Double.longBitsToDouble((long) (level + Double.MAX_EXPONENT) << FRACTION_BITS);
    }

    /** The low end of the interval that holds {@code x}. */
    static double floor(double x, int level) {
        int exponent = Math.getExponent(x);
        if (exponent - FRACTION_BITS >= level) {
            return x;
        }
        if (exponent < level) {
            return x < 0 ? -side(level) : 0;
        }
        return Math.floor(x * side(-level)) * side(level);
    }

    /** The lowest level at which one interval holds both. {@link Cell#TOP_LEVEL} if zero parts them. */
    static int commonLevel(double x, double y) {
        if (x == y) {
            return Integer.MIN_VALUE;
        }
        if ((x < 0) != (y < 0)) {
            return Cell.TOP_LEVEL;
        }
        // Mirrored intervals are closed at the other end, which one step down makes up for.
        double a = x < 0 ? Math.nextDown(-x) : x;
        double b = y < 0 ? Math.nextDown(-y) : y;
        int exponent = Math.getExponent(Math.max(a, b));
        if (Math.getExponent(Math.min(a, b)) != exponent) {
            return exponent + 1;
        }
        long differing = Double.doubleToRawLongBits(a) ^ Double.doubleToRawLongBits(b);
        int lastBit = Math.max(exponent, Double.MIN_EXPONENT) - FRACTION_BITS;
        return lastBit + Long.SIZE - Long.numberOfLeadingZeros(differing);
    }

    /** Z-order of the centres, then the ids: the disks of any one cell are consecutive. */
    static int compareCenters(Disk a, Disk b) {
        return compare(a, b, Integer.MIN_VALUE);
    }

    /** Z-order with the radius as one more coordinate, then the ids: disks that are close in it meet much the same. */
    static int compare(Disk a, Disk b) {
        return compare(a, b, commonLevel(a.radius(), b.radius()));
    }

    private static int compare(Disk a, Disk b, int radiusLevel) {
        int deciding = -1;
        int highest = radiusLevel;
        for (int axis = 0; axis < a.dimensions(); axis++) {
            int level = commonLevel(a.position(axis), b.position(axis));
            if (level > highest) {
                highest = level;
                deciding = axis;
            }
        }
        if (deciding >= 0) {
            return Double.compare(a.position(deciding), b.position(deciding));
        }
        return highest > Integer.MIN_VALUE ? Double.compare(a.radius(), b.radius()) : Long.compare(a.id(), b.id());
    }
}
