package org.diskspanner.neo4j.jobs;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.memory.LayerStatus;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The periodic task that starts a background {@link Job} for each layer that needs one and has none running. On every
 * cluster member, the job loads the index and keeps it up to date. On the writer it also builds the spanner, writes
 * pending relationships, and finishes or rolls back interrupted builds, alterations and drops.
 *
 * <p>A job that fails is logged and retried with exponential backoff, up to a minute.
 */
public final class BackgroundWork implements Runnable {
    private static final long FIRST_WAIT = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long LONGEST_WAIT = TimeUnit.MINUTES.toNanos(1);

    /** How often to poll whether this member has become the writer, since Neo4j sends no event for that. */
    private static final long BETWEEN_ROLE_CHECKS = TimeUnit.SECONDS.toNanos(2);

    /** When work is to be done again. */
    private record Retry(long waited, long due) {
        static Retry after(@Nullable Retry last) {
            return in(last == null ? FIRST_WAIT : Math.min(LONGEST_WAIT, 2 * last.waited()));
        }

        static Retry in(long wait) {
            return new Retry(wait, System.nanoTime() + wait);
        }

        static boolean isDue(@Nullable Retry retry) {
            return retry == null || System.nanoTime() - retry.due() >= 0;
        }
    }

    private final OpenLayers layers;
    private final Database database;
    private final JobQueue queue;
    private final BooleanSupplier stopped;
    private final Map<OpenLayer, Retry> retries = Collections.synchronizedMap(new WeakHashMap<>());

    /** What the last job of a layer has left unwritten, if it has given way. */
    private final Map<OpenLayer, WriteRounds> interrupted = Collections.synchronizedMap(new WeakHashMap<>());

    /** The layers whose role is known to be that of this member. */
    private final Set<OpenLayer> inRightRole =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    @GuardedBy("this")
    private @Nullable Retry ofRole;

    @GuardedBy("this")
    private @Nullable Retry ofCatalog;

    /** Each layer's job is a task for the {@code workers}, of which at most {@code server.spanner.threads} run at once. */
    public BackgroundWork(OpenLayers layers, Executor workers, BooleanSupplier stopped) {
        this.layers = layers;
        this.database = layers.database();
        this.queue = new JobQueue(layers.jobLocks(), workers, database.threads(), this::runJob);
        this.stopped = stopped;
    }

    @Override
    public synchronized void run() {
        if (!isRunning() || !Retry.isDue(ofCatalog)) {
            return;
        }
        try {
            if (Retry.isDue(ofRole)) {
                ofRole = Retry.in(BETWEEN_ROLE_CHECKS);
                findWrongRoles(layers.latestCatalog().live());
            }
            layers.catalog().live().forEach(this::startJobIfDue);
            ofCatalog = null;
        } catch (RuntimeException | Error e) {
            if (isRunning()) {
                ofCatalog = Retry.after(ofCatalog);
                database.error("The layers could not be listed, which will be tried again.", e);
            }
        }
    }

    private void startJobIfDue(OpenLayer layer) {
        boolean hasWork = layer.status().awaitsLoad() || mustWrite(layer);
        if (!hasWork) {
            succeeded(layer); // somebody else may have done it
        }
        if (layer.needsSync()
                || !inRightRole.contains(layer)
                || unwantedSpanner(layer) != null
                || (hasWork && mayTry(layer))) {
            queue.add(layer);
        }
    }

    /** Asks Neo4j once for all layers whether this member can write. */
    private void findWrongRoles(List<OpenLayer> live) {
        if (!live.isEmpty()) {
            boolean writable = database.isWritable();
            live.stream().filter(layer -> layer.isWriter() != writable).forEach(inRightRole::remove);
        }
    }

    /** A call of {@code spanner.await} ends the pause after a failure. */
    private boolean mayTry(OpenLayer layer) {
        return Retry.isDue(retries.get(layer)) || layer.activity().requests().anyWaiting();
    }

    private static boolean mustWrite(OpenLayer layer) {
        LayerStatus status = layer.status();
        if (!status.isWriter()) {
            return false;
        } else if (status.isIn(Phase.DROPPING) || layer.activity().rollback() != null) {
            return true;
        }
        return status.isAlive()
                && (status.isIn(Phase.BUILDING)
                        || status.mustAnnounce()
                        || status.metadata().target() != null
                        || status.metadata().awaitsSweep()
                        || layer.activity().requests().anyWaiting()
                        || (status.mayLag() && !status.config().isManual()));
    }

