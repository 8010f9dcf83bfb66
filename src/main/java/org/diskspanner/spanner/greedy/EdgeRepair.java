package org.diskspanner.spanner.greedy;

import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.cursors.LongCursor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.greedy.CandidateQueue.Candidate;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.CoverageTree;
import org.diskspanner.spanner.search.ForwardSearch;
import org.diskspanner.spanner.search.ReverseSearch;
import org.diskspanner.spanner.search.ReverseSearches;
import org.diskspanner.spanner.search.Walk;
import org.diskspanner.work.Chunks;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Restores the greedy rule after disks have been added or removed. One instance serves one update, or one block of a
 * build. Disks are named by their slots.
 *
 * <p>Every pair that may be wrong is on record. An edge that a walk may now cover is a <em>candidate</em>. A meeting
 * pair that is no edge and may have lost its {@linkplain WitnessWalks witness} is a candidate too, or else its owner is
 * <em>stale</em>. In each round, the stale disks search in parallel, and the pairs that they find uncovered become
 * candidates. Then one thread decides the candidates, shortest first. A decision depends only on pairs that come before
 * it, so each round corrects the first wrong pair for good, and the rounds end.
 */
final class EdgeRepair {
    /** How many candidates are decided between two checks of the step budget. */
    private static final int BETWEEN_CHECKS = 64;

    private final CoverRule rule;
    private final KdTree tree;
    private final GreedyGraph graph;
    private final WitnessWalks witnesses;
    private final CoverageTree coverageTree;
    private final WalkSearch walkSearch;
    private final StepCounter steps;
    private final CandidateQueue candidates = new CandidateQueue();
    private int rounds;

    /** The stale disks by slot, each with the witnesses that it has lost. The list of a new disk is empty. */
    private IntObjectHashMap<List<Walk>> stale = new IntObjectHashMap<>();

    /**
     * The {@linkplain Candidate#key keys} of the pairs that {@link #run} has added or removed an odd number of times.
     */
    private final LongHashSet toggled = new LongHashSet(32);

    EdgeRepair(
            CoverRule rule,
            KdTree tree,
            GreedyGraph graph,
            WitnessWalks witnesses,
            CoverageTree coverageTree,
            StepCounter steps) {
        this.rule = rule;
        this.tree = tree;
        this.graph = graph;
        this.witnesses = witnesses;
        this.coverageTree = coverageTree;
        this.steps = steps;
        this.walkSearch = new WalkSearch(rule, graph, witnesses, steps);
    }

    /** Schedules a full search from a new disk. */
    void makeStale(int slot) {
        stale.put(slot, List.of());
    }

    /** Removes all edges of a disk, reports them to the sink, and records what that may have made wrong. */
    void isolate(int slot, EdgeSink sink) {
        long[] row = graph.wholeRow(slot);
        for (int i = GreedyGraph.degree(row) - 1; i >= 0; i--) {
            int owner = GreedyGraph.owns(row, i) ? slot : GreedyGraph.neighbor(row, i);
            int target = GreedyGraph.owns(row, i) ? GreedyGraph.neighbor(row, i) : slot;
            setEdge(owner, target, GreedyGraph.length(row, i), false);
            sink.removed(graph.disk(owner), graph.disk(target));
        }
        stale.remove(slot);
    }

    /**
     * Queues a candidate for each disk that meets an added one of higher rank and has no witness for it. No disk may be
     * added or removed after this call.
     *
     * @return false if it gave up after {@code maxSteps} steps
     */
    boolean findCandidatesTo(List<Disk> added, long maxSteps) {
        candidates.removeIf(edge -> !graph.linked(edge.owner(), edge.target()));
        return new ReverseSearches(rule, tree, coverageTree, this::walksOf, steps)
                .run(added.size(), maxSteps, (i, search) -> uncovered(added.get(i), search), candidates::add);
    }

    private List<Candidate> uncovered(Disk added, ReverseSearch search) {
        List<Candidate> found = new ArrayList<>();
        search.run(added, Double.POSITIVE_INFINITY, (u, v, uv) -> {
            if (!isNew(u) && !witnesses.covers(rule, u.slot(), v.slot(), uv)) {
                found.add(new Candidate(u.slot(), v.slot(), uv));
            }
        });
        return found;
    }

