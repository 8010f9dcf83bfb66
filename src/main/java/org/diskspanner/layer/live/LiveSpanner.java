package org.diskspanner.layer.live;

import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.construction.BuiltSpanner;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * One config's spanner over the disks of a {@link DiskIndex}, with the {@link DirtyNodes} at which the stored
 * relationships may differ from it. Only the writer of a database has one, and no query depends on it.
 *
 * <p>One owner changes it, and the subclass says who that is. Any thread may read it: a read sees the spanner between
 * two updates, and cannot harm it. An update that throws half way leaves it {@link #isBroken broken}, and its owner then
 * discards it.
 */
public abstract sealed class LiveSpanner permits DeferredSpanner, SynchronousSpanner {
    /** The quadtree can add many edges for one disk, so the heap limit is checked after this many disks. */
    private static final int DISKS_PER_HEAP_CHECK = 16;

    /** The assumed heap per disk of a spanner that is not built yet, or is too small to measure. */
    private static final long TYPICAL_BYTES_PER_DISK = 160 + 10L * HeapSizes.REFERENCE;

    private static final int SMALLEST_SAMPLE = 1000;

    /** The heap of the structure at a number of disks. */
    private record Measurement(long bytes, int disks) {}

    final LayerConfig config;
    final DiskIndex index;
    final DirtyNodes dirtyNodes;

    /** The owner holds the write lock while it changes the spanner. */
    final ReadWriteLock lock = new ReentrantReadWriteLock();

    /** Null during an update, and permanently after one that has thrown. */
    private volatile @Nullable BuiltSpanner structure;

    private volatile Measurement measured;

    LiveSpanner(LayerConfig config, DiskIndex index, DirtyNodes dirtyNodes, BuiltSpanner structure) {
        this.config = config;
        this.index = index;
        this.dirtyNodes = dirtyNodes;
        this.structure = structure;
        this.measured = new Measurement(structure.heapBytes(), structure.size());
    }

    public final LayerConfig config() {
        return config;
    }

    public final DiskIndex index() {
        return index;
    }

    public final DirtyNodes dirtyNodes() {
        return dirtyNodes;
    }

    /** Whether the dirty nodes account for every commit so far. */
    public abstract boolean isCaughtUp();

    /** Whether the stored relationships are exactly the spanner of the latest commit. */
    public final boolean isWritten() {
        return isCaughtUp() && dirtyNodes.isEmpty();
    }

    /** How many nodes may have missing, wrong or surplus relationships. */
    public abstract int pending();

    /** The disk that the spanner holds for a node, or null. The caller holds {@link #lock}. */
    abstract @Nullable Disk heldDisk(long node);

    /** The disk that the spanner holds for a node, or null if it holds none. */
    public final @Nullable Disk disk(long node) {
        return this.<@Nullable Disk>reading(() -> heldDisk(node));
    }

    /** The relationships that should leave a node. */
    public final WantedEdges wanted(long node) {
        return reading(() -> {
            Disk owner = heldDisk(node);
            return owner == null ? WantedEdges.none(node) : structure().wanted(owner);
        });
    }

    /** The relationships that should leave some disks, all of which the spanner holds. */
    public final List<WantedEdges> wanted(List<Disk> owners) {
        return reading(() -> owners.stream().map(structure()::wanted).toList());
    }

    public final long edgeCount() {
        return reading(() -> structure().edgeCount());
    }

    private <T extends @Nullable Object> T reading(Supplier<T> read) {
        lock.readLock().lock();
        try {
            return read.get();
        } finally {
            lock.readLock().unlock();
        }
    }

    /**
     * Runs several reads of one version of the spanner, and blocks updates meanwhile. It does nothing if the spanner is
     * broken.
     */
    public final void withReadLock(Progress progress, Runnable reads) {
        progress.lock(lock.readLock());
        try {
            if (!isBroken()) {
                reads.run();
            }
        } finally {
            lock.readLock().unlock();
        }
    }

    /** Whether an update has thrown half way. Only the owner, or a holder of the lock, can tell. */
    public final boolean isBroken() {
        return structure == null;
    }

    public final BuiltSpanner structure() {
        BuiltSpanner whole = structure;
        if (whole == null) {
            throw new IllegalStateException("The spanner of " + config + " is broken");
        }
        return whole;
    }

    /** For the owner: runs a change that returns the structure as it is afterwards. A throw breaks the spanner. */
    final void change(UnaryOperator<BuiltSpanner> change) {
        lock.writeLock().lock();
        try {
            BuiltSpanner before = structure();
            structure = null;
            BuiltSpanner after = change.apply(before);
            measured = new Measurement(after.heapBytes(), after.size());
            structure = after;
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** How many steps of an update to apply between two checks of the heap. */
    final int stepsPerHeapCheck() {
        return config.construction().isCanonical() ? Integer.MAX_VALUE : DISKS_PER_HEAP_CHECK;
    }

    /** The heap in use, without that of the index. */
    public long heapBytes() {
        return measured.bytes() + dirtyNodes.heapBytes();
    }

    /** About how much {@link #heapBytes} will rise until the spanner holds this number of disks. */
    public final long growthTo(long disks) {
        Measurement now = measured;
        long perDisk = now.disks() < SMALLEST_SAMPLE ? TYPICAL_BYTES_PER_DISK : now.bytes() / now.disks();
        return perDisk * Math.max(0, disks - now.disks());
    }

    /** The heap in use, with what the commits so far will add. A manual layer's spanner may never take those. */
    public final long promisedBytes() {
        return heapBytes() + (config.isManual() ? 0 : growthTo(index.size()));
    }

    /** The heap that this number of disks is assumed to take in a spanner that is not built yet. */
    public static long typicalHeapBytes(long disks) {
        return TYPICAL_BYTES_PER_DISK * disks;
    }
}
