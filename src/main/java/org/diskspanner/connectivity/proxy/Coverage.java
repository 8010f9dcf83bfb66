package org.diskspanner.connectivity.proxy;

import org.diskspanner.cells.Cell;
import org.diskspanner.cells.Grid;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/**
 * When a disk <em>covers</em> a cell: it is stored at least {@link #GAP} levels higher, and it contains, with a margin,
 * every disk that could be stored in the cell or below it.
 *
 * <p>The margin exceeds any rounding in {@link Space#meets}, so whatever meets a covered disk meets its cover. Each step
 * here rounds monotonically, so a disk that covers a cell covers all cells inside it, and a test on a box never rules
 * out a disk in the box.
 */
final class Coverage {
    static final int GAP = 2;

    private final Grid grid;
    private final boolean cubes;
    private final double margin;
    private final int highestCoverable;

    Coverage(Space space, Grid grid, double maxRadius) {
        this.grid = grid;
        this.cubes = space instanceof Cubes;
        this.margin = Grid.MARGIN * maxRadius;
        this.highestCoverable = grid.maxLevel() - GAP;
    }

    /** A box with one disk in it. */
    static Box boxOf(Disk disk) {
        return new Single(disk);
    }

    /** Whether any disk of the layer is large enough to cover cells of this level. */
    boolean isCoverable(int level) {
        return level <= highestCoverable;
    }

    /** For disks stored at one level: false only if none of them covers the cell, and exact for a single disk. */
    boolean covers(Box disks, int level, Cell cell) {
        if (cell.level() > level - GAP) {
            return false;
        }
        double norm = 0;
        for (int axis = 0; axis < cell.dimensions(); axis++) {
            norm = grow(norm, Math.max(disks.low(axis) - cell.low(axis), cell.high(axis) - disks.high(axis)));
        }
        return length(norm) + grid.maxRadiusAt(cell.level()) + margin <= disks.maxRadius();
    }

    /** False only if no disk of the box meets a disk below the node, or covers a cell there. */
    boolean reaches(Box disks, Node node) {
        double norm = 0;
        for (int axis = 0; axis < node.cell.dimensions(); axis++) {
            norm = grow(norm, Math.max(node.low(axis) - disks.high(axis), disks.low(axis) - node.high(axis)));
        }
        return length(norm) <= disks.maxRadius() + node.maxRadius();
    }

    private double grow(double norm, double difference) {
        return difference <= 0 ? norm : cubes ? Math.max(norm, difference) : norm + difference * difference;
    }

    private double length(double norm) {
        return cubes ? norm : Math.sqrt(norm);
    }

    private record Single(Disk disk) implements Box {
        @Override
        public double low(int axis) {
            return disk.position(axis);
        }

        @Override
        public double high(int axis) {
            return disk.position(axis);
        }

        @Override
        public double maxRadius() {
            return disk.radius();
        }
    }
}
