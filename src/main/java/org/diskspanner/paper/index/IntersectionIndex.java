package org.diskspanner.paper.index;

import java.util.function.Consumer;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.FallbackIndex;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A set of disks that finds one which meets a query: the root of a branch-persistent structure (the paper's Definition
 * 19). Its {@link Branch branches} are subsets that share its tree.
 *
 * <p>A query is a {@link BoxSearch}, which is fast unless many disks nearly meet the query. Once those searches have
 * cost too much, a {@link FallbackIndex} takes over the long ones. For the disks or cubes of one cell, every call then
 * takes polylogarithmic amortised time. For disks that is an expectation, and an update of the root multiplies it by the
 * most branches that hide one disk. Balls have no such bound, and neither has a near-tie: a query that misses a disk or
 * a cube by less than 10^-10 of the sum of their radii.
 *
 * <p>Until there is a fallback index, the answer is the first disk in a fixed order. A query may change the index,
 * though not its disks, so only one thread may use it at a time.
 */
public final class IntersectionIndex {
    private static final long BYTES = HeapSizes.instance(IntersectionIndex.class);
    private static final long BYTES_PER_NODE = HeapSizes.instance(IndexNode.class);

    /** The share of nodes that have children, and so a box, after insertions in random order. Sorted ones give 1/2. */
    private static final double SHARE_WITH_BOX = 4.0 / 7;

    private final Indexes indexes;
    private @Nullable IndexNode root;

    /** Null until a box search has been long. */
    private @Nullable Fallback fallback;

    IntersectionIndex(Indexes indexes) {
        this.indexes = indexes;
    }

    /** The heap of an index of so many disks, without clearances and without a fallback index. */
    public static long bytes(int disks, int dimensions) {
        long boxes = disks <= 1 ? 0 : Math.round(SHARE_WITH_BOX * disks);
        return BYTES + disks * BYTES_PER_NODE + boxes * HeapSizes.array(2L * dimensions + 1, Double.BYTES);
    }

    /** The heap of this index, as {@link #bytes} counts it. */
    public long heapBytes() {
        return bytes(size(), indexes.space.dimensions());
    }

    public int size() {
        return WeightBalancedNode.size(root);
    }

    public boolean isEmpty() {
        return root == null;
    }

    /** Adds a disk to the root and to every branch. */
    public void insert(Disk disk) {
        root = WeightBalancedNode.insert(root, new IndexNode(disk));
        FallbackIndex second = fallbackIndex();
        if (second != null) {
            second.insert(disk);
        }
    }

    /**
     * Takes a disk out of the root and out of every branch. The root does not know its branches, so one that hides the
     * disk must {@link Branch#restore restore} it before its next query.
     */
    public void remove(Disk disk) {
        root = WeightBalancedNode.remove(root, disk);
        FallbackIndex second = fallbackIndex();
        if (second != null) {
            second.remove(disk);
        }
        if (root == null) {
            fallback = null;
        }
    }

    /** Tight bounds on the disks, good until the next update. Null if there are none. */
    public @Nullable Box bounds() {
        return root;
    }

    /** Visits the disks in the Z-order of centre and radius. */
    public void forEach(Consumer<Disk> visitor) {
        WeightBalancedNode.forEach(root, node -> visitor.accept(node.disk));
    }

    /** A disk that meets the query, or null. */
    public @Nullable Disk meeting(Disk query) {
        return meeting(query, null);
    }

    /** A new branch that holds every disk. Takes constant time and space. */
    public Branch branch() {
        return new Branch(this);
    }

    /** A disk of the branch that meets the query, or null. A branch that hides nothing is passed as null. */
    @Nullable
    Disk meeting(Disk query, @Nullable Branch branch) {
        IndexNode top = root;
        if (top == null || top.size == 1) {
            indexes.context.steps().addUncancelled(1);
            return top != null && branch == null && indexes.space.meets(query, top.disk) ? top.disk : null;
        }
        return search(top, query, branch);
    }

    private @Nullable Disk search(IndexNode top, Disk query, @Nullable Branch branch) {
        int log = Integer.SIZE - Integer.numberOfLeadingZeros(top.size);
        int searchFactor = indexes.context.thresholds().searchFactor();
        FallbackIndex second = fallbackIndex();
        BoxSearch search =
                new BoxSearch(indexes, query, branch, second == null ? Integer.MAX_VALUE : searchFactor * log);
        Disk found = search.firstBelow(top);
        if (second == null) {
            charge(search.steps() - searchFactor * log * log, top.disk);
            return found;
        }
        if (found != null || !search.reachedLimit()) {
            return found;
        }
        Disk candidate =
                branch == null ? second.candidate(query) : branch.viewOf(second).candidate(query);
        if (candidate == null || indexes.space.meets(query, candidate)) {
            return candidate;
        }
        // A near-tie: within rounding, another disk may meet the query although the nearest one does not.
        return new BoxSearch(indexes, query, branch, Integer.MAX_VALUE).firstBelow(top);
    }

    private void charge(int excessSteps, Disk member) {
        if (fallback == null && excessSteps > 0 && indexes.hasFallbacks && Fallback.existsIn(indexes.space)) {
            fallback = new Fallback();
        }
        if (fallback != null) {
            fallback.charge(excessSteps, indexes, this, member);
        }
    }

    private @Nullable FallbackIndex fallbackIndex() {
        return fallback == null ? null : fallback.index();
    }
}
