package org.diskspanner.paper.voronoi;

import java.util.ArrayList;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A dynamic set of weighted points with nearest-neighbour queries, by the logarithmic method of Bentley and Saxe: a
 * small buffer, and O(log n) {@link VoronoiHierarchy static structures} of geometrically falling size. Each point has
 * its home in one of these. Updates build nothing: the next query does, if the buffer is full.
 */
final class DynamicNearestNeighbours {
    /** The heap of an empty set. */
    static final long BYTES =
            HeapSizes.instance(DynamicNearestNeighbours.class) + 2 * HeapSizes.instance(ArrayList.class);

    /** A new hierarchy absorbs the smaller ones until the next has over this many times its points. */
    private static final int SIZE_RATIO = 2;

    /** A hierarchy is dissolved once fewer than one in this many of its points live there. */
    private static final int POINTS_PER_RESIDENT = 4;

    /** Oldest and largest first. */
    final List<VoronoiHierarchy> hierarchies = new ArrayList<>();

    private final FallbackContext context;

    /** The points without a home. Deleted ones stay until they are half of it. */
    private List<WeightedPoint> buffer = new ArrayList<>();

    private int deletedInBuffer;

    DynamicNearestNeighbours(FallbackContext context) {
        this.context = context;
    }

    void insert(WeightedPoint point) {
        context.steps().addUncancelled(1);
        buffer.add(point);
    }

    void delete(WeightedPoint point) {
        context.steps().addUncancelled(1);
        point.markDeleted();
        VoronoiHierarchy home = point.home;
        if (home != null) {
            home.delete(point);
            dissolveIfSparse(home);
        } else if (++deletedInBuffer > buffer.size() / 2) {
            purgeBuffer();
        }
    }

    /** Tells a branch's overlays that it now hides a point. */
    void hide(NearestDiskView branch, WeightedPoint point) {
        context.steps().addUncancelled(hierarchies.size());
        hierarchies.forEach(hierarchy -> hierarchy.hide(branch, point));
    }

    /**
     * Tells a branch's overlays that it no longer hides a disk, and dissolves the hierarchies that have {@link
     * VoronoiHierarchy#hasWastedTooMuch wasted too much}.
     *
     * @param point the disk's, or null if it has been deleted
     */
    void restore(NearestDiskView branch, Disk disk, @Nullable WeightedPoint point) {
        context.steps().addUncancelled(hierarchies.size());
        for (int i = hierarchies.size() - 1; i >= 0; i--) {
            VoronoiHierarchy hierarchy = hierarchies.get(i);
            hierarchy.restore(branch, disk, point);
            if (hierarchy.hasWastedTooMuch()) {
                dissolve(hierarchy);
            }
        }
    }

    /** Offers the query the nearest point that the branch does not hide. The branch is null for all points. */
    void search(NearestQuery query, @Nullable NearestDiskView branch) {
        while (buffer.size() > context.thresholds().bufferSize()) {
            flushBuffer();
        }
        context.steps().addUncancelled(buffer.size());
        for (WeightedPoint point : buffer) {
            query.offer(point, branch);
        }
        // The small hierarchies hold the evicted points, which are likely to be near, and to spare the others a scan.
        for (int i = hierarchies.size() - 1; i >= 0; i--) {
            VoronoiHierarchy hierarchy = hierarchies.get(i);
            hierarchy.search(query, branch, this::insert);
            dissolveIfSparse(hierarchy);
        }
    }

    /** Subtracts the hierarchies from the heap estimate. The set must be discarded. */
    void release() {
        hierarchies.forEach(hierarchy -> hierarchy.release(point -> {}));
    }

    private void dissolveIfSparse(VoronoiHierarchy hierarchy) {
        if ((long) hierarchy.residents * POINTS_PER_RESIDENT < hierarchy.points.size()) {
            dissolve(hierarchy);
        }
    }

    private void dissolve(VoronoiHierarchy hierarchy) {
        hierarchies.remove(hierarchy);
        hierarchy.release(this::insert);
    }

    private void flushBuffer() {
        purgeBuffer();
        if (buffer.size() <= context.thresholds().bufferSize() / 2) {
            return;
        }
        for (int i = hierarchies.size() - 1;
                i >= 0 && hierarchies.get(i).residents <= (long) SIZE_RATIO * buffer.size();
                i--) {
            dissolve(hierarchies.get(i));
        }
        hierarchies.add(HierarchyBuilder.build(context, buffer));
        purgeBuffer();
    }

    /** Keeps the points that still need a home, in a new list, since the old one may have grown very long. */
    private void purgeBuffer() {
        context.steps().addUncancelled(buffer.size());
        List<WeightedPoint> homeless = new ArrayList<>();
        for (WeightedPoint point : buffer) {
            if (point.home == null && !point.isDeleted()) {
                homeless.add(point);
            }
        }
        buffer = homeless;
        deletedInBuffer = 0;
    }
}
