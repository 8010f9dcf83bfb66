package org.diskspanner.paper.voronoi;

import java.util.IdentityHashMap;
import java.util.function.Consumer;
import org.diskspanner.paper.fallback.FallbackContext;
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
    private static final int BYTES = 48 + 2 * 88;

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
    private final long bytes;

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
            context.steps().takeUncancelled(list.points.length);
            query.offerAll(points, list.points, list.points.length, branch);
        } else if (branch != null && !displacer.isDeleted()) {
            overlays.computeIfAbsent(branch, unused -> new BranchOverlay(context, this, branch))
                    .read(list, query);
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
        context.steps().takeUncancelled(1);
        if (point.home == this) {
            point.home = null;
            residents--;
            if (!point.isDeleted()) {
                evicted.accept(point);
            }
        }
    }

    private VoronoiCell nearestOf(VoronoiCell[] cells, NearestQuery query) {
        context.steps().takeUncancelled(cells.length);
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
