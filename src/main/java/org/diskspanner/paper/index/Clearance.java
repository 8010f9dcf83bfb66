package org.diskspanner.paper.index;

import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * A cached lower bound for one subtree of an {@link IntersectionIndex}: the surfaces of all its disks or balls stay at
 * least {@code gap} away from that of the {@code pivot}, an earlier query that missed them. It lets later queries near
 * the pivot skip the subtree where its bounding box is too loose, as when the disks lie along a curve.
 *
 * <p>Gaps are rounded down on purpose, by more than the rounding error of their own computation and of the test for
 * whether two disks meet. A positive gap therefore proves that the query meets no disk of the subtree.
 *
 * @param other a second clearance, whose own {@code other} is null. With one alone, queries that alternate between the
 *     two sides of a row of disks would overwrite each other's bound
 */
record Clearance(Disk pivot, double gap, @Nullable Clearance other) {
    /** Subtrees with fewer disks get no clearance, and are scanned. */
    private static final int FEWEST_DISKS = 16;

    /** The relative margin for rounding, which is 64 times the unit roundoff of a double. */
    private static final double ROUNDING = 0x1p-47;

    /** An upper bound on the absolute error of a length whose square underflows. */
    private static final double UNDERFLOW = 1e-160;

    /**
     * Caches in a node the clearance that follows from those of its children, if the query misses all of its disks.
     * Queries call this, so they need exclusive access to the index.
     */
    static void remember(IndexNode node, Disk query) {
        double gap = node.size < FEWEST_DISKS ? 0 : gapFromChildren(node, query);
        if (gap > 0) {
            node.clearance =
                    new Clearance(query, gap, node.clearance == null ? null : node.clearance.fartherFrom(query));
        }
    }

    /** Whichever of the two clearances has its pivot farther from the query, with {@code other} set to null. */
    private Clearance fartherFrom(Disk query) {
        return other != null && query.chord(other.pivot) > query.chord(pivot) ? other : new Clearance(pivot, gap, null);
    }

    /** A lower bound on the gap from a query to the disks of the subtree, whose centres are in the box. */
    double gapTo(Disk query, Box box) {
        double own = byPivot(query, box);
        return other == null ? own : Math.max(own, other.byPivot(query, box));
    }

    /**
     * A lower bound on the query's gap, from this pivot alone. The gap from the query q to a ball with the centre c
     * differs from that of the pivot p by the radii and by |qc| − |pc| = (|qc|² − |pc|²) / (|qc| + |pc|). The numerator
     * is linear in c, so it is least at a corner of the box. The denominator lies between {@code least} and {@code
     * most}. The triangle inequality bounds the quotient by −|qp|, which also covers a denominator of 0.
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
        return roundedDown(gap + gained + pivot.radius(), query.radius(), most + pivot.radius() + box.maxRadius());
    }

    /** The least of the gaps from the query to the node's own disk and to its two subtrees. */
    private static double gapFromChildren(IndexNode node, Disk query) {
        double chord = query.chord(node.disk);
        double own = roundedDown(chord, query.radius() + node.disk.radius(), chord);
        return Math.min(own, Math.min(knownGap(node.left, query), knownGap(node.right, query)));
    }

    /** The best lower bound on the gap from the query to a subtree, by its box or by its clearance. */
    private static double knownGap(@Nullable IndexNode node, Disk query) {
        if (node == null) {
            return Double.POSITIVE_INFINITY;
        }
        if (node.size < FEWEST_DISKS) {
            return gapFromChildren(node, query);
        }
        double toBox = node.gap(query);
        double byBox = roundedDown(toBox, query.radius() + node.maxRadius(), toBox);
        return node.clearance == null ? byBox : Math.max(byBox, node.clearance.gapTo(query, node));
    }

    /** The distance minus the radii, minus a margin for the rounding of lengths up to {@code scale}. */
    private static double roundedDown(double distance, double radii, double scale) {
        return distance - radii - ROUNDING * (scale + radii) - UNDERFLOW;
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
