package org.diskspanner.neo4j.memory;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The lock that guards changes to one layer's {@link LayerMemory}. It is fair and reentrant. A thread stops waiting for
 * it when its {@link Progress} throws, as it does for a terminated transaction.
 *
 * <p>The Neo4j lock on the metadata node orders commits, but cannot protect memory, because terminating a transaction
 * releases that lock at any moment. Never wait for a Neo4j lock while holding this one. That rule confines deadlocks to
 * Neo4j's locks, where Neo4j detects them.
 */
final class Mutex {
    private final ReentrantLock lock = new ReentrantLock(true);

    <T extends @Nullable Object> T get(Progress progress, Supplier<T> work) {
        progress.lock(lock);
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }

    /** Runs the work unless another thread holds this lock. A holder of another layer's mutex may call it. */
    void tryRun(Runnable work) {
        if (lock.tryLock()) {
            try {
                work.run();
            } finally {
                lock.unlock();
            }
        }
    }

    /** Throws unless the calling thread holds this lock. */
    void assertHeld() {
        if (!lock.isHeldByCurrentThread()) {
            throw new IllegalStateException("The layer's mutex is not held");
        }
    }

    void run(Progress progress, Runnable work) {
        progress.lock(lock);
        try {
            work.run();
        } finally {
            lock.unlock();
        }
    }
}
