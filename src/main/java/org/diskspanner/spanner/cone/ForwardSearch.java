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
    /** The box at hand, as seen from the searching disk. */
    private final double[] lows;

    private final double[] highs;

    private Disk[] kept = new Disk[8];
    private double[] lengths = new double[8];

    /** The unit vector of each kept edge. */
    private double[] directions;

    private int count;

    ForwardSearch(ConeRule rule) {
        this.rule = rule;
        this.space = rule.space();
        this.dimensions = space.dimensions();
        this.lows = new double[dimensions];
        this.highs = new double[dimensions];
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
                if (!covered(u, box, distance)) {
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

    private boolean covered(Disk u, BoxNode box, double gap) {
        if (count == 0 || gap == 0) {
            return false;
        }
        double squared = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            lows[axis] = box.low(axis) - u.position(axis);
            highs[axis] = box.high(axis) - u.position(axis);
            double far = -lows[axis] > highs[axis] ? lows[axis] : highs[axis];
            squared += far * far;
        }
        double farthest = Math.sqrt(squared);
        for (int edge = 0; edge < count; edge++) {
            if (coversCorners(edge, gap, farthest)
                    && rule.mayPrune(lengths[edge], farthest)
                    && meetsAll(kept[edge], u, box)) {
                return true;
            }
        }
        return false;
    }

    /** The corner that is least far along the edge decides most cases, by the bounds on its distance alone. */
    private boolean coversCorners(int edge, double gap, double farthest) {
        int at = edge * dimensions;
        double least = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            double direction = directions[at + axis];
            least += direction * (direction < 0 ? highs[axis] : lows[axis]);
        }
        if (!rule.surelyCovers(lengths[edge], least, gap)) {
            return false;
        }
        if (rule.surelyCovers(lengths[edge], least, farthest)) {
            return true;
        }
        for (int corner = 0; corner < 1 << dimensions; corner++) {
            double along = 0;
            double squared = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                double offset = ((corner >> axis) & 1) == 0 ? lows[axis] : highs[axis];
                along += offset * directions[at + axis];
                squared += offset * offset;
            }
            if (!rule.surelyCovers(lengths[edge], along, Math.sqrt(squared))) {
                return false;
            }
        }
        return true;
    }

    /**
     * Whether w meets every disk in a covered box that u could have an edge to. A round w does, being nearer than u and
     * no smaller. A cube must, on each axis, lie between u and the box or be in range of all of it.
     */
    private boolean meetsAll(Disk w, Disk u, BoxNode box) {
        if (!(space instanceof Cubes)) {
            return true;
        }
        double range = space.meet().range(w.radius(), Math.max(u.radius(), box.minRadius()));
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
