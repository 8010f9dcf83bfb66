package org.diskspanner.layer.components;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.construction.BuiltSpanner;
import org.diskspanner.layer.construction.Constructions;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * The connected components of a changing set of disks, brought up to date only when a query needs them. They serve the
 * committed disks and a transaction's {@link Overlay} alike.
 *
 * <p>A few changes are applied incrementally, within a budget of as many steps as the last breadth-first search (BFS)
 * of all disks took. If the budget runs out, or the changes are many, a new {@link BfsComponents BFS} recomputes the
 * components. So one update costs at most about two such searches.
 *
 * <p>The incremental update {@link RelabelledComponents searches around each changed disk}, which is slow if a removal
 * cuts off a large piece. Once such removals have cost as much as building a spanner would, this class builds one and
 * maintains dynamic connectivity over it. That build is outside the budget.
 *
 * <p>It is not safe for several threads, and must not be used again after {@link #update} has thrown.
 */
public final class LazyComponents {
    /** Applying one change incrementally takes about as long as a BFS takes for this many disks. */
    private static final int DISKS_PER_CHANGE = 16;

    /** Building the spanner takes about as long as this many searches of all disks. */
    private static final int SEARCHES_PER_BUILD = 16;

    /** What a BFS takes for each disk in an evenly filled region. It is assumed until one has been counted. */
    private static final int USUAL_STEPS_PER_DISK = 10;

    /** About a millisecond. Giving up on so little work saves nothing, and may lose the spanner. */
    private static final int SMALLEST_BUDGET = 1 << 15;

    /** About what one changed disk costs with the spanner, and what one changed edge costs its dynamic connectivity. */
    private static final int SPANNER_STEPS_PER_CHANGE = 1024;

    private static final int STEPS_PER_EDGE = 64;

    /** Only the components matter, so the edges may be few. */
    private static final LayerConfig SPANNER = LayerConfig.of(Map.of("epsilon", 1));

    private final SpareHeap spareHeap;

    /** The disks that the components are of. It is a fork, so it shares its nodes with the tree that it follows. */
    private KdTree tree;

    private @Nullable Components components;
    private @Nullable BuiltSpanner spanner;

    /** What the last BFS took. */
    private double bfsStepsPerDisk = USUAL_STEPS_PER_DISK;

    /** How many steps a spanner would have saved since room for one was last asked for. */
    private long missedSavings;

    /** The components, if they are this object's own labels, which it may change. */
    private @Nullable RelabelledComponents relabelled;

    private long searchSteps;

    /** Takes the components of the tree's disks if they are known, and never changes them. */
    public LazyComponents(KdTree fork, @Nullable Components known, SpareHeap spareHeap) {
        this.spareHeap = spareHeap;
        this.tree = fork;
        this.components = known;
    }

    /** The heap of the components of so many disks after a BFS, if there is one component for every two disks. */
    public static long expectedBytes(long disks) {
        return BfsComponents.heapBytes(disks, disks / 2);
    }

    /** The heap of the components of so many disks in so many slots after a BFS, if no two disks meet. */
    public static long mostBytes(long slots, long disks) {
        return BfsComponents.heapBytes(slots, disks);
    }

    /** Whether a BFS of so many disks is cheaper than applying so many changes incrementally. */
    public static boolean isRecomputingCheaper(long changes, long disks) {
        return DISKS_PER_CHANGE * changes > disks;
    }

    /**
     * Brings the components up to date, and returns them.
     *
     * @param changes what has happened to the disks since the last call
     * @param fork a tree of the disks after those changes, which this object keeps
     * @param slotLimit more than the slot of any disk
     */
    public Components update(List<DiskChange> changes, KdTree fork, int slotLimit, Progress progress) {
        DiskSnapshot disks = fork.snapshot();
        long oneSearch = (long) (bfsStepsPerDisk * disks.size());
        StepBudget budget = new StepBudget(Math.max(SMALLEST_BUDGET, oneSearch), progress);
        if (components == null
                || isRecomputingCheaper(changes.size(), disks.size())
                || !updateIncrementally(changes, disks, budget)) {
            recompute(disks, slotLimit, progress);
        }
        if (missedSavings > SEARCHES_PER_BUILD * oneSearch) {
            missedSavings = 0;
            spareHeap.ifRoomFor(
                    Constructions.estimateSpanner(SPANNER, disks).heapBytes(), () -> buildSpanner(disks, progress));
        }
        tree = fork;
        return Objects.requireNonNull(components);
    }

    private void recompute(DiskSnapshot disks, int slotLimit, Progress progress) {
        StepCounter steps = new StepCounter(progress);
        spanner = null;
        relabelled = null;
        components = new BfsComponents(disks, slotLimit, steps);
        bfsStepsPerDisk = disks.size() == 0 ? USUAL_STEPS_PER_DISK : (double) steps.total() / disks.size();
        searchSteps += steps.total();
    }

    /** Applies the changes incrementally. After a result of false, the components must be recomputed. */
    private boolean updateIncrementally(List<DiskChange> changes, DiskSnapshot disks, StepBudget budget) {
        return spanner != null ? updateSpanner(spanner, changes, budget) : relabel(changes, disks, budget);
    }

    /** Dynamic connectivity cannot be cancelled, so the changed edges are charged to the budget before it gets them. */
    private static boolean updateSpanner(BuiltSpanner spanner, List<DiskChange> changes, StepBudget budget) {
        StepCounter steps = new StepCounter(budget);
        return budget.runWithin(() -> {
            spanner.apply(changes, budget, owner -> steps.add(STEPS_PER_EDGE));
            spanner.publish(changes);
        });
    }

    private boolean relabel(List<DiskChange> changes, DiskSnapshot disks, StepBudget budget) {
        RelabelledComponents labels = relabelled != null
                ? relabelled
                : new RelabelledComponents(Objects.requireNonNull(components), disks.space());
        if (labels.labelCount() > disks.size()) {
            return false; // every change adds labels, and only recomputing frees them
        }
        relabelled = labels;
        components = labels;
        KdTree changing = new KdTree(tree.snapshot().withoutTreeByPosition());
        StepCounter localSteps = new StepCounter(budget);
        StepCounter bfsSteps = new StepCounter(budget);
        boolean finished =
                budget.runWithin(() -> changes.forEach(change -> labels.apply(change, changing, localSteps, bfsSteps)));
        // A spanner would not shorten the search around each disk, only the breadth-first searches that follow it.
        missedSavings =
                Math.max(0, missedSavings + bfsSteps.total() - (long) SPANNER_STEPS_PER_CHANGE * changes.size());
        searchSteps += localSteps.total() + bfsSteps.total();
        return finished;
    }

    private void buildSpanner(DiskSnapshot disks, Progress progress) {
        spanner = new BuiltSpanner(SPANNER, disks, progress);
        relabelled = null;
        components = Objects.requireNonNull(spanner.components()).components();
    }

    /** The disks as of the last call of {@link #update}. */
    public KdTree tree() {
        return tree;
    }

    public Components components() {
        return Objects.requireNonNull(components);
    }

    public boolean hasSpanner() {
        return spanner != null;
    }

    /** The steps of all updates so far, without those for the spanner. */
    public long searchSteps() {
        return searchSteps;
    }

    public long heapBytes() {
        return spanner != null ? spanner.heapBytes() : components().heapBytes();
    }
}
