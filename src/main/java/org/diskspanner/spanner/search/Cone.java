package org.diskspanner.spanner.search;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;

/**
 * The region that one walk from u to w {@linkplain CoverRule#covers covers}: a cone around the ray from u through w,
 * with a rounded tip. It lets a search decide whole boxes at once. Instances are mutable, so that a search can reuse
 * them.
 *
 * <p>With c the walk's length divided by 1+ε, d = |uw| and ŵ the unit vector from u to w, the rule's inequality is
 * equivalent to {@code (v-u)·ŵ >= |uv|·c/d + (d - c²/d)/2}. This <em>convex form</em> holds in a box if it holds at the
 * corners. It decides only with a margin, so it never contradicts the rule as rounded, and the edges do not depend on
 * the shape of the tree.
 */
final class Cone {
    /** More than twice the relative error in |uv| by which rounding can change the result of the rule. */
    private static final double ROUNDING = 4e-15;

    /** The convex form is not used if |uw| is below this, since the squares in it come near to underflow. */
    private static final double SHORTEST = 1e-140;

    /** The unit vector ŵ from u to w. */
    final double[] direction;

    /** The disk w at which the walk ends. */
    Disk end;

    /** The length of the walk. */
    double walk;

    /** See {@link Walk#longest}. */
    double longest;

    /** The distance |uw|. */
    double chord;

    /** The factor of |uv| in the convex form, with its margin. Infinite if the form cannot be used. */
    private double slope;

    /** The constant term of the convex form. */
    double offset;

    /** How much the slope's margin grows for each unit of |uv|. It matters where w is next to u and v is far. */
    private double slopeError;

    /** Whether w is known to meet, times aside, every disk in the cone that outranks u and meets it. */
    boolean meetsAll;

    Cone(Disk end) {
        this.end = end;
        this.direction = vector(end.dimensions());
    }

    /**
     * Allocates a vector. It has at least three coordinates, so that {@link #dot} needs no loop in the usual spaces.
     */
    static double[] vector(int dimensions) {
        return new double[Math.max(3, dimensions)];
    }

    static double dot(double[] a, double[] b) {
        double sum = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        for (int axis = 3; axis < a.length; axis++) {
            sum += a[axis] * b[axis];
        }
        return sum;
    }

    /** Returns how far a box with these half widths extends from its middle along a unit vector. */
    static double extent(double[] halfWidths, double[] direction) {
        double sum = halfWidths[0] * Math.abs(direction[0])
                + halfWidths[1] * Math.abs(direction[1])
                + halfWidths[2] * Math.abs(direction[2]);
        for (int axis = 3; axis < halfWidths.length; axis++) {
            sum += halfWidths[axis] * Math.abs(direction[axis]);
        }
        return sum;
    }

    /** Makes this the cone of a walk from u to w. For {@code longestEdge}, see {@link Walk#longest}. */
    void set(CoverRule rule, Disk u, Disk w, double length, double longestEdge) {
        Space space = rule.space();
        double gain = length / rule.stretch();
        longest = longestEdge;
        end = w;
        walk = length;
        chord = longestEdge < 0 && length > SHORTEST ? length : u.chord(w);
        double perChord = 1 / chord;
        boolean usable = chord > SHORTEST && gain < chord;
        slope = usable ? gain * perChord + Tolerances.GENEROUS : Double.POSITIVE_INFINITY;
        slopeError = usable ? ROUNDING * perChord : Double.POSITIVE_INFINITY;
        offset = (chord - gain * (gain * perChord)) / 2;
        // A covered disk is nearer to w than to u by at least the gain. That implies that it meets w, except for cubes,
        // which meet axis by axis, and for arcs that differ by less than their rounding error.
        boolean nearerMeets = (space.isRound() || space.dimensions() == 1) && chord >= space.chordError();
        meetsAll = nearerMeets && w.radius() + 0.99 * gain >= u.radius();
        for (int axis = 0; axis < u.dimensions(); axis++) {
            direction[axis] = (w.position(axis) - u.position(axis)) * perChord;
        }
    }

    /** Returns the factor of |uv| in the convex form, with a margin that suffices up to this distance from u. */
    double slopeUpTo(double farthest) {
        return slope + slopeError * farthest;
    }

    /**
     * Returns a cosine such that, up to this distance from u, the walk covers no point whose direction has a smaller
     * cosine with ŵ. Returns NaN if the convex form cannot be used.
     */
    double leastCosine(double farthest) {
        return slope - 2 * Tolerances.GENEROUS - slopeError * farthest;
    }

    /**
     * Returns true only if the rule's inequality holds for a point v.
     *
     * @param along the projection (v-u)·ŵ
     * @param farthest an upper bound on {@code uv}, which sets the margin
     */
    boolean surelyHolds(double along, double uv, double farthest) {
        return along >= slopeUpTo(farthest) * uv + offset;
    }

    /**
     * Returns true only if the rule's inequality fails for every point whose distance from u is between {@code nearest}
     * and {@code farthest}, and whose projection onto ŵ is at most {@code along}.
     */
    boolean surelyMisses(double along, double nearest, double farthest) {
        double cosine = leastCosine(farthest);
        return cosine > 0 && along < cosine * nearest;
    }
}
