package org.diskspanner.spanner.greedy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.Walk;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * Stores the <em>witnesses</em> of each disk u: walks from u that together cover every disk of higher rank that u
 * meets. When an edge is removed, only the disks with a witness over it need to search again. Disks are named by their
 * slots. Several threads may change the witnesses of different disks at once.
 */
final class WitnessWalks {
    private static final int HOPS = WalkSearch.HOPS;
    private static final int[] NONE = {};

    private final GreedyGraph graph;

    /**
     * The witnesses by the slot of their start. Each takes {@link #HOPS} entries: the slots that it visits after its
     * start, with the last repeated if it is shorter.
     */
    private int[][] walks = new int[0][];

    private final LongAdder count = new LongAdder();

    WitnessWalks(GreedyGraph graph) {
        this.graph = graph;
    }

    /** The heap of so many walks, which start at so many vertices. */
    static long heapBytes(long slots, long vertices, long walks) {
        return slots * HeapSizes.REFERENCE + HeapSizes.arrays(Math.min(vertices, walks), HOPS * walks, Integer.BYTES);
    }

    /** How many walks there are. */
    long size() {
        return count.sum();
    }

    void resize(int slots) {
        int old = walks.length;
        walks = Arrays.copyOf(walks, slots);
        Arrays.fill(walks, old, slots, NONE);
    }

    /**
     * Records a walk of {@code hops} edges, unless it is there already. {@code path} has its slots, the start first.
     */
    void add(int[] path, int hops) {
        if (!holds(path, hops)) {
            int[] old = walks[path[0]];
            int[] more = Arrays.copyOf(old, old.length + HOPS);
            for (int hop = 0; hop < HOPS; hop++) {
                more[old.length + hop] = path[Math.min(hop + 1, hops)];
            }
            walks[path[0]] = more;
            count.increment();
        }
    }

    /** Returns whether a walk is recorded. {@code path} has its slots, the start first. */
    boolean holds(int[] path, int hops) {
        int[] own = walks[path[0]];
        for (int at = 0; at < own.length; at += HOPS) {
            int hop = 0;
            while (hop < HOPS && own[at + hop] == path[Math.min(hop + 1, hops)]) {
                hop++;
            }
            if (hop == HOPS) {
                return true;
            }
        }
        return false;
    }

    /** Whether one of u's walks covers v. */
    boolean covers(CoverRule rule, int u, int v, double uv) {
        int[] own = walks[u];
        for (int at = 0; at < own.length; at += HOPS) {
            if (graph.lengthBetween(own[at + HOPS - 1], v) < uv) {
                Walk walk = walk(u, own, at);
                if (walk.longest() < uv && rule.covers(walk.end(), walk.length(), graph.disk(v), uv)) {
                    return true;
                }
            }
        }
        return false;
    }

    List<Walk> walksOf(int u) {
        int[] own = walks[u];
        List<Walk> all = new ArrayList<>(own.length / HOPS);
        for (int at = 0; at < own.length; at += HOPS) {
            all.add(walk(u, own, at));
        }
        return all;
    }

    /** Removes and returns one of u's witnesses that steps from one slot to the other, or null if there is none. */
    @Nullable
    Walk poll(int u, int from, int to) {
        int[] own = walks[u];
        for (int i = 0; i < own.length; i++) {
            if (own[i] == to && (i % HOPS == 0 ? u : own[i - 1]) == from) {
                int at = i - i % HOPS;
                int[] fewer = own.length == HOPS ? NONE : Arrays.copyOf(own, own.length - HOPS);
                System.arraycopy(own, at + HOPS, fewer, at, fewer.length - at);
                walks[u] = fewer;
                count.decrement();
                return walk(u, own, at);
            }
        }
        return null;
    }

    private Walk walk(int u, int[] own, int at) {
        int from = u;
        double length = 0;
        double longest = 0;
        for (int i = at; i < at + HOPS && own[i] != from; i++) {
            double edge = graph.lengthBetween(from, own[i]);
            length += edge;
            longest = Math.max(longest, edge);
            from = own[i];
        }
        return new Walk(graph.disk(from), length, longest);
    }
}
