package org.diskspanner.neo4j.memory;

import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.diskspanner.neo4j.kernel.Tx;

/**
 * In-memory locks that allow one job per layer at a time. A lock is keyed by the layer's id, so it can be taken before
 * the layer exists. It is not reentrant, any thread may release it, and it must be taken before all other locks.
 */
public final class JobLocks {
    private final Set<Long> held = ConcurrentHashMap.newKeySet();

    /** The ids of the layers that callers are waiting for, once for each caller. */
    private final Queue<Long> wanted = new ConcurrentLinkedQueue<>();

    JobLocks() {}

    /** False if a job holds the layer, or a caller is waiting for it. */
    public boolean tryLock(long layerId) {
        return !isWanted(layerId) && held.add(layerId);
    }

    /** Like {@link #tryLock}, but keeps trying until {@link System#nanoTime} has reached the deadline. */
    boolean tryLockUntil(long layerId, long deadline) {
        while (!tryLock(layerId)) {
            if (System.nanoTime() - deadline >= 0) {
                return false;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        return true;
    }

    /**
     * Runs work under a layer's lock. It waits for the lock, and throws if the caller is terminated meanwhile. A
     * background job yields after its current batch.
     */
    public <T> T withLock(long layerId, Tx caller, Supplier<T> work) {
        lock(layerId, caller);
        try {
            return work.get();
        } finally {
            unlock(layerId);
        }
    }

    /** Like {@link #withLock}, for work without a result. */
    public void runWithLock(long layerId, Tx caller, Runnable work) {
        withLock(layerId, caller, () -> {
            work.run();
            return layerId;
        });
    }

    private void lock(long layerId, Tx caller) {
        wanted.add(layerId);
        try {
            while (!held.add(layerId)) {
                caller.pause();
            }
        } finally {
            wanted.remove(layerId);
        }
    }

    /** Whether a caller is waiting for the layer. */
    public boolean isWanted(long layerId) {
        return wanted.contains(layerId);
    }

    public void unlock(long layerId) {
        held.remove(layerId);
    }
}
