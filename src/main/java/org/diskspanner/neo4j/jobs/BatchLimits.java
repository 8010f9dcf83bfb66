package org.diskspanner.neo4j.jobs;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.memory.HeapBudget;

/**
 * How many {@link Batch batches} of one job run at a time, and how large each is. Together they fit their part of the
 * heap, and take at most half of the memory that Neo4j allows all transactions together, so that users' transactions
 * have the other half. Any thread may call any method.
 */
final class BatchLimits {
    /** How many relationships a batch writes. Larger batches are no faster, and smaller ones flush the log more often. */
    private static final int USUAL_SIZE = 5000;

    /** What Neo4j counts against its limits for a relationship of a batch. We have measured 1,900 to 4,600 bytes. */
    private static final long COUNTED_BYTES = 5000;

    /** Neo4j reserves memory for a transaction in blocks of this size, so up to one block is reserved but unused. */
    private static final long BLOCK_BYTES = 2 << 20;

    private static final long LEAST_WORKER_BYTES = 2 * BLOCK_BYTES;

    private final int workers;

    @GuardedBy("this")
    private int size;

    /** The most that {@link #size} may grow to. */
    @GuardedBy("this")
    private int largestSize;

    BatchLimits(Database database) {
        long allowed = Math.max(LEAST_WORKER_BYTES, database.sharedTransactionMemory() / 2);
        this.workers = (int) Math.min(database.threads(), allowed / LEAST_WORKER_BYTES);
        long fitting = Math.min(
                HeapBudget.relationshipsInFlight(database) / workers,
                (allowed / workers - BLOCK_BYTES) / COUNTED_BYTES);
        this.largestSize = (int) Math.max(1, Math.min(fitting, Integer.MAX_VALUE / 2));
        this.size = Math.min(USUAL_SIZE, largestSize);
    }

    /** The most batches that may run at a time. It is at least 1. */
    int workers() {
        return workers;
    }

    /** How many relationships a batch writes when there are no commits beside it. */
    synchronized int size() {
        return size;
    }

    /** Doubles the size of batches, as far as memory allows. */
    synchronized void grow() {
        size = Math.min(largestSize, 2 * size);
    }

    /** Halves the size for good, after a batch has exceeded a limit of Neo4j's. False if it is as small as can be. */
    synchronized boolean shrink() {
        boolean smaller = size > 1;
        size = Math.max(1, size / 2);
        largestSize = size;
        return smaller;
    }
}
