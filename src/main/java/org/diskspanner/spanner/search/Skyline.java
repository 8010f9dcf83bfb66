package org.diskspanner.spanner.search;

import java.util.Arrays;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;

/**
 * Several cones of one disk taken together: for each sector around it, the distance from which a cone holds all of that
 * sector. Only round disks in the plane and on the Earth have sectors; elsewhere nothing is ever held.
 *
 * <p>Directions are measured along a diamond, from 0 in the south through 1 in the east to 4, which takes one division.
 */
final class Skyline {
    /** A skyline holds up to this many times its disk's radius, where rounding starts to matter. */
    static final double RADII = 2e4;

    /** On the Earth it holds up to this many metres. Longer chords dip too steeply. */
    static final double METRES = 500_000;

    /** The least that the dips of two chords leave of the cosine between their bearings. */
    private static final double DIP = 0.998;

    /** Cones to nearer ends do not count: their margin would not last, or their bearing is too coarse. */
    private static final double SHORTEST_PER_RADIUS = 1e-4;

    private static final double SHORTEST_METRES = 0.01;
    private static final double SAFETY = 1.0001;
    private static final int MOST_PER_QUARTER = 64;

    private final boolean earth;
    private final boolean flat;
    private final int perQuarter;

    /** East and north of each border between sectors, as a unit vector. The last is the first again. */
    private final double[] borders;

    /** For each sector, one over its distance, or zero. */
    private final double[] nearness;

    /** The sectors in which the search has nothing to find. */
    private final boolean[] shut;

    /** Unit vectors at the disk, with three coordinates. */
    private final double[] east = {1, 0, 0};

    private final double[] north = {0, 1, 0};

    private double shortest;
    private double reach;

    Skyline(CoverRule rule) {
        Space space = rule.space();
        this.earth = space instanceof Earth;
        this.flat = space instanceof Balls && space.dimensions() == 2;
        // Some ten sectors to the cone of an edge.
        this.perQuarter = (int) Math.min(MOST_PER_QUARTER, 8 / Math.sqrt(rule.stretch() * rule.stretch() - 1) + 2);
        this.nearness = new double[4 * perQuarter];
        this.shut = new boolean[nearness.length];
        this.borders = new double[2 * nearness.length + 2];
        for (int border = 0; border <= nearness.length; border++) {
            double turn = (double) border / perQuarter;
            double toNorth = 1 - Math.abs(turn - 2);
            double toEast = Math.copySign(1 - Math.abs(toNorth), 2 - turn);
            double length = Math.sqrt(toEast * toEast + toNorth * toNorth);
            borders[2 * border] = toEast / length;
            borders[2 * border + 1] = toNorth / length;
        }
    }

    void reset(Disk u) {
        Arrays.fill(nearness, 0);
        Arrays.fill(shut, false);
        shortest = Math.max(SHORTEST_PER_RADIUS * u.radius(), earth ? SHORTEST_METRES : 1e-130);
        reach = Math.min(RADII * u.radius(), earth ? METRES : Double.POSITIVE_INFINITY);
        if (earth) {
            double x = u.position(0);
            double y = u.position(1);
            double fromAxis = Math.sqrt(x * x + y * y); // rounding keeps it above zero at the poles
            east[0] = -y / fromAxis;
            east[1] = x / fromAxis;
            north[0] = -east[1] * u.position(2) / Earth.RADIUS;
            north[1] = east[0] * u.position(2) / Earth.RADIUS;
            north[2] = fromAxis / Earth.RADIUS;
        }
    }

    /** Shuts the sectors that none of the first so many cones can touch. */
    void confineTo(Cone[] cones, int count) {
        Arrays.fill(shut, count > 0);
        for (int i = 0; i < count; i++) {
            Cone cone = cones[i];
            if (!counts(cone)) {
                Arrays.fill(shut, false);
                return;
            }
            double toEast = Cone.dot(cone.direction, east);
            double toNorth = Cone.dot(cone.direction, north);
            double least = (cone.slope - 2 * (1 - DIP)) * Math.sqrt(toEast * toEast + toNorth * toNorth);
            int middle = sectorOf(toEast, toNorth);
            shut[middle] = false;
            for (int sector = beside(middle, 1); along(sector, toEast, toNorth) >= least; sector = beside(sector, 1)) {
                shut[sector] = false;
            }
            for (int sector = middle; along(sector, toEast, toNorth) >= least; sector = beside(sector, -1)) {
                shut[beside(sector, -1)] = false;
            }
        }
    }

