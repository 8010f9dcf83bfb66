package org.diskspanner.neo4j.store;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.jspecify.annotations.Nullable;

/**
 * Who waits for one layer's lock. Neo4j lets all who wait spin and race, which takes a core from the holder and can pass
 * one of them over for long. So those who hold no lock yet stand in a queue here, where they can hide no deadlock.
 */
final class LockQueue {
    private static final long POLL = TimeUnit.MICROSECONDS.toNanos(100);

    /** After this the first in the queue waits in Neo4j, where timeouts and SHOW TRANSACTIONS see it. */
    private static final long PATIENCE = TimeUnit.MILLISECONDS.toNanos(200);

    private final ReentrantLock first = new ReentrantLock(true);
    private final AtomicInteger inNeo4j = new AtomicInteger();

    /** Runs a wait for the lock. */
    <T extends @Nullable Object> T inNeo4j(Supplier<T> wait) {
        inNeo4j.incrementAndGet();
        try {
            return wait.get();
        } finally {
            inNeo4j.decrementAndGet();
        }
    }

    /** Runs a wait for the lock on this node when its turn has come, for a transaction that holds no lock. */
    <T extends @Nullable Object> T inTurn(Tx tx, long node, Supplier<T> wait) {
        try {
            while (!first.tryLock(1, TimeUnit.SECONDS)) {
                tx.checkRunning();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Refusal.tryAgain("The wait for a layer's lock was interrupted.");
        }
        try {
            // Those in Neo4j go first, since they hold locks, and would always be slower than this.
            long start = System.nanoTime();
            while (System.nanoTime() - start < PATIENCE
                    && (inNeo4j.get() > 0 || !tx.locks().tryBeginNodeLock(node))) {
                LockSupport.parkNanos(POLL);
            }
            return wait.get();
        } finally {
            first.unlock();
        }
    }

    boolean isEmpty() {
        return inNeo4j.get() == 0 && !first.isLocked();
    }
}
