package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.LongHashSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.FallbackIndex;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NearestDiskIndex} as one branch sees it. It shares the root's hierarchies, and treats its hidden
 * disks as deleted. It stores their ids, and an {@link BranchOverlay} for each hierarchy in which they make queries
 * slow.
 *
 * <p>Overlays are dropped once more disks have been restored than are hidden. So their expected size stays within a
 * polylogarithmic factor of the hidden disks, and the restorations pay for making them again.
 */
final class NearestDiskView implements FallbackIndex.BranchView {
    private static final int BYTES = 48 + 40 + 16;

    private final FallbackContext context;
    private final NearestDiskIndex root;
    private LongHashSet hiddenIds = new LongHashSet();

    /** Since the overlays were last dropped. */
    private int restorations;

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
        } else {
            hiddenIds.remove(disk.id());
            if (++restorations > hiddenIds.size()) {
                dropOverlays();
                hiddenIds = new LongHashSet(hiddenIds);
            }
        }
        countBytes(BYTES + 8L * hiddenIds.keys.length);
        WeightedPoint point = root.pointOf(disk);
        for (VoronoiHierarchy hierarchy : root.hierarchies()) {
            context.steps().takeUncancelled(1);
            BranchOverlay overlay = hierarchy.overlays.get(this);
            if (overlay != null && point != null) {
                overlay.setHidden(point, hidden);
            }
        }
    }

    @Override
    public void release() {
        dropOverlays();
        countBytes(0);
    }

    private void dropOverlays() {
        restorations = 0;
        for (VoronoiHierarchy hierarchy : root.hierarchies()) {
            BranchOverlay overlay = hierarchy.overlays.remove(this);
            if (overlay != null) {
                overlay.release();
            }
        }
    }

    private void countBytes(long total) {
        context.addBytes(total - bytes);
        bytes = total;
    }
}