    private boolean counts(Cone cone) {
        return (flat || earth) && cone.chord > shortest && cone.slope < 1 && !(earth && cone.chord > METRES);
    }

    private double along(int border, double toEast, double toNorth) {
        return toEast * borders[2 * border] + toNorth * borders[2 * border + 1];
    }

    /** A cone is convex, so it holds a sector from where it holds both borders, and beyond all of its walk. */
    void add(Cone cone) {
        if (!counts(cone) || !cone.meetsAll) {
            return;
        }
        double toEast = Cone.dot(cone.direction, east);
        double toNorth = Cone.dot(cone.direction, north);
        double scale = earth ? DIP / Math.sqrt(toEast * toEast + toNorth * toNorth) : 1;
        double most = 1 / (cone.walk * SAFETY);
        double perOffset = 1 / (cone.offset * SAFETY);
        int middle = sectorOf(toEast, toNorth);
        for (int step = -1; step <= 1; step += 2) {
            for (int sector = middle; ; sector = beside(sector, step)) {
                double before = along(sector, toEast, toNorth);
                double after = along(sector + 1, toEast, toNorth);
                double held = (scale * (before < after ? before : after) - cone.slope) * perOffset;
                if (!(held > 0)) {
                    break;
                }
                held = held < most ? held : most;
                nearness[sector] = held > nearness[sector] ? held : nearness[sector];
            }
        }
    }

    /**
     * True only if nothing is left to find in a box that lies from {@code gap} to {@code farthest} away.
     *
     * @param middle the box's middle, as seen from the disk
     * @param halves half of its width on each axis
     */
    boolean holds(double[] middle, double[] halves, double gap, double farthest) {
        if (!(flat || earth) || farthest > reach) {
            return false;
        }
        double x = Cone.dot(middle, east);
        double y = Cone.dot(middle, north);
        double slack = 1e-14 * farthest;
        double wide = Cone.spread(halves, east) + slack;
        double high = Cone.spread(halves, north) + slack;
        // The sides on which the box lies, or zero where it straddles an axis. They tell its two outermost corners.
        int sideX = x > wide ? 1 : x < -wide ? -1 : 0;
        int sideY = y > high ? 1 : y < -high ? -1 : 0;
        if (sideX == 0 && sideY == 0) {
            return holdsSectors(0, nearness.length - 1, gap);
        }
        int first = sectorOf(x + (sideY == 0 ? -sideX : sideY) * wide, y - (sideX == 0 ? sideY : sideX) * high);
        int last = sectorOf(x - (sideY == 0 ? sideX : sideY) * wide, y + (sideX == 0 ? -sideY : sideX) * high);
        return holdsSectors(first, last, gap);
    }

    private boolean holdsSectors(int first, int last, double gap) {
        for (int sector = first; shut[sector] || nearness[sector] * gap > 1; sector = beside(sector, 1)) {
            if (sector == last) {
                return true;
            }
        }
        return false;
    }

    /** The distance beyond which every point is held. May be infinite. */
    double allRound() {
        return farthestOfFirst(nearness.length);
    }

    /** The same for the points to the east, due north and due south included. */
    double eastward() {
        return farthestOfFirst(nearness.length / 2);
    }

    private double farthestOfFirst(int sectors) {
        double least = nearness[0];
        for (int sector = 1; sector < sectors && least > 0; sector++) {
            least = nearness[sector] < least ? nearness[sector] : least;
        }
        return 1 / least;
    }

    private int sectorOf(double toEast, double toNorth) {
        double up = toNorth / (Math.abs(toEast) + Math.abs(toNorth));
        return Math.min(nearness.length - 1, (int) ((toEast >= 0 ? 1 + up : 3 - up) * perQuarter));
    }

    private int beside(int sector, int step) {
        int next = sector + step;
        return next < 0 ? nearness.length - 1 : next == nearness.length ? 0 : next;
    }
}
