package org.diskspanner.layer.index;

import com.carrotsearch.hppc.ObjectIntHashMap;
import com.carrotsearch.hppc.cursors.ObjectIntCursor;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.TreeHeap;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.components.LazyComponents;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * Counts the heap of the disks of a {@link DiskIndex}, of their k-d trees and of their partitions, and what it would
 * take to load them again. A partition that several layers share counts in each.
 *
 * <p>Only the thread that applies changes to the index may use it.
 */
final class IndexHeap {
    /** The objects of an empty index, such as its locks. */
    private static final long FIXED_BYTES = 2048;

    /** A hash table has up to this many cells for each entry, when it has just doubled. */
    private static final double MOST_CELLS_PER_ENTRY = 8.0 / 3;

    /** An incomplete node during a load: its id in the list of the scan, and in a hash set that is doubling. */
    private static final long LOAD_BYTES_OF_INCOMPLETE = Math.round(Long.BYTES * (1 + 1.5 * MOST_CELLS_PER_ENTRY));

    private static final int PARTITION_CELL_BYTES = HeapSizes.REFERENCE + Integer.BYTES;

    /** A partition during a load: its cells in the table of the index, and its entry in the set of the scan. */
    private static final long LOAD_BYTES_OF_PARTITION_CELLS =
            Math.round(MOST_CELLS_PER_ENTRY * (PARTITION_CELL_BYTES + HeapSizes.REFERENCE)) + HeapSizes.HASH_ENTRY;

    private final TreeHeap trees = TreeHeap.ofAllNodes();

    /** How many disks each partition has. */
    private final ObjectIntHashMap<Partition> partitions = new ObjectIntHashMap<>();

    private long diskBytes;
    private long partitionBytes;

    private long loadBytesOfDisks;

    /** Counts a tree that has just been built, which holds these disks. */
    IndexHeap(KdTree tree, List<Disk> disks) {
        disks.forEach(disk -> count(disk, 1));
        trees.update(tree, disks.size());
    }

    /** What an index of these disks is expected to hold once it is built, with its tables but without components. */
    static long estimate(List<Disk> disks) {
        if (disks.isEmpty()) {
            return FIXED_BYTES;
        }
        int size = disks.size();
        Set<Partition> partitions =
                disks.stream().map(Disk::partition).filter(Objects::nonNull).collect(Collectors.toSet());
        return FIXED_BYTES
                + size * disks.get(0).heapBytes()
                + TreeHeap.ofLayerAfterBuild(disks.get(0), size)
                + HeapSizes.array(HeapSizes.tableCapacity(size), HeapSizes.REFERENCE)
                + HeapSizes.array(size, HeapSizes.REFERENCE)
                + partitions.stream().mapToLong(Partition::heapBytes).sum()
                + HeapSizes.tableCapacity(partitions.size()) * PARTITION_CELL_BYTES;
    }

    /** See {@link DiskIndex#loadBytes(NodeChange)}. */
    static long loadBytes(NodeChange node) {
        Disk disk = node.disk();
        return disk != null ? loadBytes(disk) : node.labelled() ? LOAD_BYTES_OF_INCOMPLETE : 0;
    }

    /**
     * A load first holds the lists of the scan and the working arrays of the trees. It frees those before it makes the
     * tables by id and by slot, and the components.
     */
    private static long loadBytes(Disk disk) {
        long whileBuilding = Long.BYTES + 2L * HeapSizes.REFERENCE + TreeHeap.scratchBytesPerDisk(disk);
        long afterwards = Math.round((MOST_CELLS_PER_ENTRY + 1) * HeapSizes.REFERENCE) + LazyComponents.mostBytes(1, 1);
        return disk.heapBytes() + TreeHeap.ofLayerAfterBuild(disk, 1) + Math.max(whileBuilding, afterwards);
    }

