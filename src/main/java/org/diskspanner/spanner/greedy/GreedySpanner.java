package org.diskspanner.spanner.greedy;

import com.carrotsearch.hppc.IntHashSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TreeHeap;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.greedy.NeighborhoodSample.Neighborhood;
import org.diskspanner.spanner.search.CountingSpanner;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.CoverageTree;
import org.diskspanner.spanner.search.ForwardSearch;
import org.diskspanner.spanner.search.WitnessFinder;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * A (1+ε)-spanner in which a meeting pair is an edge unless a walk of at most three shorter edges from its lower-ranked
 * disk {@linkplain CoverRule covers} the other. The same disks give the same edges, whatever the order of updates. Of
 * disks that share a centre, only the highest-ranked, their <em>representative</em>, is a vertex for this rule.
 *
 * <p>It has O(n/ε) edges in the plane for any radii. It is a local form of the greedy spanner of Althöfer, Das, Dobkin,
 * Joseph and Soares, "On sparse spanners of weighted graphs" (1993). An update usually repairs a few dozen disks, but
 * one decision can overturn the next without bound. A repair that has cost as much as a build is abandoned for a build.
 */
public final class GreedySpanner implements CountingSpanner {

    /** If the removed and added disks number more than all disks divided by this, a build costs less than a repair. */
    private static final int REBUILD_DIVISOR = 4;

    /** The steps that are counted for one insertion into the k-d tree, or one removal. */
    private static final int STEPS_IN_TREE = 32;

    /**
     * The least that a build is assumed to cost for each vertex, since the disks may have become denser since the last.
     */
    private static final int MIN_STEPS_PER_VERTEX = 512;

    private static final Disk[] NO_TARGETS = {};

    private final CoverRule rule;
    private final CoverageTree coverageTree = new CoverageTree();
    private final TreeHeap treeHeap = TreeHeap.ofAllNodes();
    private GreedyGraph graph;
    private WitnessWalks witnesses;
    private CoincidentDisks coincident = new CoincidentDisks();

    /** The k-d tree of the representatives. */
    private KdTree tree;

    /** What the last build cost for each vertex. It sets the budget of a repair. */
    private long stepsPerVertex = MIN_STEPS_PER_VERTEX;

    private int rounds;
    private long lastSteps;

    public GreedySpanner(Space space, double epsilon) {
        this.rule = new CoverRule(space, epsilon);
        this.graph = new GreedyGraph(space.dimensions());
        this.witnesses = new WitnessWalks(graph);
        this.tree = new KdTree(space, List.of());
    }

    /** Estimates the edges and the heap of a build over these disks, from builds over a {@link NeighborhoodSample}. */
    public static Footprint estimate(Space space, double epsilon, List<Disk> disks) {
        KdTree representatives = new KdTree(space, new CoincidentDisks().fill(disks));
        List<Neighborhood> neighborhoods = NeighborhoodSample.of(representatives);
        double edges = 0;
        double walks = 0;
        for (Neighborhood neighborhood : neighborhoods) {
            GreedySpanner spanner = new GreedySpanner(space, epsilon);
            spanner.build(DiskSnapshot.of(space, neighborhood.disks()), Progress.NONE);
            if (neighborhood.inner() < neighborhood.disks().size()) {
                spanner.addUncovered(neighborhood, representatives);
            }
            for (Disk disk : neighborhood.disks().subList(0, neighborhood.inner())) {
                double weight = (double) representatives.size() / neighborhoods.size() / neighborhood.inner();
                edges += weight * spanner.targetsOf(disk).length;
                walks += weight * spanner.witnesses.walksOf(disk.slot()).size();
            }
        }
        int coincident = disks.size() - representatives.size();
        long vertices = representatives.size();
        long bytes = (disks.isEmpty() ? 0 : TreeHeap.afterBuild(disks.get(0), vertices))
                + GreedyGraph.heapBytes(space.dimensions(), disks.size(), vertices, Math.round(edges))
                + WitnessWalks.heapBytes(disks.size(), vertices, Math.round(walks))
                + coincident * HeapSizes.TREE_ENTRY;
        return new Footprint(Math.round(edges) + coincident, bytes);
    }

