package org.diskspanner.query;

import static org.diskspanner.query.SearchNode.smaller;

import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Direction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Gaps;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;

/**
 * Which hops a search may take: those between disks that {@link Disk#sharesScope share a scope}, whose gap is at most
 * {@code maxGap}, and whose centres are at most {@code maxStep} apart. It also has the bounds by which a search prunes
 * boxes, and those take both limits into account. So large disks with a short step cost what small disks would.
 *
 * <p>Hops may lead one way only, so each method takes the disk, box or radius at the start of a hop first. Only {@link
 * #sureChord}, {@link #reachesAll} and {@link #hasAllHopsOf} claim that hops exist which have not been tested.
 */
final class HopRule {
    /** A share of a range that leaves room for the curvature of the Earth, over some hundreds of kilometres. */
    private static final double NEARLY_ALL = 0.999;

    private final Space space;
    private final Gaps gaps;
    private final double maxStep;
    private final double maxGap;
    private final boolean limitsStep;

    /** Whether the gap is limited as in the layer itself, so that {@link Space#meets} decides. */
    private final boolean asInLayer;

    /** Whether {@code maxStep} needs its own test of a box: cubes meet axis by axis, but a hop is a straight line. */
    private final boolean testsChord;

    /** No hop's extent exceeds its range by more than this, even if its gap was rounded down to {@code maxGap}. */
    private final double mostExcess;

    /** Whether containment implies that the outer disk has the hops of the inner one. */
    private final boolean containmentCounts;

    HopRule(Space space) {
        this(space, SearchOptions.NONE);
    }

    HopRule(Space space, SearchOptions options) {
        Direction direction = options.direction();
        this.space = space;
        this.gaps = new Gaps(space, direction);
        this.maxStep = options.maxStep();
        this.maxGap = Gaps.finite(options.maxGap());
        this.limitsStep = maxStep < Double.POSITIVE_INFINITY;
        this.asInLayer = maxGap == 0 && direction == Direction.UNDIRECTED;
        this.testsChord = limitsStep && !space.isRound();
        this.mostExcess = maxGap == 0 ? 0 : Math.nextUp(maxGap);
        this.containmentCounts = !limitsStep
                && (direction == Direction.UNDIRECTED ? space.meet() == Meet.OVERLAP : direction == Direction.OUTGOING);
    }

    Space space() {
        return space;
    }

    Gaps gaps() {
        return gaps;
    }

    /** Every hop has a gap below this finite number, and no pair with a gap below it lacks a hop because of its gap. */
    double gapLimit() {
        return Math.nextUp(maxGap);
    }

    boolean allows(Disk from, Disk to) {
        if (asInLayer && !limitsStep) {
            return space.meets(from, to);
        }
        double chord = from.chord(to);
        return asInLayer
                ? isShortEnough(from, to, chord) && space.meets(from, to, chord)
                : gaps.isAtMost(from, to, chord, maxGap) && allowsAtSomeGap(from, to, chord);
    }

    /**
     * The gap of two disks if it is at most a limit, whatever {@code maxGap} is. Otherwise it is a lower bound that
     * exceeds the limit. It is infinite if they would have no hop at any {@code maxGap}.
     */
    double gapOrAbove(Disk from, Disk to, double limit) {
        double chord = from.chord(to);
        return allowsAtSomeGap(from, to, chord) ? gaps.ofOrAbove(from, to, chord, limit) : Double.POSITIVE_INFINITY;
    }

    private boolean allowsAtSomeGap(Disk from, Disk to, double chord) {
        return from.sharesScope(to) && (!limitsStep || isShortEnough(from, to, chord));
    }

    private boolean isShortEnough(Disk a, Disk b, double chord) {
        return chord <= maxStep + space.chordError()
                && (space.mostDistance(chord) <= maxStep || gaps.distance(a, b) <= maxStep);
    }

    /** A lower bound on {@link #gapOrAbove} from a disk to those of a box that have at most a given radius. */
    double leastGap(Disk from, KdNode box, double radius) {
        return limitsStep && gaps.leastDistance(from, box) > maxStep
                ? Double.POSITIVE_INFINITY
                : gaps.leastExtent(from, box) - gaps.range(from.radius(), radius);
    }

