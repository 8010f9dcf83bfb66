package org.diskspanner.paper.connectivity;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.grid.Grid;

/**
 * When a disk <em>covers</em> a cell: it is stored at least {@link #GAP} levels higher, and it contains, with a margin,
 * every disk that could be stored in the cell or below it.
 *
 * <p>The margin exceeds any rounding in {@link Space#meets}, so whatever meets a covered disk meets its cover. Each
 * step here rounds monotonically, so a disk that covers a cell covers all cells inside it.
 */
final class Coverage {
    static final int GAP = 2;

    private final Grid grid;
    private final boolean cubes;
    private final double margin;
    private final int highestCoverable;

    Coverage(Space space, Grid grid, double maxRadius) {
        this.grid = grid;
        this.cubes = !space.isRound();
        this.margin = Tolerances.GENEROUS * maxRadius;
        this.highestCoverable = grid.maxLevel() - GAP;
    }

    /** Whether any disk of the layer is large enough to cover cells of this level. */
    boolean isCoverable(int level) {
        return level <= highestCoverable;
    }

    /** Whether disks stored at this level are large enough to cover any cell. */
    boolean canCover(int level) {
        return level - GAP >= grid.minLevel();
    }

    /** Whether a disk, which is stored at this level, covers the cell. */
    boolean covers(Disk disk, int level, Cell cell) {
        if (cell.level() > level - GAP) {
            return false;
        }
        double norm = 0;
        for (int axis = 0; axis < cell.dimensions(); axis++) {
            double span = Math.max(disk.position(axis) - cell.low(axis), cell.high(axis) - disk.position(axis));
            norm = cubes ? Math.max(norm, span) : norm + span * span;
        }
        return (cubes ? norm : Math.sqrt(norm)) + grid.maxRadiusAt(cell.level()) + margin <= disk.radius();
    }
}
