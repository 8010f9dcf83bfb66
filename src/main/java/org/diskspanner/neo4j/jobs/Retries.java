package org.diskspanner.neo4j.jobs;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.work.Progress;

/** Runs the work of a {@link Job} again after a failure that passes by itself. */
final class Retries {
    /** How often a transaction is tried that fails for a transient reason, such as a deadlock. */
    private static final int TRIES = 50;

    private static final long PAUSE_FOR_POOL = TimeUnit.MILLISECONDS.toNanos(50);

    /** A job gives up once it has paused for a minute in all for Neo4j's shared pool, with no success in between. */
    private static final long MOST_POOL_PAUSES = TimeUnit.MINUTES.toNanos(1) / PAUSE_FOR_POOL;

    private final AtomicLong poolPauses = new AtomicLong();
    private final Progress progress;

    Retries(Progress progress) {
        this.progress = progress;
    }

    /** Runs work that is one transaction, and again after any transient failure. */
    <T> T get(Supplier<T> transaction) {
        for (int failures = 1; ; failures++) {
            try {
                return whilePoolIsFull(transaction);
            } catch (RuntimeException e) {
                progress.checkCancelled();
                if (!Refusal.isTransient(e) || Refusal.isPoolFull(e) || Refusal.isTooLarge(e) || failures == TRIES) {
                    throw e;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                        ThreadLocalRandom.current().nextInt(1 + 5 * failures)));
            }
        }
    }

    /**
     * Runs a part of a job that can safely start over, and again if it has found Neo4j's shared pool full. Even a
     * transaction that only reads, such as a scan of the disks, takes memory from that pool.
     */
    void runWhilePoolIsFull(Runnable part) {
        whilePoolIsFull(() -> {
            part.run();
            return part;
        });
    }

    private <T> T whilePoolIsFull(Supplier<T> work) {
        while (true) {
            progress.checkCancelled();
            try {
                T result = work.get();
                poolPauses.set(0);
                return result;
            } catch (RuntimeException e) {
                if (!Refusal.isPoolFull(e) || poolPauses.incrementAndGet() > MOST_POOL_PAUSES) {
                    throw e;
                }
                LockSupport.parkNanos(PAUSE_FOR_POOL);
            }
        }
    }
}
