package org.diskspanner.geometry;

import java.util.Arrays;

/** A leaf of a k-d tree, which lists up to {@link #CAPACITY} disks in no particular order. */
final class KdLeaf extends KdNode {
    static final int CAPACITY = 16;

    /** Only the first {@code size} entries are in use. */
    final Disk[] disks;

    KdLeaf(DiskArray array, int from, int to) {
        super(array.disk(from));
        this.disks = new Disk[CAPACITY];
        for (int i = from; i < to; i++) {
            add(array.disk(i));
        }
        refresh();
        changed = true;
    }

    private KdLeaf(KdLeaf original) {
        super(original);
        this.disks = original.disks.clone();
    }

    /** This leaf, or a copy if it is shared. */
    KdLeaf writable() {
        return isShared() ? new KdLeaf(this) : this;
    }

    /** The index of the disk with this one's id. It compares references first, which avoids a cache miss per disk. */
    @SuppressWarnings("ReferenceEquality")
    int indexOf(Disk disk) {
        for (int index = 0; index < size; index++) {
            if (disks[index] == disk) {
                return index;
            }
        }
        for (int index = 0; index < size; index++) {
            if (disks[index].id() == disk.id()) {
                return index;
            }
        }
        throw new IllegalStateException(disk + " is not in the tree");
    }

    void add(Disk disk) {
        disks[size++] = disk;
    }

    void remove(int index) {
        disks[index] = disks[--size];
        Arrays.fill(disks, size, size + 1, null);
    }

    /** Replaces one disk by another. If neither affects the bounds, the other disks are not even read. */
    void replace(Disk old, Disk disk) {
        int index = indexOf(old);
        boolean inside = isInside(disks[index]) && isInside(disk);
        disks[index] = disk;
        if (inside) {
            changed = false;
        } else {
            refresh();
        }
    }

    /** True only if the leaf has the same bounds with and without this disk. */
    private boolean isInside(Disk disk) {
        for (int axis = 0; axis < disk.dimensions(); axis++) {
            if (disk.position(axis) <= low(axis) || disk.position(axis) >= high(axis)) {
                return false;
            }
        }
        return disk.scope() == firstScope()
                && disk.scope() == lastScope()
                && disk.outranks(lowest())
                && highest().outranks(disk);
    }

    @Override
    void refresh() {
        changed = false;
        // These simple loops come first, so that the processor overlaps the cache misses for the disks.
        bound(0);
        bound(1);
        Disk lowest = disks[0];
        Disk highest = lowest;
        for (int axis = 2; axis < lowest.dimensions(); axis++) {
            bound(axis);
        }
        for (int i = 1; i < size; i++) {
            if (lowest.outranks(disks[i])) {
                lowest = disks[i];
            } else if (disks[i].outranks(highest)) {
                highest = disks[i];
            }
        }
        setRanks(lowest, highest);
        if (lowest.scope() != null) {
            int all = (1 << size) - 1;
            setScopes(firstScopeOf(all), lastScopeOf(all));
        }
    }

    private void bound(int axis) {
        double low = disks[0].position(axis);
        double high = low;
        for (int i = 1; i < size; i++) {
            double at = disks[i].position(axis);
            low = Math.min(low, at);
            high = Math.max(high, at);
        }
        setInterval(axis, low, high);
    }
}
