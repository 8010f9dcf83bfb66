package org.diskspanner.work;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.List;

/**
 * Counts the work of one call or one structure in steps, and gives its {@link Progress} a chance to cancel every few
 * thousand. A step is one visit to a node, disk or edge, so the count does not depend on the machine. Each thread needs
 * its own counter, from {@link #fork}.
 */
public final class StepCounter {
    /** The counter calls {@link Progress#checkCancelled} once for this many steps, or less often if they come in bulk. */
    public static final int BETWEEN_REPORTS = 1 << 13;

    private Progress progress;

    @GuardedBy("this")
    private final List<StepCounter> forks = new ArrayList<>(0);

    private long taken;
    private long nextReport = BETWEEN_REPORTS;

    /** Creates a counter. It adds no units to the progress, so it can run within any phase of a job. */
    public StepCounter(Progress progress) {
        this.progress = progress;
    }

    /** Counts steps. Throws whatever the progress throws to cancel. */
    public void add(long count) {
        taken += count;
        if (taken >= nextReport) {
            nextReport = taken + BETWEEN_REPORTS;
            progress.checkCancelled();
        }
    }

    /** Counts steps at a place where the work must not be cancelled. The next {@link #add} makes up for that. */
    public void addUncancelled(long count) {
        taken += count;
    }

    /** Replaces the progress, for a counter that outlives one call. Existing forks keep the old one. */
    public void setProgress(Progress newProgress) {
        progress = newProgress;
    }

    /** Returns a counter for another thread, whose steps are included in this one's {@link #total}. */
    public synchronized StepCounter fork() {
        StepCounter fork = new StepCounter(progress);
        forks.add(fork);
        return fork;
    }

    /**
     * Returns the steps so far, with those of all forks. The forks must have finished, and cannot be used afterwards.
     */
    public synchronized long total() {
        for (StepCounter fork : forks) {
            taken += fork.total();
        }
        forks.clear();
        return taken;
    }
}
