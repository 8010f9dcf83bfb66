package org.diskspanner.query;

import static org.diskspanner.query.SearchNode.NO_RADIUS;

import java.util.BitSet;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Breadth-first search of the disk graph that does not list its edges.
 *
 * <p>Each level is found by a dual-tree traversal, which recurses over pairs of boxes: one from the {@link Frontier},
 * with disks of the previous level, and one from the k-d tree. A pair is pruned if its boxes are too far apart, or if
 * the second has no unvisited disk. So in an evenly filled region, the cost for a disk does not grow with its degree.
 * There is no good worst-case bound: the search is slow when many disks nearly meet the frontier but do not.
 */
public final class DualTreeBfs {
    /** Which disks of a subtree are unvisited, and which belong to the level that is being found. */
    private static final class BfsNode extends SearchNode<BfsNode> {
        /** The index of this subtree's first disk in the snapshot. */
        private final int firstIndex;

        /** In a leaf, the unvisited disks and those of the level being found, as bit masks. */
        private int unvisited;

        private int nextLevel;

        /** The largest radii among those two sets of disks, in the whole subtree. */
        private double unvisitedRadius;

        private double nextLevelRadius = NO_RADIUS;

        BfsNode(KdNode box, int firstIndex) {
            super(box);
            this.firstIndex = firstIndex;
            this.unvisited = allDisks();
            this.unvisitedRadius = box.maxRadius();
        }

        @Override
        BfsNode createChild(KdNode child, int offset) {
            return new BfsNode(child, firstIndex + offset);
        }

        void updateBounds() {
            boundUnfound(unvisited);
            if (box.isLeaf()) {
                unvisitedRadius = largestRadius(unvisited);
                nextLevelRadius = largestRadius(nextLevel);
            } else {
                unvisitedRadius = larger(left().unvisitedRadius, right().unvisitedRadius);
                nextLevelRadius = larger(left().nextLevelRadius, right().nextLevelRadius);
            }
        }

        /** Removes the newest level from this subtree, which must hold some of it, and returns it. */
        Frontier takeFrontier() {
            double radius = nextLevelRadius;
            nextLevelRadius = NO_RADIUS;
            if (box.isLeaf()) {
                Frontier frontier = new Frontier(box, nextLevel, firstIndex, radius);
                nextLevel = 0;
                return frontier;
            }
            if (left().nextLevelRadius == NO_RADIUS) {
                return right().takeFrontier();
            }
            return right().nextLevelRadius == NO_RADIUS
                    ? left().takeFrontier()
                    : new Frontier(box, left().takeFrontier(), right().takeFrontier());
        }
    }

    private final HopRule rule;
    private final @Nullable BfsNode root;
    private final BfsVisitor visitor;
    private final StepCounter steps;
    private boolean done;

    public DualTreeBfs(DiskSnapshot snapshot, BfsVisitor visitor, StepCounter steps) {
        this(snapshot, new HopRule(snapshot.space()), visitor, steps);
    }

    DualTreeBfs(DiskSnapshot snapshot, HopRule rule, BfsVisitor visitor, StepCounter steps) {
        KdNode box = snapshot.root();
        this.rule = rule;
        this.root = box == null ? null : new BfsNode(box, 0);
        this.visitor = visitor;
        this.steps = steps;
    }

    /** Treats every disk whose index is not in the set as visited. Call it before the search starts. */
    void restrictTo(BitSet indices) {
        if (root != null && indices.cardinality() < root.box.size()) {
            restrict(root, indices);
        }
    }

    private void restrict(BfsNode node, BitSet indices) {
        steps.add(1);
        if (node.box.isLeaf()) {
            node.unvisited = node.maskOf(indices, node.firstIndex);
        } else {
            restrict(node.left(), indices);
            restrict(node.right(), indices);
        }
        node.updateBounds();
    }

    /** Visits the unvisited disks to which one of the snapshot's disks has a hop, without visiting that disk itself. */
    void visitNeighbors(Disk disk) {
        BfsNode leaf = Objects.requireNonNull(root);
        while (!leaf.box.isLeaf()) {
            steps.add(1);
            leaf = leaf.childFor(disk);
        }
        expandInto(new Frontier(leaf.box, 1 << leaf.indexOf(disk), leaf.firstIndex, disk.radius()), root);
    }

    /** Visits one of the snapshot's disks as a source, unless it has been visited already. */
    public void start(Disk disk) {
        start(Objects.requireNonNull(root), disk);
    }

