package org.diskspanner.query;

import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The state of an {@link AStarSearch} for one subtree of the k-d tree. A disk is first <em>unreached</em>, then
 * <em>queued</em> with a tentative path, and at last <em>settled</em>. Leaves hold the paths, and every node summarises
 * the unreached and the queued disks below it, so that the search can skip it.
 *
 * <p>Each node also knows its queued disk of least estimate, which is the path's length plus the least rest of its
 * {@link Goal}. So the tree is the search's priority queue, as a tournament tree, and a shorter path allocates nothing.
 */
final class AStarNode extends SearchNode<AStarNode> {
    /** A path replaces another only if it is below this share of its length, so rounding never decides a tie. */
    static final double IMPROVEMENT = 1 - 1e-13;

    /** The layout of one disk in {@link #table}. */
    private static final int X = 0;

    private static final int Y = 1;
    private static final int Z = 2;
    private static final int RADIUS = 3;
    private static final int TO_TARGET = 4;
    private static final int LENGTH = 5;
    private static final int COLUMNS = 6;

    private static final double[] NO_TABLE = {};
    private static final PathEnd[] NO_PATHS = {};

    /** The largest radii among the unreached disks and among the queued disks of the subtree. */
    double unreachedRadius;

    double queuedRadius = NO_RADIUS;

    /** A path that is not shorter than this improves no queued disk of the subtree. */
    double longestToBeat;

    /** Bounds {@link #lengthToBeat} over the queued disks. It has no meaning if there are none. */
    final LinearUpperBound upperBound;

    /** No disk of the subtree is nearer to the target. */
    final double boxToTarget;

    /** Infinite if no disk of the subtree is queued. */
    double leastEstimate = Double.POSITIVE_INFINITY;

    /**
     * The queued disk of least estimate. Ties go to the highest rank, so the tree's shape does not affect the route.
     */
    private @Nullable Disk first;

    /** In a leaf, the unreached and the queued disks, as bit masks. */
    private int unreached;

    private int queued;

    /** In a leaf, one row for each disk with the values that the inner loop reads. The copy saves cache misses. */
    private final double[] table;

    /** For each queued disk of a leaf, its tentative path without the last hop. */
    private final @Nullable PathEnd[] previous;

    private final Space space;
    private final Goal goal;

    AStarNode(KdNode box, Space space, Goal goal) {
        super(box);
        this.space = space;
        this.goal = goal;
        this.unreached = allDisks();
        this.unreachedRadius = box.maxRadius();
        this.upperBound = new LinearUpperBound(box, space.dimensions());
        this.boxToTarget = goal.leastRest(box);
        this.table = box.isLeaf() ? new double[COLUMNS * box.size()] : NO_TABLE;
        this.previous = box.isLeaf() ? new PathEnd[box.size()] : NO_PATHS;
        for (int i = 0; i < previous.length; i++) {
            Disk disk = box.disk(i);
            table[COLUMNS * i + X] = PathEnd.coordinate(disk, 0);
            table[COLUMNS * i + Y] = PathEnd.coordinate(disk, 1);
            table[COLUMNS * i + Z] = PathEnd.coordinate(disk, 2);
            table[COLUMNS * i + RADIUS] = disk.radius();
            table[COLUMNS * i + TO_TARGET] = goal.leastRest(disk);
            table[COLUMNS * i + LENGTH] = Double.POSITIVE_INFINITY;
        }
    }

    @Override
    AStarNode createChild(KdNode child, int offset) {
        return new AStarNode(child, space, goal);
    }

    /** The mask of this leaf's disks that are not settled. */
    int unsettled() {
        return unreached | queued;
    }

    double radius(int i) {
        return table[COLUMNS * i + RADIUS];
    }

    /** A lower bound on the way from disk i of this leaf to the target. */
    double toTarget(int i) {
        return table[COLUMNS * i + TO_TARGET];
    }

    /** A new path to disk i of this leaf must be shorter than this. It is infinite for an unreached disk. */
    double lengthToBeat(int i) {
        return table[COLUMNS * i + LENGTH] * IMPROVEMENT;
    }

    /** The chord from the end of a path to disk i of this leaf. In over three dimensions it is a lower bound. */
    double chord(PathEnd from, int i) {
        double x = table[COLUMNS * i + X] - from.x();
        double y = table[COLUMNS * i + Y] - from.y();
        double z = table[COLUMNS * i + Z] - from.z();
        return Math.sqrt(x * x + y * y + z * z);
    }

    /** Gives disk i of this leaf a tentative path. The caller must then {@link #update} the leaf and its ancestors. */
    void enqueue(int i, double length, @Nullable PathEnd before) {
        table[COLUMNS * i + LENGTH] = length;
        previous[i] = before;
        unreached &= ~(1 << i);
        queued |= 1 << i;
    }

    /** Settles the queued disk of least estimate, and returns its path. */
    PathEnd settleFirst() {
        Disk disk = Objects.requireNonNull(first);
        PathEnd path;
        if (box.isLeaf()) {
            int i = indexOf(disk);
            queued &= ~(1 << i);
            path = new PathEnd(disk, table[COLUMNS * i + LENGTH], previous[i]);
        } else {
            path = childFor(disk).settleFirst();
        }
        summarise();
        return path;
    }

    /** Recomputes this node after disks below it have been queued by hops from the end of a path. */
    void update(PathEnd from) {
        summarise();
        boundUnfound(unreached);
        if (box.isLeaf()) {
            upperBound.reset(from);
            for (int rest = queued; rest != 0; rest &= rest - 1) {
                int i = Integer.numberOfTrailingZeros(rest);
                upperBound.raise(
                        table[COLUMNS * i + X], table[COLUMNS * i + Y], table[COLUMNS * i + Z], lengthToBeat(i));
            }
        } else {
            upperBound.combine(
                    (left().queuedRadius == NO_RADIUS ? right() : left()).upperBound,
                    (right().queuedRadius == NO_RADIUS ? left() : right()).upperBound);
        }
    }

    private void summarise() {
        leastEstimate = Double.POSITIVE_INFINITY;
        first = null;
        if (box.isLeaf()) {
            summariseLeaf();
            return;
        }
        AStarNode left = left();
        AStarNode right = right();
        unreachedRadius = larger(left.unreachedRadius, right.unreachedRadius);
        queuedRadius = larger(left.queuedRadius, right.queuedRadius);
        longestToBeat = larger(left.longestToBeat, right.longestToBeat);
        keepIfFirst(left.leastEstimate, left.first);
        keepIfFirst(right.leastEstimate, right.first);
    }

    private void summariseLeaf() {
        unreachedRadius = NO_RADIUS;
        for (int rest = unreached; rest != 0; rest &= rest - 1) {
            unreachedRadius = larger(unreachedRadius, radius(Integer.numberOfTrailingZeros(rest)));
        }
        queuedRadius = NO_RADIUS;
        longestToBeat = 0;
        for (int rest = queued; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            queuedRadius = larger(queuedRadius, radius(i));
            longestToBeat = larger(longestToBeat, lengthToBeat(i));
            double estimate = table[COLUMNS * i + LENGTH] + toTarget(i);
            if (estimate <= leastEstimate) {
                keepIfFirst(estimate, box.disk(i));
            }
        }
    }

    private void keepIfFirst(double estimate, @Nullable Disk disk) {
        if (disk != null
                && (first == null || estimate < leastEstimate || (estimate == leastEstimate && disk.outranks(first)))) {
            leastEstimate = estimate;
            first = disk;
        }
    }
}
