package org.diskspanner.neo4j.memory;

import java.util.Collection;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.work.Progress;

/** The progress of long work on a layer. It goes to the log every few seconds, and {@code spanner.list} shows it. */
public final class JobProgress implements Progress, AutoCloseable {
    private static final long LOG_EVERY = TimeUnit.SECONDS.toNanos(5);

    private final Database database;
    private final LayerConfig subject;
    private final Runnable checkRunning;
    private final Collection<JobProgress> shown;
    private final AtomicLong done = new AtomicLong();
    private final AtomicLong logged = new AtomicLong(System.nanoTime());
    private volatile String step = "";
    private volatile long total;

    /** Adds this object to {@code shown} until it is closed. {@code checkRunning} throws to stop the job. */
    public JobProgress(Database database, LayerConfig subject, Runnable checkRunning, Collection<JobProgress> shown) {
        this.database = database;
        this.subject = subject;
        this.checkRunning = checkRunning;
        this.shown = shown;
        shown.add(this);
    }

    @Override
    public void begin(String nextStep, long nextTotal) {
        step = nextStep;
        total = nextTotal;
        done.set(0);
        checkCancelled();
    }

    @Override
    public void advance(long units) {
        checkRunning.run();
        done.addAndGet(units);
        long last = logged.get();
        long now = System.nanoTime();
        if (now - last > LOG_EVERY && hasBegun() && logged.compareAndSet(last, now)) {
            database.info(subject + ": " + this);
        }
    }

    boolean hasBegun() {
        return !step.isEmpty();
    }

    @Override
    public String toString() {
        long all = Math.max(1, total);
        return String.format(Locale.ROOT, "%s, %d%%", step, 100 * Math.min(all, done.get()) / all);
    }

    @Override
    public void close() {
        shown.remove(this);
    }
}
