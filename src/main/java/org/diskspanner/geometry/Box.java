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
}
