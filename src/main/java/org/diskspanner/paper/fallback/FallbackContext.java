package org.diskspanner.paper.fallback;

import java.util.SplittableRandom;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * What all fallback indexes of one structure share: their thresholds, a seeded source of randomness, and the counts of
 * their work and their heap. Not thread-safe.
 */
public final class FallbackContext {
    private final Thresholds thresholds;
    private final SplittableRandom random = new SplittableRandom(1);
    private final StepCounter steps = new StepCounter(Progress.NONE);
    private double branchesPerDisk = 1;
    private long bytes;

    public FallbackContext(Thresholds thresholds) {
        this.thresholds = thresholds;
    }

    public Thresholds thresholds() {
        return thresholds;
    }

    /** How many branches can hide one disk in the plane at once, up to a constant factor. Only time depends on it. */
    public double branchesPerDisk() {
        return branchesPerDisk;
    }

    public void setBranchesPerDisk(double most) {
        branchesPerDisk = most;
    }

    /** A random number from 0 to {@code bound - 1}. The seed is fixed, so the same updates take the same steps. */
    public int nextRandom(int bound) {
        return random.nextInt(bound);
    }

    /** Counts the work of all searches, and lets long builds be cancelled. */
    public StepCounter steps() {
        return steps;
    }

    /** Adds to the count of the heap in use. The amount is negative for what is discarded. */
    public void addBytes(long more) {
        bytes += more;
    }

    public long heapBytes() {
        return bytes;
    }
}
