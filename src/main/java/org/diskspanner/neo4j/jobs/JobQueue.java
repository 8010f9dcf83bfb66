package org.diskspanner.neo4j.jobs;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.diskspanner.neo4j.memory.JobLocks;
import org.diskspanner.neo4j.memory.OpenLayer;

/**
 * Runs the background jobs of one database's layers, a limited number at a time, in the order in which they became
 * due. A job holds its layer's job lock only while it runs, so a layer that waits here holds up no caller. Any thread
 * may call any method.
 */
final class JobQueue {
    private final JobLocks jobLocks;
    private final Executor workers;
    private final int mostRunning;
    private final Consumer<OpenLayer> job;

    @GuardedBy("this")
    private final Set<OpenLayer> waiting = new LinkedHashSet<>();

    @GuardedBy("this")
    private final Set<OpenLayer> running = new HashSet<>();

    JobQueue(JobLocks jobLocks, Executor workers, int mostRunning, Consumer<OpenLayer> job) {
        this.jobLocks = jobLocks;
        this.workers = workers;
        this.mostRunning = mostRunning;
        this.job = job;
    }

    /** Adds a layer, unless its job is waiting or running. It is passed over if a caller holds it when its turn comes. */
    synchronized void add(OpenLayer layer) {
        if (!running.contains(layer)) {
            waiting.add(layer);
            startWaiting();
        }
    }

    synchronized boolean anyWaiting() {
        return !waiting.isEmpty();
    }

    private synchronized void startWaiting() {
        while (running.size() < mostRunning && !waiting.isEmpty()) {
            OpenLayer next = waiting.iterator().next();
            waiting.remove(next);
            if (jobLocks.tryLock(next.metadataNode().id())) {
                start(next);
            }
        }
    }

    private synchronized void start(OpenLayer layer) {
        try {
            running.add(layer);
            workers.execute(() -> {
                try {
                    job.accept(layer);
                } finally {
                    end(layer);
                }
                startWaiting();
            });
        } catch (RejectedExecutionException e) {
            end(layer); // the plugin is stopping
        } catch (RuntimeException | Error e) {
            end(layer);
            throw e;
        }
    }

    private synchronized void end(OpenLayer layer) {
        running.remove(layer);
        jobLocks.unlock(layer.metadataNode().id());
    }
}
