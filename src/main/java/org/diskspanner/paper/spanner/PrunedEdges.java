package org.diskspanner.paper.spanner;

import com.carrotsearch.hppc.IntContainer;
import com.carrotsearch.hppc.IntHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * The edges that a {@link PrunedSpanner} keeps, by slot, from their owners to their targets and back. Adding or
 * removing one edge takes constant time at its target, however many owners that has.
 */
final class PrunedEdges {
    private static final Disk[] NONE = {};

    /** Two array slots, an array of targets and a small hash set. */
    private static final int BYTES_PER_DISK = 112;

    private static final int BYTES_PER_EDGE = 10;

    private Disk[][] targets = new Disk[0][];

    /** The slots of the owners that keep an edge to each disk. Null for a free slot. */
    private @Nullable IntHashSet[] owners = new IntHashSet[0];

    private int disks;
    private long size;

    static long bytes(long disks, long edges) {
        return disks * BYTES_PER_DISK + edges * BYTES_PER_EDGE;
    }

    long heapBytes() {
        return bytes(disks, size);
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
        disks++;
    }

    /** Forgets disks with all their edges. The graph must still have them. */
    void removeDisks(List<Disk> removed, CountedEdges graph, StepCounter steps, EdgeSink sink) {
        for (Disk disk : removed) {
            steps.take(1 + targets[disk.slot()].length);
            replace(disk, NONE, sink);
            for (int slot : ownerSet(disk.slot()).toArray()) {
                steps.take(targets[slot].length);
                Disk[] rest = Arrays.stream(targets[slot])
                        .filter(target -> target.slot() != disk.slot())
                        .toArray(Disk[]::new);
                replace(Objects.requireNonNull(graph.inSlot(slot)), rest, sink);
            }
            owners[disk.slot()] = null;
            disks--;
        }
    }

    /** Makes these the targets of an owner, and tells the sink, if there is one, of the difference. */
    void replace(Disk owner, Disk[] chosen, @Nullable EdgeSink sink) {
        IntHashSet staying = new IntHashSet(chosen.length);
        for (Disk target : chosen) {
            staying.add(target.slot());
            if (ownerSet(target.slot()).add(owner.slot()) && sink != null) {
                sink.added(owner, target);
            }
        }
        for (Disk target : targets[owner.slot()]) {
            if (!staying.contains(target.slot()) && ownerSet(target.slot()).remove(owner.slot()) && sink != null) {
                sink.removed(owner, target);
            }
        }
        size += chosen.length - targets[owner.slot()].length;
        targets[owner.slot()] = chosen.length == 0 ? NONE : chosen;
    }

    private IntHashSet ownerSet(int slot) {
        return Objects.requireNonNull(owners[slot]);
    }
}
