package org.diskspanner.paper.index;

import org.diskspanner.geometry.Space;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.Thresholds;
import org.diskspanner.work.Progress;

/**
 * Makes the intersection indexes of one structure, and holds what they share: the counts of their work and of the heap
 * of their fallback indexes, a seeded source of randomness, and the way to cancel a long build. Not thread-safe.
 */
public final class Indexes {
    final Space space;

    /** Whether slow box searches lead to clearances and fallback indexes. */
    final boolean hasFallbacks;

    final FallbackContext context;

    public Indexes(Space space) {
        this(space, true, Thresholds.DEFAULT);
    }

    Indexes(Space space, boolean hasFallbacks, Thresholds thresholds) {
        this.space = space;
        this.hasFallbacks = hasFallbacks;
        this.context = new FallbackContext(thresholds);
    }

    /** Indexes that prune by bounding boxes alone, and so have no time bound. They are the baseline of measurements. */
    public static Indexes boxesOnly(Space space) {
        return new Indexes(space, false, Thresholds.DEFAULT);
    }

    public Space space() {
        return space;
    }

    public IntersectionIndex create() {
        return new IntersectionIndex(this);
    }

    /**
     * States how many branches can hide one disk in the plane at once, up to a constant factor. A fallback index that is
     * built anew costs each of them time, so it waits the longer before it draws new samples.
     */
    public void setBranchesPerDisk(double most) {
        context.setBranchesPerDisk(most);
    }

    /** Lets this progress cancel the builds that queries start, until another is set. It is given no units of work. */
    public void setProgress(Progress newProgress) {
        context.steps().setProgress(newProgress);
    }

    /** The work so far, free of any clock. A step is a look at one tree node, one disk, or one disk in one sector. */
    public long steps() {
        return context.steps().total();
    }

    /** The heap of the fallback indexes and of the branches' views of them. Ordinary input has none. */
    public long heapBytes() {
        return context.heapBytes();
    }
}
