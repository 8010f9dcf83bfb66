package org.diskspanner.paper.spanner;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.cursors.IntCursor;
import com.carrotsearch.hppc.cursors.IntObjectCursor;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Chunks;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * What a quadtree layer stores: the few edges that {@link Pruning} keeps of a {@link QuadtreeSpanner} with half the ε.
 * That <em>full</em> graph stays in memory.
 *
 * <p>An edge belongs to its end of lower rank, the owner, and leads to a target. An owner decides from its own targets
 * in the full graph and the edges among them. So the changes for an update stay bounded whatever n is, and the kept
 * edges depend on the full graph alone. See docs/paper.md.
 */
public final class PrunedSpanner implements Spanner {
    /** Checking this many targets of a disk costs less than letting it choose again. */
    private static final int FEW_CHECKS = 16;

    /** About what it costs a disk to choose among some hundred targets. */
    private static final int STEPS_PER_CHOICE = 512;

    private final QuadtreeSpanner full;
    private final CountedEdges candidates;
    private final Pruning pruning;
    private final PrunedEdges kept = new PrunedEdges();

    /**
     * An empty spanner in a flat space. The caller keeps radii in the range, whose ends are at most 2^30 times apart.
     *
     * @throws BadInputException if {@code minRadius} is below {@link org.diskspanner.paper.grid.Grid#SMALLEST_RADIUS}
     */
    public PrunedSpanner(Space space, double epsilon, double minRadius, double maxRadius) {
        this(new Indexes(space), epsilon, minRadius, maxRadius);
    }

    /** An empty spanner with given indexes, which count the steps of its searches and must serve no other structure. */
    public PrunedSpanner(Indexes indexes, double epsilon, double minRadius, double maxRadius) {
        this.full = new QuadtreeSpanner(indexes, epsilon / 2, minRadius, maxRadius);
        this.candidates = full.edges();
        this.pruning = new Pruning(candidates, pruningStretch(epsilon));
    }

    /** The edges that a build would keep, within a factor of two, and its heap with the full graph, within 10%. */
    public static Footprint estimate(
            Space space, double epsilon, double minRadius, double maxRadius, List<Disk> disks) {
        FootprintEstimator estimator =
                new FootprintEstimator(space, new Scales(space, epsilon / 2, minRadius, maxRadius), disks);
        Footprint full = estimator.footprint();
        // Pruning all pairs is the cone rule. A thinner graph has fewer detours, by a factor fitted to measurements.
        long ofAllPairs = ConeSpanner.estimate(new KdTree(space, disks).snapshot(), pruningStretch(epsilon) - 1)
                .edges();
        long edges = Math.min(full.edges(), Math.round(ofAllPairs * (1 + 2 * estimator.shareDropped())));
        return new Footprint(edges, full.heapBytes() + PrunedEdges.bytes(disks.size(), edges));
    }

    @Override
    public void build(DiskSnapshot snapshot, Progress progress) {
        full.build(snapshot, progress);
        List<Disk> disks = QuadtreeSpanner.inBuildOrder(snapshot);
        progress.begin("pruning edges", disks.size());
        Disk[][] chosen = new Disk[disks.size()][];
        Chunks.inParallel(chosen.length, progress, () -> i -> chosen[i] = pruning.choose(disks.get(i)));
        disks.forEach(kept::addDisk);
        for (int i = 0; i < chosen.length; i++) {
            kept.replace(disks.get(i), chosen[i], null);
        }
    }

    @Override
    public void update(List<Disk> removed, List<Disk> added, Progress progress, EdgeSink sink) {
        StepCounter steps = new StepCounter(progress);
        Repruning repair = new Repruning(steps);
        for (Disk disk : removed) {
            steps.add(1);
            repair.replaced.add(disk.slot());
            repair.stale.addAll(kept.ownersOf(disk.slot()));
        }
        kept.removeDisks(removed, candidates, steps, sink);
        for (Disk disk : added) {
            repair.replaced.add(disk.slot());
            repair.stale.add(disk.slot());
            kept.addDisk(disk);
        }
        full.update(removed, added, progress, repair);
        repair.check();
        for (IntCursor slot : repair.stale) {
            Disk owner = candidates.inSlot(slot.value);
            if (owner != null) {
                steps.add(STEPS_PER_CHOICE);
                kept.replace(owner, pruning.choose(owner), sink);
            }
        }
    }

