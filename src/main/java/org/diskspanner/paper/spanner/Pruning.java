package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.List;
import org.diskspanner.geometry.Disk;

/**
 * Which edges of a graph to keep, so that each of the others has a detour within a given stretch t.
 *
 * <p>A disk u goes through its targets, nearest first and then by rank. It drops v if it has kept a w such that |uw| >
 * 0, w–v is an edge that is shorter than u–v, and |uw| + t·|wv| ≤ t·|uv|. Any number of threads may ask at once.
 */
final class Pruning {
    private final CountedEdges graph;
    private final double stretch;

    Pruning(CountedEdges graph, double stretch) {
        this.graph = graph;
        this.stretch = stretch;
    }

    /** The targets that a disk keeps. The nearest that is left is always kept, so there is no need to sort. */
    Disk[] choose(Disk owner) {
        List<Disk> targets = new ArrayList<>();
        graph.forEachTarget(owner, targets::add);
        Disk[] open = targets.toArray(new Disk[0]);
        double[] lengths = new double[open.length];
        for (int i = 0; i < open.length; i++) {
            lengths[i] = owner.chord(open[i]);
        }
        List<Disk> kept = new ArrayList<>();
        for (int count = open.length; count > 0; ) {
            int first = 0;
            for (int i = 1; i < count; i++) {
                first = precedes(open[i], lengths[i], open[first], lengths[first]) ? i : first;
            }
            Disk via = open[first];
            double length = lengths[first];
            kept.add(via);
            int left = 0;
            for (int i = 0; i < count; i++) {
                if (i != first && !covers(via, length, open[i], lengths[i])) {
                    open[left] = open[i];
                    lengths[left++] = lengths[i];
                }
            }
            count = left;
        }
        return kept.toArray(new Disk[0]);
    }

    /** Whether one of a disk's kept targets comes before another target and covers it. */
    boolean isCovered(Disk owner, Disk target, Disk[] kept) {
        double length = owner.chord(target);
        for (Disk via : kept) {
            double viaLength = owner.chord(via);
            if (precedes(via, viaLength, target, length) && covers(via, viaLength, target, length)) {
                return true;
            }
        }
        return false;
    }

    private static boolean precedes(Disk w, double uw, Disk v, double uv) {
        return uw < uv || (uw == uv && v.outranks(w));
    }

    private boolean covers(Disk w, double uw, Disk v, double uv) {
        double wv = w.chord(v);
        return uw > 0 && wv < uv && uw + stretch * wv <= stretch * uv && graph.joins(w, v);
    }
}
