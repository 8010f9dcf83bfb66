package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongLongHashMap;
import java.util.IdentityHashMap;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * What one branch keeps for one shared {@link VoronoiHierarchy}: a reader for each long conflict list that its hidden
 * disks made it read, and copies of the points of those lists that cost too much. The copies form a dynamic set of
 * their own, in which hiding a disk is a deletion and restoring it an insertion.
 *
 * <p>Each list counts against the hidden disk that displaced it. The overlay ends with the hierarchy, or once most of it
 * is <em>waste</em>, which is when those disks have been restored. So its size stays within twice the lists that the
 * hidden disks displace, and a list that is still needed is dropped only together with as much that is not.
 */
final class BranchOverlay {
    /** The overlay and its collections, without their arrays. */
    private static final long BYTES = HeapSizes.instance(BranchOverlay.class)
            + DynamicNearestNeighbours.BYTES
            + HeapSizes.instance(IntArrayList.class)
            + HeapSizes.instance(LongLongHashMap.class);

    private final FallbackContext context;
    private final VoronoiHierarchy shared;
    private final NearestDiskView branch;
    private final DynamicNearestNeighbours visible;

    /** For the long lists that a hidden point has made the branch read. */
    private final IdentityHashMap<ConflictList, LongListReader> readers = new IdentityHashMap<>(2);

    /** By the root's point, its latest copy. That is marked as deleted while the branch hides the disk. */
    private final IdentityHashMap<WeightedPoint, WeightedPoint> copies = new IdentityHashMap<>(2);

    /** The indexes in the shared hierarchy of the points that the branch has restored, for the readers to catch up. */
    private final IntArrayList restored = new IntArrayList(0);

    /** By the id of a hidden disk, the total length of the lists that got a reader when it displaced them. */
    private final LongLongHashMap lengthByDisplacer = new LongLongHashMap();

    /** The total length of the lists that have a reader. */
    private long length;

    /** The part of the {@link #length} whose displacers have been restored, plus one for each restoration. */
    private long waste;

    private long bytes;

    BranchOverlay(FallbackContext context, VoronoiHierarchy shared, NearestDiskView branch) {
        this.context = context;
        this.shared = shared;
        this.branch = branch;
        this.visible = new DynamicNearestNeighbours(context);
        countBytes();
    }

    /** Offers the query the nearest copy. */
    void search(NearestQuery query) {
        visible.search(query, null);
    }

    /** Whether {@link #search} covers the points of this list, so that the branch need not read it. */
    boolean hasEvicted(ConflictList list) {
        LongListReader reader = readers.get(list);
        return reader != null && reader.isExhausted();
    }

    /**
     * Offers the query the points of a long list, and copies them if reading that list has now cost too much.
     *
     * @param displacer the hidden point that keeps the query from a shorter list
     */
    void read(ConflictList list, WeightedPoint displacer, NearestQuery query) {
        LongListReader reader = readers.get(list);
        if (reader == null) {
            reader = new LongListReader(context, shared, list.points, branch);
            readers.put(list, reader);
            length += list.points.length;
            lengthByDisplacer.addTo(displacer.disk.id(), list.points.length);
            countBytes();
        }
        reader.addRestored(restored);
        reader.read(query, branch);
        if (!reader.isExhausted()) {
            return;
        }
        context.steps().addUncancelled(list.points.length);
        for (int index : list.points) {
            WeightedPoint point = shared.points.get(index);
            if (point.home == shared && !copies.containsKey(point)) {
                WeightedPoint copy = point.copy();
                copies.put(point, copy);

                if (branch.hides(point)) {
                    copy.markDeleted();
                } else {
                    visible.insert(copy);
                }
            }
        }
        countBytes();
    }

    /** Hides a point of the root. */
    void hide(WeightedPoint point) {
        WeightedPoint copy = copies.get(point);
        if (copy != null && !copy.isDeleted()) {
            visible.delete(copy);
        }
    }

    /**
     * Stops hiding a disk, and returns the total length of the lists that this turns into waste.
     *
     * @param point the root's point for the disk, or null if the root has removed it
     */
    long restore(Disk disk, @Nullable WeightedPoint point) {
        if (point != null && point.home == shared) {
            restored.add(point.indexInHome);
            countBytes();
        }
        WeightedPoint copy = copies.get(point);
        if (point != null && copy != null && copy.isDeleted()) {
            WeightedPoint fresh = point.copy();
            copies.put(point, fresh);
            visible.insert(fresh);
        }
        long displaced = lengthByDisplacer.remove(disk.id());
        waste += displaced + 1;
        return displaced;
    }

    /** Whether the overlay should be dropped. Half of its size has then been paid for by restorations. */
    boolean isMostlyWaste() {
        return 2 * waste > length;
    }

    /** Subtracts the overlay from the heap estimate. It must be discarded. */
    void release() {
        visible.release();
        readers.values().forEach(LongListReader::release);
        context.addBytes(-bytes);
    }

    private void countBytes() {
        long total = BYTES
                + HeapSizes.identityHashMap(readers.size())
                + HeapSizes.identityHashMap(copies.size())
                + copies.size() * WeightedPoint.BYTES
                + HeapSizes.array(restored.buffer.length, Integer.BYTES)
                + HeapSizes.openTable(lengthByDisplacer.keys.length, Long.BYTES, Long.BYTES);
        context.addBytes(total - bytes);
        bytes = total;
    }
}
