package org.diskspanner.paper.fallback;

import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * A second index of the disks of an intersection index, with a bound on its time but too much cost in time and
 * heap for ordinary input. It counts its heap in its {@link FallbackContext}, and takes it off again as its disks are
 * removed.
 */
public interface FallbackIndex {
    void insert(Disk disk);

    void remove(Disk disk);

    /** Null only if no disk meets the query. Otherwise a disk that meets it, or that misses it by a near-tie. */
    @Nullable
    Disk candidate(Disk query);

    /** A new view that hides what a branch hides now. The branch must tell it of later changes. */
    BranchView viewOf(DiskSource hidden);

    /** A fallback index without the hidden disks of one branch. It stores only what those disks change. */
    interface BranchView {
        boolean belongsTo(FallbackIndex index);

        /** Like {@link FallbackIndex#candidate}, among the disks that are not hidden. */
        @Nullable
        Disk candidate(Disk query);

        /** Hides a disk of the index, or restores a hidden one, which may have left the index since. */
        void setHidden(Disk disk, boolean hidden);

        /** Subtracts the view from the heap estimate. It must be discarded. */
        void release();
    }
}
