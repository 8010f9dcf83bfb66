package org.diskspanner.neo4j.memory;

import org.diskspanner.testing.Stacks;
import org.diskspanner.work.Progress;

/** Tells tests in other packages where the work on a layer's memory is. */
public final class MemoryMoments {
    private MemoryMoments() {}

    /** Whether the calling thread holds a layer's mutex, or is waiting for it. */
    public static boolean isInMutex() {
        return Stacks.isIn(Mutex.class);
    }

    /** A progress that runs some work each time that a build has compared a part of its disks with the store. */
    public static Progress afterComparingDisks(Runnable work) {
        return new Progress() {
            @Override
            public void begin(String step, long total) {}

            @Override
            public void advance(long done) {
                if (done > 0 && Stacks.isIn(StoreComparison.class)) {
                    work.run();
                }
            }
        };
    }
}
