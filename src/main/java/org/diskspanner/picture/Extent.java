package org.diskspanner.picture;

import java.util.List;
import org.diskspanner.config.Window;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Region;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * The least rectangle around some positions, which is GeoJSON's {@code bbox}. On the Earth it may cross the date line.
 * Once the longitudes span 180° or more it takes in all of them, because the shortest line between two of its positions
 * could then leave it.
 */
final class Extent {
    private final Space space;
    private boolean empty = true;
    private double west;
    private double south;
    private double east;
    private double north;

    Extent(Space space) {
        this.space = space;
    }

    void add(Position position) {
        double x = position.x();
        if (empty) {
            empty = false;
            west = x;
            east = x;
            south = position.y();
            north = position.y();
        }
        south = Math.min(south, position.y());
        north = Math.max(north, position.y());
        if (space.isEarth()) {
            addLongitude(x);
        } else {
            west = Math.min(west, x);
            east = Math.max(east, x);
        }
    }

    private void addLongitude(double longitude) {
        if (west <= east ? longitude >= west && longitude <= east : longitude >= west || longitude <= east) {
            return;
        }
        double beyondEast = degreesEast(east, longitude);
        double beyondWest = degreesEast(longitude, west);
        double growth = Math.min(beyondEast, beyondWest);
        if (growth == 0) {
            return; // -180 and 180 are one meridian
        }
        if (degreesEast(west, east) + growth >= 180) {
            west = -180;
            east = 180;
        } else if (beyondEast < beyondWest) {
            east = longitude;
        } else {
            west = longitude;
        }
    }

    private static double degreesEast(double from, double to) {
        return to >= from ? to - from : to - from + 360;
    }

    /**
     * Adds the centres of all disks of a region. It skips each box of the tree that lies within the rectangle so far, so
     * it mostly looks at the disks along the border.
     */
    void addAll(DiskSnapshot snapshot, Region region, Progress progress) {
        if (snapshot.root() != null) {
            addAll(snapshot.root(), region, new StepCounter(progress));
        }
    }

    private void addAll(KdNode box, Region region, StepCounter steps) {
        steps.add(box.isLeaf() ? box.size() : 1);
        if (!region.mayHoldAny(box) || covers(box)) {
            return;
        }
        if (box.isLeaf()) {
            for (int i = 0; i < box.size(); i++) {
                if (region.holds(box.disk(i))) {
                    add(Position.of(box.disk(i)));
                }
            }
        } else {
            addAll(box.left(), region, steps);
            addAll(box.right(), region, steps);
        }
    }

    private boolean covers(KdNode box) {
        Window window = new Window(west, south, east < west ? east + 360 : east, north);
        return !empty && Projection.of(space, window, 1).holdsAll(box);
    }

    /** West, south, east and north, or no numbers if nothing was added. */
    List<Double> bounds() {
        return empty ? List.of() : List.of(west, south, east, north);
    }
}
