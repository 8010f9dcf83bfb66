package org.diskspanner.query;

import static org.diskspanner.query.SearchNode.NO_RADIUS;

import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * The search for shortest paths in the disk graph, which serves {@code route} and {@code reach}. It is A* with the
 * heuristic of a {@link Goal}. Its caller settles one disk after the other, and decides which of them to expand.
 *
 * <p>The edges of a settled disk are relaxed by a descent of the k-d tree, which skips every box in which no path can
 * get shorter. So in a crowd, a disk tries few of its neighbours. Paths are shortest up to rounding, and the same
 * disks give the same paths, whatever the shape of the tree. docs/searches.md gives the pruning rules and their cost.
 */
final class AStarSearch {
    /** More than the rounding error of a {@link LinearUpperBound}, as a share of the longest path below it. */
    private static final double BOUND_ROUNDING = 2e-14;

    private final Space space;
    private final HopRule rule;
    private final Goal goal;
    private final double hopCost;
    private final StepCounter steps;
    private final AStarNode root;

    /** A path whose estimate exceeds this is of no use. */
    private double lengthLimit;

    /** The last path whose edges were relaxed. */
    private @Nullable PathEnd lastExpanded;

    /**
     * Prepares a search.
     *
     * @param hopCost is added to the length of each hop
     * @param limit the search finds every route of at most this length, and hardly a longer one
     */
    AStarSearch(KdNode root, HopRule rule, Goal goal, double hopCost, double limit, StepCounter steps) {
        this.space = rule.space();
        this.rule = rule;
        this.goal = goal;
        this.hopCost = hopCost;
        this.steps = steps;
        this.root = new AStarNode(root, space, goal);
        this.lengthLimit = withMargin(space, limit);
    }

    /** A little more than a length, so that no rounding of a lower bound on that length exceeds it. */
    static double withMargin(Space space, double length) {
        return length * (1 + Tolerances.GENEROUS) + space.chordError() + Tolerances.UNDERFLOW;
    }

    /** Queues the disks with which a path from the source begins. */
    void start(RouteEnd source, List<Disk> starts) {
        for (Disk start : starts) {
            enqueueStart(root, new PathEnd(start, source.leg(space, start), null));
        }
    }

    /** The least length plus rest of any queued path. It is infinite if there is none. */
    double leastEstimate() {
        return root.leastEstimate;
    }

    /** Removes the queued path of least estimate, which is a shortest one to its disk. */
    PathEnd settleFirst() {
        steps.add(16); // a descent of the tree
        return root.settleFirst();
    }

    /** Continues the path that was settled last by every hop that may be of use. */
    void expand(PathEnd path) {
        if (!isDominated(path)) {
            lastExpanded = path;
            relax(root, path);
        }
    }

    private void enqueueStart(AStarNode node, PathEnd start) {
        steps.add(1);
        if (node.box.isLeaf()) {
            node.enqueue(node.indexOf(start.disk()), start.length(), null);
        } else {
            enqueueStart(node.childFor(start.disk()), start);
        }
        node.update(start);
    }

    /**
     * True only if an expanded disk has given each neighbour of the path's last disk a path that is no longer. That is
     * so if the disk lies inside its predecessor, or if a larger disk with the same centre was expanded just before.
     */
    private boolean isDominated(PathEnd path) {
        Disk disk = path.disk();
        if (path.previous() != null && rule.hasAllHopsOf(path.previous().disk(), disk, root.box.maxRadius())) {
            return true;
        }
        return lastExpanded != null
                && lastExpanded.disk().chord(disk) == 0
                && rule.hasAllHopsOf(lastExpanded.disk(), disk, root.box.maxRadius())
                && lastExpanded.length() <= path.length();
    }

    /** Relaxes the edges from the end of a path into a subtree, and returns whether a disk got a shorter path. */
    private boolean relax(AStarNode node, PathEnd from) {
        steps.add(1);
        if (!mayImprove(node, from)) {
            return false;
        }
        boolean improved;
        if (node.box.isLeaf()) {
            improved = relaxInLeaf(node, from);
        } else {
            improved = relax(node.left(), from);
            improved |= relax(node.right(), from);
        }
        if (improved) {
            node.update(from);
        }
        return improved;
    }

    /** False only if a hop from the end of the path gives no disk of the subtree a shorter path that is of use. */
    private boolean mayImprove(AStarNode node, PathEnd from) {
        if (node.unreachedRadius == NO_RADIUS && node.queuedRadius == NO_RADIUS) {
            return false;
        }
        double chord = node.box.gap(from.disk());
        double leastLength = from.length() + hopCost + space.leastDistance(chord);
        if (leastLength + node.boxToTarget > lengthLimit) {
            return false;
        }
        double separation = rule.separation(from.disk(), node.box, chord);
        if (isInRange(from, separation, node.unreachedRadius) && node.unfoundMayShare(from.disk())) {
            return true;
        }
        // On the Earth, a distance exceeds its chord by at least as much as the least distance exceeds the least chord.
        return leastLength < node.longestToBeat
                && isInRange(from, separation, node.queuedRadius)
                && leastLength - chord < node.upperBound.excessOverChord(from) + BOUND_ROUNDING * node.longestToBeat
                && (from.previous() == null || !rule.reachesAll(from.previous().disk(), node.box));
    }

    private boolean isInRange(PathEnd from, double separation, double radius) {
        return radius != NO_RADIUS && separation <= rule.range(from.disk().radius(), radius);
    }

    private boolean relaxInLeaf(AStarNode leaf, PathEnd from) {
        steps.add(Integer.bitCount(leaf.unsettled()));
        boolean improved = false;
        double paid = from.length() + hopCost;
        for (int rest = leaf.unsettled(); rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            double chord = leaf.chord(from, i);
            double leastLength = paid + space.leastDistance(chord);
            if (leastLength < leaf.lengthToBeat(i)
                    && chord <= rule.longestChord(from.disk().radius(), leaf.radius(i))
                    && leastLength + leaf.toTarget(i) <= lengthLimit) {
                improved |= relaxEdge(leaf, i, from);
            }
        }
        return improved;
    }

    private boolean relaxEdge(AStarNode leaf, int i, PathEnd from) {
        Disk disk = leaf.box.disk(i);
        if (!rule.allows(from.disk(), disk)) {
            return false;
        }
        double length = from.length() + hopCost + rule.gaps().distance(from.disk(), disk);
        if (length >= leaf.lengthToBeat(i)) {
            return false;
        }
        leaf.enqueue(i, length, from);
        lengthLimit = goal.lowerLimit(lengthLimit, disk, length, leaf.toTarget(i));
        return true;
    }
}
