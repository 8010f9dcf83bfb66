package org.diskspanner.neo4j.memory;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** What is being done to a layer, and what holds its background work up, as {@code spanner.list} shows them. */
public final class Activity {
    final Queue<JobProgress> jobs = new ConcurrentLinkedQueue<>();

    private volatile @Nullable String setback;

    Activity() {}

    /** Of the oldest job that has begun, if there is one. */
    public @Nullable String progress() {
        return jobs.stream()
                .filter(JobProgress::hasBegun)
                .findFirst()
                .map(JobProgress::toString)
                .orElse(null);
    }

    /** Why background work is waiting to be tried again, if it is. */
    public @Nullable String setback() {
        return setback;
    }

    public void setSetback(@Nullable String cause) {
        setback = cause;
    }
}
