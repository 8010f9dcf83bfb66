package org.diskspanner.paper.index;

import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * A run of updates that is ready to start. Tests count its steps, and benchmarks time it too.
 *
 * @param steps gives the steps so far
 * @param fallbackBytes gives the heap of the fallback indexes
 * @param updates does the run, and returns its number of updates
 */
public record CountedRun(LongSupplier steps, LongSupplier fallbackBytes, IntSupplier updates) {
    /** A run that counts only the steps inside these indexes. */
    public CountedRun(Indexes indexes, IntSupplier updates) {
        this(indexes::steps, indexes::heapBytes, updates);
    }

    /** Does the run, and returns the mean steps of an update. */
    public double meanSteps() {
        long before = steps.getAsLong();
        int count = updates.getAsInt();
        return (double) (steps.getAsLong() - before) / count;
    }
}
