package org.diskspanner.neo4j.jobs;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Slows a {@link Job} that nobody is waiting for, so that users' commits get the cores and the locks. */
final class Throttle {
    /** While users commit, the job sleeps this many times as long as it has worked. */
    private static final int REST_PER_WORK = 2;

    private static final long LONGEST_REST = TimeUnit.SECONDS.toNanos(1);

    private final Job job;

    /** When the job last rested. */
    private volatile long restedAt = System.nanoTime();

    /** The layer's version when the job last rested. */
    private volatile long restedAtVersion;

    Throttle(Job job) {
        this.job = job;
        this.restedAtVersion = job.layer().metadata().version();
    }

    /** Sleeps if users have committed since the last call, for as long as nobody awaits the job. */
    void restBesideCommits() {
        if (job.isAwaited()) {
            return;
        }
        long now = System.nanoTime();
        long version = job.layer().metadata().version();
        long until = version == restedAtVersion ? now : now + Math.min(LONGEST_REST, REST_PER_WORK * (now - restedAt));
        restedAtVersion = version;
        while (until - now > 0 && !job.isAwaited()) {
            job.checkWanted();
            LockSupport.parkNanos(Math.min(Job.SHORT_PAUSE, until - now));
            now = System.nanoTime();
        }
        restedAt = now;
    }
}
