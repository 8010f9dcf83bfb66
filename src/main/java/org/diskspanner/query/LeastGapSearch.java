package org.diskspanner.query;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Gaps;
import org.diskspanner.work.StepCounter;

/**
 * Searches from the disks of one leaf for small gaps to the disks of other components. Each component has a limit, which
 * the caller lowers as gaps are found, and only gaps below it are reported. So gaps that tie with the limit are skipped,
 * which keeps stacks of disks cheap. So are the boxes whose disks all lie in the searching disk's own component. Disks
 * are named by their index in the snapshot.
 */
final class LeastGapSearch {
    /** Receives a gap that is below the limit of the first disk's component. */
    interface GapConsumer {
        void accept(int inside, int outside, double gap);
    }

    /** The label of a subtree whose members lie in several components, and of one that has no members. */
    private static final int MIXED = -1;

    private static final int EMPTY = -2;

    private final PackedDisks packed;
    private final HopRule rule;
    private final Gaps gaps;
    private final int[] componentOf;
    private final double[] limits;
    private final GapConsumer found;
    private final StepCounter steps;

    /** Prepares searches among the members of a subset, whose components must not change meanwhile. */
    LeastGapSearch(
            SubsetNode subset,
            PackedDisks packed,
            HopRule rule,
            int[] componentOf,
            double[] limits,
            GapConsumer found,
            StepCounter steps) {
        this.packed = packed;
        this.rule = rule;
        this.gaps = rule.gaps();
        this.componentOf = componentOf;
        this.limits = limits;
        this.found = found;
        this.steps = steps;
        label(subset);
    }

    /** Labels each subtree with the component that holds all its members, if there is one. */
    private int label(SubsetNode node) {
        steps.add(1);
        int label = EMPTY;
        if (node.box.isLeaf()) {
            for (int rest = node.members; rest != 0; rest &= rest - 1) {
                label = common(label, componentOf[node.firstIndex + Integer.numberOfTrailingZeros(rest)]);
            }
        } else if (node.count > 0) {
            label = common(label(node.left()), label(node.right()));
        }
        node.label = label;
        return label;
    }

    private static int common(int a, int b) {
        return a == EMPTY ? b : b == EMPTY || a == b ? a : MIXED;
    }

    /** Searches from some members of a leaf. None of them has an unreported gap below its limit afterwards. */
    void from(SubsetNode leaf, int disks) {
        leaf.outwards(node -> {
            searchTogether(leaf, disks, node, leastExtent(leaf, node));
            return true;
        });
    }

    /** A lower bound on the extents from a leaf to those members of a subtree that may lie in another component. */
    private double leastExtent(SubsetNode leaf, SubsetNode node) {
        return node.label == EMPTY || (node.label != MIXED && node.label == leaf.label)
                ? Double.POSITIVE_INFINITY
                : gaps.leastExtent(rule.separation(leaf.box, node.box));
    }

    /** The disks of a leaf descend a subtree together as long as its box is wider than the leaf's. */
    private void searchTogether(SubsetNode leaf, int disks, SubsetNode node, double extent) {
        steps.add(1);
        int near = extent == Double.POSITIVE_INFINITY ? 0 : mayBeBelowLimit(leaf, disks, node, extent);
        if (near == 0 || node.box.isLeaf() || node.width <= leaf.width) {
            searchFromEach(leaf, near, node);
            return;
        }
        SubsetNode left = node.left();
        SubsetNode right = node.right();
        double toLeft = leastExtent(leaf, left);
        double toRight = leastExtent(leaf, right);
        boolean leftFirst = toLeft - gaps.range(leaf.maxRadius, left.maxRadius)
                <= toRight - gaps.range(leaf.maxRadius, right.maxRadius);
        searchTogether(leaf, near, leftFirst ? left : right, leftFirst ? toLeft : toRight);
        searchTogether(leaf, near, leftFirst ? right : left, leftFirst ? toRight : toLeft);
    }

    /** Those of a leaf's disks for which a subtree at this extent may hold a gap below their limit. */
    private int mayBeBelowLimit(SubsetNode leaf, int disks, SubsetNode node, double extent) {
        steps.add(1);
        int near = 0;
        for (int rest = disks; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            int index = leaf.firstIndex + i;
            near |= PackedDisks.isNegative(
                            extent - gaps.range(packed.radius(index), node.maxRadius) - limits[componentOf[index]])
                    << i;
        }
        return near;
    }

    private void searchFromEach(SubsetNode leaf, int disks, SubsetNode node) {
        steps.add(Integer.bitCount(disks));
        for (int rest = disks; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            Disk disk = leaf.box.disk(i);
            search(disk, leaf.firstIndex + i, node, leastGap(disk, componentOf[leaf.firstIndex + i], node));
        }
    }

    /** A lower bound on the gaps from a disk to those members of a subtree that lie outside its component. */
    private double leastGap(Disk from, int component, SubsetNode node) {
        return node.label == component || node.label == EMPTY
                ? Double.POSITIVE_INFINITY
                : rule.leastGap(from, node.box, node.maxRadius);
    }

    private void search(Disk from, int index, SubsetNode node, double leastGap) {
        int component = componentOf[index];
        if (leastGap >= limits[component]) {
            return;
        }
        if (node.box.isLeaf()) {
            searchLeaf(from, index, node);
            return;
        }
        steps.add(2);
        double toLeft = leastGap(from, component, node.left());
        double toRight = leastGap(from, component, node.right());
        boolean leftFirst = toLeft <= toRight;
        search(from, index, leftFirst ? node.left() : node.right(), leftFirst ? toLeft : toRight);
        search(from, index, leftFirst ? node.right() : node.left(), leftFirst ? toRight : toLeft);
    }

    private void searchLeaf(Disk from, int index, SubsetNode leaf) {
        steps.add(leaf.count);
        int component = componentOf[index];
        int candidates = packed.mayHaveGapBelow(index, leaf, gaps, limits[component]) & leaf.members;
        for (int rest = candidates; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            if (componentOf[leaf.firstIndex + i] != component) {
                double gap = rule.gapOrAbove(from, leaf.box.disk(i), limits[component]);
                if (gap < limits[component]) {
                    found.accept(index, leaf.firstIndex + i, gap);
                }
            }
        }
    }
}
