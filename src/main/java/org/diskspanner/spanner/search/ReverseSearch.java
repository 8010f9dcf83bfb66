package org.diskspanner.spanner.search;

import java.util.List;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TimeSide;
import org.diskspanner.spanner.search.CoverageTree.CachedNode;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Finds the disks whose edges may change when a disk v comes or goes: those that v outranks and meets. Where disks are
 * dense, it skips every node whose {@link BoxCoverage} shows that all of its disks cover v. It holds scratch space, so
 * each thread needs its own.
 */
public final class ReverseSearch {
    /** A node is dense if it has at least this many disks and is no wider than the search's range. */
    private static final int MIN_DENSE_SIZE = 96;

    /**
     * Receives each disk u that may not cover v, with the length of the pair. Disks with v's centre that also
     * have its radius or its time form a chain by rank, and of those it receives only the one next below v.
     */
    public interface UncoveredVisitor {
        void visit(Disk u, Disk v, double uv);
    }

    /** Supplies the walks with which each disk covers others. */
    public interface WalkSource {
        /** Returns the walks from u, or null if u needs to be found only by a disk with its own centre. */
        @Nullable
        List<Walk> of(Disk u);
    }

    private final CoverRule rule;
    private final Space space;
    private final KdTree tree;
    private final CoverageTree coverageTree;
    private final WalkSource walks;
    private final StepCounter steps;
    private final LocalFrame frame;
    private final LeafFilter leafFilter = new LeafFilter();
    private final ConeSet cones;

    ReverseSearch(CoverRule rule, KdTree tree, CoverageTree coverageTree, WalkSource walks, StepCounter steps) {
        this.rule = rule;
        this.space = rule.space();
        this.tree = tree;
        this.coverageTree = coverageTree;
        this.walks = walks;
        this.steps = steps;
        this.frame = new LocalFrame(rule);
        this.cones = new ConeSet(rule);
    }

    /** Visits the disks up to a chord of {@code within} from v that may not cover it. v need not be in the tree. */
    public void run(Disk v, double within, UncoveredVisitor visitor) {
        KdNode root = tree.root();
        if (root != null) {
            frame.centerOn(v);
            Traversal traversal = new Traversal(root, v, within, visitor);
            traversal.visit(root, null);
            if (traversal.predecessor != null) {
                visitor.visit(traversal.predecessor, v, 0);
            }
        }
    }

    /** The state of one search. */
    private final class Traversal {
        private final KdNode root;
        private final Disk v;
        private final UncoveredVisitor visitor;
        private final double limit;

        /**
         * How far the coverages that this search computes hold. It is twice the need, so that larger disks can reuse
         * them.
         */
        private final double maxDistance;

        /** The highest disk seen so far that is below v in the chain at v's centre. */
        private @Nullable Disk predecessor;

        Traversal(KdNode root, Disk v, double within, UncoveredVisitor visitor) {
            double longest = rule.longestEdge(v.radius(), v.radius());
            this.root = root;
            this.v = v;
            this.visitor = visitor;
            this.limit = Math.min(within, longest);
            this.maxDistance = DiskCoverage.limitDistance(rule, 2 * longest);
        }

        /** Searches a subtree. {@code parent} is the cache entry of the node above if that is dense, and else null. */
        void visit(KdNode box, @Nullable CachedNode parent) {
            steps.add(1);
            double gap = box.gap(v);
            if (gap > limit || !space.mayMeet(v, box, gap)) {
                return;
            }
            if (box.minRadius() >= v.radius() && !v.outranks(box.lowest())) {
                return;
            }
            CachedNode cached =
                    parent != null ? coverageTree.child(parent, box) : isDense(box) ? coverageTree.of(root, box) : null;
            if (cached != null && !mayHoldAtCenter(box, gap) && isCovered(cached, gap)) {
                return;
            }
            if (box.isLeaf()) {
                scan(box);
            } else {
                visit(box.right(), cached); // of coincident disks, the higher ranks are on the right
                visit(box.left(), cached);
            }
        }

