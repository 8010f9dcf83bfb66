package org.diskspanner.cells;

import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * A bound that hugs an arc or a cap: every ball of a subtree stays at least {@code gap} away from the {@code pivot}, a
 * query that missed them all. It also rules out queries near the pivot, whatever the radii are.
 *
 * <p>All gaps here are lower bounds, by more than any rounding in them or in the test of whether two balls meet.
 *
 * @param other a second one, with no third behind it, since two disks can touch all of a row from either side
 */
record Clearance(Disk pivot, double gap, @Nullable Clearance other) {
    /** Smaller subtrees are scanned. */
    private static final int FEWEST_DISKS = 16;

    private static final double ROUNDING = 0x1p-47;

    /** More than a length loses when its square underflows. */
    private static final double UNDERFLOW = 1e-160;

    /** Gives a node the clearance that follows from those of its children, if the query misses all of its disks. */
    static void record(IndexNode node, Disk query) {
        double gap = node.size < FEWEST_DISKS ? 0 : fromParts(node, query);
        if (gap > 0) {
            node.clearance =
                    new Clearance(query, gap, node.clearance == null ? null : node.clearance.fartherFrom(query));
        }
    }

    private Clearance fartherFrom(Disk query) {
        return other != null && query.chord(other.pivot) > query.chord(pivot) ? other : new Clearance(pivot, gap, null);
    }

    /** The gap from a query to the balls, whose centres are in the box. */
    double gapTo(Disk query, Box box) {
        double own = byPivot(query, box);
        return other == null ? own : Math.max(own, other.byPivot(query, box));
    }

    /**
     * The gap from q to a ball with the centre c differs from that of the pivot p by the radii and by |qc| − |pc| =
     * (|qc|² − |pc|²) / (|qc| + |pc|), whose numerator is linear in c.
     */
    private double byPivot(Disk query, Box box) {
        double numerator = 0;
        for (int axis = 0; axis < query.dimensions(); axis++) {
            double shift = query.position(axis) - pivot.position(axis);
            double corner = shift > 0 ? box.high(axis) : box.low(axis);
            numerator += shift * ((query.position(axis) - corner) + (pivot.position(axis) - corner));
        }
        double moved = query.chord(pivot) + UNDERFLOW;
        double most = farthest(query, box) + farthest(pivot, box) + UNDERFLOW;
        double least = Math.max(0, box.gap(query) + box.gap(pivot) - UNDERFLOW);
        numerator -= ROUNDING * moved * most + UNDERFLOW * UNDERFLOW;
        double gained = numerator >= 0 ? numerator / most : Math.max(numerator / least, -moved);
        return safe(gap + gained + pivot.radius(), query.radius(), most + pivot.radius() + box.maxRadius());
    }

    private static double fromParts(IndexNode node, Disk query) {
        double chord = query.chord(node.disk);
        double own = safe(chord, query.radius() + node.disk.radius(), chord);
        return Math.min(own, Math.min(known(node.left, query), known(node.right, query)));
    }

    private static double known(@Nullable IndexNode node, Disk query) {
        if (node == null) {
            return Double.POSITIVE_INFINITY;
        }
        if (node.size < FEWEST_DISKS) {
            return fromParts(node, query);
        }
        double toBox = node.gap(query);
        double byBox = safe(toBox, query.radius() + node.maxRadius(), toBox);
        return node.clearance == null ? byBox : Math.max(byBox, node.clearance.gapTo(query, node));
    }

    /** A difference, less the rounding of lengths up to {@code scale} and {@code range}. */
    private static double safe(double distance, double range, double scale) {
        return distance - range - ROUNDING * (scale + range) - UNDERFLOW;
    }

    private static double farthest(Disk from, Box box) {
        double sum = 0;
        for (int axis = 0; axis < from.dimensions(); axis++) {
            double span = Math.max(from.position(axis) - box.low(axis), box.high(axis) - from.position(axis));
            sum += span * span;
        }
        return Math.sqrt(sum);
    }
}
