package org.diskspanner.paper.spanner;

import java.util.Collections;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.grid.Cell;

/** A fixed list of disks in {@link Cell#Z_ORDER}, which finds those of a cell by binary search. */
record ZOrderedDisks(List<Disk> disks) {
    /** The disks in the cell of this level around a disk of the list. */
    List<Disk> cellOf(Disk member, int level) {
        Cell cell = Cell.containing(member, level);
        int at = Collections.binarySearch(disks, member, Cell.Z_ORDER);
        return disks.subList(last(cell, at, -1), last(cell, at, 1) + 1);
    }

    /** How many cells of this level are occupied. */
    int cellCount(int level) {
        int count = 0;
        for (int at = 0; at < disks.size(); count++) {
            at = last(Cell.containing(disks.get(at), level), at, 1) + 1;
        }
        return count;
    }

    /** The last index that is still in the cell, going one way from an index in it. */
    private int last(Cell cell, int from, int direction) {
        int last = from;
        int step = 1;
        for (; inCell(cell, last + direction * step); step *= 2) {
            last += direction * step;
        }
        for (step /= 2; step > 0; step /= 2) {
            last += inCell(cell, last + direction * step) ? direction * step : 0;
        }
        return last;
    }

    private boolean inCell(Cell cell, int index) {
        return index >= 0 && index < disks.size() && cell.holds(disks.get(index));
    }
}
