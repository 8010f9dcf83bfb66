package org.diskspanner.neo4j.jobs;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.function.BiFunction;
import org.diskspanner.neo4j.budget.BatchBudget;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;

/**
 * How many {@link Batch batches} of one job run at a time, and how large each is. {@link BatchBudget} sets the upper
 * limits, and the size adapts to Neo4j's errors for lack of memory. Any thread may call any method.
 */
final class BatchLimits {
    /** How many relationships a batch writes. Larger batches are no faster, and smaller ones flush the log more often. */
    private static final int USUAL_SIZE = 5000;

    private final BatchBudget budget;
    private final int workers;

    @GuardedBy("this")
    private int size;

    /** The size to which batches return after Neo4j's shared pool has been full. */
    @GuardedBy("this")
    private int wantedSize;

    /** The most that {@link #wantedSize} may grow to. */
    @GuardedBy("this")
    private int largestSize;

    BatchLimits(Database database) {
        this.budget = new BatchBudget(database);
        this.workers = budget.workers();
        this.largestSize = budget.largestSize(workers);
        this.wantedSize = Math.min(USUAL_SIZE, largestSize);
        this.size = wantedSize;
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
        wantedSize = Math.min(largestSize, 2 * wantedSize);
        recover();
    }

    /**
     * Runs one batch, once the server has memory for it. The batch is given the most relationships that it may write,
     * and runs again with fewer if it is too large for Neo4j.
     */
    <T> T runBatch(Job job, BiFunction<Tx, Integer, T> batch) {
        return job.retries().get(() -> {
            while (true) {
                int most = size();
                try {
                    T result = budget.withRoomFor(
                            most, job.progress(), () -> job.transactions().once(tx -> batch.apply(tx, most)));
                    recover();
                    return result;
                } catch (RuntimeException e) {
                    if (!shrinkAfter(e)) {
                        throw e;
                    }
                }
            }
        });
    }

    /**
     * Halves the size after an error for lack of memory, and returns whether to try again at once. A limit on one
     * transaction lowers the size for good. Any transaction can fill the shared pool, so that lowers it for a while.
     */
    private synchronized boolean shrinkAfter(RuntimeException error) {
        if (Refusal.isPoolFull(error)) {
            size = Math.max(1, size / 2);
        } else if (Refusal.isTooLarge(error) && size > 1) {
            size /= 2;
            wantedSize = size;
            largestSize = size;
            return true;
        }
        return false;
    }

    private synchronized void recover() {
        size = Math.min(wantedSize, 2 * size);
    }
}
