package org.diskspanner.spanner.search;

import java.util.Arrays;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Tolerances;

/**
 * The union of the {@link Cone cones} of one disk u, rounded to {@link Sectors}. For each sector it holds the
 * <em>coverage distance</em>, beyond which one cone contains the whole sector. So it can show that a box is covered
 * even if no single cone contains the box. It errs only towards "not covered". It is reused by one thread.
 */
final class DiskCoverage {
    /** Chords longer than this tilt too far out of the tangent plane for sectors to describe them. */
    private static final double MAX_DISTANCE_ON_EARTH = Earth.RADIUS;

    /** The factor by which coverage distances are enlarged to allow for rounding. */
    private static final double SAFETY = 1.0001;

    private final boolean earth;
    private final Sectors sectors;
    private final LocalFrame frame;

    /** For each sector, one over its coverage distance. Zero means that no cone contains the sector. */
    private final double[] inverseDistances;

    private double radius;
    private double maxDistance;
    private double rangeMargin;

    DiskCoverage(CoverRule rule, LocalFrame frame) {
        this.earth = rule.space().isEarth();
        this.sectors = rule.sectors();
        this.frame = frame;
        this.inverseDistances = new double[sectors.count];
    }

    /**
     * Returns the wanted distance, or the largest for which a coverage can be computed in this space if that is less.
     */
    static double limitDistance(CoverRule rule, double wanted) {
        return rule.space().isEarth() ? Math.min(wanted, MAX_DISTANCE_ON_EARTH) : wanted;
    }

    /**
     * Starts over at u with no cones. The result will hold for points up to the given distance from u, which must have
     * passed {@link #limitDistance}.
     */
    void reset(Disk u, double newMaxDistance) {
        Arrays.fill(inverseDistances, 0);
        frame.centerOn(u);
        radius = u.radius();
        maxDistance = newMaxDistance;
        rangeMargin = 0;
    }

    /** Returns the distance from u up to which this coverage holds. */
    double maxDistance() {
        return maxDistance;
    }

    /**
     * Returns zero, or a margin such that the coverage holds only for disks that would still meet u if u moved that
     * far. A margin is needed when the end of a walk may miss a disk that u meets, as with squares.
     */
    double rangeMargin() {
        return rangeMargin;
    }

    int sectorCount() {
        return sectors.count;
    }

    /** Returns the coverage distance of a sector, which is infinite if no cone contains it. */
    double coveredFrom(int sector) {
        return 1 / inverseDistances[sector];
    }

    /**
     * Marks every sector as covered that none of the first {@code count} cones can touch. Call it before {@link #add}.
     */
    void confineTo(Cone[] cones, int count) {
        Arrays.fill(inverseDistances, count > 0 ? Double.POSITIVE_INFINITY : 0);
        for (int i = 0; i < count; i++) {
            Cone cone = cones[i];
            double least = cone.leastCosine(maxDistance) - Math.abs(Cone.dot(cone.direction, frame.up));
            if (!(least > 0 && least < 1)) {
                Arrays.fill(inverseDistances, 0);
                return;
            }
            double toEast = Cone.dot(cone.direction, frame.east);
            double toNorth = Cone.dot(cone.direction, frame.north);
            int middle = sectors.of(toEast, toNorth);
            inverseDistances[middle] = 0;
            int sector = sectors.beside(middle, 1);
            for (; sectors.along(sector, toEast, toNorth) >= least; sector = sectors.beside(sector, 1)) {
                inverseDistances[sector] = 0;
            }
            for (sector = middle; sectors.along(sector, toEast, toNorth) >= least; ) {
                sector = sectors.beside(sector, -1);
                inverseDistances[sector] = 0;
            }
        }
    }

    /**
     * Lowers the coverage distances of the sectors that a cone contains. A cone is convex, so it contains a sector from
     * the distance at which it contains both borders. No distance falls below the length of the cone's walk.
     */
    void add(Cone cone) {
        double slope = cone.slopeUpTo(maxDistance);
        if (!(slope < 1) || !(cone.meetsAll || cone.end.radius() >= radius)) {
            return;
        }
        if (!cone.meetsAll) {
            rangeMargin = Math.max(rangeMargin, cone.chord);
        }
        double nearest = cone.walk;
        double offset = cone.offset;
        double level = 1;
        if (earth) { // a chord tilts out of the tangent plane by curvature, and a very short one by rounding
            nearest = Math.max(nearest, 8 * Tolerances.EARTH_POSITION);
            offset += Tolerances.EARTH_POSITION;
            double tilt = maxDistance / (2 * Earth.RADIUS) + Tolerances.EARTH_POSITION / nearest;
            level = Math.sqrt(1 - tilt * tilt);
            slope += tilt * Math.abs(Cone.dot(cone.direction, frame.up));
        }
        double toEast = level * Cone.dot(cone.direction, frame.east);
        double toNorth = level * Cone.dot(cone.direction, frame.north);
        double most = 1 / (nearest * SAFETY);
        double perOffset = 1 / (offset * SAFETY);
        int middle = sectors.of(toEast, toNorth);
        for (int step = -1; step <= 1; step += 2) {
            for (int sector = middle; ; sector = sectors.beside(sector, step)) {
                double before = sectors.along(sector, toEast, toNorth);
                double after = sectors.along(sector + 1, toEast, toNorth);
                double held = ((before < after ? before : after) - slope) * perOffset;
                if (!(held > 0)) {
                    break;
                }
                held = held < most ? held : most;
                inverseDistances[sector] = held > inverseDistances[sector] ? held : inverseDistances[sector];
            }
        }
    }

    /**
     * Returns true only if all of the box that is set in the frame is covered.
     *
     * @param gap a lower bound on the distance from u to the box
     * @param range the smallest range between u and a disk of the box that outranks it
     */
    boolean covers(double gap, double range) {
        if (frame.farthest > maxDistance || (rangeMargin > 0 && !frame.isWithin(range, rangeMargin))) {
            return false;
        }
        frame.findSectors();
        for (int sector = frame.first; inverseDistances[sector] * gap > 1; sector = sectors.beside(sector, 1)) {
            if (sector == frame.last) {
                return true;
            }
        }
        return false;
    }
}
