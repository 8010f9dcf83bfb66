package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.DiskSource;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.FallbackIndex;
import org.diskspanner.paper.fallback.FallbackIndex.BranchView;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The fallback for the disks of one cell in the plane, whatever their radii: a dynamic additively weighted
 * nearest-neighbour index. A query meets some disk exactly if it meets the one whose rim is nearest to its centre. This
 * takes the place of the paper's Lemma 6.
 *
 * <p>Updates and queries take polylogarithmic expected amortised time. For an update of the root, that is multiplied by
 * {@link FallbackContext#branchesPerDisk}. docs/paper.md has the proof, and says what the bound on space assumes.
 * The answer depends on the disks alone, and not on the random samples. The proof needs
 * that, because a matching chooses its updates by the answers.
 */
public final class NearestDiskIndex implements FallbackIndex {
    private final FallbackContext context;
    private final DynamicNearestNeighbours points;
    private final LongObjectHashMap<WeightedPoint> pointsById = new LongObjectHashMap<>();

    /** A disk that is or was in the index. Its centre is the origin of all coordinates. */
    private final Disk origin;

    /** The power of two by which all lengths are multiplied, so that no product overflows or underflows. */
    private final double scale;

    private long bytes;

    /** An empty index for disks whose centres are in the cell of {@code origin}, with radii within 2^30 of its. */
    public NearestDiskIndex(FallbackContext context, Disk origin) {
        this.context = context;
        this.points = new DynamicNearestNeighbours(context);
        this.origin = origin;
        this.scale = Math.scalb(1.0, -Math.getExponent(origin.radius()));
    }

    @Override
    public void insert(Disk disk) {
        WeightedPoint point = new WeightedPoint(disk, offset(disk, 0), offset(disk, 1), scale * disk.radius());
        pointsById.put(disk.id(), point);
        points.insert(point);
        countBytes();
    }

    @Override
    public void remove(Disk disk) {
        points.delete(pointsById.remove(disk.id()));
        countBytes();
    }

    @Override
    public @Nullable Disk candidate(Disk query) {
        return nearest(query, null);
    }

    @Override
    public BranchView viewOf(DiskSource hidden) {
        BranchView view = new NearestDiskView(context, this);
        hidden.forEach(disk -> view.setHidden(disk, true));
        return view;
    }

    /** The branch's disk with the nearest rim, or null if that clearly misses the query. Null stands for the root. */
    @Nullable
    Disk nearest(Disk query, @Nullable NearestDiskView branch) {
        NearestQuery search = new NearestQuery(offset(query, 0), offset(query, 1), scale * query.radius());
        points.search(search, branch);
        WeightedPoint nearest = search.nearest();
        return nearest == null ? null : nearest.disk;
    }

    /** Tells a branch's overlays that it now hides a disk of the index. */
    void hide(NearestDiskView branch, Disk disk) {
        points.hide(branch, pointsById.get(disk.id()));
    }

    /** Tells a branch's overlays that it no longer hides a disk, which may have left the index. */
    void restore(NearestDiskView branch, Disk disk) {
        points.restore(branch, disk, pointOf(disk));
    }

    /** Null if the disk has been removed. */
    @Nullable
    WeightedPoint pointOf(Disk disk) {
        return pointsById.get(disk.id());
    }

    List<VoronoiHierarchy> hierarchies() {
        return points.hierarchies;
    }

    /** Counts the points and their table. The hierarchies count themselves, and an empty index is discarded. */
    private void countBytes() {
        long table = HeapSizes.openTable(pointsById.keys.length, Long.BYTES, HeapSizes.REFERENCE);
        long total = pointsById.isEmpty() ? 0 : table + pointsById.size() * WeightedPoint.BYTES;
        context.addBytes(total - bytes);
        bytes = total;
    }

    private double offset(Disk disk, int axis) {
        return scale * (disk.position(axis) - origin.position(axis));
    }
}
