package org.diskspanner.neo4j.jobs;

import org.diskspanner.testing.Stacks;

/** Tells tests in other packages where a job is. */
public final class JobMoments {
    private JobMoments() {}

    /** Whether the calling thread is working on a batch. */
    public static boolean isInBatch() {
        return Stacks.isIn(BatchRunner.class);
    }

    /** Whether any job is polling for the locks that have blocked its batches. */
    public static boolean anyJobPollsForLocks() {
        return Stacks.anyThreadSleepsIn(SecondPass.class);
    }

    /** Whether any batch is waiting, for a lock or for anything else. */
    public static boolean anyBatchWaits() {
        return Stacks.anyThreadSleepsIn(BatchRunner.class);
    }
}
