package org.diskspanner.spanner.search;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;

/**
 * Decides when the edge u–v is not needed. A walk from u to w <em>covers</em> v if w meets v, w is nearer to v than u
 * is, and {@code walk + (1+ε)·|wv| <= (1+ε)·|uv|}. By induction on length, u then has a path to v within the stretch.
 * The walks of the cone rule are single edges. Immutable.
 */
public final class CoverRule {
    /** A power of two that scales every length up to {@link Tolerances#UNDERFLOW} to one whose square is normal. */
    private static final double MAGNIFICATION = 0x1p600;

    private final Space space;
    private final double stretch;
    private final Sectors sectors;

    public CoverRule(Space space, double epsilon) {
        if (!(epsilon > 0 && epsilon <= 1)) {
            throw new IllegalArgumentException("epsilon must be in (0, 1], not " + epsilon);
        }
        this.space = space;
        this.stretch = 1 + epsilon;
        this.sectors = new Sectors(space, stretch);
    }

    public Space space() {
        return space;
    }

    /** Returns 1+ε. */
    public double stretch() {
        return stretch;
    }

    Sectors sectors() {
        return sectors;
    }

    /** Returns an upper bound on the chord between two meeting disks of at most these radii. */
    double longestEdge(double radius, double otherRadius) {
        return space.longestChord(space.meet().range(radius, otherRadius));
    }

    /**
     * The length of the pair a–b for the rule: their chord, computed without underflow. It is zero only if they have one
     * centre. {@link Disk#chord} would not do, since it rounds as Cypher does: all pairs under 1e-162 would tie at
     * zero, none could cover another, and each would be an edge.
     */
    public static double length(Disk a, Disk b) {
        return length(a, b, a.chord(b));
    }

    /** {@link #length(Disk, Disk)} for a caller who already has {@code a.chord(b)}. */
    static double length(Disk a, Disk b, double chord) {
        return chord > Tolerances.UNDERFLOW ? chord : tinyLength(a, b);
    }

    /** A lower bound on the {@link #length} from a disk to the disks of a box that is {@code gap} away. */
    static double leastLength(double gap) {
        return gap > Tolerances.UNDERFLOW ? gap : 0;
    }

    private static double tinyLength(Disk a, Disk b) {
        if (a.sharesCenter(b)) {
            return 0;
        }
        double sum = 0;
        for (int axis = 0; axis < a.dimensions(); axis++) {
            double difference = (a.position(axis) - b.position(axis)) * MAGNIFICATION;
            sum += difference * difference;
        }
        // Different centres on the Earth can round to one position. Their degrees then tell them apart.
        double apart = Math.abs(a.center(0) - b.center(0));
        if (a.dimensions() > 1) {
            apart = Math.max(apart, Math.abs(a.center(1) - b.center(1)));
        }
        return Math.max(Math.sqrt(sum) / MAGNIFICATION, Math.min(apart, Tolerances.UNDERFLOW));
    }

    /**
     * Returns whether a walk from u that ends at w covers v. A walk of length zero covers every disk that w
     * meets, and only their times can keep w from meeting one that u does.
     *
     * @param walk the sum of the {@link #length lengths} of the walk's edges
     * @param uv the {@link #length} of u–v
     */
    public boolean covers(Disk w, double walk, Disk v, double uv) {
        if (walk == 0) {
            return w.sharesScope(v);
        }
        double chord = w.chord(v);
        double wv = length(w, v, chord);
        return wv < uv && walk + stretch * wv <= stretch * uv && space.meets(w, v, chord);
    }
}
