package org.diskspanner.spanner.search;

import java.util.Arrays;
import java.util.List;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/**
 * Finds the edges of one disk: a best-first search that drops every box that its kept edges and detours
 * cover, so its cost does not grow with the number of disks in range. It holds scratch space, so each thread needs its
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
        cones.reset(u);
        return search(u, tree);
    }

    /**
     * Those of u's targets that take the place of lost walks, and maybe others. It searches only where those walks
     * covered, or everywhere if there are none.
     */
    public Disk[] targetsInPlaceOf(List<Walk> lost, List<Walk> standing, Disk u, BoxTree tree) {
        cones.reset(u);
        cones.confineTo(u, lost);
        for (Walk walk : standing) {
            cones.add(u, walk.end(), walk.length(), walk.longest());
        }
        return search(u, tree);
    }

    private Disk[] search(Disk u, BoxTree tree) {
        int count = 0;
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
            cones.add(u, v, uv, -1); // it also covers disks that are just as far, since those come later
            return true;
        }
        cones.add(u, detour.end(), detour.length(), detour.longest());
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
            if (v.outranks(u)) {
                double chord = u.chord(v);
                double uv = chord > 0 ? chord : CoverRule.length(u, v);
                if (space.meets(u, v, chord) && !cones.cover(u, v, uv)) {
                    queue.push(uv, v);
                }
            }
        }
    }
}