    /**
     * Adds the disks outside a sampled neighbourhood that its inner disks do not cover. Without them, the estimate
     * would miss the long edges to large disks.
     */
    private void addUncovered(Neighborhood neighborhood, KdTree all) {
        ForwardSearch search = new ForwardSearch(rule, WitnessFinder.NONE, new StepCounter(Progress.NONE));
        Set<Disk> known = new HashSet<>(neighborhood.disks());
        List<Disk> beyond = new ArrayList<>();
        for (Disk u : neighborhood.disks().subList(0, neighborhood.inner())) {
            for (Disk v : search.targetsInPlaceOf(List.of(), witnesses.walksOf(u.slot()), u, all)) {
                if (known.add(v)) {
                    beyond.add(v.inSlot(known.size() - 1));
                }
            }
        }
        update(List.of(), beyond, Progress.NONE, EdgeSink.NONE);
    }

    @Override
    public void build(DiskSnapshot snapshot, Progress progress) {
        List<Disk> disks = snapshot.disks();
        StepCounter steps = new StepCounter(progress);
        ensureCapacity(disks);
        buildTree(disks);
        progress.begin("choosing edges", tree.size());
        chooseAllEdges(progress, steps);
        lastSteps = steps.total();
    }

    private void buildTree(List<Disk> disks) {
        tree = new KdTree(rule.space(), coincident.fill(disks));
        treeHeap.update(tree, disks.size());
    }

    private void chooseAllEdges(Progress progress, StepCounter steps) {
        List<Disk> ordered = tree.disks();
        ordered.forEach(graph::add);
        long before = steps.total();
        BuildOrder order = new BuildOrder(tree.snapshot(), ordered);
        for (List<Disk> block = order.next(); !block.isEmpty(); block = order.next()) {
            EdgeRepair repair = new EdgeRepair(rule, tree, graph, witnesses, coverageTree, steps);
            block.forEach(disk -> repair.makeStale(disk.slot()));
            repair.run(Long.MAX_VALUE);
            block.forEach(disk -> forEachTarget(disk, order::noteEdgeTo));
            progress.advance(block.size());
        }
        stepsPerVertex = Math.max(MIN_STEPS_PER_VERTEX, (steps.total() - before) / Math.max(1, ordered.size()));
    }

    @Override
    public void update(List<Disk> removed, List<Disk> added, Progress progress, EdgeSink sink) {
        StepCounter steps = new StepCounter(progress);
        ensureCapacity(added);
        if (removed.size() + added.size() > (tree.size() + coincident.size()) / REBUILD_DIVISOR) {
            rebuild(removed, added, steps, sink);
        } else if (!repair(removed, added, steps, sink)) {
            rebuild(List.of(), List.of(), steps, sink);
        }
        lastSteps = steps.total();
    }

    /**
     * Applies an update and repairs the edges around it. Returns false if the repair ran out of steps. The disks are
     * then up to date and the sink has heard of every change so far, but the edges must be rebuilt.
     */
    private boolean repair(List<Disk> removed, List<Disk> added, StepCounter steps, EdgeSink sink) {
        EdgeRepair repair = new EdgeRepair(rule, tree, graph, witnesses, coverageTree, steps);
        List<Disk> removedVertices = new ArrayList<>();
        List<Disk> addedVertices = new ArrayList<>();
        for (Disk disk : removed) {
            steps.add(STEPS_IN_TREE);
            if (graph.holds(disk.slot())) {
                removedVertices.add(removeVertex(disk, repair, sink));
            }
            Disk representative = coincident.remove(disk, sink);
            if (representative != null) {
                addedVertices.add(addVertex(representative, repair));
            }
        }
        for (Disk disk : added) {
            steps.add(STEPS_IN_TREE);
            Disk representative = CoincidentDisks.representativeAt(disk, tree.root());
            if (representative != null) {
                coincident.add(disk, representative, sink);
                if (representative.outranks(disk)) {
                    continue;
                }
                removedVertices.add(removeVertex(representative, repair, sink));
            }
            addedVertices.add(addVertex(disk, repair));
        }
        coverageTree.invalidate(tree, removedVertices);
        coverageTree.invalidate(tree, addedVertices);
        treeHeap.update(tree, removedVertices.size() + addedVertices.size());
        addedVertices.removeIf(
                disk -> !graph.holds(disk.slot()) || !graph.disk(disk.slot()).equals(disk));
        long maxSteps = stepsPerVertex * tree.size() + (long) STEPS_IN_TREE * coincident.size();
        boolean finished = repair.findCandidatesTo(addedVertices, maxSteps) && repair.run(maxSteps);
        rounds = repair.rounds();
        repair.report(sink);
        return finished;
    }

