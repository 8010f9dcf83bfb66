package org.diskspanner.query;

import java.util.List;
import org.diskspanner.geometry.Disk;

/**
 * A path of one or more disks.
 *
 * @param distance the length from centre to centre, including the legs from and to an end that is a location
 */
public record Route(List<Disk> disks, double distance) {
    /** What a route minimises. */
    public enum By {
        DISTANCE,
        HOPS
    }

    /** The number of hops between disks. A leg from or to a location does not count. */
    public int hops() {
        return disks.size() - 1;
    }
}
