package org.diskspanner.query;

import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/**
 * Where a route starts or ends: at a disk, or at a location, which is joined to the disks that contain it.
 *
 * @param point the disk, or one of radius 0 at the location
 */
public record RouteEnd(Disk point, boolean isLocation) {
    /** Takes one of the disks that are searched. */
    public static RouteEnd of(Disk disk) {
        return new RouteEnd(disk, false);
    }

    /** Throws {@code BadInputException} if the location could be no centre in the space. */
    public static RouteEnd at(Space space, double[] location) {
        return new RouteEnd(space.disk(-1, -1, location, 0), true);
    }

    /** A location belongs to every partition, but a route to a disk stays in that disk's. */
    public RouteEnd facing(RouteEnd other) {
        return isLocation && !other.isLocation ? new RouteEnd(point.inPartition(other.point.partition()), true) : this;
    }

    /** False only if it {@link #accepts} no disk in the box. */
    public boolean mayAccept(Space space, Box box) {
        return space.separation(point, box) <= (isLocation ? box.maxRadius() : 0);
    }

    /** Whether a route may have this disk at this end. */
    public boolean accepts(Space space, Disk disk) {
        return isLocation ? space.comesWithin(disk, point, 0) : is(disk);
    }

    boolean is(Disk disk) {
        return !isLocation && disk.id() == point.id();
    }

    /** The way from a disk that it {@link #accepts} to this end. */
    double leg(Space space, Disk disk) {
        return isLocation ? space.distance(disk, point) : 0;
    }
}
