package org.diskspanner.layer.index;

import org.diskspanner.geometry.Disk;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/** A hash table of disks by id, with linear probing. It stores only references, 1.3 to 2.7 for each disk. */
final class DiskTable {
    private @Nullable Disk[] cells;
    private int size;

    DiskTable(int expected) {
        this.cells = new Disk[Math.toIntExact(HeapSizes.tableCapacity(expected))];
    }

    int size() {
        return size;
    }

    /** The heap of this table once it holds so many disks. It never shrinks. */
    long heapBytesFor(long disks) {
        return HeapSizes.array(Math.max(cells.length, HeapSizes.tableCapacity(disks)), HeapSizes.REFERENCE);
    }

    @Nullable
    Disk get(long id) {
        return cells[find(id)];
    }

    /** Adds a disk, in the place of any that has the same id. */
    void put(Disk disk) {
        int at = find(disk.id());
        size += cells[at] == null ? 1 : 0;
        cells[at] = disk;
        if (4L * size > 3L * cells.length) {
            @Nullable Disk[] old = cells;
            cells = new Disk[2 * old.length];
            for (Disk each : old) {
                if (each != null) {
                    cells[find(each.id())] = each;
                }
            }
        }
    }

    /** Removes a disk, which must be present, by backward-shift deletion. */
    void remove(long id) {
        int mask = cells.length - 1;
        int gap = find(id);
        for (int at = (gap + 1) & mask; ; at = (at + 1) & mask) {
            Disk next = cells[at];
            if (next == null) {
                break;
            }
            if (((at - home(next.id())) & mask) >= ((at - gap) & mask)) {
                cells[gap] = next;
                gap = at;
            }
        }
        cells[gap] = null;
        size--;
    }

    /** The cell with this id, or the empty one where it belongs. */
    private int find(long id) {
        int at = home(id);
        for (Disk disk = cells[at]; disk != null && disk.id() != id; disk = cells[at]) {
            at = (at + 1) & (cells.length - 1);
        }
        return at;
    }

    /** Fibonacci hashing spreads consecutive ids so evenly that they hardly collide. */
    private int home(long id) {
        return (int) ((id * 0x9E3779B97F4A7C15L) >>> (33 + Integer.numberOfLeadingZeros(cells.length)));
    }
}
