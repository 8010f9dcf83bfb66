package org.diskspanner.paper.voronoi;

import java.util.IdentityHashMap;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A static structure for weighted nearest-neighbour queries that tolerates deletions: the Voronoi diagrams of nested
 * random samples of its points, with a {@link ConflictList} for each sector. {@link HierarchyBuilder} makes it.
 *
 * <p>A query follows its nearest sampled point from level to level. The answer is the owner of the last sector whose
 * owner is still there, or is in that sector's list. Deleted owners push queries up to longer lists. So once reading a
 * long list has cost many scans, its points are <em>evicted</em>: they are inserted anew, and the list is never read
 * again. The deleted point that displaced the sector's owner pays for that. If that point is only hidden by a branch,
 * the branch evicts copies of the points into a {@link BranchOverlay} instead.
 */
final class VoronoiHierarchy {
    private static final long BYTES = HeapSizes.instance(VoronoiHierarchy.class) + 2 * HeapSizes.identityHashMap(0);

    /** The points that it was built from. Those that have left stay in the diagrams and in the lists. */
    final PackedPoints points;

    /** By branch, for those that have read a long list here because of a point that they hide. */
    final IdentityHashMap<NearestDiskView, BranchOverlay> overlays = new IdentityHashMap<>(2);

    /** How many points have their home here. A copy still counts after its original has been deleted. */
    int residents;

    /** For the long lists that a deleted point has made a query read. */
    private final IdentityHashMap<ConflictList, LongListReader> readers = new IdentityHashMap<>(2);

    private final FallbackContext context;
    private final ConflictList top;
    private long bytes;

    /** The total length of the lists that a branch has read for a disk which it has since restored. */
    private long waste;

    /**
     * Counts its heap, of which {@code bytesOfLists} is in the lists and cells, until it is {@link #release released}.
     */
    VoronoiHierarchy(FallbackContext context, PackedPoints points, ConflictList top, long bytesOfLists) {
        this.context = context;
        this.points = points;
        this.top = top;
        this.bytes = BYTES + points.heapBytes() + bytesOfLists;
        context.addBytes(bytes);
    }

    /**
     * Offers the query the nearest resident that is neither deleted nor hidden, unless the query has a better point.
     *
     * @param branch null for the root
     * @param evicted takes the points that this query evicts for the root and all branches
     */
    void search(NearestQuery query, @Nullable NearestDiskView branch, Consumer<WeightedPoint> evicted) {
        BranchOverlay overlay = branch == null ? null : overlays.get(branch);
        if (overlay != null) {
            overlay.search(query);
        }
        ConflictList list = top;
        WeightedPoint owner = null;
        WeightedPoint displacer = null;
        ConflictList current = top;
        while (current.successors.length > 0) {
            VoronoiCell cell = nearestOf(current.successors, query);
            current = cell.listFor(query);
            if (query.isBoundedBy(cell.owner, branch)) {
                list = current;
                owner = cell.owner;
                displacer = null;
            } else if (displacer == null) {
                displacer = cell.owner;
            }
        }
        if (owner != null) {
            query.offer(owner, branch);
        }
        if (overlay == null || !overlay.hasEvicted(list)) {
            read(list, displacer, query, branch, evicted);
        }
    }

    /**
     * Offers the query the points of a list, unless the root has evicted them.
     *
     * @param displacer the deleted or hidden point that owns the query's place one level down, or null in the last
     *     level
     */
    private void read(
            ConflictList list,
            @Nullable WeightedPoint displacer,
            NearestQuery query,
            @Nullable NearestDiskView branch,
            Consumer<WeightedPoint> evicted) {
        LongListReader reader = readers.get(list);
        if (reader != null && reader.isExhausted()) {
            return;
        }
        if (displacer == null || list.points.length <= context.thresholds().bufferSize()) {
            context.steps().addUncancelled(list.points.length);
            query.offerAll(points, list.points, list.points.length, branch);
        } else if (branch != null && !displacer.isDeleted()) {
            overlays.computeIfAbsent(branch, unused -> new BranchOverlay(context, this, branch))
                    .read(list, displacer, query);
        } else {
            reader = readers.computeIfAbsent(list, key -> new LongListReader(context, this, key.points, null));
            reader.read(query, branch);
            if (reader.isExhausted()) {
                for (int index : list.points) {
                    evict(points.get(index), evicted);
                }
            }
        }
    }

    /** Takes a resident out. It stays in the diagrams and in the lists, and so on the heap. */
    void delete(WeightedPoint point) {
        point.home = null;
        residents--;
        bytes += point.bytesAfterDeletion();
        context.addBytes(point.bytesAfterDeletion());
    }

    void hide(NearestDiskView branch, WeightedPoint point) {
        BranchOverlay overlay = overlays.get(branch);
        if (overlay != null) {
            overlay.hide(point);
        }
    }

    /** Passes a restoration on to the branch's overlay, if it has one, and drops that once it is mostly waste. */
    void restore(NearestDiskView branch, Disk disk, @Nullable WeightedPoint point) {
        BranchOverlay overlay = overlays.get(branch);
        if (overlay != null) {
            waste += overlay.restore(disk, point);
            if (overlay.isMostlyWaste()) {
                dropOverlay(branch);
            }
        }
    }

    void dropOverlay(NearestDiskView branch) {
        BranchOverlay overlay = overlays.remove(branch);
        if (overlay != null) {
            overlay.release();
        }
    }

    /**
     * Whether the lists that branches have read for disks that they have since restored have cost as much as a new
     * hierarchy would, with its overlays. New samples then end the bad luck of a disk that displaces a very long list
     * each time that it is hidden.
     */
    boolean hasWastedTooMuch() {
        return waste > Math.max(context.thresholds().scansBeforeEviction(), context.branchesPerDisk()) * points.size();
    }

    /** Hands over all residents that are not deleted, and subtracts this structure from the heap estimate. */
    void release(Consumer<WeightedPoint> evicted) {
        for (int index = 0; index < points.size(); index++) {
            evict(points.get(index), evicted);
        }
        overlays.values().forEach(BranchOverlay::release);
        readers.values().forEach(LongListReader::release);
        context.addBytes(-bytes);
    }

    private void evict(WeightedPoint point, Consumer<WeightedPoint> evicted) {
        context.steps().addUncancelled(1);
        if (point.home == this) {
            point.home = null;
            residents--;
            if (!point.isDeleted()) {
                evicted.accept(point);
            }
        }
    }

    private VoronoiCell nearestOf(VoronoiCell[] cells, NearestQuery query) {
        context.steps().addUncancelled(cells.length);
        VoronoiCell nearest = cells[0];
        double least = query.distance(nearest.owner);
        for (int i = 1; i < cells.length; i++) {
            double distance = query.distance(cells[i].owner);
            if (distance < least || (distance == least && cells[i].owner.disk.id() < nearest.owner.disk.id())) {
                least = distance;
                nearest = cells[i];
            }
        }
        return nearest;
    }
}
