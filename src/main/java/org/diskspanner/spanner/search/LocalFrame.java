package org.diskspanner.spanner.search;

import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;

/**
 * A coordinate frame centred on one disk, in which a search finds the distance and the {@link Sectors} of one box after
 * another. On the Earth, its east and north span the tangent plane. It is reused by one thread.
 */
final class LocalFrame {
    private final Space space;
    private final Sectors sectors;

    /** East, north and up at the disk, as unit vectors. In a flat space they are the coordinate axes. */
    final double[] east = {1, 0, 0};

    final double[] north = {0, 1, 0};
    final double[] up = {0, 0, 1};

    /** The vector from the disk to the middle of the current box. */
    final double[] middle;

    /** Half of the current box's width on each axis. */
    final double[] halfWidths;

    /** The chord from the disk to the farthest corner of the current box. */
    double farthest;

    /** The first sector of the current box, counterclockwise. Set by {@link #findSectors()}. */
    int first;

    /** The last sector of the current box, which is less than the first if the range wraps around. */
    int last;

    /** An upper bound on the angle by which east and north turn for each metre from the disk. */
    private double axisRotation;

    LocalFrame(CoverRule rule) {
        this.space = rule.space();
        this.sectors = rule.sectors();
        this.middle = Cone.vector(space.dimensions());
        this.halfWidths = Cone.vector(space.dimensions());
    }

    /** Sets east, north and up to those at a disk. */
    void centerOn(Disk disk) {
        if (space.isEarth()) {
            double x = disk.position(0);
            double y = disk.position(1);
            double fromAxis = Math.sqrt(x * x + y * y); // rounding keeps it above zero at the poles
            east[0] = -y / fromAxis;
            east[1] = x / fromAxis;
            for (int axis = 0; axis < 3; axis++) {
                up[axis] = disk.position(axis) / Earth.RADIUS;
            }
            north[0] = -east[1] * up[2];
            north[1] = east[0] * up[2];
            north[2] = fromAxis / Earth.RADIUS;
            axisRotation = 3 / fromAxis;
        }
    }

    /** Makes this the current box. {@code from} is the disk on which the frame is centred. */
    void setBox(Disk from, Box box) {
        double squared = 0;
        for (int axis = 0; axis < from.dimensions(); axis++) {
            double low = box.low(axis) - from.position(axis);
            double high = box.high(axis) - from.position(axis);
            middle[axis] = (low + high) / 2;
            halfWidths[axis] = (high - low) / 2;
            double far = Math.abs(middle[axis]) + halfWidths[axis];
            squared += far * far;
        }
        farthest = Math.sqrt(squared);
    }

    /** Sets {@link #first} and {@link #last} to the sectors around the disk that the current box touches. */
    void findSectors() {
        findSectors(0);
    }

    /**
     * Sets {@link #first} and {@link #last} to the sectors in which the frame's disk lies for the disks of the current
     * box, each by its own east and north.
     */
    void findReverseSectors() {
        findSectors(space.isEarth() ? Tolerances.EARTH_POSITION + axisRotation * farthest * farthest : 0);
        first = sectors.opposite(first);
        last = sectors.opposite(last);
    }

    private void findSectors(double widening) {
        double x = Cone.dot(middle, east);
        double y = Cone.dot(middle, north);
        double slack = widening + Tolerances.ONE_DISTANCE * farthest + Tolerances.UNDERFLOW;
        double wide = Cone.extent(halfWidths, east) + slack;
        double high = Cone.extent(halfWidths, north) + slack;
        // The sides on which the box lies, or zero where it straddles an axis. They tell its two outermost corners.
        int sideX = x > wide ? 1 : x < -wide ? -1 : 0;
        int sideY = y > high ? 1 : y < -high ? -1 : 0;
        if (sideX == 0 && sideY == 0) {
            first = 0;
            last = sectors.count - 1;
            return;
        }
        first = sectors.of(x + (sideY == 0 ? -sideX : sideY) * wide, y - (sideX == 0 ? sideY : sideX) * high);
        last = sectors.of(x - (sideY == 0 ? sideX : sideY) * wide, y + (sideX == 0 ? -sideY : sideX) * high);
    }

    /**
     * Returns true only if all of the current box is within a range of the disk, also if either moves by the margin.
     */
    boolean isWithin(double range, double rangeMargin) {
        if (!space.isRound()) {
            double widest = 0;
            for (int axis = 0; axis < middle.length; axis++) {
                widest = Math.max(widest, Math.abs(middle[axis]) + halfWidths[axis]);
            }
            return space.surelyWithin(widest + rangeMargin, range);
        }
        return space.surelyWithin(farthest + rangeMargin, range);
    }
}
