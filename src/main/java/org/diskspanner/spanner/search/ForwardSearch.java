package org.diskspanner.spanner.search;

import java.util.Arrays;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.spanner.search.Detours.Walk;

/**
 * Finds the edges of one disk: a best-first search that drops every box whose corners one kept edge or one detour
 * covers, so its cost does not grow with the number of disks in range. It holds scratch space, so each thread needs its
 * own.
 */
public final class ForwardSearch {
    private final Space space;
    private final Detours detours;
    private final NearestFirst queue = new NearestFirst();
    private final Cones cones;
    private Disk[] kept = new Disk[8];

    public ForwardSearch(CoverRule rule, Detours detours) {
        this.space = rule.space();
        this.detours = detours;
        this.cones = new Cones(rule);
    }

    /** The disks to which u keeps an edge, nearest first. */
    public Disk[] targetsOf(Disk u, BoxTree tree) {
        int count = 0;
        cones.clear();
        queue.clear();
        BoxNode root = tree.root();
        if (root != null) {
            offer(u, root);
        }
        while (!queue.isEmpty()) {
            double distance = queue.nearest();
            Object entry = queue.pop();
            if (entry instanceof BoxNode box) {
                if (!cones.cover(u, box, distance)) {
                    open(u, box);
                }
            } else if (needsEdge(u, (Disk) entry, distance)) {
                if (count == kept.length) {
                    kept = Arrays.copyOf(kept, 2 * count);
                }
                kept[count++] = (Disk) entry;
                if (distance == 0) {
                    break; // a disk with the same centre covers everything
                }
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /** What the edges and detours of the last search cover. */
    Cones cones() {
        return cones;
    }

    private boolean needsEdge(Disk u, Disk v, double uv) {
        if (cones.cover(u, v, uv)) {
            return false;
        }
        Walk detour = detours.around(u, v, uv);
        if (detour == null) {
            cones.add(u, v, uv);
            return true;
        }
        cones.add(u, detour.end(), detour.length());
        return false;
    }

    private void offer(Disk u, BoxNode box) {
        if (box.maxRadius() > u.radius()
                || (box.maxRadius() == u.radius() && box.highest().outranks(u))) {
            double gap = box.gap(u);
            if (space.mayMeet(u, box, gap)) {
                queue.push(gap, box);
            }
        }
    }

    private void open(Disk u, BoxNode box) {
        if (!box.isLeaf()) {
            offer(u, box.left());
            offer(u, box.right());
            return;
        }
        for (int i = 0; i < box.size(); i++) {
            Disk v = box.disk(i);
            if (v.outranks(u) && space.meets(u, v)) {
                double uv = CoverRule.length(u, v);
                if (!cones.cover(u, v, uv)) {
                    queue.push(uv, v);
                }
            }
        }
    }
}
