package org.diskspanner.query;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;

/** What an {@link AStarSearch} knows about the rest of the way. Lengths include what the hops cost. */
interface Goal {
    /** No target at all, which makes the search Dijkstra's. */
    Goal NONE = new Goal() {
        @Override
        public double leastRest(Disk disk) {
            return 0;
        }

        @Override
        public double leastRest(KdNode box) {
            return 0;
        }

        @Override
        public double lowerLimit(double limit, Disk disk, double length, double leastRest) {
            return limit;
        }
    };

    /** A lower bound on the way from a disk to the target. A hop must not lower it by more than the hop's length. */
    double leastRest(Disk disk);

    /** A lower bound on {@link #leastRest(Disk)} over the disks of a box. */
    double leastRest(KdNode box);

    /** Given a path of some length to a disk, returns the length of a whole route that this proves, if below the limit. */
    double lowerLimit(double limit, Disk disk, double length, double leastRest);
}
