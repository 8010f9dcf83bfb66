package org.diskspanner.paper.spanner;

import com.carrotsearch.hppc.IntContainer;
import com.carrotsearch.hppc.IntHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * The edges that a {@link PrunedSpanner} keeps, by slot, from their owners to their targets and back. Adding or
 * removing one edge takes constant time at its target, however many owners that has.
 */
final class PrunedEdges {
    private static final Disk[] NONE = {};

    private static final long BYTES_PER_SET = HeapSizes.instance(IntHashSet.class);

    /** The mean of the slots for each entry, over hash tables of many sizes that are from 3/8 to 3/4 full. */
    private static final double SLOTS_PER_ENTRY = 1.92;

    private Disk[][] targets = new Disk[0][];

    /** The slots of the owners that keep an edge to each disk. Null for a free slot. */
    private @Nullable IntHashSet[] owners = new IntHashSet[0];

    private long size;

    /** The heap of the arrays of targets and of the sets of owners. */
    private long bytes;

    /** About the heap for so many disks and edges. A set of owners has a least size, and beyond it grows with them. */
    static long bytes(int disks, long edges) {
        long leastSlots = HeapSizes.tableCapacity(1);
        long slots = Math.round(Math.hypot(disks * (double) leastSlots, SLOTS_PER_ENTRY * edges));
        return CountedEdges.bytesOfSlots(disks)
                + HeapSizes.arrays(Math.min(disks, edges), edges, HeapSizes.REFERENCE)
                + disks * BYTES_PER_SET
                + HeapSizes.arrays(disks, slots + disks, Integer.BYTES);
    }

    long heapBytes() {
        return CountedEdges.bytesOfSlots(targets.length) + bytes;
    }

    long size() {
        return size;
    }

    Disk[] targetsOf(int slot) {
        return targets[slot];
    }

    IntContainer ownersOf(int slot) {
        return ownerSet(slot);
    }

    boolean has(int owner, int target) {
        return ownerSet(target).contains(owner);
    }

    /** Makes a disk known, without edges. */
    void addDisk(Disk disk) {
        if (disk.slot() >= targets.length) {
            int capacity = Math.max(disk.slot() + 1, targets.length + targets.length / 2);
            targets = Arrays.copyOf(targets, capacity);
            owners = Arrays.copyOf(owners, capacity);
        }
        targets[disk.slot()] = NONE;
        owners[disk.slot()] = new IntHashSet();
        bytes += bytesOf(ownerSet(disk.slot()));
    }

    /** Forgets disks with all their edges. The graph must still have them. */
    void removeDisks(List<Disk> removed, CountedEdges graph, StepCounter steps, EdgeSink sink) {
        for (Disk disk : removed) {
            steps.add(1 + targets[disk.slot()].length);
            replace(disk, NONE, sink);
            for (int slot : ownerSet(disk.slot()).toArray()) {
                steps.add(targets[slot].length);
                Disk[] rest = Arrays.stream(targets[slot])
                        .filter(target -> target.slot() != disk.slot())
                        .toArray(Disk[]::new);
                replace(Objects.requireNonNull(graph.inSlot(slot)), rest, sink);
            }
            bytes -= bytesOf(ownerSet(disk.slot()));
            owners[disk.slot()] = null;
        }
    }

    /** Makes these the targets of an owner, and tells the sink, if there is one, of the difference. */
    void replace(Disk owner, Disk[] chosen, @Nullable EdgeSink sink) {
        IntHashSet staying = new IntHashSet(chosen.length);
        for (Disk target : chosen) {
            staying.add(target.slot());
            IntHashSet ownersOfTarget = ownerSet(target.slot());
            bytes -= bytesOf(ownersOfTarget);
            boolean isNew = ownersOfTarget.add(owner.slot());
            bytes += bytesOf(ownersOfTarget);
            if (isNew && sink != null) {
                sink.added(owner, target);
            }
        }
        for (Disk target : targets[owner.slot()]) {
            if (!staying.contains(target.slot()) && ownerSet(target.slot()).remove(owner.slot()) && sink != null) {
                sink.removed(owner, target);
            }
        }
        size += chosen.length - targets[owner.slot()].length;
        bytes += HeapSizes.array(chosen.length, HeapSizes.REFERENCE)
                - HeapSizes.array(targets[owner.slot()].length, HeapSizes.REFERENCE);
        targets[owner.slot()] = chosen.length == 0 ? NONE : chosen;
    }

    private static long bytesOf(IntHashSet set) {
        return BYTES_PER_SET + HeapSizes.openTable(set.keys.length, Integer.BYTES, 0);
    }

    private IntHashSet ownerSet(int slot) {
        return Objects.requireNonNull(owners[slot]);
    }
}