    @Override
    public void forEachTarget(Disk owner, Consumer<Disk> visitor) {
        for (Disk target : kept.targetsOf(owner.slot())) {
            visitor.accept(target);
        }
    }

    @Override
    public long edgeCount() {
        return kept.size();
    }

    @Override
    public long heapBytes() {
        return full.heapBytes() + kept.heapBytes();
    }

    QuadtreeSpanner full() {
        return full;
    }

    /** The stretch that pruning may add to that of the full graph, so that their product is 1+ε. */
    private static double pruningStretch(double epsilon) {
        return (1 + epsilon) / (1 + epsilon / 2);
    }

    /**
     * Collects one update's changes to the full graph, and finds the disks that must choose their edges again. A disk's
     * choice is correct if each target is kept exactly when no earlier kept target covers it. Only some targets need
     * that check: those that were added or removed, and those that gained or lost an edge to a kept target.
     */
    private final class Repruning implements EdgeSink {
        /** The slots of removed and added disks. */
        final IntHashSet replaced = new IntHashSet();

        /** The slots of the owners that must choose again. */
        final IntHashSet stale = new IntHashSet(32);

        /** Pairs of an owner and a target whose edge has changed. */
        private final IntArrayList changed = new IntArrayList();

        /** For each disk that has stayed, the other such disks to which it gained or lost an edge. */
        private final IntObjectHashMap<IntArrayList> changedNeighbours = new IntObjectHashMap<>();

        private final StepCounter steps;

        Repruning(StepCounter steps) {
            this.steps = steps;
        }

        @Override
        public void added(Disk owner, Disk target) {
            if (!replaced.contains(owner.slot())) {
                note(owner.slot(), target.slot());
            }
        }

        /**
         * Ignores an edge to a removed disk: only the owners that kept it are affected, and they choose again anyway.
         */
        @Override
        public void removed(Disk owner, Disk target) {
            if (!replaced.contains(target.slot())) {
                added(owner, target);
            }
        }

        void check() {
            for (int i = 0; i < changed.size(); i += 2) {
                check(changed.get(i), changed.get(i + 1));
            }
            for (IntObjectCursor<IntArrayList> end : changedNeighbours) {
                for (IntCursor ownerSlot : kept.ownersOf(end.key)) {
                    if (end.value.size() > FEW_CHECKS) {
                        stale.add(ownerSlot.value);
                    } else {
                        for (IntCursor other : end.value) {
                            check(ownerSlot.value, other.value);
                        }
                    }
                }
            }
        }

        private void check(int slot, int targetSlot) {
            steps.add(1);
            Disk target = candidates.inSlot(targetSlot);
            if (target == null || stale.contains(slot)) {
                return;
            }
            Disk owner = Objects.requireNonNull(candidates.inSlot(slot));
            boolean wanted =
                    candidates.owns(slot, targetSlot) && !pruning.isCovered(owner, target, kept.targetsOf(slot));
            if (wanted != kept.has(slot, targetSlot)) {
                stale.add(slot);
            }
        }

        private void note(int owner, int target) {
            changed.add(owner, target);
            if (!replaced.contains(target)) {
                changedNeighboursOf(owner).add(target);
                changedNeighboursOf(target).add(owner);
            }
        }

        private IntArrayList changedNeighboursOf(int slot) {
            IntArrayList others = changedNeighbours.get(slot);
            if (others == null) {
                others = new IntArrayList();
                changedNeighbours.put(slot, others);
            }
            return others;
        }
    }
}