    /**
     * Returns u's witnesses for a reverse search, or null if u is new. Lost witnesses are included, since u is about to
     * search where they covered.
     */
    private @Nullable List<Walk> walksOf(Disk u) {
        if (isNew(u)) {
            return null;
        }
        List<Walk> walks = witnesses.walksOf(u.slot());
        walks.addAll(stale.getOrDefault(u.slot(), List.of()));
        return walks;
    }

    /** Returns whether a disk is waiting for its first search, which looks everywhere. */
    private boolean isNew(Disk u) {
        List<Walk> lost = stale.get(u.slot());
        return lost != null && lost.isEmpty();
    }

    /**
     * Runs rounds until the edges obey the rule. Returns false if it gave up because the step counter passed the limit.
     */
    boolean run(long maxSteps) {
        for (; !stale.isEmpty() || !candidates.isEmpty(); rounds++) {
            search();
            for (int decided = 0; !candidates.isEmpty(); decided++) {
                if (decided % BETWEEN_CHECKS == 0 && steps.total() > maxSteps) {
                    return false;
                }
                decide(candidates.removeShortest());
            }
        }
        return true;
    }

    int rounds() {
        return rounds;
    }

    /** Reports the net changes of {@link #run} to the sink. */
    void report(EdgeSink sink) {
        for (LongCursor pair : toggled) {
            steps.add(1);
            int owner = (int) (pair.value >> 32);
            int target = (int) pair.value;
            if (graph.linked(owner, target)) {
                sink.added(graph.disk(owner), graph.disk(target));
            } else {
                sink.removed(graph.disk(owner), graph.disk(target));
            }
        }
    }

    /** Searches from every stale disk, and queues the pairs that are neither edges nor covered. */
    private void search() {
        IntObjectHashMap<List<Walk>> lost = stale;
        stale = new IntObjectHashMap<>();
        int[] slots = lost.keys().toArray();
        Arrays.sort(slots); // near disks mostly have near slots
        Disk[][] found = new Disk[slots.length][];
        Chunks.inParallel(found.length, Progress.NONE, () -> {
            StepCounter own = steps.fork();
            ForwardSearch search = new ForwardSearch(rule, new WalkSearch(rule, graph, witnesses, own), own);
            return i -> {
                Disk u = graph.disk(slots[i]);
                found[i] = search.targetsInPlaceOf(lost.get(u.slot()), witnesses.walksOf(u.slot()), u, tree);
            };
        });
        List<Disk> searched = new ArrayList<>(slots.length);
        for (int i = 0; i < found.length; i++) {
            Disk u = graph.disk(slots[i]);
            steps.add(1);
            searched.add(u);
            for (Disk v : found[i]) {
                if (!graph.linked(u.slot(), v.slot())) {
                    candidates.add(new Candidate(u.slot(), v.slot(), CoverRule.length(u, v)));
                }
            }
        }
        coverageTree.invalidate(tree, searched);
    }

    /** Makes a pair an edge if no walk covers it, and removes its edge if one does. */
    private void decide(Candidate pair) {
        int u = pair.owner();
        int v = pair.target();
        boolean wanted = !walkSearch.covers(u, v, pair.length());
        if (wanted != graph.linked(u, v)) {
            setEdge(u, v, pair.length(), wanted);
            if (!toggled.remove(pair.key())) {
                toggled.add(pair.key());
            }
        } else if (!wanted) {
            dropWitnesses(u, u, v); // the search from u recorded this pair as an edge, and it is none
        }
    }

    /** Adds or removes an edge, and records what that may have made wrong. */
    private void setEdge(int owner, int target, double length, boolean on) {
        double ownerLimit = GreedyGraph.limit(graph.row(owner));
        double targetLimit = GreedyGraph.limit(graph.row(target));
        if (on) {
            graph.link(owner, target, length);
        } else {
            graph.unlink(owner, target);
        }
        propagateAt(owner, target, length, on, ownerLimit);
        propagateAt(target, owner, length, on, targetLimit);
    }

