package org.diskspanner.paper.grid;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.work.BadInputException;

/**
 * Gives each disk of a flat space its storing cell, which holds the disk's centre and lies inside the disk.
 *
 * <p>The level follows from the radius alone: it is {@link #minLevel()} for the smallest radius, and one more for each
 * doubling. Two disks whose cells of one level, at or below their storing cells, are equal or touch always meet, by
 * {@link Space#meets} and rounding included. A radius is less than 4√d sides of its storing cell, and for a cube less
 * than 4.
 */
public final class Grid {
    /** Below this, squared distances underflow, and disks far apart would count as meeting. */
    public static final double SMALLEST_RADIUS = Tolerances.UNDERFLOW;

    private final double minRadius;
    private final double maxRadius;
    private final int minLevel;

    /**
     * A grid for radii in this range.
     *
     * @throws BadInputException if {@code minRadius} is below {@link #SMALLEST_RADIUS}
     */
    public Grid(Space space, double minRadius, double maxRadius) {
        if (!(minRadius >= SMALLEST_RADIUS)) {
            throw new BadInputException("minRadius is at least 1e-150, not " + minRadius);
        }
        this.minRadius = minRadius;
        this.maxRadius = maxRadius;
        double diagonal = space.isRound() ? Math.sqrt(space.dimensions()) * (1 + Tolerances.GENEROUS) : 1;
        this.minLevel = Math.getExponent(minRadius / diagonal);
    }

    /** The level of the smallest storing cells. */
    public int minLevel() {
        return minLevel;
    }

    /** The level of the largest storing cells. */
    public int maxLevel() {
        return storingLevel(maxRadius);
    }

    /** The level of the storing cells for this radius. It is never lower for a larger radius. */
    public int storingLevel(double radius) {
        int level = minLevel + Math.getExponent(radius) - Math.getExponent(minRadius);
        return radius < minRadiusAt(level) ? level - 1 : level;
    }

    public Cell storingCell(Disk disk) {
        return Cell.containing(disk, storingLevel(disk.radius()));
    }

    /** No disk stored at this level is smaller. */
    public double minRadiusAt(int level) {
        return Math.scalb(minRadius, level - minLevel);
    }

    /** No disk stored at this level is larger. */
    public double maxRadiusAt(int level) {
        return Math.min(maxRadius, minRadiusAt(level + 1));
    }
}
