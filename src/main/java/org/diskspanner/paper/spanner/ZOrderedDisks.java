package org.diskspanner.paper.spanner;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

    /** The disks of each occupied cell of this level, in order. */
    Stream<List<Disk>> cells(int level) {
        return IntStream.iterate(0, at -> at < disks.size(), at -> end(at, level))
                .mapToObj(at -> disks.subList(at, end(at, level)));
    }

    /** The index after the last disk of the cell of this level that holds the disk at an index. */
    private int end(int at, int level) {
        return last(Cell.containing(disks.get(at), level), at, 1) + 1;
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
