package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.IntArrayList;
import java.util.IdentityHashMap;
import org.diskspanner.paper.fallback.FallbackContext;

/**
 * What one branch keeps for one shared {@link VoronoiHierarchy}: a reader for each long conflict list that its hidden
 * disks made it read, and copies of the points of those lists that cost too much. The copies form a dynamic set of
 * their own, in which hiding a disk is a deletion and restoring it an insertion. The overlay ends with the hierarchy.
 */
final class BranchOverlay {
    private static final int BYTES = 448;

    /** A key and a value in a hash table that is about half full. */
    private static final int BYTES_PER_ENTRY = 18;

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

    private long bytes;

    BranchOverlay(FallbackContext context, VoronoiHierarchy shared, NearestDiskView branch) {
        this.context = context;
        this.shared = shared;
        this.branch = branch;
        this.visible = new DynamicNearestNeighbours(context);
        countBytes(BYTES);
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

    /** Offers the query the points of a long list, and copies them if reading that list has now cost too much. */
    void read(ConflictList list, NearestQuery query) {
        LongListReader reader =
                readers.computeIfAbsent(list, key -> new LongListReader(context, shared, key.points, branch));
        reader.addRestored(restored);
        reader.read(query, branch);
        if (!reader.isExhausted()) {
            return;
        }
        context.steps().takeUncancelled(list.points.length);
        for (int index : list.points) {
            WeightedPoint point = shared.points.get(index);
            if (point.home == shared && !copies.containsKey(point)) {
                WeightedPoint copy = point.copy();
                copies.put(point, copy);
                countBytes(BYTES_PER_ENTRY + WeightedPoint.BYTES);
                if (branch.hides(point)) {
                    copy.markDeleted();
                } else {
                    visible.insert(copy);
                }
            }
        }
    }

    /** Hides or restores a point of the root. */
    void setHidden(WeightedPoint point, boolean hidden) {
        if (!hidden && point.home == shared) {
            restored.add(point.indexInHome);
            countBytes(Integer.BYTES);
        }
        WeightedPoint copy = copies.get(point);
        if (copy == null || copy.isDeleted() == hidden) {
            return;
        }
        if (hidden) {
            visible.delete(copy);
        } else {
            WeightedPoint fresh = point.copy();
            copies.put(point, fresh);
            visible.insert(fresh);
        }
    }

    /** Subtracts the overlay from the heap estimate. It must be discarded. */
    void release() {
        visible.release();
        readers.values().forEach(LongListReader::release);
        countBytes(-bytes);
    }

    private void countBytes(long more) {
        bytes += more;
        context.addBytes(more);
    }
}
