package org.diskspanner.picture;

import org.diskspanner.geometry.Disk;

/** A place on a map: a longitude and a latitude in degrees, or the first two Cartesian coordinates. */
record Position(double x, double y) {
    /** The centre of a disk. In one dimension, it lies on the x axis. */
    static Position of(Disk disk) {
        return new Position(disk.center(0), disk.dimensions() > 1 ? disk.center(1) : 0);
    }
}
