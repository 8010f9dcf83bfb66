package org.diskspanner.work;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/**
 * Receives the progress of long work, and cancels it by throwing from {@link #begin} or {@link #advance}.
 * Implementations must be safe for several threads.
 */
public interface Progress {
    /** Reports nowhere and never cancels. */
    Progress NONE = new Progress() {
        @Override
        public void begin(String step, long total) {}

        @Override
        public void advance(long done) {}
    };

    /** Reports nowhere, and cancels when the check throws. */
    static Progress checking(Runnable check) {
        return new Progress() {
            @Override
            public void begin(String step, long total) {
                check.run();
            }

            @Override
            public void advance(long done) {
                check.run();
            }
        };
    }

    /** Throws if the work is cancelled. It reports no progress. */
    default void checkCancelled() {
        advance(0);
    }

    /** Waits for a lock, unless the work is cancelled first. */
    default void lock(Lock lock) {
        try {
            while (!lock.tryLock(20, TimeUnit.MILLISECONDS)) {
                checkCancelled();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The wait was interrupted", e);
        }
    }

    /** Starts a step of {@code total} units, named like "choosing edges". */
    void begin(String step, long total);

    /** Adds finished units to the step. Call it every few milliseconds, not for each unit. */
    void advance(long done);
}
