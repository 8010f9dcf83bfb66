package org.diskspanner.layer.index;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.TreeHeap;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the disks of one revision readable while later commits go on. Before a commit changes a node, it saves here the
 * disk that the node had, which is its <em>before-image</em>. Only a node's first change is saved, so the heap grows
 * with the number of changed nodes, until {@link #advance} or {@link #close}.
 *
 * <p>Any thread may read. Only the thread that owns this object may advance it, and not while another reads.
 */
public final class BeforeImages implements AutoCloseable {
    /**
     * The changes between two revisions.
     *
     * @param steps removals first and insertions last, since a slot or an id may have been reused
     * @param disks the disks of the later revision
     * @param slotLimit all slots of the later revision are below this
     */
    public record Delta(List<DiskChange> steps, DiskSnapshot disks, int slotLimit) {}

    private final CommittedDisks committed;

    /** By node. A node that was no disk maps to null. Commits fill it under the write lock of the committed disks. */
    private volatile LongObjectHashMap<@Nullable Disk> images;

    private volatile long revision;
    private volatile int size;
    private volatile long heapBytes;

    /** The heap of the saved disks, and of the partitions that they have left. Guarded as {@link #images} is. */
    private long diskBytes;

    /** Starts at the latest commit. The caller holds the read lock, and registers this with the committed disks. */
    BeforeImages(CommittedDisks committed) {
        this.committed = committed;
        this.images = new LongObjectHashMap<>();
        this.revision = committed.revision();
    }

    /** Starts at the revision of another instance. The caller holds the read lock, and must register this one too. */
    BeforeImages(BeforeImages other) {
        this.committed = other.committed;
        this.images = other.images.clone();
        this.revision = other.revision;
        this.size = other.size;
    }

    public long revision() {
        return revision;
    }

    /** How many nodes have changed since the revision. */
    public int size() {
        return size;
    }

    /**
     * The heap in use. It includes what the layer itself no longer holds: the saved disks, and the replaced nodes of a
     * snapshot of the revision, which the owner of this object keeps.
     */
    public long heapBytes() {
        return heapBytes;
    }

    public boolean hasChanged(long node) {
        return committed.withReadLock(() -> images.containsKey(node));
    }

    public long[] changedNodes() {
        return committed.withReadLock(() -> images.keys().toArray());
    }

    /** Called by a commit before it applies these steps. */
    void save(List<DiskChange> steps) {
        LongObjectHashMap<@Nullable Disk> saved = images;
        for (DiskChange step : steps) {
            int index = saved.indexOf(step.id());
            if (!saved.indexExists(index)) {
                saved.indexInsert(index, step.id(), step.before());
                diskBytes += bytesKeptBy(step);
            }
        }
        size = saved.size();
        heapBytes = diskBytes
                + HeapSizes.openTable(saved.keys.length, Long.BYTES, HeapSizes.REFERENCE)
                + TreeHeap.heldByOldSnapshot(committed.treeBytes(), committed.size(), size);
    }

    /** A saved disk may be the last to keep its partition on the heap, so it is charged a disk's mean share of that. */
    private long bytesKeptBy(DiskChange step) {
        Disk before = step.before();
        Disk after = step.after();
        if (before == null) {
            return 0;
        }
        boolean leavesPartition = after == null || after.partition() != before.partition();
        return before.heapBytes() + (leavesPartition ? committed.partitionBytesPerDisk() : 0);
    }

    /** The disk that a node had at the revision, or null if it had none. */
    @Nullable
    public Disk disk(long node) {
        return committed.<@Nullable Disk>withReadLock(() -> {
            LongObjectHashMap<@Nullable Disk> saved = images;
            int index = saved.indexOf(node);
            return saved.indexExists(index) ? saved.indexGet(index) : committed.disk(node);
        });
    }

    /** Advances to the latest commit, and returns what has changed. It blocks commits for a constant time only. */
    public Delta advance() {
        record Swap(LongObjectHashMap<@Nullable Disk> images, DiskSnapshot disks, int slotLimit) {}
        Swap swap = committed.withReadLock(() -> {
            Swap old = new Swap(images, committed.tree().snapshot(), committed.slotLimit());
            images = new LongObjectHashMap<>();
            revision = committed.revision();
            size = 0;
            heapBytes = 0;
            diskBytes = 0;
            return old;
        });
        return new Delta(DiskUpdate.between(swap.images(), this::disk), swap.disks(), swap.slotLimit());
    }

    /** Stops commits from saving anything here. */
    @Override
    public void close() {
        committed.unregister(this);
    }
}
