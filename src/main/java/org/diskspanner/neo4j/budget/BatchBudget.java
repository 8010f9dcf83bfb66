package org.diskspanner.neo4j.budget;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.work.Progress;

/**
 * The memory of the plugin's batches, for all jobs of the server together. They take at most half of what Neo4j allows
 * all transactions, so that users' transactions have the other half, and a third of the heap outside the layers' share.
 * A batch waits for its memory before it opens its transaction, and waiting batches take turns.
 * Any thread may call any method.
 */
public final class BatchBudget {
    /** What Neo4j counts against its limits for a relationship of a batch. We have measured 1,900 to 4,600 bytes. */
    private static final long COUNTED_BYTES = 5000;

    /** Neo4j reserves memory for a transaction in blocks of this size, so up to one block is reserved but unused. */
    private static final long BLOCK_BYTES = 2 << 20;

    private static final long LEAST_WORKER_BYTES = 2 * BLOCK_BYTES;
    private static final long BETWEEN_TRIES = TimeUnit.MILLISECONDS.toNanos(1);

    /** Held by the batch whose turn it is, so that small ones do not starve it. Only its holder raises the counts. */
    private static final ReentrantLock TURN = new ReentrantLock(true);

    private static final AtomicLong BATCHES = new AtomicLong();
    private static final AtomicLong RELATIONSHIPS = new AtomicLong();

    private final Database database;

    public BatchBudget(Database database) {
        this.database = database;
    }

    /** How many batches of one job may run at a time. It is at least 1. */
    public int workers() {
        return (int) Math.min(database.threads(), poolBytes() / LEAST_WORKER_BYTES);
    }

    /** The most relationships in a batch, if so many batches are to run at a time. It is at least 1. */
    public int largestSize(int workers) {
        long fitting = Math.min(relationshipsInHeap() / workers, (poolBytes() / workers - BLOCK_BYTES) / COUNTED_BYTES);
        return (int) Math.max(1, Math.min(fitting, Integer.MAX_VALUE / 2));
    }

    /** Runs a batch of at most so many relationships, once there is room for it or no other batch is running. */
    public <T> T withRoomFor(int size, Progress progress, Supplier<T> batch) {
        reserve(size, progress);
        try {
            return batch.get();
        } finally {
            RELATIONSHIPS.addAndGet(-size);
            BATCHES.decrementAndGet();
        }
    }

    private void reserve(int size, Progress progress) {
        progress.lock(TURN);
        try {
            while (BATCHES.get() > 0 && !fit(BATCHES.get() + 1, RELATIONSHIPS.get() + size)) {
                progress.checkCancelled();
                LockSupport.parkNanos(BETWEEN_TRIES);
            }
            BATCHES.incrementAndGet();
            RELATIONSHIPS.addAndGet(size);
        } finally {
            TURN.unlock();
        }
    }

    private boolean fit(long batches, long relationships) {
        return relationships <= relationshipsInHeap()
                && batches * BLOCK_BYTES + relationships * COUNTED_BYTES <= poolBytes();
    }

    private long poolBytes() {
        return Math.max(LEAST_WORKER_BYTES, database.sharedTransactionMemory() / 2);
    }

    private long relationshipsInHeap() {
        return HeapBudget.partOfHeap((1 - database.heapFraction()) / 3) / HeapBudget.BYTES_PER_WRITE;
    }
}