    /**
     * Disks with these radii, or smaller ones, have no hop if their {@link #separation} is more than this finite number.
     * The margin is for cubes: their separation is exact at any scale, while the length of their hop may underflow.
     */
    double range(double from, double to) {
        return smaller(mostSeparation(from, to), maxStep + Tolerances.UNDERFLOW);
    }

    /** Disks with these radii, or smaller ones, have no hop if their chord is more than this. */
    double longestChord(double from, double to) {
        return smaller(space.longestChord(mostSeparation(from, to)), maxStep + space.chordError());
    }

    private double mostSeparation(double from, double to) {
        double extent = gaps.range(from, to) + mostExcess;
        return maxGap > 0 ? gaps.mostSeparation(extent) : extent;
    }

    /** Like {@link Space#separation(Disk, Box)}, but it may be infinite if the box is beyond {@code maxStep}. */
    double separation(Disk disk, Box box) {
        return testsChord && box.gap(disk) > maxStep ? Double.POSITIVE_INFINITY : space.separation(disk, box);
    }

    /** Like {@link #separation(Disk, Box)}, for a caller who already has the chord {@code box.gap(disk)}. */
    double separation(Disk disk, Box box, double chord) {
        return testsChord && chord > maxStep ? Double.POSITIVE_INFINITY : space.separation(disk, box, chord);
    }

    /** Like {@link #separation(Disk, Box)}, between two boxes. */
    double separation(Box a, Box b) {
        return testsChord && a.gap(b, space.dimensions()) > maxStep ? Double.POSITIVE_INFINITY : space.separation(a, b);
    }

    /** A positive upper bound on the extent of any hop in a tree, with a margin for rounding and underflow. */
    double longestHop(KdNode root) {
        double extent = Math.max(0, gaps.range(root.maxRadius(), root.maxRadius()) + mostExcess);
        return smaller(extent, maxStep + Tolerances.UNDERFLOW) * (1 + Tolerances.GENEROUS) + Tolerances.UNDERFLOW;
    }

    /** A disk has a hop to each other disk of a box whose chord from it is less than this, or hardly more. */
    double sureChord(Disk from, KdNode box) {
        double range = sureRange(from, box);
        double chord = NEARLY_ALL * range - 2 * space.chordError();
        return chord > 0 && space.surelyWithin(chord, range) && box.allShare(from) ? chord : 0;
    }

    private double sureRange(Disk from, KdNode box) {
        return smaller(gaps.range(from.radius(), box.minRadius()) + maxGap, maxStep);
    }

    /** True only if a disk has a hop to every other disk of a box. */
    boolean reachesAll(Disk from, KdNode box) {
        boolean inRange = space.surelyWithin(box.farthest(from), sureRange(from, box))
                || (!limitsStep && gaps.admitsAll(maxGap))
                || (gaps.hasOneCenter(box) && allows(from, box.lowest()));
        return inRange && box.allShare(from);
    }

    /**
     * True only if {@code outer} has a hop to every other disk to which {@code inner} has one. That is so if it has the
     * same centre and is at least as large. Where a hop's range grows with its first radius one for one, and there is no
     * {@code maxStep}, it is enough that it contains {@code inner}.
     *
     * @param maxRadius the largest radius of any disk, on which the rounding error of a hop depends
     */
    boolean hasAllHopsOf(Disk outer, Disk inner, double maxRadius) {
        if (outer.radius() < inner.radius() || !outer.hasSameScope(inner)) {
            return false;
        }
        double longest = outer.radius() + maxRadius + Math.abs(maxGap);
        return outer.sharesCenter(inner)
                || (containmentCounts
                        && Double.isFinite(space.mostDistance(longest)) // distances near antipodes are too inexact
                        && space.surelyWithin(
                                outer.chord(inner) + inner.radius() + Tolerances.GENEROUS * longest, outer.radius()));
    }
}
