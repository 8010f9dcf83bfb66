package org.diskspanner.spanner.search;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.StepCounter;

/**
 * Chooses the edges of one disk u. It goes through the disks that outrank u and meet it, nearest first, and keeps an
 * edge to each that is not yet {@linkplain CoverRule covered}.
 *
 * <p>It is a best-first search of the k-d tree that skips every covered node, so its cost usually does not grow with
 * the number of disks in range. Walks under 1e-140 long cover no whole node. It holds scratch space, so each thread
 * needs its own.
 */
public final class ForwardSearch {
    /**
     * A search opens nodes depth first, without queueing them, until it has seen this many leaves and candidates. Among
     * sparse disks, most searches end before that.
     */
    private static final int DEPTH_FIRST_LIMIT = 32;

    private final CoverRule rule;
    private final Space space;
    private final WitnessFinder witnessFinder;
    private final StepCounter steps;
    private final DistanceQueue queue = new DistanceQueue();
    private final LeafFilter leafFilter = new LeafFilter();
    private final ConeSet cones;
    private Disk[] kept = new Disk[8];
    private int seen;

    public ForwardSearch(CoverRule rule, WitnessFinder witnessFinder, StepCounter steps) {
        this.rule = rule;
        this.space = rule.space();
        this.witnessFinder = witnessFinder;
        this.steps = steps;
        this.cones = new ConeSet(rule);
    }

    /** Returns the disks to which u keeps an edge, nearest first. */
    public Disk[] targetsOf(Disk u, KdTree tree) {
        return targetsInPlaceOf(List.of(), List.of(), u, tree);
    }

    /**
     * Returns the disks to which u needs an edge now that it has lost some walks, and possibly others of its targets.
     * It searches only where the lost walks covered, or everywhere if none is lost.
     *
     * @param intact the walks that u still has
     */
    public Disk[] targetsInPlaceOf(List<Walk> lost, List<Walk> intact, Disk u, KdTree tree) {
        queue.clear();
        seen = 0;
        KdNode root = tree.root();
        if (root != null) {
            // The coverage gets coarser as its distance grows. The few large disks beyond are tested cone by cone.
            double maxDistance = Math.min(
                    2 * rule.longestEdge(u.radius(), root.maxRadius()), 64 * rule.longestEdge(u.radius(), u.radius()));
            cones.reset(u, DiskCoverage.limitDistance(rule, maxDistance), lost, intact);
            offer(u, root);
        }
        int count = 0;
        while (!queue.isEmpty()) {
            double distance = queue.nearest();
            Object entry = queue.pop();
            if (entry instanceof KdNode box) {
                if (!cones.covers(u, box, distance)) {
                    open(u, box);
                }
            } else if (needsEdge(u, (Disk) entry, distance)) {
                if (count == kept.length) {
                    kept = Arrays.copyOf(kept, 2 * count);
                }
                kept[count++] = (Disk) entry;
                if (distance == 0 && cones.covers(u, Objects.requireNonNull(root), 0)) {
                    break; // a disk with the same centre covers all that is near enough to it in time
                }
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /** Returns whether no walk covers v. Adds the cone of the new edge, or that of a newly found witness. */
    private boolean needsEdge(Disk u, Disk v, double uv) {
        if (cones.covers(u, v, uv)) {
            return false;
        }
        Walk witness = witnessFinder.findWitness(u, v, uv);
        if (witness == null) {
            cones.add(u, v, uv, -1); // it also covers disks that are just as far, since those come later
            return true;
        }
        cones.add(u, witness.end(), witness.length(), witness.longest());
        return false;
    }

    /** Opens or queues a node, unless none of its disks can both outrank u and meet it. */
    private void offer(Disk u, KdNode box) {
        steps.add(1);
        double gap = box.gap(u);
        if (space.mayMeet(u, box, gap)
                && (box.maxRadius() > u.radius()
                        || (box.maxRadius() == u.radius() && box.highest().outranks(u)))) {
            if (seen < DEPTH_FIRST_LIMIT) {
                open(u, box);
            } else {
                queue.push(CoverRule.leastLength(gap), box);
            }
        }
    }

    /** Offers the children of a node, or queues the uncovered candidates of a leaf. */
    private void open(Disk u, KdNode box) {
        if (!box.isLeaf()) {
            KdNode near = box.childFor(u);
            offer(u, near);
            offer(u, near == box.left() ? box.right() : box.left());
            return;
        }
        steps.add(box.size());
        seen++;
        int near = leafFilter.pick(u, box, rule.longestEdge(u.radius(), box.maxRadius()));
        for (int i = 0; i < near; i++) {
            Disk v = box.disk(leafFilter.place(i));
            double chord = leafFilter.chord(i);
            if (v.outranks(u) && space.meets(u, v, chord)) {
                double uv = CoverRule.length(u, v, chord);
                if (!cones.covers(u, v, uv)) {
                    queue.push(uv, v);
                    seen++;
                }
            }
        }
    }
}