    /**
     * Records the effects of a changed edge at its end {@code from}. The change can shift that disk's
     * {@link GreedyGraph#limit}, so that a new edge closes others to walks, and a removed one opens them.
     */
    private void propagateAt(int from, int to, double length, boolean on, double oldLimit) {
        long[] row = graph.row(from);
        double limit = GreedyGraph.limit(row);
        double low = Math.min(limit, oldLimit);
        double high = Math.max(limit, oldLimit);
        propagateStep(from, to, length, on, length < (on ? limit : oldLimit));
        for (int i = 0; low < high && i < GreedyGraph.degree(row) && GreedyGraph.length(row, i) < high; i++) {
            if (GreedyGraph.length(row, i) >= low) {
                propagateStep(from, GreedyGraph.neighbor(row, i), GreedyGraph.length(row, i), !on, true);
            }
        }
    }

    /**
     * Records the effects of a step from one disk to another that walks can newly take, or can no longer take.
     *
     * @param traversable whether this concerns walks that pass through {@code from}, besides those that start there
     */
    private void propagateStep(int from, int to, double length, boolean opened, boolean traversable) {
        int before = traversable ? WalkSearch.HOPS - 1 : 0;
        if (opened) {
            queueEdgesCoveredOver(from, to, to, length, length, before, WalkSearch.HOPS - 1);
        } else {
            dropWitnessesOver(from, to, from, to, before);
        }
    }

    /**
     * Drops the witnesses that use the closed step {@code from}–{@code to}, at u and at the disks up to {@code before}
     * edges before u. If a witness has lost several steps, the call for the first of them reaches its start.
     *
     * @param next the disk after u on the way to the step, to which the traversal does not return
     */
    private void dropWitnessesOver(int u, int next, int from, int to, int before) {
        steps.add(1);
        dropWitnesses(u, from, to);
        if (before == 0) {
            return;
        }
        long[] row = graph.wholeRow(u);
        for (int i = 0; i < GreedyGraph.degree(row); i++) {
            int previous = GreedyGraph.neighbor(row, i);
            if (previous != next) {
                dropWitnessesOver(
                        previous,
                        u,
                        from,
                        to,
                        before > 1 && isTraversable(previous, GreedyGraph.length(row, i)) ? before - 1 : 0);
            }
        }
    }

    /** Drops u's witnesses that use the step {@code from}–{@code to}, and makes u stale if there were any. */
    private void dropWitnesses(int u, int from, int to) {
        for (Walk walk = witnesses.poll(u, from, to); walk != null; walk = witnesses.poll(u, from, to)) {
            if (!stale.containsKey(u)) {
                stale.put(u, new ArrayList<>(4));
            }
            stale.get(u).add(walk);
        }
    }

    /**
     * Queues the edges that a walk over a newly opened step may cover, at u and at the disks up to {@code before} edges
     * before u.
     *
     * @param next the disk after u on the way to the step, to which the traversal does not return
     * @param end the disk to which the step leads
     * @param walk the length of the walk from u to {@code end}
     * @param longest the longest edge of that walk
     * @param spare how many more edges the walk may have
     */
    private void queueEdgesCoveredOver(int u, int next, int end, double walk, double longest, int before, int spare) {
        long[] row = before == 0 ? graph.row(u) : graph.wholeRow(u);
        steps.add(1);
        double restFactor = spare == 0 ? rule.stretch() : 1;
        for (int i = GreedyGraph.degree(row) - 1; i >= 0 && GreedyGraph.length(row, i) >= longest; i--) {
            steps.add(1);
            int v = GreedyGraph.neighbor(row, i);
            double uv = GreedyGraph.length(row, i);
            if (GreedyGraph.owns(row, i)
                    && v != next
                    && walk + restFactor * graph.lengthBetween(end, v) <= WalkSearch.allowance(rule.stretch(), uv)) {
                candidates.add(new Candidate(u, v, uv));
            }
        }
        for (int i = 0; before > 0 && i < GreedyGraph.degree(row); i++) {
            int previous = GreedyGraph.neighbor(row, i);
            double length = GreedyGraph.length(row, i);
            if (previous != next) {
                int further = before > 1 && isTraversable(previous, length) ? before - 1 : 0;
                queueEdgesCoveredOver(previous, u, end, walk + length, Math.max(longest, length), further, spare - 1);
            }
        }
    }

    /** Returns whether a walk that arrives at a disk may continue along an edge of this length. */
    private boolean isTraversable(int from, double length) {
        return length < GreedyGraph.limit(graph.row(from));
    }
}
