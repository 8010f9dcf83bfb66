package org.diskspanner.paper.spanner;

import com.carrotsearch.hppc.IntByteHashMap;
import com.carrotsearch.hppc.procedures.IntByteProcedure;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The edges of a {@link QuadtreeSpanner}, each stored with its end of lower rank, the owner. Several parts of the
 * spanner may need one edge, so each has a reference count. The sink is told only when a count rises from 0 or falls to
 * it.
 *
 * <p>A count fits an unsigned byte: an edge is needed at three levels at most in each of 31 tiers, and by two
 * matchings.
 */
final class CountedEdges {
    private static final long BYTES_PER_TABLE = HeapSizes.instance(IntByteHashMap.class);

    private @Nullable Disk[] disks = new Disk[0];

    /** For each owner's slot, the count for each target's slot. Null where there is none. */
    private @Nullable IntByteHashMap[] counts = new IntByteHashMap[0];

    private @Nullable EdgeSink sink;
    private long size;
    private long bytesOfTables;

    /** The heap of the two arrays by slot, if they have this length. */
    static long bytesOfSlots(int slots) {
        return 2 * HeapSizes.array(slots, HeapSizes.REFERENCE);
    }

    /** The heap for an owner that has grown to so many targets. */
    static long bytesOfOwner(long targets) {
        return targets == 0 ? 0 : bytesOfTable(HeapSizes.tableCapacity(targets) + 1);
    }

    long heapBytes() {
        return bytesOfSlots(disks.length) + bytesOfTables;
    }

    private static long bytesOfTable(long capacity) {
        return BYTES_PER_TABLE + HeapSizes.openTable(capacity, Integer.BYTES, Byte.BYTES);
    }

    void reportTo(@Nullable EdgeSink newSink) {
        sink = newSink;
    }

    /** Makes a disk known, before it gets edges. */
    void addDisk(Disk disk) {
        if (disk.slot() >= disks.length) {
            int capacity = Math.max(disk.slot() + 1, disks.length + disks.length / 2);
            disks = Arrays.copyOf(disks, capacity);
            counts = Arrays.copyOf(counts, capacity);
        }
        disks[disk.slot()] = disk;
    }

    /** Forgets a disk that has no edges left. */
    void removeDisk(Disk disk) {
        disks[disk.slot()] = null;
    }

    void retain(Disk a, Disk b) {
        Disk owner = a.outranks(b) ? b : a;
        Disk target = a.outranks(b) ? a : b;
        IntByteHashMap targets = counts[owner.slot()];
        if (targets == null) {
            targets = new IntByteHashMap();
            counts[owner.slot()] = targets;
            bytesOfTables += bytesOfTable(targets.keys.length);
        }
        int capacity = targets.keys.length;
        if (targets.addTo(target.slot(), (byte) 1) == 1) {
            size++;
            bytesOfTables += bytesOfTable(targets.keys.length) - bytesOfTable(capacity);
            if (sink != null) {
                sink.added(owner, target);
            }
        }
    }

    void release(Disk a, Disk b) {
        Disk owner = a.outranks(b) ? b : a;
        Disk target = a.outranks(b) ? a : b;
        IntByteHashMap targets = Objects.requireNonNull(counts[owner.slot()]);
        if (targets.addTo(target.slot(), (byte) -1) == 0) {
            targets.remove(target.slot());
            if (targets.isEmpty()) {
                counts[owner.slot()] = null;
                bytesOfTables -= bytesOfTable(targets.keys.length);
            }
            size--;
            if (sink != null) {
                sink.removed(owner, target);
            }
        }
    }

    void forEachTarget(Disk owner, Consumer<Disk> visitor) {
        IntByteHashMap targets = counts[owner.slot()];
        if (targets != null) {
            targets.forEach((IntByteProcedure) (slot, count) -> visitor.accept(Objects.requireNonNull(disks[slot])));
        }
    }

    /** The disk in a slot that has had one, or null if it is free now. */
    @Nullable
    Disk inSlot(int slot) {
        return disks[slot];
    }

    /** Whether the first slot owns an edge to the second. */
    boolean owns(int owner, int target) {
        IntByteHashMap targets = counts[owner];
        return targets != null && targets.containsKey(target);
    }

    boolean joins(Disk a, Disk b) {
        return a.outranks(b) ? owns(b.slot(), a.slot()) : owns(a.slot(), b.slot());
    }

    long size() {
        return size;
    }
}
