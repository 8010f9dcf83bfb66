package org.diskspanner.geometry;

/** Bounds on a group of disks: an axis-aligned box around their positions, and their largest radius. */
public interface Box {
    double low(int axis);

    double high(int axis);

    double maxRadius();

    /** The chord from a disk's position to the box. Never more than the chord to a disk in it, rounding included. */
    default double gap(Disk disk) {
        double sum = 0;
        for (int axis = 0; axis < disk.dimensions(); axis++) {
            double at = disk.position(axis);
            double below = low(axis) - at;
            double above = at - high(axis);
            double difference = below > 0 ? below : above > 0 ? above : 0;
            sum += difference * difference;
        }
        return Math.sqrt(sum);
    }

    /** The chord between two boxes. Never more than that between two of their disks, rounding included. */
    default double gap(Box other, int dimensions) {
        double sum = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double difference = gapAlong(axis, other.low(axis), other.high(axis));
            sum += difference * difference;
        }
        return Math.sqrt(sum);
    }

    /** How far the box is from an interval on one axis. */
    default double gapAlong(int axis, double from, double to) {
        double below = low(axis) - to;
        double above = from - high(axis);
        return below > 0 ? below : above > 0 ? above : 0;
    }
}
