package org.diskspanner.spanner.cone;

import com.carrotsearch.hppc.IntHashSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.Detours;
import org.diskspanner.spanner.search.ForwardSearch;
import org.diskspanner.spanner.search.Horizons;
import org.diskspanner.spanner.search.ReverseSearch;
import org.diskspanner.work.Chunks;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;

/**
 * A (1+ε)-spanner in which each disk goes through the higher-ranked disks that it meets, nearest first, and keeps an
 * edge unless one that it has kept covers it. The same disks give the same edges, whatever the order of updates.
 *
 * <p>It has O(n/ε) edges in the plane, for any radii. An update searches again from each disk whose edges it changes.
 * That is a few as a rule, but k for a disk in the middle of a ring of k smaller ones. The rule refines the Yao graph of
 * Fürer and Kasiviswanathan, "Spanners for geometric intersection graphs with applications" (2012).
 */
public final class ConeSpanner implements Spanner {
    private static final int BYTES_PER_DISK = BoxTree.BYTES_PER_DISK + 72;
    private static final int BYTES_PER_EDGE = 10;
    private static final int SAMPLE = 1_000;

    private final CoverRule rule;
    private final Horizons horizons;
    private final KeptEdges edges = new KeptEdges();
    private BoxTree tree;

    public ConeSpanner(Space space, double epsilon) {
        this.rule = new CoverRule(space, epsilon);
        this.horizons = new Horizons(space);
        this.tree = new BoxTree(space, List.of(), horizons.measures());
    }

    /** What a build over these disks would hold, from the edges of an even sample. */
    public static Footprint estimate(Space space, double epsilon, List<Disk> disks) {
        BoxTree tree = new BoxTree(space, disks);
        List<Disk> ordered = tree.disks();
        ForwardSearch search = new ForwardSearch(new CoverRule(space, epsilon), Detours.NONE);
        int sample = Math.min(SAMPLE, ordered.size());
        long kept = 0;
        for (long i = 0; i < sample; i++) {
            kept += search.targetsOf(ordered.get((int) (i * ordered.size() / sample)), tree).length;
        }
        long edges = sample == 0 ? 0 : kept * ordered.size() / sample;
        return new Footprint(edges, heapBytes(ordered.size(), edges));
    }

    @Override
    public void build(List<Disk> disks, Progress progress) {
        makeRoom(disks);
        tree = new BoxTree(rule.space(), disks, horizons.measures());
        List<Disk> ordered = tree.disks();
        progress.begin("choosing edges", ordered.size());
        Disk[][] found = searchFrom(ordered, progress);
        tree.remeasureAll();
        for (int i = 0; i < found.length; i++) {
            edges.setTargets(ordered.get(i), found[i]);
            for (Disk target : found[i]) {
                edges.link(ordered.get(i), target);
            }
        }
    }

    @Override
    public void update(List<Disk> removed, List<Disk> added, Progress progress, EdgeSink sink) {
        makeRoom(added);
        List<Disk> stale = new ArrayList<>();
        IntHashSet noticed = new IntHashSet(32); // slots whose disks are gone or await a search
        Consumer<Disk> notice = disk -> {
            if (noticed.add(disk.slot())) {
                stale.add(disk);
            }
        };
        removed.forEach(disk -> noticed.add(disk.slot()));
        removed.forEach(disk -> edges.takeOwners(disk, notice));
        for (Disk disk : removed) {
            tree.remove(disk);
            replaceTargets(disk, KeptEdges.NONE, sink);
        }
        // Before the new disks are in the tree: they get a forward search anyway.
        added.forEach(disk -> noticeOwnersFor(disk, notice));
        for (Disk disk : added) {
            horizons.clear(disk);
            tree.insert(disk);
            stale.add(disk);
        }
        Disk[][] found = searchFrom(stale, Progress.NONE);
        for (int i = 0; i < found.length; i++) {
            replaceTargets(stale.get(i), found[i], sink);
            tree.remeasure(stale.get(i));
        }
    }

    /** Finds the disks that would keep an edge to a new one, given the edges that they have now. */
    private void noticeOwnersFor(Disk added, Consumer<Disk> notice) {
        ReverseSearch.Visitor unlessCovered = (u, v, uv) -> {
            if (!isCovered(u, v, uv)) {
                notice.accept(u);
            }
        };
        Disk below = new ReverseSearch(rule.space(), horizons, added, unlessCovered).run(tree);
        if (below != null) {
            notice.accept(below);
        }
    }

    private boolean isCovered(Disk u, Disk v, double uv) {
        for (Disk w : edges.targetsOf(u)) {
            double uw = CoverRule.length(u, w);
            if (uw > uv || (uw == uv && w.outranks(v))) {
                return false;
            }
            if (rule.covers(w, uw, v, uv)) {
                return true;
            }
        }
        return false;
    }

    /** Searches from each disk, on all cores if there are many, and sets its horizon. */
    private Disk[][] searchFrom(List<Disk> disks, Progress progress) {
        Disk[][] found = new Disk[disks.size()][];
        Chunks.inParallel(found.length, progress, () -> {
            ForwardSearch search = new ForwardSearch(rule, Detours.NONE);
            return i -> {
                found[i] = search.targetsOf(disks.get(i), tree);
                horizons.set(disks.get(i), search);
            };
        });
        return found;
    }

    private void replaceTargets(Disk owner, Disk[] kept, EdgeSink sink) {
        Disk[] old = edges.targetsOf(owner);
        edges.setTargets(owner, kept);
        for (Disk target : old) {
            if (!contains(kept, target)) {
                edges.unlink(owner, target);
                sink.removed(owner, target);
            }
        }
        for (Disk target : kept) {
            if (!contains(old, target)) {
                edges.link(owner, target);
                sink.added(owner, target);
            }
        }
    }

    private static boolean contains(Disk[] disks, Disk wanted) {
        for (Disk disk : disks) {
            if (KeptEdges.same(disk, wanted)) {
                return true;
            }
        }
        return false;
    }

    private void makeRoom(List<Disk> disks) {
        int needed = 0;
        for (Disk disk : disks) {
            needed = Math.max(needed, disk.slot() + 1);
        }
        if (needed > edges.slots()) {
            edges.resize(Math.max(needed, edges.slots() + edges.slots() / 4));
            horizons.resize(edges.slots());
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

    @Override
    public long heapBytes() {
        return heapBytes(tree.size(), edges.size());
    }

    private static long heapBytes(long disks, long edges) {
        return disks * BYTES_PER_DISK + edges * BYTES_PER_EDGE;
    }
}
