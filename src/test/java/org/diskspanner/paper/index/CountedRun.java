package org.diskspanner.paper.index;

import java.util.function.IntSupplier;

/**
 * A run of updates that is ready to start. Tests count its steps, and benchmarks time it too.
 *
 * @param indexes those of the structure, which count the steps and the heap of the fallback indexes
 * @param updates does the run, and returns its number of updates
 */
public record CountedRun(Indexes indexes, IntSupplier updates) {
    /** Does the run, and returns the mean steps of an update. */
    public double meanSteps() {
        long before = indexes.steps();
        int count = updates.getAsInt();
        return (double) (indexes.steps() - before) / count;
    }
}
