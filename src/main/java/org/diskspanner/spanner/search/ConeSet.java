package org.diskspanner.spanner.search;

import java.util.Arrays;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TimeSide;
import org.diskspanner.geometry.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Cone cones} of the walks that start at one disk u. It tells a search which disks and boxes those walks
 * cover, so that it can skip them. It is reused from one search to the next, by one thread.
 *
 * <p>A search that repairs lost walks needs to look only inside their cones. For it, all other points count as covered.
 */
final class ConeSet {
    private static final int SIDES = TimeSide.values().length;

    private final CoverRule rule;
    private final Space space;
    private final int dimensions;
    private final LocalFrame frame;

    /** The coverage on each {@link TimeSide} of u, by its ordinal. Each is made when it is first needed. */
    private final @Nullable DiskCoverage[] coverages = new DiskCoverage[SIDES];

    /** Scratch space for the vector from u to the disk that is being tested. */
    private final double[] point;

    private Cone[] cones = new Cone[16];
    private int count;

    /**
     * How many cones at the start of the array belong to lost walks. They cover nothing, and only limit where the
     * search looks. If there are none, it looks everywhere.
     */
    private int lostCount;

    /** How many cones each of {@link #coverages} has been offered, or -1 before its first use, which few searches need. */
    private final int[] merged = new int[SIDES];

    private double maxDistance;

    ConeSet(CoverRule rule) {
        this.rule = rule;
        this.space = rule.space();
        this.dimensions = space.dimensions();
        this.frame = new LocalFrame(rule);

        this.point = Cone.vector(dimensions);
    }

    /**
     * Starts over with the walks of another disk.
     *
     * @param maxDistance see {@link DiskCoverage#reset}
     * @param lost walks that u no longer has. If there are any, every point outside their cones counts as covered
     * @param intact walks that u still has
     */
    void reset(Disk u, double maxDistance, List<Walk> lost, List<Walk> intact) {
        count = 0;
        Arrays.fill(merged, -1);
        this.maxDistance = maxDistance;
        addAll(u, lost);
        lostCount = count;
        addAll(u, intact);
    }

    /** Returns the coverage of u by sector, from the cones whose ends span one side of its time window. */
    DiskCoverage coverage(Disk u, TimeSide side) {
        int index = side.index();
        DiskCoverage coverage = coverages[index];
        if (coverage == null) {
            coverage = new DiskCoverage(rule, frame);
            coverages[index] = coverage;
        }
        boolean hasSectors = rule.sectors().count > 0;
        if (merged[index] < 0) {
            coverage.reset(u, maxDistance);
            if (hasSectors && lostCount > 0) {
                coverage.confineTo(cones, lostCount);
            }
            merged[index] = lostCount;
        }
        while (hasSectors && merged[index] < count) {
            Cone cone = cones[merged[index]++];
            if (side.isSpannedBy(cone.end, u)) {
                coverage.add(cone);
            }
        }
        return coverage;
    }

    /**
     * Returns true only if an edge to a disk with u's own centre covers all disks on one side of u's time.
     *
     * @param box if it is not null, only its disks count
     */
    boolean coversFromCenter(Disk u, TimeSide side, @Nullable KdNode box) {
        // Walks are added shortest first.
        for (int i = lostCount; i < count && cones[i].walk == 0; i++) {
            if (box == null ? side.isSpannedBy(cones[i].end, u) : side.isSpannedBy(cones[i].end, u, box)) {
                return true;
            }
        }
        return false;
    }

    private void addAll(Disk u, List<Walk> walks) {
        for (int i = 0; i < walks.size(); i++) {
            Walk walk = walks.get(i);
            add(u, walk.end(), walk.length(), walk.longest());
        }
    }

    /** Adds the cone of a walk from u to w. For {@code longest}, see {@link Walk#longest}. */
    void add(Disk u, Disk w, double walk, double longest) {
        if (count == cones.length) {
            cones = Arrays.copyOf(cones, 2 * count);
        }
        if (cones[count] == null) {
            cones[count] = new Cone(w);
        }
        cones[count++].set(rule, u, w, walk, longest);
    }

    /** Returns true only if there are lost walks, and none of them covered {@link #point}. */
    private boolean isPointOutside(double uv) {
        for (int i = 0; i < lostCount; i++) {
            if (uv >= cones[i].longest && !cones[i].surelyMisses(Cone.dot(point, cones[i].direction), uv, uv)) {
                return false;
            }
        }
        return lostCount > 0;
    }

