package org.diskspanner.spanner.cone;

import java.util.Arrays;
import org.diskspanner.geometry.Disk;
import org.diskspanner.work.HeapSizes;

/**
 * The edges of a {@link ConeSpanner}, stored only at their owner, which is the end of lower rank. A target records just
 * how far away its owners can be, which bounds the search for them when it is removed.
 */
final class KeptEdges {
    static final Disk[] NONE = {};

    /** The targets of each owner, by its slot, nearest first. */
    private Disk[][] targets = new Disk[0][];

    /** By slot, an upper bound on the chord of every edge that has led to the disk since it was added. */
    private float[] farthestOwners = new float[0];

    private long size;

    /** The heap of the arrays in {@link #targets}. */
    private long arrayBytes;

    /** The heap that so many slots take without any edges. */
    static long slotBytes(long slots) {
        return HeapSizes.array(slots, HeapSizes.REFERENCE) + HeapSizes.array(slots, Float.BYTES);
    }

    long heapBytes() {
        return slotBytes(slots()) + arrayBytes;
    }

    int slots() {
        return targets.length;
    }

    long size() {
        return size;
    }

    void resize(int slots) {
        int old = targets.length;
        targets = Arrays.copyOf(targets, slots);
        farthestOwners = Arrays.copyOf(farthestOwners, slots);
        Arrays.fill(targets, old, slots, NONE);
    }

    Disk[] targetsOf(Disk owner) {
        return targets[owner.slot()];
    }

    /** Returns a chord beyond which no disk has an edge to this one. */
    double farthestOwner(Disk target) {
        return farthestOwners[target.slot()];
    }

    /** Sets the targets of an owner, and returns those that it had. */
    Disk[] replace(Disk owner, Disk[] kept) {
        Disk[] old = targets[owner.slot()];
        size += kept.length - old.length;
        arrayBytes +=
                HeapSizes.array(kept.length, HeapSizes.REFERENCE) - HeapSizes.array(old.length, HeapSizes.REFERENCE);
        targets[owner.slot()] = kept.length == 0 ? NONE : kept;
        for (Disk target : kept) {
            float chord = Math.nextUp((float) owner.chord(target));
            if (chord > farthestOwners[target.slot()]) {
                farthestOwners[target.slot()] = chord;
            }
        }
        return old;
    }

    /** Frees a disk's slot and returns its targets. The caller must replace the edges that lead to the disk. */
    Disk[] remove(Disk disk) {
        farthestOwners[disk.slot()] = 0;
        return replace(disk, NONE);
    }
}
