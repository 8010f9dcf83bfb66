package org.diskspanner.spanner.cone;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;

/**
 * When an edge u–w makes the edge u–v needless.
 *
 * <p>{@link #covers} is the rule. Searches prune with an equivalent form that is convex in v: with t = 1+ε and ŵ the
 * unit vector from u to w, {@code (v-u)·ŵ >= |uv|/t + |uw|(1 - 1/t²)/2}. They keep a margin, so that they never drop a
 * disk that the rule, as rounded, would keep. That is why the edges do not depend on the shape of the tree.
 */
final class ConeRule {
    private static final double MARGIN = 1e-5;

    /** An edge that is shorter than this part of |uv| has a margin that rounding could eat. */
    private static final double SHORTEST_PART = 1e-9;

    private final Space space;
    private final double stretch;
    private final double slope;
    private final double offset;
    private final double shortest;

    ConeRule(Space space, double epsilon) {
        if (!(epsilon > 0 && epsilon <= 1)) {
            throw new IllegalArgumentException("epsilon must be in (0, 1], not " + epsilon);
        }
        this.space = space;
        this.stretch = 1 + epsilon;
        this.slope = 1 / stretch + MARGIN;
        this.offset = (1 - 1 / (stretch * stretch)) / 2;
        this.shortest = space instanceof Earth ? Earth.SLACK : 1e-140;
    }

    Space space() {
        return space;
    }

    /** The chord, but zero only for the very same centre. */
    static double length(Disk a, Disk b) {
        double chord = a.chord(b);
        return chord == 0 && !a.sharesCenter(b) ? Double.MIN_VALUE : chord;
    }

    /** Whether the edge from u to w covers v. The lengths are those of {@link #length}. */
    boolean covers(Disk w, double uw, Disk v, double uv) {
        if (uw == 0) {
            return true;
        }
        double wv = length(w, v);
        return wv < uv && uw + stretch * wv <= stretch * uv && space.meets(w, v, w.chord(v));
    }

    /** Whether an edge of length {@code uw} may prune disks as far away as {@code uv}. */
    boolean mayPrune(double uw, double uv) {
        return uw > shortest && uw > SHORTEST_PART * uv;
    }

    /** The convex form with its margin; {@code along} is (v-u)·ŵ. */
    boolean surelyCovers(double uw, double along, double uv) {
        return along >= slope * uv + offset * uw;
    }

    /** How far away a point must be for {@link #surelyCovers}, at an angle with this cosine. May be infinite. */
    double coversFrom(double uw, double cosine) {
        return cosine > slope ? offset * uw / (cosine - slope) : Double.POSITIVE_INFINITY;
    }
}