    /**
     * The spanner of a manual layer if it should be freed, or else null. It is kept for the next {@code spanner.await}
     * until over half of the disks have changed, when a rebuild is as cheap.
     */
    private @Nullable DeferredSpanner unwantedSpanner(OpenLayer layer) {
        return layer.status().spanner() instanceof DeferredSpanner spanner
                        && spanner.config().isManual()
                        && 2L * spanner.behind() > spanner.index().size()
                ? spanner
                : null;
    }

    private void runJob(OpenLayer layer) {
        boolean wasDropping = layer.status().isIn(Phase.DROPPING);
        try (Job job = Job.inBackground(layers, layer, this::checkRunning, queue::anyWaiting)) {
            if (wasDropping) {
                job.becomeDrop();
            }
            // A writer always checks its role: that is cheap, and another leader's commit may have caused this job.
            if (inRightRole.add(layer) || layer.isWriter()) {
                layer.checkRole(job.progress());
            }
            DeferredSpanner unwanted = unwantedSpanner(layer);
            if (unwanted != null) {
                job.spanners().discard(unwanted);
            }
            layer.sync(job.progress());
            if (mayTry(layer)) {
                job.retries().runWhilePoolIsFull(() -> work(job));
                succeeded(layer);
            }
        } catch (Job.GaveWay e) {
            retries.remove(layer);
        } catch (RuntimeException | Error e) {
            // Do not report an error that only results from a concurrent drop, or from the layer's failure.
            boolean overtaken = !wasDropping && !layer.status().isAlive();
            if (isRunning() && !(overtaken && layer.activity().rollback() == null)) {
                setBack(layer, e);
            }
        }
    }

    private void work(Job job) {
        OpenLayer layer = job.layer();
        if (layer.status().awaitsLoad()) {
            layer.load(job.progress());
            if (queue.anyWaiting()) {
                throw new Job.GaveWay(); // after a start, all layers get their answers before any gets its spanner
            }
        }
        if (layer.isWriter()) {
            Rollbacks.runDue(job);
            layer.sync(job.progress());
        }
        if (!mustWrite(layer)) {
            return;
        }
        if (layer.status().isIn(Phase.DROPPING)) {
            new Removal(job).finish();
            return;
        }
        LayerConfig target = layer.metadata().target();
        if (target != null) {
            resumeAlteration(job, target);
        }
        RelationshipWriter writer =
                new RelationshipWriter(job, interrupted.computeIfAbsent(layer, first -> new WriteRounds()));
        if (job.isAwaited()) {
            writer.write();
        } else {
            writer.writeWhatIsDue();
        }
    }

    private void resumeAlteration(Job job, LayerConfig target) {
        try {
            new Alteration(job, target).run();
        } catch (BadInputException e) {
            job.layer().status().checkAlive();
            database.error("The alteration of " + job.layer().config() + " is given up, and its config stays.", e);
            Alteration.abandon(job);
        }
    }

    private void succeeded(OpenLayer layer) {
        retries.remove(layer);
        interrupted.remove(layer);
        layer.activity().setSetback(null);
    }

    private void setBack(OpenLayer layer, Throwable cause) {
        interrupted.remove(layer);
        if (Refusal.isAboutTransaction(cause)) {
            inRightRole.remove(layer); // the cause may be that this is no longer the writer
        }
        Retry retry = Retry.after(retries.get(layer));
        retries.put(layer, retry);
        layer.activity()
                .setSetback("Background work has failed, and will be tried again: " + Refusal.rootMessage(cause));
        layer.activity().requests().fail(cause);
        database.error(
                "Background work on " + layer.config() + " has failed, and will be tried again in "
                        + TimeUnit.NANOSECONDS.toMillis(retry.waited()) + " ms.",
                cause);
    }

    private boolean isRunning() {
        return !stopped.getAsBoolean() && database.isAvailable();
    }

    private void checkRunning() {
        if (!isRunning()) {
            throw Refusal.tryAgain("The database is not available.");
        }
    }
}
