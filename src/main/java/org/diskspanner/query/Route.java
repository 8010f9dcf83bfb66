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
        /** Its length, plus the options' cost for each hop. */
        DISTANCE,
        HOPS,
        /** Its largest gap, and then its length. */
        GAP
    }

    /** The route along some disks, of which the source accepts the first and the target the last. */
    static Route along(HopRule rule, RouteEnd source, List<Disk> disks, RouteEnd target) {
        double distance = source.leg(rule.space(), disks.get(0));
        for (int i = 1; i < disks.size(); i++) {
            distance += rule.gaps().distance(disks.get(i - 1), disks.get(i));
        }
        return new Route(disks, distance + target.leg(rule.space(), disks.get(disks.size() - 1)));
    }

    /** The number of hops between disks. A leg from or to a location does not count. */
    public int hops() {
        return disks.size() - 1;
    }
}
