package org.diskspanner.geometry;

import org.diskspanner.work.BadInputException;

/**
 * Where disks live, when two of them meet, and how far apart they are.
 *
 * <p>Every space places centres in Euclidean space, as <em>positions</em>. The straight line between two positions is
 * their <em>chord</em>. In the flat spaces a position is the centre and the chord is the distance. On the Earth a
 * position has three coordinates and the chord runs below the surface.
 *
 * <p>Disks meet only if they share a {@link Scope}. For a box that {@link Box#mayShare shares} none with a disk or
 * another box, {@code mayMeet} is false and the {@code separation} is infinite. Distances and chords take no notice of
 * scopes.
 */
public sealed interface Space permits Balls, Cubes, Earth {
    /** The largest coordinate or radius. Squared distances stay finite below it. */
    double LIMIT = 1e150;

    /** How many coordinates a position has. */
    int dimensions();

    Meet meet();

    /** Whether this is the Earth. Anywhere else, a position is the centre itself and a chord is the distance. */
    default boolean isEarth() {
        return false;
    }

    /** Whether the distance of two centres alone decides if their disks meet. False for cubes. */
    default boolean isRound() {
        return true;
    }

    /** The most by which rounding can make the chord of two centres exceed their {@link #distance}. */
    default double chordError() {
        return 0;
    }

    /** The most by which a computed {@link #distance} can be wrong, beyond a relative rounding error. */
    default double distanceError() {
        return Tolerances.UNDERFLOW;
    }

    /** No two disks whose {@link Meet#range} is at most {@code range} meet over a longer chord than this. */
    default double longestChord(double range) {
        return range + chordError();
    }

    /**
     * True only if any two centres with at most this chord are less than {@code range} apart, so that disks that share a
     * scope and have that {@link Meet#range} meet. The chord may be a bound that was itself rounded.
     */
    default boolean surelyWithin(double chord, double range) {
        return mostDistance(chord * (1 + Tolerances.SUM_OF_DISTANCES)) + Tolerances.UNDERFLOW < range;
    }

    /**
     * Makes a disk without a scope, with a copy of the centre.
     *
     * @throws BadInputException if the centre or the radius does not belong in this space
     */
    Disk disk(long id, int slot, double[] center, double radius);

    /** The weight of an edge, which is exactly the result of Cypher's {@code point.distance}. */
    double distance(Disk a, Disk b);

    /** Whether a stored weight is the distance. Sines may differ in the last bit from one JVM to the next. */
    default boolean isDistance(double weight, Disk a, Disk b) {
        double distance = distance(a, b);
        return Math.abs(weight - distance) <= Tolerances.ONE_DISTANCE * distance;
    }

    /** Whether two disks are within the range of {@link #meet}. Symmetric, and exactly what Cypher would say. */
    default boolean meets(Disk a, Disk b) {
        return meets(a, b, a.chord(b));
    }

    /** {@link #meets(Disk, Disk)} for a caller who already has {@code a.chord(b)}. */
    boolean meets(Disk a, Disk b, double chord);

    /** False only if {@code disk} meets no disk in the box. */
    default boolean mayMeet(Disk disk, Box box) {
        return mayMeet(disk, box, box.gap(disk));
    }

    /** {@link #mayMeet(Disk, Box)} for a caller who already has {@code box.gap(disk)}. */
    boolean mayMeet(Disk disk, Box box, double gap);

    /** A lower bound on the {@link Meet#range} that a disk of the box needs with this disk in order to meet it. */
    default double separation(Disk disk, Box box) {
        return separation(disk, box, box.gap(disk));
    }

    /** {@link #separation(Disk, Box)} for a caller who already has {@code box.gap(disk)}. */
    default double separation(Disk disk, Box box, double gap) {
        return gap - chordError();
    }

    /** A lower bound on the {@link Meet#range} that two disks, one from each box, need in order to meet. */
    default double separation(Box a, Box b) {
        return a.gap(b, dimensions()) - chordError();
    }

    /** A lower bound, up to rounding, on the distance of two centres with at least this chord. */
    default double leastDistance(double chord) {
        return chord;
    }

    /** A lower bound on the distance from a centre to those in a box. It stays tight for boxes that are far away. */
    default double leastDistance(Disk from, Box box) {
        return box.gap(from);
    }

    /** An upper bound on the distance of two centres with at most this chord. It may be infinite. */
    default double mostDistance(double chord) {
        return chord;
    }

    /** Whether a disk contains a centre or comes within a distance of it, whatever {@link #meet} is. */
    default boolean comesWithin(Disk disk, Disk location, double within) {
        return distance(disk, location) <= disk.radius() + within && disk.sharesScope(location);
    }
}
