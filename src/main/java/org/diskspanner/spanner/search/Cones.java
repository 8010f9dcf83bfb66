package org.diskspanner.spanner.search;

import java.util.Arrays;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;

/**
 * The regions that some walks from one disk u cover. Each is a cone with a rounded tip.
 *
 * <p>{@link CoverRule#covers} has an equivalent form that is convex in v. With c the walk's length over 1+ε, d = |uw| and
 * ŵ the unit vector from u to w, it is {@code (v-u)·ŵ >= |uv|·c/d + (d - c²/d)/2}. That form decides only with a margin,
 * so it never contradicts the rule as rounded. That is why the edges do not depend on the shape of the tree.
 */
final class Cones {
    private static final double MARGIN = 1e-5;

    /** A cone whose d is less than this part of |uv| has a margin that rounding could eat. */
    private static final double SHORTEST_PART = 1e-9;

    /** One walk's region. The objects are reused. */
    static final class Cone {
        Disk end;
        double walk;
        double chord;

        /** The factor of |uv| in the convex form, with the margin. Infinite if the form is of no use. */
        double slope;

        double offset;

        /** The convex form may be trusted up to this distance from u. */
        double trusted;

        /** For round disks: whether the end meets every disk in the region that u could have an edge to. */
        boolean meetsAll;

        final double[] direction;

        private Cone(Disk end) {
            this.end = end;
            this.direction = new double[end.dimensions()];
        }
    }

    private final CoverRule rule;
    private final Space space;
    private final int dimensions;
    private final double shortest;

    /** The box or disk at hand, as seen from u. */
    private final double[] lows;

    private final double[] highs;

    private Cone[] cones = new Cone[16];
    private int count;

    Cones(CoverRule rule) {
        this.rule = rule;
        this.space = rule.space();
        this.dimensions = space.dimensions();
        this.shortest = space instanceof Earth ? Earth.SLACK : 1e-140;
        this.lows = new double[dimensions];
        this.highs = new double[dimensions];
    }

    void clear() {
        count = 0;
    }

    int size() {
        return count;
    }

    Cone get(int index) {
        return cones[index];
    }

    void add(Disk u, Disk w, double walk) {
        if (count == cones.length) {
            cones = Arrays.copyOf(cones, 2 * count);
        }
        if (cones[count] == null) {
            cones[count] = new Cone(w);
        }
        Cone cone = cones[count++];
        double chord = u.chord(w);
        double gain = walk / rule.stretch();
        boolean usable = chord > shortest && gain < chord;
        cone.end = w;
        cone.walk = walk;
        cone.chord = chord;
        cone.slope = usable ? gain / chord + MARGIN : Double.POSITIVE_INFINITY;
        cone.offset = (chord - gain * (gain / chord)) / 2;
        cone.trusted = usable ? chord / SHORTEST_PART : 0;
        // w is nearer than u to all that it covers, by the gain at least.
        cone.meetsAll = w.radius() + 0.99 * gain >= u.radius();
        for (int axis = 0; axis < dimensions; axis++) {
            cone.direction[axis] = (w.position(axis) - u.position(axis)) / chord;
        }
    }

    /** Whether one of the walks covers v, by the rule itself. */
    boolean cover(Disk u, Disk v, double uv) {
        for (int axis = 0; axis < dimensions; axis++) {
            lows[axis] = v.position(axis) - u.position(axis);
        }
        for (int i = 0; i < count; i++) {
            Cone cone = cones[i];
            double along = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                along += lows[axis] * cone.direction[axis];
            }
            boolean surelyNot = along < (cone.slope - 2 * MARGIN) * uv && uv < cone.trusted;
            if (!surelyNot && rule.covers(cone.end, cone.walk, v, uv)) {
                return true;
            }
        }
        return false;
    }

    /** True only if one walk covers every disk in the box that outranks u and meets it. */
    boolean cover(Disk u, BoxNode box, double gap) {
        if (count == 0 || gap == 0) {
            return false;
        }
        double squared = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            lows[axis] = box.low(axis) - u.position(axis);
            highs[axis] = box.high(axis) - u.position(axis);
            double far = -lows[axis] > highs[axis] ? lows[axis] : highs[axis];
            squared += far * far;
        }
        double farthest = Math.sqrt(squared);
        for (int i = 0; i < count; i++) {
            Cone cone = cones[i];
            if (farthest < cone.trusted && holdsCorners(cone, gap, farthest) && meetsAll(cone, u, box)) {
                return true;
            }
        }
        return false;
    }

    /** The corner that is least far along the cone decides most cases, by the bounds on its distance alone. */
    private boolean holdsCorners(Cone cone, double gap, double farthest) {
        double least = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double direction = cone.direction[axis];
            least += direction * (direction < 0 ? highs[axis] : lows[axis]);
        }
        if (!holds(cone, least, gap)) {
            return false;
        }
        if (holds(cone, least, farthest)) {
            return true;
        }
        for (int corner = 0; corner < 1 << dimensions; corner++) {
            double along = 0;
            double squared = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                double offset = ((corner >> axis) & 1) == 0 ? lows[axis] : highs[axis];
                along += offset * cone.direction[axis];
                squared += offset * offset;
            }
            if (!holds(cone, along, Math.sqrt(squared))) {
                return false;
            }
        }
        return true;
    }

    private static boolean holds(Cone cone, double along, double uv) {
        return along >= cone.slope * uv + cone.offset;
    }

    /** Whether the walk's end meets every disk in a box inside its cone that u could have an edge to. */
    private boolean meetsAll(Cone cone, Disk u, BoxNode box) {
        boolean cubes = space instanceof Cubes;
        if (cone.meetsAll && !cubes) {
            return true;
        }
        Disk w = cone.end;
        double range = space.meet().range(w.radius(), Math.max(u.radius(), box.minRadius()));
        return cubes ? cubeReaches(w, u, box, range) : ballReaches(w, box, range);
    }

    /** On each axis, a cube must be in range of all of the box, or be no smaller than u and lie between them. */
    private boolean cubeReaches(Disk w, Disk u, BoxNode box, double range) {
        boolean large = w.radius() >= u.radius();
        for (int axis = 0; axis < dimensions; axis++) {
            double at = w.position(axis);
            boolean reachesUp = (large && at >= u.position(axis)) || box.high(axis) - at <= range;
            boolean reachesDown = (large && at <= u.position(axis)) || at - box.low(axis) <= range;
            if (!reachesUp || !reachesDown) {
                return false;
            }
        }
        return true;
    }

    /** An arc is below 1.05 times a chord that is shorter than the Earth's radius. */
    private boolean ballReaches(Disk w, BoxNode box, double range) {
        double squared = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double far = Math.max(box.high(axis) - w.position(axis), w.position(axis) - box.low(axis));
            squared += far * far;
        }
        double farthest = Math.sqrt(squared);
        return space instanceof Earth
                ? farthest < Earth.RADIUS && 1.05 * farthest + Earth.SLACK < range
                : farthest <= range;
    }
}
