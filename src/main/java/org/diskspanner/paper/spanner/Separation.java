package org.diskspanner.paper.spanner;

import org.diskspanner.geometry.Tolerances;
import org.diskspanner.paper.grid.Cell;

/**
 * Decides when two cells are well separated, so that one edge can stand for all pairs between them. Lengths are in
 * sides of a cell.
 *
 * <p>Let p and q be D apart, and let an edge join two points within a of p and b of q. If p and q reach those with
 * stretch 1+ε, the path is at most D + (2+ε)(a+b) long. That is within (1+ε)D once D ≥ (a+b)(2+ε)/ε.
 */
final class Separation {
    /** How far outside a cell, along each axis, a point may lie and still be served by the cell's representative. */
    static final double SLACK = 1.0 / 32;

    private final double diagonal;
    private final double ratio;
    private final double shortest;

    Separation(int dimensions, double epsilon) {
        this.diagonal = Math.sqrt(dimensions);
        this.ratio = (2 + epsilon) / epsilon * (1 + Tolerances.GENEROUS);
        this.shortest = 2 * diagonal * (1 + SLACK) * ratio;
    }

    /** The cells of a level serve the pairs that are from this far apart to twice as far. */
    double shortest() {
        return shortest;
    }

    /** No edge between cells that are {@link #withinReach} is longer. */
    double longestEdge() {
        return 2 * shortest + 2 * diagonal * (1 + SLACK);
    }

    /** Whether the other cell, as large or larger, may serve a point that is near enough for this cell's level. */
    boolean withinReach(Cell cell, Cell other) {
        return squaredGap(cell, other, 2 * SLACK) < 4 * shortest * shortest;
    }

    /** Whether two cells of one level may serve points that are far enough apart for that level. */
    boolean farEnough(Cell cell, Cell other) {
        double scale = 1 / cell.side();
        double sum = 0;
        for (int axis = 0; axis < cell.dimensions(); axis++) {
            double span = Math.abs(cell.low(axis) - other.low(axis)) * scale + 1 + 2 * SLACK;
            sum += span * span;
        }
        return sum >= shortest * shortest;
    }

    /** False only if the region, which is as large or larger, has no cell that is {@link #farEnough} from this one. */
    boolean mayBeFarEnough(Cell cell, Cell region) {
        double scale = 1 / cell.side();
        double sum = 0;
        for (int axis = 0; axis < cell.dimensions(); axis++) {
            double offset = cell.low(axis) - region.low(axis);
            double span = Math.max(offset + cell.side(), region.side() - offset) * scale + 2 * SLACK;
            sum += span * span;
        }
        return sum * (1 + Tolerances.GENEROUS) >= shortest * shortest;
    }

    /** Whether any edge between two cells, of any levels, stands for every pair between them. */
    boolean separated(Cell cell, Cell other) {
        double needed = neededGap(other.side() / cell.side());
        return squaredGap(cell, other, 0) >= needed * needed;
    }

    /** False only if each cell of this level in the region has a parent that is {@link #separated} from the cell. */
    boolean parentMayBeClose(Cell cell, Cell region, int level) {
        double side = Math.scalb(1.0, level - cell.level());
        double most = (neededGap(2 * side) + diagonal * side) * (1 + Tolerances.GENEROUS);
        return squaredGap(cell, region, 0) <= most * most;
    }

    private double neededGap(double otherSide) {
        return diagonal * (1 + otherSide) * ratio;
    }

    private static double squaredGap(Cell cell, Cell other, double slack) {
        double scale = 1 / cell.side();
        double sum = 0;
        for (int axis = 0; axis < cell.dimensions(); axis++) {
            double gap = cell.gap(other, axis) * scale - slack;
            sum += gap > 0 ? gap * gap : 0;
        }
        return sum;
    }
}
