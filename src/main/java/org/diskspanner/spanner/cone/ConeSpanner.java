package org.diskspanner.spanner.cone;

import java.util.List;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TreeHeap;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.search.CountingSpanner;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.CoverageTree;
import org.diskspanner.spanner.search.ForwardSearch;
import org.diskspanner.spanner.search.WitnessFinder;
import org.diskspanner.work.Chunks;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * A (1+ε)-spanner in which each disk goes through the higher-ranked disks that it meets, nearest first, and keeps an
 * edge unless one that it has kept covers it. The same disks give the same edges, whatever the order of updates.
 *
 * <p>It has O(n/ε) edges in the plane, for any radii and times. An update searches again from each disk whose edges it
 * changes. That is usually a few, but k for a disk in the middle of a ring of k smaller ones. The rule refines the Yao
 * graph of Fürer and Kasiviswanathan, "Spanners for geometric intersection graphs with applications" (2012).
 */
public final class ConeSpanner implements CountingSpanner {
    /** How many disks {@link #estimate} searches from. */
    private static final int SAMPLE = 1_000;

    private final CoverRule rule;
    private final CoverageTree coverageTree = new CoverageTree();
    private final KeptEdges edges = new KeptEdges();
    private final TreeHeap treeHeap = TreeHeap.ofCopiedNodes();
    private KdTree tree;
    private long lastSteps;

    public ConeSpanner(Space space, double epsilon) {
        this.rule = new CoverRule(space, epsilon);
        this.tree = new KdTree(space, List.of());
    }

    /** Estimates the edges and the heap of a build over these disks, from the edges of an evenly spaced sample. */
    public static Footprint estimate(DiskSnapshot snapshot, double epsilon) {
        Space space = snapshot.space();
        KdTree tree = new KdTree(snapshot);
        List<Disk> ordered = tree.disks();
        ForwardSearch search =
                new ForwardSearch(new CoverRule(space, epsilon), WitnessFinder.NONE, new StepCounter(Progress.NONE));
        int sample = Math.min(SAMPLE, ordered.size());
        long kept = 0;
        long arrayBytes = 0;
        for (long i = 0; i < sample; i++) {
            int targets = search.targetsOf(ordered.get((int) (i * ordered.size() / sample)), tree).length;
            kept += targets;
            arrayBytes += HeapSizes.array(targets, HeapSizes.REFERENCE);
        }
        double scale = sample == 0 ? 0 : (double) ordered.size() / sample;
        return new Footprint((long) (scale * kept), KeptEdges.slotBytes(ordered.size()) + (long) (scale * arrayBytes));
    }

    @Override
    public void build(DiskSnapshot snapshot, Progress progress) {
        StepCounter steps = new StepCounter(progress);
        tree = new KdTree(snapshot.withoutTreeByPosition());
        List<Disk> ordered = tree.disks();
        ensureCapacity(ordered);
        progress.begin("choosing edges", ordered.size());
        Disk[][] found = searchFrom(ordered, progress, steps);
        for (int i = 0; i < found.length; i++) {
            steps.add(1 + found[i].length);
            edges.replace(ordered.get(i), found[i]);
        }
        lastSteps = steps.total();
    }

    @Override
    public void update(List<Disk> removed, List<Disk> added, Progress progress, EdgeSink sink) {
        StepCounter steps = new StepCounter(progress);
        ensureCapacity(added);
        List<Disk> stale = new StaleDisks(rule, tree, coverageTree, edges).find(removed, added, steps);
        for (Disk disk : removed) {
            Disk[] old = edges.remove(disk);
            steps.add(1 + old.length);
            sink.replaced(disk, old, KeptEdges.NONE);
        }
        tree.update(removed, added);
        treeHeap.update(tree, removed.size() + added.size());
        if (stale == null) {
            stale = tree.disks();
            coverageTree.clear();
        } else {
            coverageTree.invalidate(tree, removed);
            coverageTree.invalidate(tree, stale);
        }
        Disk[][] found = searchFrom(stale, Progress.NONE, steps);
        for (int i = 0; i < found.length; i++) {
            steps.add(1 + found[i].length);
            sink.replaced(stale.get(i), edges.replace(stale.get(i), found[i]), found[i]);
        }
        lastSteps = steps.total();
    }

    @Override
    public long lastSteps() {
        return lastSteps;
    }

    /** Returns the targets of each disk. The searches run in parallel if they are many. */
    private Disk[][] searchFrom(List<Disk> disks, Progress progress, StepCounter steps) {
        Disk[][] found = new Disk[disks.size()][];
        Chunks.inParallel(found.length, progress, () -> {
            ForwardSearch search = new ForwardSearch(rule, WitnessFinder.NONE, steps.fork());
            return i -> found[i] = search.targetsOf(disks.get(i), tree);
        });
        return found;
    }

    private void ensureCapacity(List<Disk> disks) {
        int needed = 0;
        for (Disk disk : disks) {
            needed = Math.max(needed, disk.slot() + 1);
        }
        if (needed > edges.slots()) {
            edges.resize(Math.max(needed, edges.slots() + edges.slots() / 4));
        }
    }

    @Override
    public void forEachTarget(Disk owner, Consumer<Disk> visitor) {
        for (Disk target : edges.targetsOf(owner)) {
            visitor.accept(target);
        }
    }

    @Override
    public long edgeCount() {
        return edges.size();
    }

    /** It leaves out the nodes that its k-d tree still shares with the snapshot from which it was built. */
    @Override
    public long heapBytes() {
        return treeHeap.bytes() + edges.heapBytes() + coverageTree.heapBytes();
    }
}
