package org.diskspanner.neo4j.jobs;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.GuardedLayer;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Mark;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.neo4j.store.StoredConfig;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * One round of background work: loads layers, keeps them up with commits from elsewhere, and, where the database can be
 * written, writes their drift and finishes the builds, alterations and drops that nobody is at.
 */
public final class Upkeep implements Runnable {
    private static final long FIRST_WAIT = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long LONGEST_WAIT = TimeUnit.MINUTES.toNanos(1);

    /** When work that has failed is tried again. */
    private record Retry(long waited, long due) {
        static Retry after(@Nullable Retry last) {
            long wait = last == null ? FIRST_WAIT : Math.min(LONGEST_WAIT, 2 * last.waited());
            return new Retry(wait, System.nanoTime() + wait);
        }

        static boolean isDue(@Nullable Retry retry) {
            return retry == null || System.nanoTime() - retry.due() >= 0;
        }
    }

    private final OpenLayers layers;
    private final Database database;
    private final Executor workers;
    private final BooleanSupplier stopped;
    private final Map<GuardedLayer, Retry> retries = Collections.synchronizedMap(new WeakHashMap<>());
    private @Nullable Retry ofCatalog;

    /** Each layer's work is a task for the {@code workers}, so that a long one holds up no other layer. */
    public Upkeep(OpenLayers layers, Executor workers, BooleanSupplier stopped) {
        this.layers = layers;
        this.database = layers.database();
        this.workers = workers;
        this.stopped = stopped;
    }

    @Override
    public void run() {
        if (!isRunning() || !Retry.isDue(ofCatalog)) {
            return;
        }
        try {
            for (GuardedLayer layer : layers.catalog().live()) {
                boolean restsOnSetback = !Retry.isDue(retries.get(layer));
                if (!layer.isSynced(layers.epoch()) || (hasWork(layer) && !restsOnSetback)) {
                    if (layers.claim(layer.metadata().id())) {
                        workers.execute(() -> keepUp(layer));
                    }
                } else if (!hasWork(layer)) {
                    succeeded(layer); // somebody else has done it
                }
            }
            ofCatalog = null;
        } catch (RuntimeException | Error e) {
            if (isRunning()) {
                ofCatalog = Retry.after(ofCatalog);
                database.error("The layers could not be listed, which will be tried again.", e);
            }
        }
    }

    private static boolean hasWork(GuardedLayer layer) {
        return layer.isIn(Phase.DROPPING) || (layer.failure() == null && (layer.state() == null || mustWrite(layer)));
    }

    private static boolean mustWrite(GuardedLayer layer) {
        return layer.isIn(Phase.BUILDING)
                || layer.backlog() > 0
                || layer.owesCommit()
                || layer.has(Mark.ALTERING)
                || layer.has(Mark.SWEEPING);
    }

    private void keepUp(GuardedLayer layer) {
        try (JobProgress job = layer.job(this::checkRunning)) {
            layer.sync(layers.epoch());
            if (Retry.isDue(retries.get(layer))) {
                work(layer, new Batches(database, layer, null, job));
                succeeded(layer);
            }
        } catch (RuntimeException | Error e) {
            // Bad input here means that the layer was dropped meanwhile, or has failed already.
            if (isRunning() && Refusal.isAboutTransaction(e)) {
                setBack(layer, e);
            } else if (isRunning() && !(e instanceof BadInputException)) {
                layer.fail(e);
            }
        } finally {
            layers.release(layer.metadata().id());
        }
    }

    private void work(GuardedLayer layer, Batches batches) {
        if (layer.isIn(Phase.ONLINE)) {
            layer.load(batches.progress());
        }
        boolean dropping = layer.isIn(Phase.DROPPING);
        if (!(dropping || (layer.failure() == null && mustWrite(layer))) || !database.isWritable()) {
            return;
        }
        if (dropping) {
            new Removal(batches).run();
            return;
        }
        if (layer.has(Mark.ALTERING)) {
            resumeAlteration(layer, batches);
        }
        new DriftWriter(batches).write();
    }

    private void resumeAlteration(GuardedLayer layer, Batches batches) {
        try {
            LayerConfig target;
            try (Tx tx = database.begin()) {
                Stamp stamp = layer.metadata().stamp(tx);
                if (stamp == null || !stamp.has(Mark.ALTERING)) {
                    return;
                }
                target = StoredConfig.readTarget(tx.node(stamp.node()));
            }
            new Alteration(layers, batches, target).run();
        } catch (BadInputException e) {
            layer.checkAlive();
            database.error("The alteration of " + layer.config() + " is given up, and its config stays.", e);
            Alteration.abandon(batches);
        }
    }

    private void succeeded(GuardedLayer layer) {
        retries.remove(layer);
        layer.setSetback(null);
    }

    private void setBack(GuardedLayer layer, Throwable cause) {
        Retry retry = Retry.after(retries.get(layer));
        retries.put(layer, retry);
        layer.setSetback("Background work has failed, and will be tried again: " + Refusal.rootMessage(cause));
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
