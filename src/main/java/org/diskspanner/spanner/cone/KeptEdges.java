package org.diskspanner.spanner.cone;

import java.util.Arrays;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;

/** The kept edges, from both ends, by slot. */
final class KeptEdges {
    static final Disk[] NONE = {};

    /** Nearest first. */
    private Disk[][] targets = new Disk[0][];

    /** The first {@code ownerCounts[slot]} entries, in no order. */
    private Disk[][] owners = new Disk[0][];

    private int[] ownerCounts = new int[0];
    private long size;

    int slots() {
        return targets.length;
    }

    long size() {
        return size;
    }

    void resize(int slots) {
        int old = targets.length;
        targets = Arrays.copyOf(targets, slots);
        owners = Arrays.copyOf(owners, slots);
        ownerCounts = Arrays.copyOf(ownerCounts, slots);
        Arrays.fill(targets, old, slots, NONE);
        Arrays.fill(owners, old, slots, NONE);
    }

    Disk[] targetsOf(Disk owner) {
        return targets[owner.slot()];
    }

    /** Sets an owner's side of its edges. The other side is the caller's to {@link #link} and {@link #unlink}. */
    void setTargets(Disk owner, Disk[] kept) {
        size += kept.length - targets[owner.slot()].length;
        targets[owner.slot()] = kept.length == 0 ? NONE : kept;
    }

    void link(Disk owner, Disk target) {
        int slot = target.slot();
        int count = ownerCounts[slot]++;
        if (count == owners[slot].length) {
            owners[slot] = Arrays.copyOf(owners[slot], (count + count / 2 + 4) & ~1);
        }
        owners[slot][count] = owner;
    }

    /** Does nothing if the target's owners were taken. Linear in their number. */
    void unlink(Disk owner, Disk target) {
        Disk[] list = owners[target.slot()];
        int last = ownerCounts[target.slot()] - 1;
        for (int i = last; i >= 0; i--) {
            if (same(list[i], owner)) {
                list[i] = list[last];
                Arrays.fill(list, last, last + 1, null);
                ownerCounts[target.slot()] = last;
                return;
            }
        }
    }

    /** Visits and forgets the disks that keep an edge to this one. */
    void takeOwners(Disk target, Consumer<Disk> visitor) {
        int slot = target.slot();
        for (int i = 0; i < ownerCounts[slot]; i++) {
            visitor.accept(owners[slot][i]);
        }
        owners[slot] = NONE;
        ownerCounts[slot] = 0;
    }

    /** The spanner holds one object for each disk, so the hot paths need not look inside. */
    @SuppressWarnings("ReferenceEquality")
    static boolean same(Disk a, Disk b) {
        return a == b;
    }
}
