package org.diskspanner.spanner.search;

import org.diskspanner.geometry.Space;

/**
 * Divides the directions around a disk into sectors, in the plane or on the Earth. They are numbered counterclockwise
 * from the south, so the first half is eastern. Flat spaces of three or more dimensions have none. Immutable.
 *
 * <p>A direction is measured by its pseudo-angle along a diamond, from 0 in the south through 1 in the east to 4. That
 * takes one division and no trigonometry.
 */
final class Sectors {
    private static final int MAX_PER_QUARTER = 64;

    final int count;

    /** The east and north components of the unit vector along each border. The last border repeats the first. */
    private final double[] borders;

    Sectors(Space space, double stretch) {
        // Some ten sectors to the cone of an edge.
        int perQuarter = (int) Math.min(MAX_PER_QUARTER, 8 / Math.sqrt(stretch * stretch - 1) + 2);
        this.count = space.isEarth() || space.dimensions() <= 2 ? 4 * perQuarter : 0;
        this.borders = new double[2 * count + 2];
        for (int border = 0; border <= count; border++) {
            double turn = (double) border / perQuarter;
            double toNorth = 1 - Math.abs(turn - 2);
            double toEast = Math.copySign(1 - Math.abs(toNorth), 2 - turn);
            double length = Math.sqrt(toEast * toEast + toNorth * toNorth);
            borders[2 * border] = toEast / length;
            borders[2 * border + 1] = toNorth / length;
        }
    }

    /** Returns the sector that contains a vector. */
    int of(double toEast, double toNorth) {
        double up = toNorth / (Math.abs(toEast) + Math.abs(toNorth));
        return Math.min(count - 1, (int) ((toEast >= 0 ? 1 + up : 3 - up) * (count / 4.0)));
    }

    /** Returns the next sector for a step of 1, and the previous one for -1. */
    int beside(int sector, int step) {
        int next = sector + step;
        return next < 0 ? count - 1 : next == count ? 0 : next;
    }

    int opposite(int sector) {
        return isEastern(sector) ? sector + count / 2 : sector - count / 2;
    }

    boolean isEastern(int sector) {
        return sector < count / 2;
    }

    /**
     * Returns the dot product of a vector and the unit vector along the border at which sector {@code border} starts.
     */
    double along(int border, double toEast, double toNorth) {
        return toEast * borders[2 * border] + toNorth * borders[2 * border + 1];
    }
}
