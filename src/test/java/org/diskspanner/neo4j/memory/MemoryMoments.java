package org.diskspanner.neo4j.memory;

import org.diskspanner.testing.Stacks;

/** Tells tests in other packages where the work on a layer's memory is. */
public final class MemoryMoments {
    private MemoryMoments() {}

    /** Whether the calling thread holds a layer's mutex, or is waiting for it. */
    public static boolean isInMutex() {
        return Stacks.isIn(Mutex.class);
    }
}
