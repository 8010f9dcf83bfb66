package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.BitMixer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A disk as a site of an additively weighted Voronoi diagram: a point whose weight is subtracted from every distance to
 * it. Coordinates are relative to the cell of its {@link NearestDiskIndex}, in a unit near the radii there.
 *
 * <p>The weight is the radius, enlarged by a pseudo-random fraction that depends on the disk's id alone. This breaks
 * the ties among equal and cocircular disks, which would otherwise all be in each other's conflict lists.
 */
final class WeightedPoint {
    static final long BYTES = HeapSizes.instance(WeightedPoint.class);

    /** The most by which the tie-break enlarges a radius, as a fraction of it. */
    private static final double PERTURBATION = 0x1p-34;

    final Disk disk;
    final double x;
    final double y;
    final double weight;

    /** Exceeds this point's share of the rounding errors in a comparison of distances. docs/paper.md adds them up. */
    final double margin;

    /** The one static structure that must find this point. Null while the point is in a buffer. */
    @Nullable
    VoronoiHierarchy home;

    /** Its index among the points of its {@link #home}, while it has one. */
    int indexInHome;

    /** The point of the root that this is a branch's copy of, or null. */
    private final @Nullable WeightedPoint original;

    private boolean deleted;

    WeightedPoint(Disk disk, double x, double y, double radius) {
        this.disk = disk;
        this.x = x;
        this.y = y;
        this.margin = 0x1p-50 * radius + 0x1p-47 * (Math.abs(x) + Math.abs(y));
        double fraction = (BitMixer.mix64(disk.id()) >>> 11) * 0x1p-53;
        this.weight = radius + (PERTURBATION * fraction * radius + 2 * margin);
        this.original = null;
    }

    private WeightedPoint(WeightedPoint original) {
        this.disk = original.disk;
        this.x = original.x;
        this.y = original.y;
        this.margin = original.margin;
        this.weight = original.weight;
        this.original = original;
    }

    /** A copy that can have another home. Deleting this point deletes the copy too, but not the other way round. */
    WeightedPoint copy() {
        return new WeightedPoint(this);
    }

    /** The heap that stays in use for as long as a hierarchy refers to this point after its deletion. */
    long bytesAfterDeletion() {
        return original == null ? BYTES + disk.heapBytes() : 0;
    }

    void markDeleted() {
        deleted = true;
    }

    boolean isDeleted() {
        return deleted || (original != null && original.deleted);
    }

    /** Whether it is neither deleted nor hidden by the branch. Null stands for the root, which hides nothing. */
    boolean isVisibleTo(@Nullable NearestDiskView branch) {
        return !isDeleted() && (branch == null || !branch.hides(this));
    }
}
