package org.diskspanner.spanner.greedy;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.Walk;
import org.diskspanner.spanner.search.WitnessFinder;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Applies the greedy rule to one pair u–v, by a depth-first search for a walk from u that {@linkplain CoverRule covers}
 * v. The walk has at most {@link #HOPS} edges, each shorter than u–v. The search records the walks that it finds in
 * {@link WitnessWalks}. It holds scratch space, so each thread needs its own.
 */
final class WalkSearch implements WitnessFinder {
    /** The most edges in a walk. */
    static final int HOPS = 3;

    private final CoverRule rule;
    private final double stretch;
    private final GreedyGraph graph;
    private final WitnessWalks witnesses;
    private final StepCounter steps;

    /** The slots along the current walk, starting with u. */
    private final int[] path = new int[HOPS + 1];

    private int goal;
    private double uv;
    private double allowed;

    /** The number of edges of the walk that was found last. */
    private int hops;

    /** The length of the walk that was found last. */
    private double length;

    WalkSearch(CoverRule rule, GreedyGraph graph, WitnessWalks witnesses, StepCounter steps) {
        this.rule = rule;
        this.stretch = rule.stretch();
        this.graph = graph;
        this.witnesses = witnesses;
        this.steps = steps;
    }

    /**
     * Returns the most that a covering walk and the straight line from its end to v can add up to. It has margins for
     * rounding, also for that of subnormal lengths.
     */
    static double allowance(double stretch, double uv) {
        return stretch * uv * (1 + Tolerances.GENEROUS) + 16 * Double.MIN_VALUE;
    }

    /**
     * Records the returned walk as a witness of u. If there is none, records the edge u–v, which the caller then keeps.
     */
    @Override
    public @Nullable Walk findWitness(Disk u, Disk v, double distance) {
        // An existing edge has no witness, or else it is already queued to be decided again.
        if (!graph.linked(u.slot(), v.slot()) && finds(u.slot(), v.slot(), distance)) {
            witnesses.add(path, hops);
            return new Walk(graph.disk(path[hops]), length, Math.nextDown(distance));
        }
        path[0] = u.slot();
        path[1] = v.slot();
        witnesses.add(path, 1);
        return null;
    }

    /** Returns whether a walk from u covers v. If so, makes sure that u has a recorded witness for v. */
    boolean covers(int u, int v, double distance) {
        if (!finds(u, v, distance)) {
            return false;
        }
        if (!witnesses.holds(path, hops) && !witnesses.covers(rule, u, v, distance)) {
            witnesses.add(path, hops);
        }
        return true;
    }

    private boolean finds(int u, int v, double distance) {
        path[0] = u;
        goal = v;
        uv = distance;
        allowed = allowance(stretch, distance);
        return extend(0, 0) || byEqualEdge();
    }

    /**
     * Returns whether the current walk, of {@code taken} edges and length {@code walked}, can be extended to cover v.
     * It tries each next edge as the last one before it goes deeper, so that witnesses are short and are seldom lost.
     */
    private boolean extend(int taken, double walked) {
        long[] row = taken == 0 ? graph.rowWithOverflow(path[0], uv) : graph.row(path[taken]);
        steps.add(taken == 0 ? GreedyGraph.degree(row) : Math.min(GreedyGraph.degree(row), GreedyGraph.MAX_BRANCHING));
        double limit = taken == 0 ? uv : Math.min(uv, GreedyGraph.limit(row));
        int back = taken == 0 ? -1 : path[taken - 1];
        long promising = 0; // a bit for each edge; beyond 64 they share, which only costs time
        int branches = 0;
        for (; branches < GreedyGraph.degree(row) && GreedyGraph.length(row, branches) < limit; branches++) {
            int w = GreedyGraph.neighbor(row, branches);
            if (w != back) {
                double walk = walked + GreedyGraph.length(row, branches);
                double rest = graph.lengthBetween(w, goal);
                if (walk + stretch * rest <= allowed && endsAt(taken + 1, w, walk)) {
                    return true;
                }
                promising |= walk + rest <= allowed ? 1L << branches : 0;
            }
        }
        for (int i = branches - 1; taken + 1 < HOPS && i >= 0; i--) {
            path[taken + 1] = GreedyGraph.neighbor(row, i);
            if ((promising >>> i & 1) != 0 && extend(taken + 1, walked + GreedyGraph.length(row, i))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns whether an edge that u owns, of exactly the length of u–v, covers v. As in the cone rule, such an edge
     * counts if its target has a lower rank than v.
     */
    private boolean byEqualEdge() {
        long[] row = graph.row(path[0]);
        for (int i = GreedyGraph.degree(row) - 1; i >= 0 && GreedyGraph.length(row, i) >= uv; i--) {
            int w = GreedyGraph.neighbor(row, i);
            if (GreedyGraph.length(row, i) == uv
                    && GreedyGraph.owns(row, i)
                    && w != goal
                    && graph.disk(goal).outranks(graph.disk(w))
                    && endsAt(1, w, uv)) {
                return true;
            }
        }
        return false;
    }

    /** Makes w the last disk of the current walk, and returns whether the walk then covers v. */
    private boolean endsAt(int taken, int w, double walk) {
        path[taken] = w;
        hops = taken;
        length = walk;
        return rule.covers(graph.disk(w), walk, graph.disk(goal), uv);
    }
}
