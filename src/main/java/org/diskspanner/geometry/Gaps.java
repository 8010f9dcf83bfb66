package org.diskspanner.geometry;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The one place that computes the <em>gap</em> of two disks: their extent less the range at which they meet. The
 * <em>extent</em> is the distance of the centres, or for cubes their largest difference along an axis. Disks that
 * {@link Disk#sharesScope share a scope} meet exactly if their gap is at most 0. Like distances, gaps ignore scopes.
 *
 * <p>Rounding is monotonic, so a lower bound on the extent, less an upper bound on the range, is a lower bound on the
 * gap as it is computed.
 */
public final class Gaps {
    /** In metres. Below this length, an arc of the Earth exceeds its chord by less than a centimetre. */
    private static final double NEARLY_STRAIGHT = 20_000;

    /** In metres. Below this chord, {@link Earth#leastDistance(double)} falls short of the arc by less than that too. */
    private static final double SERIES_IS_TIGHT = 300_000;

    /** More than any extent or range in a flat space. Sums and small multiples of it stay finite. */
    private static final double BEYOND_FLAT = 100 * Space.LIMIT;

    private static final double HALF_THE_EQUATOR = Math.PI * Earth.RADIUS;

    private final Space space;
    private final Direction direction;
    private final Meet meet;
    private final boolean round;
    private final boolean earth;

    /** An extent is at least its chord times the first of these, less the second. */
    private final double extentPerChord;

    private final double chordError;

    public Gaps(Space space, Direction direction) {
        this.space = space;
        this.direction = direction;
        this.meet = space.meet();
        this.round = space.isRound();
        this.earth = space.isEarth();
        this.extentPerChord = round ? 1 : 1 / space.longestChord(1);
        this.chordError = round ? space.chordError() : Tolerances.UNDERFLOW;
    }

    /** A finite limit that admits the same gaps as the given one, so that bounds can be computed with it. */
    public static double finite(double limit) {
        return Math.max(-BEYOND_FLAT, Math.min(limit, BEYOND_FLAT));
    }

    /** The gap of a hop from one disk to another. */
    public double of(Disk from, Disk to) {
        return extent(from, to) - range(from.radius(), to.radius());
    }

    /** The largest gap from one disk of a list to the next, or nothing if the list has fewer than two. */
    public OptionalDouble largestAlong(List<Disk> disks) {
        return IntStream.range(1, disks.size())
                .mapToDouble(i -> of(disks.get(i - 1), disks.get(i)))
                .max();
    }

    /** Whether a gap is at most a limit. On the Earth, it evaluates the haversine formula only near that limit. */
    public boolean isAtMost(Disk from, Disk to, double chord, double limit) {
        return (round && space.mostDistance(chord) - range(from.radius(), to.radius()) <= limit)
                || ofOrAbove(from, to, chord, limit) <= limit;
    }

    /** The gap if that is at most the limit. Otherwise it may be a cheaper lower bound that exceeds the limit. */
    public double ofOrAbove(Disk from, Disk to, double chord, double limit) {
        if (!round) {
            return of(from, to);
        }
        double least = leastExtent(chord - space.chordError()) - range(from.radius(), to.radius());
        return !earth || least > limit ? least : of(from, to);
    }

    /** A cheap lower bound on the gap of two disks with at least this chord and these radii. It is exact for balls. */
    public double leastOf(double chord, double from, double to) {
        return chord * extentPerChord - chordError - range(from, to);
    }

    /** The largest extent at which disks with these radii have a gap of 0. It never falls when a radius grows. */
    public double range(double from, double to) {
        return direction == Direction.UNDIRECTED ? meet.range(from, to) : direction == Direction.OUTGOING ? from : to;
    }

    /** Whether every gap in the space is below this limit. */
    public boolean admitsAll(double limit) {
        return limit > (earth ? HALF_THE_EQUATOR * (1 + Tolerances.GENEROUS) : BEYOND_FLAT / 2);
    }

    /** {@link Space#distance}, but half the equator for those antipodes at which the haversine formula gives NaN. */
    public double distance(Disk a, Disk b) {
        double distance = space.distance(a, b);
        return Double.isNaN(distance) ? HALF_THE_EQUATOR : distance;
    }

    private double extent(Disk a, Disk b) {
        if (round) {
            return distance(a, b);
        }
        double widest = 0;
        for (int axis = 0; axis < a.dimensions(); axis++) {
            widest = Math.max(widest, Math.abs(a.position(axis) - b.position(axis)));
        }
        return widest;
    }

    /**
     * A lower bound on the extents from a disk to those of a box, which is infinite unless they {@link Box#mayShare}.
     * It is exact for a box {@link #hasOneCenter with one centre}, so that a search can skip disks that merely tie.
     */
    public double leastExtent(Disk from, KdNode box) {
        double separation = space.separation(from, box);
        return earth && separation < Double.POSITIVE_INFINITY && hasOneCenter(box)
                ? distance(from, box.highest())
                : leastExtent(separation);
    }

    /** Like {@link #leastExtent(Disk, KdNode)}, for the distances of the centres. */
    public double leastDistance(Disk from, KdNode box) {
        return round ? leastExtent(from, box) : box.gap(from);
    }

    /** A lower bound on the extent of two disks with at least this {@link Space#separation}. */
    public double leastExtent(double separation) {
        if (!earth || separation == Double.POSITIVE_INFINITY) {
            return separation;
        }
        if (separation < SERIES_IS_TIGHT) {
            return separation > 0 ? space.leastDistance(separation) : 0;
        }
        return 2 * Earth.RADIUS * Math.asin(Math.min(1, separation / (2 * Earth.RADIUS)));
    }

    /** An upper bound on the {@link Space#separation} of two disks with at most this extent. */
    public double mostSeparation(double extent) {
        return earth && extent > NEARLY_STRAIGHT && extent < HALF_THE_EQUATOR
                ? 2 * Earth.RADIUS * Math.sin(extent / (2 * Earth.RADIUS))
                : extent;
    }

    /** Whether all disks of a box have one position, and the two at the ends of its ranks have one centre. */
    public boolean hasOneCenter(KdNode box) {
        for (int axis = 0; axis < space.dimensions(); axis++) {
            if (box.low(axis) != box.high(axis)) {
                return false;
            }
        }
        return space.distance(box.lowest(), box.highest()) == 0;
    }
}