    private Disk removeVertex(Disk representative, EdgeRepair repair, EdgeSink sink) {
        repair.isolate(representative.slot(), sink);
        graph.remove(representative);
        tree.remove(representative);
        return representative;
    }

    private Disk addVertex(Disk representative, EdgeRepair repair) {
        graph.add(representative);
        tree.insert(representative);
        repair.makeStale(representative.slot());
        return representative;
    }

    /** Applies an update by building from scratch, and reports to the sink only the edges that differ. */
    private void rebuild(List<Disk> removed, List<Disk> added, StepCounter steps, EdgeSink sink) {
        IntHashSet gone = new IntHashSet(removed.size());
        removed.forEach(disk -> gone.add(disk.slot()));
        List<Disk> disks = tree.disks();
        disks.addAll(coincident.disks());
        Disk[][] before = new Disk[graph.slots()][];
        for (Disk disk : disks) {
            steps.add(1);
            if (gone.contains(disk.slot())) {
                sink.replaced(disk, targetsOf(disk), NO_TARGETS);
            } else {
                before[disk.slot()] = targetsOf(disk);
            }
        }
        disks.removeIf(disk -> gone.contains(disk.slot()));
        disks.addAll(added);
        added.forEach(disk -> before[disk.slot()] = NO_TARGETS);
        coverageTree.clear();
        coincident = new CoincidentDisks();
        graph = new GreedyGraph(rule.space().dimensions());
        witnesses = new WitnessWalks(graph);
        ensureCapacity(disks);
        buildTree(disks);
        chooseAllEdges(Progress.NONE, steps);
        for (Disk disk : disks) {
            steps.add(1);
            sink.replaced(disk, before[disk.slot()], targetsOf(disk));
        }
    }

    private Disk[] targetsOf(Disk owner) {
        List<Disk> targets = new ArrayList<>();
        forEachTarget(owner, targets::add);
        return targets.toArray(NO_TARGETS);
    }

    private void ensureCapacity(List<Disk> disks) {
        int needed = 0;
        for (Disk disk : disks) {
            needed = Math.max(needed, disk.slot() + 1);
        }
        if (needed > graph.slots()) {
            graph.resize(Math.max(needed, graph.slots() + graph.slots() / 4));
            witnesses.resize(graph.slots());
        }
    }

    /** Returns how many rounds of searches the last repair took. */
    public int lastRounds() {
        return rounds;
    }

    @Override
    public long lastSteps() {
        return lastSteps;
    }

    @Override
    public void forEachTarget(Disk owner, Consumer<Disk> visitor) {
        if (!graph.holds(owner.slot())) {
            visitor.accept(coincident.targetOf(owner));
        }
        long[] row = graph.row(owner.slot());
        for (int i = 0; i < GreedyGraph.degree(row); i++) {
            if (GreedyGraph.owns(row, i)) {
                visitor.accept(graph.disk(GreedyGraph.neighbor(row, i)));
            }
        }
    }

    @Override
    public long edgeCount() {
        return graph.edges() + coincident.size();
    }

    @Override
    public long heapBytes() {
        return treeHeap.bytes()
                + graph.heapBytes(tree.size())
                + WitnessWalks.heapBytes(graph.slots(), tree.size(), witnesses.size())
                + coincident.size() * HeapSizes.TREE_ENTRY
                + coverageTree.heapBytes();
    }
}
