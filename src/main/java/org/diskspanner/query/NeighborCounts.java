package org.diskspanner.query;

import java.util.Arrays;
import java.util.BitSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.work.StepCounter;

/**
 * Finds the members of a subset that have hops to at least a given number of others. It counts for the disks of one leaf
 * together, stops for each disk when it has enough, and counts a box that lies wholly in range by its size. So the cost
 * for a disk grows at most with the smaller of that number and the number of disks near the limit of its range.
 */
final class NeighborCounts {
    private final HopRule rule;
    private final int wanted;
    private final StepCounter steps;

    /** How many more neighbours each disk of the current leaf needs. */
    private final int[] missing = new int[Integer.SIZE];

    /** The disks of the current leaf that need more, as a bit mask. */
    private int pending;

    /** Prepares to find the disks with at least {@code wanted} neighbours, which is 1 or more. */
    NeighborCounts(HopRule rule, int wanted, StepCounter steps) {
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
            leaf.outwards(node -> {
                count(leaf, pending, node);
                return pending != 0;
            });
            for (int rest = leaf.members & ~pending; rest != 0; rest &= rest - 1) {
                enough.set(leaf.firstIndex + Integer.numberOfTrailingZeros(rest));
            }
        }
        return enough;
    }

    /** Counts the neighbours in a subtree for some disks of a leaf. */
    private void count(SubsetNode leaf, int disks, SubsetNode node) {
        steps.take(1);
        if (disks == 0
                || node.count == 0
                || rule.separation(leaf.box, node.box) > rule.range(leaf.maxRadius, node.maxRadius)) {
            return;
        }
        steps.take(Integer.bitCount(disks));
        int undecided = 0;
        for (int rest = disks; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            Disk disk = leaf.box.disk(i);
            if (rule.separation(disk, node.box) > rule.range(disk.radius(), node.maxRadius)) {
                continue;
            }
            if (node.box.isLeaf()) {
                countInLeaf(disk, i, node, node == leaf ? node.members & ~(1 << i) : node.members);
            } else if (rule.reachesAll(disk, node.box)) {
                add(i, node.count);
            } else {
                undecided |= 1 << i;
            }
        }
        if (undecided != 0) {
            boolean leftFirst =
                    rule.separation(leaf.box, node.left().box) <= rule.separation(leaf.box, node.right().box);
            count(leaf, undecided, leftFirst ? node.left() : node.right());
            count(leaf, undecided & pending, leftFirst ? node.right() : node.left());
        }
    }

    private void countInLeaf(Disk disk, int i, SubsetNode other, int candidates) {
        steps.take(Integer.bitCount(candidates));
        int found = 0;
        for (int rest = candidates; rest != 0; rest &= rest - 1) {
            found += rule.allows(disk, other.box.disk(Integer.numberOfTrailingZeros(rest))) ? 1 : 0;
        }
        add(i, found);
    }

    private void add(int i, int found) {
        missing[i] -= found;
        if (missing[i] <= 0) {
            pending &= ~(1 << i);
        }
    }
}
