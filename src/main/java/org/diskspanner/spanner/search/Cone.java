package org.diskspanner.spanner.search;

import org.diskspanner.geometry.Disk;

/**
 * The region that one walk from u to w covers: a cone with a rounded tip. A search reuses these objects.
 *
 * <p>{@link CoverRule#covers} has an equivalent form that is convex in v. With c the walk's length over 1+ε, d = |uw| and
 * ŵ the unit vector from u to w, it is {@code (v-u)·ŵ >= |uv|·c/d + (d - c²/d)/2}. That form decides only with a margin,
 * so it never contradicts the rule as rounded. That is why the edges do not depend on the shape of the tree.
 */
final class Cone {
    private static final double MARGIN = 1e-5;

    /** A cone whose d is less than this part of |uv| has a margin that rounding could eat. */
    private static final double SHORTEST_PART = 1e-9;

    final double[] direction;
    Disk end;
    double walk;

    /** See {@link Walk#longest}. */
    double longest;

    double chord;

    /** The factor of |uv| in the convex form, with the margin. Infinite if the form is of no use. */
    double slope;

    double offset;

    /** The convex form may be trusted up to this distance from u. */
    double trusted;

    /** For round disks: whether the end meets every disk in the region that u could have an edge to. */
    boolean meetsAll;

    Cone(Disk end) {
        this.end = end;
        this.direction = vector(end.dimensions());
    }

    /** Vectors have at least three coordinates, so that the usual ones need no loop. */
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

    /** How far a box with these half widths reaches from its middle in a direction. */
    static double spread(double[] halves, double[] direction) {
        double sum = halves[0] * Math.abs(direction[0])
                + halves[1] * Math.abs(direction[1])
                + halves[2] * Math.abs(direction[2]);
        for (int axis = 3; axis < halves.length; axis++) {
            sum += halves[axis] * Math.abs(direction[axis]);
        }
        return sum;
    }

    /** @param shortest the chord below which a direction means nothing */
    void set(Disk u, Disk w, double length, double longestEdge, double stretch, double shortest) {
        double gain = length / stretch;
        longest = longestEdge;
        end = w;
        walk = length;
        chord = u.chord(w);
        boolean usable = chord > shortest && gain < chord;
        slope = usable ? gain / chord + MARGIN : Double.POSITIVE_INFINITY;
        offset = (chord - gain * (gain / chord)) / 2;
        trusted = usable ? chord / SHORTEST_PART : 0;
        // w is nearer than u to all that it covers, by the gain at least.
        meetsAll = w.radius() + 0.99 * gain >= u.radius();
        for (int axis = 0; axis < u.dimensions(); axis++) {
            direction[axis] = (w.position(axis) - u.position(axis)) / chord;
        }
    }

    /** True only if the rule holds for a point within {@link #trusted}; {@code along} is (v-u)·ŵ. */
    boolean surelyHolds(double along, double uv) {
        return along >= slope * uv + offset;
    }

    /** True only if the rule fails. */
    boolean surelyMisses(double along, double uv) {
        return along < (slope - 2 * MARGIN) * uv && uv < trusted;
    }
}
