package org.diskspanner.spanner.search;

import java.util.Arrays;
import java.util.List;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;

/** What the walks that a search from one disk u has found so far cover. */
final class Cones {
    private final CoverRule rule;
    private final Space space;
    private final int dimensions;
    private final double shortest;
    private final Skyline skyline;

    /** The box or disk at hand, as seen from u. */
    private final double[] middle;

    private final double[] halves;

    private Cone[] cones = new Cone[16];
    private int count;

    /** So many of the first cones cover nothing, but are where the search must look. If none, it looks everywhere. */
    private int confining;

    Cones(CoverRule rule) {
        this.rule = rule;
        this.space = rule.space();
        this.dimensions = space.dimensions();
        this.shortest = space instanceof Earth ? Earth.SLACK : 1e-140;
        this.skyline = new Skyline(rule);
        this.middle = Cone.vector(dimensions);
        this.halves = Cone.vector(dimensions);
    }

    void reset(Disk u) {
        count = 0;
        confining = 0;
        skyline.reset(u);
    }

    Skyline skyline() {
        return skyline;
    }

    /** Whether an edge leads to u's own centre. */
    boolean coverEverything() {
        return count > 0 && cones[0].walk == 0;
    }

    /** Counts all as covered that is outside the cones of these walks. Comes before any {@link #add}. */
    void confineTo(Disk u, List<Walk> lost) {
        for (Walk walk : lost) {
            append(u, walk.end(), walk.length(), walk.longest());
        }
        confining = count;
        skyline.confineTo(cones, count);
    }

    void add(Disk u, Disk w, double walk, double longest) {
        skyline.add(append(u, w, walk, longest));
    }

    private Cone append(Disk u, Disk w, double walk, double longest) {
        if (count == cones.length) {
            cones = Arrays.copyOf(cones, 2 * count);
        }
        if (cones[count] == null) {
            cones[count] = new Cone(w);
        }
        cones[count].set(u, w, walk, longest, rule.stretch(), shortest);
        return cones[count++];
    }

    private boolean isPointOutside(double uv) {
        for (int i = 0; i < confining; i++) {
            if (uv >= cones[i].longest && !cones[i].surelyMisses(Cone.dot(middle, cones[i].direction), uv)) {
                return false;
            }
        }
        return confining > 0;
    }

    /** No point of the box is farther along a cone than its farthest corner, nor nearer than the gap. */
    private boolean isBoxOutside(double gap, double farthest) {
        for (int i = 0; i < confining; i++) {
            Cone cone = cones[i];
            double most = Cone.dot(middle, cone.direction) + Cone.spread(halves, cone.direction);
            boolean beside = cone.surelyMisses(most + 1e-14 * farthest, gap);
            if (!(farthest < cone.trusted && (beside || 1.0001 * farthest < cone.longest))) {
                return false;
            }
        }
        return confining > 0;
    }

    /** Whether one of the walks covers v, by the rule itself. */
    boolean cover(Disk u, Disk v, double uv) {
        if (count == 0) {
            return false;
        }
        for (int axis = 0; axis < dimensions; axis++) {
            middle[axis] = v.position(axis) - u.position(axis);
        }
        if (isPointOutside(uv)) {
            return true;
        }
        for (int i = confining; i < count; i++) {
            Cone cone = cones[i];
            if (!cone.surelyMisses(Cone.dot(middle, cone.direction), uv)
                    && cone.longest < uv
                    && rule.covers(cone.end, cone.walk, v, uv)) {
                return true;
            }
        }
        return false;
    }

    /** True only if the walks cover every disk in the box that outranks u and meets it. */
    boolean cover(Disk u, BoxNode box, double gap) {
        if (count == 0 || gap == 0) {
            return false;
        }
        double squared = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double low = box.low(axis) - u.position(axis);
            double high = box.high(axis) - u.position(axis);
            middle[axis] = (low + high) / 2;
            halves[axis] = (high - low) / 2;
            double far = Math.abs(middle[axis]) + halves[axis];
            squared += far * far;
        }
        double farthest = Math.sqrt(squared);
        return skyline.holds(middle, halves, gap, farthest)
                || isBoxOutside(gap, farthest)
                || oneCovers(u, box, gap, farthest);
    }

    private boolean oneCovers(Disk u, BoxNode box, double gap, double farthest) {
        for (int i = confining; i < count; i++) {
            Cone cone = cones[i];
            // The corner that is least far along the cone decides most cases, by the bounds on its distance alone.
            double least = Cone.dot(middle, cone.direction) - Cone.spread(halves, cone.direction);
            if (cone.surelyHolds(least, gap)
                    && farthest < cone.trusted
                    && cone.longest < gap
                    && meetsAll(cone, u, box)
                    && (cone.surelyHolds(least, farthest) || holdsCorners(cone, u, box))) {
                return true;
            }
        }
        return false;
    }

    private boolean holdsCorners(Cone cone, Disk u, BoxNode box) {
        for (int corner = 0; corner < 1 << dimensions; corner++) {
            double along = 0;
            double squared = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                double offset = (((corner >> axis) & 1) == 0 ? box.low(axis) : box.high(axis)) - u.position(axis);
                along += offset * cone.direction[axis];
                squared += offset * offset;
            }
            if (!cone.surelyHolds(along, Math.sqrt(squared))) {
                return false;
            }
        }
        return true;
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
