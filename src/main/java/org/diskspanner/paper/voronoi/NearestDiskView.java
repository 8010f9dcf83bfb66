package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.LongHashSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.FallbackIndex;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NearestDiskIndex} as one branch sees it. It shares the root's hierarchies, and treats its hidden disks as
 * deleted. It stores their ids, and each hierarchy in which they make queries slow holds a {@link BranchOverlay} for it.
 */
final class NearestDiskView implements FallbackIndex.BranchView {
    private static final long BYTES = HeapSizes.instance(NearestDiskView.class) + HeapSizes.instance(LongHashSet.class);

    /** The table of ids never shrinks by itself, so it is copied once it has this many slots for each id. */
    private static final int MOST_SLOTS_PER_ID = 16;

    private final FallbackContext context;
    private final NearestDiskIndex root;
    private LongHashSet hiddenIds = new LongHashSet();
    private long bytes;

    NearestDiskView(FallbackContext context, NearestDiskIndex root) {
        this.context = context;
        this.root = root;
    }

    boolean hides(WeightedPoint point) {
        return hiddenIds.contains(point.disk.id());
    }

    @Override
    public boolean belongsTo(FallbackIndex index) {
        return index == root;
    }

    @Override
    public @Nullable Disk candidate(Disk query) {
        return root.nearest(query, this);
    }

    @Override
    public void setHidden(Disk disk, boolean hidden) {
        if (hidden) {
            hiddenIds.add(disk.id());
            root.hide(this, disk);
        } else {
            hiddenIds.remove(disk.id());
            root.restore(this, disk);
        }
        if (hiddenIds.keys.length > MOST_SLOTS_PER_ID * (hiddenIds.size() + 1L)) {
            hiddenIds = new LongHashSet(hiddenIds);
        }
        countBytes(BYTES + HeapSizes.openTable(hiddenIds.keys.length, Long.BYTES, 0));
    }

    @Override
    public void release() {
        root.hierarchies().forEach(hierarchy -> hierarchy.dropOverlay(this));
        countBytes(0);
    }

    private void countBytes(long total) {
        context.addBytes(total - bytes);
        bytes = total;
    }
}
