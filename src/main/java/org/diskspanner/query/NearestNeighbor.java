package org.diskspanner.query;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nearest member of a subset to which a disk has a hop, by branch and bound. Of several at one distance it
 * takes that of highest rank, so the shape of the tree does not matter, and a stack of disks costs one descent.
 */
final class NearestNeighbor {
    /** The result if the disk has no hop to any member. */
    static final int NONE = -1;

    private final SubsetNode subset;
    private final HopRule rule;
    private final StepCounter steps;

    /** The best member so far in the current search, with its index and distance. */
    private @Nullable Disk best;

    private int bestIndex;
    private double bestDistance;

    NearestNeighbor(SubsetNode subset, HopRule rule, StepCounter steps) {
        this.subset = subset;
        this.rule = rule;
        this.steps = steps;
    }

    /** False only if no disk of a box has a hop to a member. */
    boolean mayExistFor(KdNode box) {
        return mayExistFor(box, subset);
    }

    private boolean mayExistFor(KdNode box, SubsetNode node) {
        steps.add(1);
        return node.count > 0
                && rule.separation(box, node.box) <= rule.range(box.maxRadius(), node.maxRadius)
                && (node.box.isLeaf() || mayExistFor(box, node.left()) || mayExistFor(box, node.right()));
    }

    /** The index of the nearest member to which a disk has a hop, or {@link #NONE}. The disk must not be a member. */
    int of(Disk from) {
        best = null;
        bestIndex = NONE;
        bestDistance = Double.MAX_VALUE;
        search(from, subset, leastDistance(from, subset));
        return bestIndex;
    }

    /** Infinite if the disk has no hop to a member of the subtree. */
    private double leastDistance(Disk from, SubsetNode node) {
        return node.count == 0 || rule.separation(from, node.box) > rule.range(from.radius(), node.maxRadius)
                ? Double.POSITIVE_INFINITY
                : rule.gaps().leastDistance(from, node.box);
    }

    private void search(Disk from, SubsetNode node, double leastDistance) {
        steps.add(1);
        if (!isBetter(leastDistance, node.highest)) {
            return;
        }
        if (node.box.isLeaf()) {
            searchLeaf(from, node);
            return;
        }
        SubsetNode left = node.left();
        SubsetNode right = node.right();
        double toLeft = leastDistance(from, left);
        double toRight = leastDistance(from, right);
        boolean leftFirst = toLeft < toRight || (toLeft == toRight && left.highest.outranks(right.highest));
        search(from, leftFirst ? left : right, leftFirst ? toLeft : toRight);
        search(from, leftFirst ? right : left, leftFirst ? toRight : toLeft);
    }

    private void searchLeaf(Disk from, SubsetNode leaf) {
        steps.add(leaf.count);
        for (int rest = leaf.members; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            Disk disk = leaf.box.disk(i);
            if (rule.allows(from, disk)) {
                double distance = rule.gaps().distance(from, disk);
                if (isBetter(distance, disk)) {
                    best = disk;
                    bestIndex = leaf.firstIndex + i;
                    bestDistance = distance;
                }
            }
        }
    }

    private boolean isBetter(double distance, Disk disk) {
        return distance < bestDistance || (distance == bestDistance && best != null && disk.outranks(best));
    }
}
