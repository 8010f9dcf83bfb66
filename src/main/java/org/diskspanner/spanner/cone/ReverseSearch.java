package org.diskspanner.spanner.cone;

import java.util.function.Consumer;
import java.util.function.Function;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/** Finds the disks that would keep an edge to one new disk, given the edges that they have now. */
final class ReverseSearch {
    private final ConeRule rule;
    private final Horizons horizons;
    private final Function<Disk, Disk[]> targets;
    private final Disk v;
    private final Consumer<Disk> found;

    /** Of the disks seen with v's centre and a lower rank, the highest. No lower one in the stack can change. */
    private @Nullable Disk below;

    ReverseSearch(ConeRule rule, Horizons horizons, Function<Disk, Disk[]> targets, Disk v, Consumer<Disk> found) {
        this.rule = rule;
        this.horizons = horizons;
        this.targets = targets;
        this.v = v;
        this.found = found;
    }

    void run(BoxNode root) {
        visit(root);
        if (below != null) {
            found.accept(below);
        }
    }

    private void visit(BoxNode box) {
        if (!rule.space().mayMeet(v, box) || (horizons.outOfSight(v, box) && !mayHoldStack(box))) {
            return;
        }
        if (box.minRadius() >= v.radius() && !v.outranks(box.lowest())) {
            return;
        }
        if (!box.isLeaf()) {
            visit(box.right()); // in a stack, the higher ranks
            visit(box.left());
            return;
        }
        for (int i = 0; i < box.size(); i++) {
            Disk u = box.disk(i);
            if (v.outranks(u) && rule.space().meets(u, v)) {
                consider(u);
            }
        }
    }

    private boolean mayHoldStack(BoxNode box) {
        return box.gap(v) == 0 && (below == null || box.highest().outranks(below));
    }

    private void consider(Disk u) {
        double uv = ConeRule.length(u, v);
        if (uv == 0) {
            below = below == null || u.outranks(below) ? u : below;
            return;
        }
        for (Disk w : targets.apply(u)) {
            double uw = ConeRule.length(u, w);
            if (uw > uv || (uw == uv && w.outranks(v))) {
                break;
            }
            if (rule.covers(w, uw, v, uv)) {
                return;
            }
        }
        found.accept(u);
    }
}
