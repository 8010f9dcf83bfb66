package org.diskspanner.spanner.cone;

import java.util.Arrays;
import org.diskspanner.geometry.Disk;

/** The kept edges, by the slot of their owner. A target does not know its owners, only how far to look for them. */
final class KeptEdges {
    static final Disk[] NONE = {};

    /** Nearest first. */
    private Disk[][] targets = new Disk[0][];

    /** No less than the longest edge that has led to the disk since it came. */
    private float[] farthestOwners = new float[0];

    private long size;

    /** An array of targets has a header, and is padded half of the time. */
    static long heapBytes(long slots, long disks, long edges) {
        return 8 * slots + 18 * Math.min(disks, edges) + 4 * edges;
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

    /** No disk at a longer chord has an edge to this one. */
    double farthestOwner(Disk target) {
        return farthestOwners[target.slot()];
    }

    /** Returns the targets that the owner had. */
    Disk[] replace(Disk owner, Disk[] kept) {
        Disk[] old = targets[owner.slot()];
        size += kept.length - old.length;
        targets[owner.slot()] = kept.length == 0 ? NONE : kept;
        for (Disk target : kept) {
            float chord = Math.nextUp((float) owner.chord(target));
            if (chord > farthestOwners[target.slot()]) {
                farthestOwners[target.slot()] = chord;
            }
        }
        return old;
    }

    /** Frees a disk's slot and returns its targets. The disks that have an edge to it are the caller's to mend. */
    Disk[] remove(Disk disk) {
        farthestOwners[disk.slot()] = 0;
        return replace(disk, NONE);
    }
}
