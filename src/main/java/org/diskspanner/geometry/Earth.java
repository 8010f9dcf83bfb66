package org.diskspanner.geometry;

import org.diskspanner.work.BadInputException;

/** WGS-84 centres (longitude, latitude) with radii in metres, on the sphere that Neo4j measures on. */
public record Earth(@Override Meet meet) implements Space {
    /** Neo4j's radius of the Earth, in metres. */
    public static final double RADIUS = 6_378_140.0;

    public Earth() {
        this(Meet.OVERLAP);
    }

    @Override
    public int dimensions() {
        return 3;
    }

    @Override
    public boolean isEarth() {
        return true;
    }

    @Override
    public double chordError() {
        return Tolerances.EARTH_CHORD;
    }

    @Override
    public double distanceError() {
        return Tolerances.EARTH_DISTANCE;
    }

    @Override
    public Disk disk(long id, int slot, double[] center, double radius) {
        double[] degrees = Disk.checkedCenter(center, 2);
        if (Math.abs(degrees[1]) > 90) {
            throw new BadInputException("a latitude is from -90 to 90, not " + degrees[1]
                    + (Math.abs(degrees[1]) <= 180 && Math.abs(degrees[0]) <= 90
                            ? "; longitude and latitude may be swapped"
                            : ""));
        }
        degrees[0] = wrapped(degrees[0]);
        double longitude = Math.toRadians(degrees[0]);
        double latitude = Math.toRadians(degrees[1]);
        double ring = RADIUS * StrictMath.cos(latitude);
        // StrictMath: every machine of a cluster must choose the same edges.
        double[] position = {
            ring * StrictMath.cos(longitude), ring * StrictMath.sin(longitude), RADIUS * StrictMath.sin(latitude)
        };
        return Disk.onEarth(id, slot, degrees, position, radius);
    }

    /** Brings a longitude into [-180, 180]. Every step is exact, so the result is the same as Neo4j's. */
    public static double wrapped(double longitude) {
        if (Math.abs(longitude) <= 180 || !Double.isFinite(longitude)) {
            return longitude;
        }
        double rest = longitude % 360 + 0.0; // the sum turns -0.0 into 0.0
        return Math.abs(rest) <= 180 ? rest : rest - Math.copySign(360, rest);
    }

    /** The haversine formula, rounded step by step as Neo4j rounds it. Like Neo4j's, it is NaN for a few antipodes. */
    @Override
    public double distance(Disk a, Disk b) {
        double latitudeA = Math.toRadians(a.center(1));
        double latitudeB = Math.toRadians(b.center(1));
        double north = Math.sin((latitudeB - latitudeA) / 2);
        double east = Math.sin((Math.toRadians(b.center(0)) - Math.toRadians(a.center(0))) / 2);
        double haversine = north * north + Math.cos(latitudeA) * Math.cos(latitudeB) * (east * east);
        return RADIUS * (2.0 * Math.atan2(Math.sqrt(haversine), Math.sqrt(1 - haversine)));
    }

    /** Decides by the chord where that is clear, and evaluates the haversine formula only near tangency. */
    @Override
    public boolean meets(Disk a, Disk b, double chord) {
        double range = meet.range(a.radius(), b.radius());
        if (chord > range + Tolerances.EARTH_CHORD || !a.sharesScope(b)) {
            return false;
        }
        return mostDistance(chord) < range || distance(a, b) <= range;
    }

    @Override
    public boolean mayMeet(Disk disk, Box box, double gap) {
        return gap <= meet.range(disk.radius(), box.maxRadius()) + Tolerances.EARTH_CHORD;
    }

    @Override
    public double leastDistance(Disk from, Box box) {
        return 2 * RADIUS * Math.asin(Math.min(1, separation(from, box) / (2 * RADIUS)));
    }

    /** Returns the first two terms of the series for the arc over a chord. All of its terms are positive. */
    @Override
    public double leastDistance(double chord) {
        return chord * (1 + chord * chord * (1 / (24 * RADIUS * RADIUS)));
    }

    /**
     * The arc over a chord c is below c(1 + c²/20R²) while c is below R. For longer chords this returns infinity, since
     * the haversine formula may give NaN for them.
     */
    @Override
    public double mostDistance(double chord) {
        return chord < RADIUS
                ? chord * (1 + chord * chord * (1 / (20 * RADIUS * RADIUS))) + Tolerances.EARTH_CHORD
                : Double.POSITIVE_INFINITY;
    }

    @Override
    public String toString() {
        return "wgs-84";
    }
}