    private void start(BfsNode node, Disk disk) {
        steps.add(2);
        if (node.box.isLeaf()) {
            int i = node.indexOf(disk);
            if ((node.unvisited >> i & 1) != 0) {
                visit(node, i, BfsVisitor.NO_PARENT);
            }
        } else {
            start(node.childFor(disk), disk);
        }
        node.updateBounds();
    }

    /** Searches one component after the other, until every disk has been visited. */
    public void visitAllComponents() {
        while (root != null && root.unvisitedRadius != NO_RADIUS && !done) {
            startAtFirstUnvisited(root);
            finish();
        }
    }

    private void startAtFirstUnvisited(BfsNode node) {
        steps.add(2);
        if (node.box.isLeaf()) {
            visit(node, Integer.numberOfTrailingZeros(node.unvisited), BfsVisitor.NO_PARENT);
        } else {
            startAtFirstUnvisited(node.left().unvisitedRadius == NO_RADIUS ? node.right() : node.left());
        }
        node.updateBounds();
    }

    /** Visits the next level, and returns whether the search can continue from it. */
    boolean visitNextLevel() {
        if (root == null || root.nextLevelRadius == NO_RADIUS || done) {
            return false;
        }
        expandInto(root.takeFrontier(), root);
        return root.nextLevelRadius != NO_RADIUS && !done;
    }

    /** Visits all remaining levels. */
    public void finish() {
        boolean more = true;
        while (more) {
            more = visitNextLevel();
        }
    }

    /** Visits the unvisited disks of a subtree that meet a part of the frontier, and returns whether there were any. */
    private boolean expand(Frontier from, BfsNode to, double separation) {
        if (to.unvisitedRadius == NO_RADIUS
                || separation > rule.range(from.maxRadius(), to.unvisitedRadius)
                || !to.unfoundMayShare(from)
                || done) {
            return false;
        }
        steps.add(2);
        boolean reached;
        if (from.node.isLeaf() && to.box.isLeaf()) {
            reached = expandBetweenLeaves(from, to);
        } else if (to.box.isLeaf() || (!from.node.isLeaf() && from.node.size() > to.box.size())) {
            return expandFromBoth(from.left(), from.right(), to);
        } else {
            reached = expandInto(from, to.left());
            reached |= expandInto(from, to.right());
        }
        if (reached) {
            to.updateBounds();
        }
        return reached;
    }

    private boolean expandInto(Frontier from, BfsNode to) {
        return to.unvisitedRadius != NO_RADIUS
                && visitor.mayEnter(to.box)
                && expand(from, to, rule.separation(to.box, from));
    }

    /**
     * Expands two parts of the frontier, first the one that reaches farther into the box. That one often visits all of
     * its disks, so that the other is pruned.
     */
    private boolean expandFromBoth(Frontier a, Frontier b, BfsNode to) {
        double toA = rule.separation(to.box, a);
        double toB = rule.separation(to.box, b);
        boolean aFirst = toA - rule.range(a.maxRadius(), to.unvisitedRadius)
                <= toB - rule.range(b.maxRadius(), to.unvisitedRadius);
        boolean first = aFirst ? expand(a, to, toA) : expand(b, to, toB);
        boolean second = aFirst ? expand(b, to, toB) : expand(a, to, toA);
        return first || second;
    }

    private boolean expandBetweenLeaves(Frontier from, BfsNode to) {
        int before = to.unvisited;
        steps.add(Integer.bitCount(before));
        for (int targets = before; targets != 0; targets &= targets - 1) {
            int target = Integer.numberOfTrailingZeros(targets);
            Disk disk = to.box.disk(target);
            if (rule.separation(disk, from) > rule.range(from.maxRadius(), disk.radius())) {
                continue;
            }
            for (int sources = from.mask; sources != 0; sources &= sources - 1) {
                int source = Integer.numberOfTrailingZeros(sources);
                if (rule.allows(from.node.disk(source), disk)
                        && visitor.mayUseEdge(from.firstIndex + source, to.firstIndex + target)) {
                    visit(to, target, from.firstIndex + source);
                    break;
                }
            }
        }
        return to.unvisited != before;
    }

    private void visit(BfsNode leaf, int i, int parent) {
        steps.add(1);
        leaf.unvisited &= ~(1 << i);
        if (visitor.visit(leaf.box.disk(i), leaf.firstIndex + i, parent)) {
            leaf.nextLevel |= 1 << i;
        }
        done = visitor.isDone();
    }
}
