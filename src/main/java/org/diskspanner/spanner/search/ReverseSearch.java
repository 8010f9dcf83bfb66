package org.diskspanner.spanner.search;

import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/** Finds the disks that may want an edge to one new disk v: those of lower rank that meet it and have it in sight. */
public final class ReverseSearch {
    /** Hears of a disk u that has v in sight, and another centre. */
    public interface Visitor {
        void visit(Disk u, Disk v, double uv);
    }

    private final Space space;
    private final Horizons horizons;
    private final Disk v;
    private final Visitor inSight;

    /** Of the disks seen with v's centre and a lower rank, the highest. No lower one in the stack can change. */
    private @Nullable Disk below;

    public ReverseSearch(Space space, Horizons horizons, Disk v, Visitor inSight) {
        this.space = space;
        this.horizons = horizons;
        this.v = v;
        this.inSight = inSight;
    }

    /** Returns the disk next below v in its stack, if there is one. */
    public @Nullable Disk run(BoxTree tree) {
        BoxNode root = tree.root();
        if (root != null) {
            visit(root);
        }
        return below;
    }

    private void visit(BoxNode box) {
        if (!space.mayMeet(v, box) || (horizons.outOfSight(v, box) && !mayHoldStack(box))) {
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
            if (v.outranks(u) && space.meets(u, v)) {
                consider(u);
            }
        }
    }

    private boolean mayHoldStack(BoxNode box) {
        return box.gap(v) == 0 && (below == null || box.highest().outranks(below));
    }

    private void consider(Disk u) {
        double uv = CoverRule.length(u, v);
        if (uv == 0) {
            below = below == null || u.outranks(below) ? u : below;
            return;
        }
        if (!horizons.outOfSight(v, u, uv)) {
            inSight.visit(u, v, uv);
        }
    }
}