    /** See {@link DiskIndex#loadBytes(Partition)}. */
    static long loadBytes(Partition partition) {
        return partition.heapBytes() + LOAD_BYTES_OF_PARTITION_CELLS;
    }

    /** Counts changes that the tree has just had. */
    void update(KdTree tree, List<DiskChange> changes) {
        for (DiskChange change : changes) {
            Disk before = change.before();
            Disk after = change.after();
            // A move within a partition changes no size.
            if (before == null || after == null || before.partition() != after.partition()) {
                count(after, 1);
                count(before, -1);
            }
        }
        trees.update(tree, changes.size());
    }

    private void count(@Nullable Disk disk, int sign) {
        if (disk == null) {
            return;
        }
        diskBytes += sign * disk.heapBytes();
        loadBytesOfDisks += sign * loadBytes(disk);
        Partition partition = disk.partition();
        if (partition != null) {
            int members = partitions.addTo(partition, sign);
            partitionBytes += partitionBytesAdded(partition, members - sign, members);
            if (members == 0) {
                partitions.remove(partition);
            }
        }
    }

    private static long partitionBytesAdded(Partition partition, int membersBefore, int membersAfter) {
        int added = Integer.signum(membersAfter) - Integer.signum(membersBefore);
        return added == 0 ? 0 : added * partition.heapBytes();
    }

    long heapBytes() {
        return FIXED_BYTES
                + diskBytes
                + partitionBytes
                + trees.bytes()
                + (long) partitions.keys.length * PARTITION_CELL_BYTES;
    }

    long partitionBytes() {
        return partitionBytes;
    }

    long treeBytes() {
        return trees.bytes();
    }

    /** What it takes to load the disks, their partitions and so many incomplete nodes. */
    long loadBytes(long incomplete) {
        return loadBytesOfDisks
                + partitionBytes
                + partitions.size() * LOAD_BYTES_OF_PARTITION_CELLS
                + incomplete * LOAD_BYTES_OF_INCOMPLETE;
    }

    /** By how much the partitions' part of {@link #loadBytes(long)} grows if some disks take the place of others. */
    long loadBytesOfPartitionsAdded(List<Disk> removed, List<Disk> added) {
        long bytes = 0;
        for (ObjectIntCursor<Partition> gain : gains(removed, added)) {
            int members = partitions.get(gain.key);
            int appears = Integer.signum(members + gain.value) - Integer.signum(members);
            bytes += appears == 0 ? 0 : appears * loadBytes(gain.key);
        }
        return bytes;
    }

    /** How many more disks each partition has if some disks take the place of others. */
    private static ObjectIntHashMap<Partition> gains(List<Disk> removed, List<Disk> added) {
        ObjectIntHashMap<Partition> gains = new ObjectIntHashMap<>();
        for (int sign : new int[] {1, -1}) {
            for (Disk disk : sign > 0 ? added : removed) {
                Partition partition = disk.partition();
                if (partition != null) {
                    gains.addTo(partition, sign);
                }
            }
        }
        return gains;
    }

    /**
     * The most by which {@link #heapBytes} grows if some disks take the place of others. It is negative if it falls.
     *
     * @param removed disks of the index
     */
    long heapBytesAdded(List<Disk> removed, List<Disk> added) {
        long bytes = added.stream().mapToLong(Disk::heapBytes).sum()
                - removed.stream().mapToLong(Disk::heapBytes).sum();
        long mostPartitions = partitions.size();
        for (ObjectIntCursor<Partition> gain : gains(removed, added)) {
            int members = partitions.get(gain.key);
            bytes += partitionBytesAdded(gain.key, members, members + gain.value);
            mostPartitions += members == 0 ? 1 : 0;
        }
        int growth = added.size() - removed.size();
        return bytes
                + (growth > 0 ? TreeHeap.mostAddedToLayer(added.get(0), growth) : 0)
                + Math.max(0, HeapSizes.tableCapacity(mostPartitions) - partitions.keys.length) * PARTITION_CELL_BYTES;
    }
}
