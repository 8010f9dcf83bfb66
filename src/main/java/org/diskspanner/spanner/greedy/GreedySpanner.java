package org.diskspanner.spanner.greedy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.greedy.Patches.Patch;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.Detours;
import org.diskspanner.spanner.search.ForwardSearch;
import org.diskspanner.spanner.search.Horizons;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;

/**
 * A (1+ε)-spanner in which a meeting pair is an edge unless a walk of at most three shorter edges from its owner covers
 * it. The same disks give the same edges, whatever the order of updates.
 *
 * <p>It has O(n/ε) edges in the plane for any radii, and in practice few more than the static greedy spanner of Althöfer,
 * Das, Dobkin, Joseph and Soares. An update repairs a few dozen disks as a rule, but has no bound: one decision can
 * overturn the next, all along a ladder whose rungs grow longer.
 */
public final class GreedySpanner implements Spanner {
    /** A build settles so many near disks at a time, which keeps its work in the cache and its queues short. */
    private static final int BLOCK = 8192;

    private static final int BYTES_PER_SLOT = 21;
    private static final int BYTES_PER_TOP = BoxTree.BYTES_PER_DISK + 34;
    private static final int BYTES_PER_EDGE = 32;
    private static final int BYTES_PER_WALK = 4 * Walker.HOPS;
    private static final int BYTES_PER_STACKED = 40;

    private final CoverRule rule;
    private final Horizons horizons;
    private final Network network;
    private final Reliance reliance;
    private final Stacks stacks = new Stacks();

    /** Of the tops alone. */
    private BoxTree tree;

    private int rounds;

    public GreedySpanner(Space space, double epsilon) {
        this.rule = new CoverRule(space, epsilon);
        this.horizons = new Horizons(space);
        this.network = new Network(space.dimensions());
        this.reliance = new Reliance(network);
        this.tree = new BoxTree(space, List.of(), horizons.measures());
    }

    /** What a build over these disks would hold, from builds over an even sample of patches. */
    public static Footprint estimate(Space space, double epsilon, List<Disk> disks) {
        BoxTree tops = new BoxTree(space, new Stacks().fill(disks));
        long sampled = 0;
        List<Disk> targets = new ArrayList<>();
        long walks = 0;
        for (Patch patch : Patches.of(tops)) {
            GreedySpanner spanner = new GreedySpanner(space, epsilon);
            spanner.build(patch.disks(), Progress.NONE);
            if (patch.inner() < tops.size()) {
                spanner.addUncovered(patch, tops);
            }
            sampled += patch.inner();
            for (int slot = 0; slot < patch.inner(); slot++) {
                spanner.forEachTarget(patch.disks().get(slot), targets::add);
                walks += spanner.reliance.walksOf(slot).size();
            }
        }
        double scale = (double) tops.size() / Math.max(1, sampled);
        long edges = Math.round(scale * targets.size());
        int stacked = disks.size() - tops.size();
        return new Footprint(
                edges + stacked,
                heapBytes(space, disks.size(), tops.size(), edges, Math.round(scale * walks), stacked));
    }

    /** Adds to a patch the disks beyond it that its inner ones do not cover, since large disks have long edges. */
    private void addUncovered(Patch patch, BoxTree all) {
        ForwardSearch search = new ForwardSearch(rule, Detours.NONE);
        Set<Disk> known = new HashSet<>(patch.disks());
        List<Disk> beyond = new ArrayList<>();
        for (Disk u : patch.disks().subList(0, patch.inner())) {
            for (Disk v : search.targetsInPlaceOf(List.of(), reliance.walksOf(u.slot()), u, all)) {
                if (known.add(v)) {
                    beyond.add(v.inSlot(known.size() - 1));
                }
            }
        }
        makeRoom(beyond);
        Repair repair = new Repair(rule, tree, network, reliance, horizons);
        beyond.forEach(disk -> enter(disk, repair));
        repair.announce(beyond);
        repair.settle(Progress.NONE);
    }

    @Override
    public void build(List<Disk> disks, Progress progress) {
        makeRoom(disks);
        tree = new BoxTree(rule.space(), stacks.fill(disks), horizons.measures());
        List<Disk> ordered = tree.disks();
        ordered.forEach(network::add);
        progress.begin("choosing edges", ordered.size());
        for (int from = 0; from < ordered.size(); from += BLOCK) {
            List<Disk> block = ordered.subList(from, Math.min(ordered.size(), from + BLOCK));
            Repair repair = new Repair(rule, tree, network, reliance, horizons);
            block.forEach(disk -> repair.makeStale(disk.slot()));
            repair.settle(progress);
            progress.advance(block.size());
        }
    }

    @Override
    public void update(List<Disk> removed, List<Disk> added, Progress progress, EdgeSink sink) {
        makeRoom(added);
        Repair repair = new Repair(rule, tree, network, reliance, horizons);
        List<Disk> risen = new ArrayList<>();
        for (Disk disk : removed) {
            if (network.holds(disk.slot())) {
                leave(disk, repair, sink);
            }
            Disk top = stacks.remove(disk, sink);
            if (top != null) {
                enter(top, repair);
                risen.add(top);
            }
        }
        for (Disk disk : added) {
            Disk top = Stacks.topAt(disk, tree.root());
            if (top != null) {
                stacks.add(disk, top, sink);
                if (top.outranks(disk)) {
                    continue;
                }
                leave(top, repair, sink);
            }
            enter(disk, repair);
            risen.add(disk);
        }
        risen.removeIf(disk ->
                !network.holds(disk.slot()) || !network.disk(disk.slot()).equals(disk));
        repair.announce(risen);
        rounds = repair.settle(Progress.NONE);
        repair.report(sink);
    }

    private void leave(Disk top, Repair repair, EdgeSink sink) {
        repair.isolate(top.slot(), sink);
        network.remove(top);
        tree.remove(top);
    }

    private void enter(Disk top, Repair repair) {
        network.add(top);
        horizons.clear(top);
        tree.insert(top);
        repair.makeStale(top.slot());
    }

    private void makeRoom(List<Disk> disks) {
        int needed = 0;
        for (Disk disk : disks) {
            needed = Math.max(needed, disk.slot() + 1);
        }
        if (needed > network.slots()) {
            network.resize(Math.max(needed, network.slots() + network.slots() / 4));
            reliance.resize(network.slots());
            horizons.resize(network.slots());
        }
    }

    /** The length of the last update's chain of repairs: how many rounds of searches it took. */
    public int lastRounds() {
        return rounds;
    }

    @Override
    public void forEachTarget(Disk owner, Consumer<Disk> visitor) {
        if (!network.holds(owner.slot())) {
            visitor.accept(stacks.targetOf(owner));
        }
        long[] row = network.row(owner.slot());
        for (int i = 0; i < Network.degree(row); i++) {
            if (Network.owns(row, i)) {
                visitor.accept(network.disk(Network.neighbor(row, i)));
            }
        }
    }

    @Override
    public long edgeCount() {
        return network.edges() + stacks.size();
    }

    @Override
    public long heapBytes() {
        return heapBytes(rule.space(), network.slots(), tree.size(), network.edges(), reliance.size(), stacks.size());
    }

    private static long heapBytes(Space space, long slots, long tops, long edges, long walks, long stacked) {
        return slots * (BYTES_PER_SLOT + 8L * space.dimensions())
                + tops * BYTES_PER_TOP
                + edges * BYTES_PER_EDGE
                + walks * BYTES_PER_WALK
                + stacked * BYTES_PER_STACKED;
    }
}