    /** Returns true only if there are lost walks, and none of them covered a point of the frame's box. */
    private boolean isBoxOutside(double gap) {
        double farthest = frame.farthest;
        for (int i = 0; i < lostCount; i++) {
            Cone cone = cones[i];
            double most = Cone.dot(frame.middle, cone.direction) + Cone.extent(frame.halfWidths, cone.direction);
            if (!cone.surelyMisses(most + Tolerances.ONE_DISTANCE * farthest, gap, farthest)
                    && farthest * (1 + Tolerances.GENEROUS) + Tolerances.UNDERFLOW >= cone.longest) {
                return false;
            }
        }
        return lostCount > 0;
    }

    /** Returns whether a walk covers v by {@link CoverRule#covers}, or v is outside the cones of all lost walks. */
    boolean covers(Disk u, Disk v, double uv) {
        if (count == 0) {
            return false;
        }
        for (int axis = 0; axis < dimensions; axis++) {
            point[axis] = v.position(axis) - u.position(axis);
        }
        if (isPointOutside(uv)) {
            return true;
        }
        for (int i = lostCount; i < count; i++) {
            Cone cone = cones[i];
            if (!cone.surelyMisses(Cone.dot(point, cone.direction), uv, uv)
                    && cone.longest < uv
                    && rule.covers(cone.end, cone.walk, v, uv)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns true only if every disk of the box that outranks u and meets it is covered. {@code gap} is a lower bound
     * on the distance from u to the box.
     */
    boolean covers(Disk u, KdNode box, double gap) {
        if (count == 0) {
            return false;
        }
        if (!u.hasTime()) {
            return coversSide(u, TimeSide.EARLIER, box, gap);
        }
        // A later disk outranks u only if it is larger.
        boolean mayHoldLater = box.maxRadius() > u.radius() && TimeSide.LATER.mayHold(u, box);
        return (!TimeSide.EARLIER.mayHold(u, box) || coversSide(u, TimeSide.EARLIER, box, gap))
                && (!mayHoldLater || coversSide(u, TimeSide.LATER, box, gap));
    }

    /** Decides {@link #covers(Disk, KdNode, double)} for the disks of the box on one side of u's time. */
    private boolean coversSide(Disk u, TimeSide side, KdNode box, double gap) {
        if (coversFromCenter(u, side, box)) {
            return true;
        }
        if (gap == 0) {
            return false;
        }
        frame.setBox(u, box);
        double range = space.meet().range(u.radius(), Math.max(u.radius(), box.minRadius()));
        return (rule.sectors().count > 0 && coverage(u, side).covers(gap, range))
                || isBoxOutside(gap)
                || oneCovers(u, side, box, gap);
    }

    /** Returns true only if a single cone covers one side of the box, which must be the one set in the frame. */
    private boolean oneCovers(Disk u, TimeSide side, KdNode box, double gap) {
        double farthest = frame.farthest;
        for (int i = lostCount; i < count; i++) {
            Cone cone = cones[i];
            // Most boxes are decided by their least projection onto the cone's axis, without visiting the corners.
            double least = Cone.dot(frame.middle, cone.direction) - Cone.extent(frame.halfWidths, cone.direction);
            if (cone.surelyHolds(least, gap, farthest)
                    && cone.longest < gap
                    && side.isSpannedBy(cone.end, u, box)
                    && meetsAll(cone, u, box)
                    && (cone.surelyHolds(least, farthest, farthest) || holdsCorners(cone, u, box))) {
                return true;
            }
        }
        return false;
    }

    private boolean holdsCorners(Cone cone, Disk u, KdNode box) {
        for (int corner = 0; corner < 1 << dimensions; corner++) {
            double along = 0;
            double squared = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                double offset = (((corner >> axis) & 1) == 0 ? box.low(axis) : box.high(axis)) - u.position(axis);
                along += offset * cone.direction[axis];
                squared += offset * offset;
            }
            if (!cone.surelyHolds(along, Math.sqrt(squared), frame.farthest)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Returns true only if, times aside, the walk's end meets every disk of a box inside its cone that outranks u and
     * meets it.
     */
    private boolean meetsAll(Cone cone, Disk u, KdNode box) {
        if (cone.meetsAll) {
            return true;
        }
        Disk w = cone.end;
        double range = space.meet().range(w.radius(), Math.max(u.radius(), box.minRadius()));
        return space.isRound() ? space.surelyWithin(box.farthest(w), range) : cubeReaches(w, u, box, range);
    }

    /**
     * Decides {@link #meetsAll} for cubes. On each axis and side, w must be in range of the box's far face, or else be
     * at least as large as u and no farther from that face.
     */
    private boolean cubeReaches(Disk w, Disk u, KdNode box, double range) {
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
}