        /**
         * Returns whether a node's coverage is worth computing. In a space without sectors, it is only for a node whose
         * disks all share one centre.
         */
        private boolean isDense(KdNode box) {
            if (box.size() < MIN_DENSE_SIZE || box.mixesPartitions() || box.spansManyWindows()) {
                return false;
            }
            double widest =
                    rule.sectors().count == 0 ? 0 : Math.min(limit, rule.longestEdge(v.radius(), box.maxRadius()));
            for (int axis = 0; axis < v.dimensions(); axis++) {
                if (box.high(axis) - box.low(axis) > widest) {
                    return false;
                }
            }
            return true;
        }

        /** Returns false only if the visitor needs no disk of the node that has v's centre. */
        private boolean mayHoldAtCenter(KdNode box, double gap) {
            if (gap > 0) {
                return false;
            }
            boolean allInChain = box.minRadius() >= v.radius()
                    || (Objects.equals(box.firstScope(), v.scope()) && Objects.equals(box.lastScope(), v.scope()));
            return !allInChain || predecessor == null || box.highest().outranks(predecessor);
        }

        private boolean isCovered(CachedNode cached, double gap) {
            frame.setBox(v, cached.box);
            double farthest = Math.min(frame.farthest, limit);
            return coverageOf(cached, Math.min(farthest, maxDistance), maxDistance)
                    .covers(rule, v, cached.box, frame, gap, farthest);
        }

        private void scan(KdNode leaf) {
            steps.add(leaf.size());
            int near = leafFilter.pick(v, leaf, limit);
            for (int i = 0; i < near; i++) {
                Disk u = leaf.disk(leafFilter.place(i));
                double chord = leafFilter.chord(i);
                if (v.outranks(u) && space.meets(u, v, chord)) {
                    double uv = CoverRule.length(u, v, chord);
                    if (uv > 0 || (u.radius() != v.radius() && !u.hasSameScope(v))) {
                        visitor.visit(u, v, uv);
                    } else if (predecessor == null || u.outranks(predecessor)) {
                        predecessor = u;
                    }
                }
            }
        }
    }

    /**
     * Returns a node's coverage that holds up to the needed distance. If the cache has none, computes one that holds up
     * to {@code maxDistance}.
     */
    private BoxCoverage coverageOf(CachedNode cached, double needed, double maxDistance) {
        BoxCoverage coverage = cached.coverage;
        if (coverage != null && coverage.maxDistance() >= needed) {
            return coverage;
        }
        synchronized (cached) {
            coverage = cached.coverage;
            if (coverage == null || coverage.maxDistance() < needed) {
                coverage = computeCoverage(cached, needed, maxDistance);
                coverageTree.store(cached, coverage);
            }
            return coverage;
        }
    }

    private BoxCoverage computeCoverage(CachedNode cached, double needed, double maxDistance) {
        KdNode box = cached.box;
        BoxCoverage coverage = new BoxCoverage(box, rule.sectors().count);
        if (!box.isLeaf()) {
            steps.add(2);
            coverage.add(coverageOf(coverageTree.child(cached, box.left()), needed, maxDistance));
            coverage.add(coverageOf(coverageTree.child(cached, box.right()), needed, maxDistance));
            return coverage;
        }
        for (int i = 0; i < box.size(); i++) {
            Disk u = box.disk(i);
            List<Walk> own = walks.of(u);
            steps.add(own == null ? 1 : 1 + own.size());
            if (own != null) {
                cones.reset(u, maxDistance, List.of(), own);
                for (TimeSide side : TimeSide.around(u)) {
                    if (!cones.coversFromCenter(u, side, null)) {
                        coverage.add(u, side, cones.coverage(u, side));
                    }
                }
            }
        }
        return coverage;
    }
}
