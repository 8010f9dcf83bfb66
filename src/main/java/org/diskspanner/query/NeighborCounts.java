package org.diskspanner.query;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.work.StepCounter;

/**
 * Finds the members of a subset that have hops to at least a given number of others. It counts for the disks of one leaf
 * together, stops for each disk when it has enough, and counts a box that lies wholly in range by its size. So the cost
 * for a disk grows at most with the smaller of that number and the number of disks near the limit of its range.
 */
final class NeighborCounts {
    private final PackedDisks packed;
    private final HopRule rule;
    private final int wanted;
    private final StepCounter steps;

    /** How many more neighbours each disk of the current leaf needs. */
    private final int[] missing = new int[Integer.SIZE];

    /** The disks of the current leaf that need more, as a bit mask, and their largest radius. */
    private int pending;

    private double pendingRadius;

    /** Prepares to find the disks with at least {@code wanted} neighbours, which is 1 or more. */
    NeighborCounts(List<Disk> disks, HopRule rule, int wanted, StepCounter steps) {
        this.packed = new PackedDisks(disks);
        this.rule = rule;
        this.wanted = wanted;
        this.steps = steps;
    }

    /** The indices of the members that have enough neighbours among the members. */
    BitSet withEnough(SubsetNode subset) {
        BitSet enough = new BitSet();
        if (wanted >= subset.count) {
            return enough;
        }
        for (SubsetNode leaf : subset.leaves()) {
            Arrays.fill(missing, wanted);
            pending = leaf.members;
            pendingRadius = leaf.maxRadius;
            leaf.outwards(node -> {
                count(leaf, pending, node, rule.separation(leaf.box, node.box));
                return pending != 0;
            });
            for (int rest = leaf.members & ~pending; rest != 0; rest &= rest - 1) {
                enough.set(leaf.firstIndex + Integer.numberOfTrailingZeros(rest));
            }
        }
        return enough;
    }

    /** Counts the neighbours in a subtree for some disks of a leaf. */
    private void count(SubsetNode leaf, int disks, SubsetNode node, double separation) {
        steps.add(1);
        double range = rule.range(pendingRadius, node.maxRadius);
        if (disks == 0 || node.count == 0 || separation > range) {
            return;
        }
        // A box that is wider than the range is seldom decided as a whole, so the disks do not try it one by one.
        boolean wide = !node.box.isLeaf() && node.width > range;
        int undecided = wide ? disks : countAtOnce(leaf, disks, node);
        if (undecided != 0) {
            double toLeft = rule.separation(leaf.box, node.left().box);
            double toRight = rule.separation(leaf.box, node.right().box);
            boolean leftFirst = toLeft <= toRight;
            count(leaf, undecided, leftFirst ? node.left() : node.right(), leftFirst ? toLeft : toRight);
            count(leaf, undecided & pending, leftFirst ? node.right() : node.left(), leftFirst ? toRight : toLeft);
        }
    }

    /** Counts for those disks that need not look at the children of a node, and returns the other disks. */
    private int countAtOnce(SubsetNode leaf, int disks, SubsetNode node) {
        steps.add(Integer.bitCount(disks));
        int before = pending;
        int undecided = 0;
        for (int rest = disks; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            Disk disk = leaf.box.disk(i);
            if (rule.separation(disk, node.box) > rule.range(disk.radius(), node.maxRadius)) {
                continue;
            }
            if (node.box.isLeaf()) {
                add(
                        i,
                        countInLeaf(
                                disk,
                                leaf.firstIndex + i,
                                node,
                                node == leaf ? node.members & ~(1 << i) : node.members));
            } else if (rule.reachesAll(disk, node.box)) {
                add(i, node.count);
            } else {
                undecided |= 1 << i;
            }
        }
        if (pending != before) {
            pendingRadius = leaf.largestRadius(pending);
        }
        return undecided;
    }

    /** Tests exactly only those candidates whose packed chords leave a doubt. */
    private int countInLeaf(Disk disk, int index, SubsetNode other, int candidates) {
        steps.add(other.count);
        double limit =
                rule.longestChord(disk.radius(), other.maxRadius) * (1 + Tolerances.GENEROUS) + Tolerances.UNDERFLOW;
        int near = packed.withChordBelow(index, other, limit) & candidates;
        // In over three dimensions a packed chord is too short to prove a hop.
        int sure = near == 0 || disk.dimensions() > 3
                ? 0
                : packed.withChordBelow(index, other, rule.sureChord(disk, other.box)) & near;
        int found = Integer.bitCount(sure);
        for (int rest = near & ~sure; rest != 0; rest &= rest - 1) {
            found += rule.allows(disk, other.box.disk(Integer.numberOfTrailingZeros(rest))) ? 1 : 0;
        }
        return found;
    }

    private void add(int i, int found) {
        missing[i] -= found;
        if (missing[i] <= 0) {
            pending &= ~(1 << i);
        }
    }
}
