package org.diskspanner.spanner.cone;

import java.util.Arrays;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/**
 * Finds the edges of one disk: a best-first search that drops every box whose corners one kept edge covers, so its cost
 * does not grow with the number of disks in range. It holds scratch space, so each thread needs its own.
 */
final class ForwardSearch {
    private final ConeRule rule;
    private final Space space;
    private final int dimensions;
    private final NearestFirst queue = new NearestFirst();
    private final double[] cornerDistances;

    private Disk[] kept = new Disk[8];
    private double[] lengths = new double[8];

    /** The unit vector of each kept edge. */
    private double[] directions;

    private int count;

    ForwardSearch(ConeRule rule) {
        this.rule = rule;
        this.space = rule.space();
        this.dimensions = space.dimensions();
        this.cornerDistances = new double[1 << dimensions];
        this.directions = new double[kept.length * dimensions];
    }

    /** The disks to which u keeps an edge, nearest first. */
    Disk[] targetsOf(Disk u, BoxTree tree) {
        count = 0;
        queue.clear();
        BoxNode root = tree.root();
        if (root != null) {
            offer(u, root);
        }
        while (!queue.isEmpty()) {
            double distance = queue.nearest();
            Object entry = queue.pop();
            if (entry instanceof BoxNode box) {
                if (!covered(u, box)) {
                    open(u, box);
                }
            } else if (!covered((Disk) entry, distance)) {
                keep(u, (Disk) entry, distance);
                if (distance == 0) {
                    break; // a disk with the same centre covers everything
                }
            }
        }
        return Arrays.copyOf(kept, count);
    }

    private void offer(Disk u, BoxNode box) {
        if (space.mayMeet(u, box)
                && (box.maxRadius() > u.radius() || box.highest().outranks(u))) {
            queue.push(box.gap(u), box);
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
                double uv = ConeRule.length(u, v);
                if (!covered(v, uv)) {
                    queue.push(uv, v);
                }
            }
        }
    }

    private void keep(Disk u, Disk w, double uw) {
        if (count == kept.length) {
            kept = Arrays.copyOf(kept, 2 * count);
            lengths = Arrays.copyOf(lengths, 2 * count);
            directions = Arrays.copyOf(directions, 2 * count * dimensions);
        }
        kept[count] = w;
        lengths[count] = uw;
        for (int axis = 0; axis < dimensions; axis++) {
            directions[count * dimensions + axis] = (w.position(axis) - u.position(axis)) / uw;
        }
        count++;
    }

    private boolean covered(Disk v, double uv) {
        for (int edge = 0; edge < count; edge++) {
            if (rule.covers(kept[edge], lengths[edge], v, uv)) {
                return true;
            }
        }
        return false;
    }

    private boolean covered(Disk u, BoxNode box) {
        if (count == 0) {
            return false;
        }
        double farthest = 0;
        for (int corner = 0; corner < cornerDistances.length; corner++) {
            double sum = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                double offset = offset(u, box, corner, axis);
                sum += offset * offset;
            }
            cornerDistances[corner] = Math.sqrt(sum);
            farthest = cornerDistances[corner] > farthest ? cornerDistances[corner] : farthest;
        }
        for (int edge = 0; edge < count; edge++) {
            if (coversCorners(edge, u, box) && rule.mayPrune(lengths[edge], farthest) && meetsAll(kept[edge], u, box)) {
                return true;
            }
        }
        return false;
    }

    private boolean coversCorners(int edge, Disk u, BoxNode box) {
        for (int corner = 0; corner < cornerDistances.length; corner++) {
            double along = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                along += offset(u, box, corner, axis) * directions[edge * dimensions + axis];
            }
            if (!rule.surelyCovers(lengths[edge], along, cornerDistances[corner])) {
                return false;
            }
        }
        return true;
    }

    private static double offset(Disk u, BoxNode box, int corner, int axis) {
        return (((corner >> axis) & 1) == 0 ? box.low(axis) : box.high(axis)) - u.position(axis);
    }

    /**
     * Whether w meets every disk in a covered box that u could have an edge to. A round w does, being nearer than u and
     * no smaller. A cube must, on each axis, lie between u and the box or be in range of all of it.
     */
    private boolean meetsAll(Disk w, Disk u, BoxNode box) {
        if (!(space instanceof Cubes)) {
            return true;
        }
        double range = w.radius() + Math.max(u.radius(), box.minRadius());
        for (int axis = 0; axis < dimensions; axis++) {
            double at = w.position(axis);
            boolean reachesUp = at >= u.position(axis) || box.high(axis) - at <= range;
            boolean reachesDown = at <= u.position(axis) || at - box.low(axis) <= range;
            if (!reachesUp || !reachesDown) {
                return false;
            }
        }
        return true;
    }
}
