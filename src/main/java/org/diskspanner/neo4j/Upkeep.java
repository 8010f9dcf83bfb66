package org.diskspanner.neo4j;

import java.util.function.BooleanSupplier;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.BadInputException;

/**
 * One round of background work: loads layers, keeps them up with commits from elsewhere, and, where the database can be
 * written, finishes builds, repairs and drops that nobody is at.
 */
final class Upkeep implements Runnable {
    private final Layers layers;
    private final Database database;
    private final BooleanSupplier stopped;

    Upkeep(Layers layers, BooleanSupplier stopped) {
        this.layers = layers;
        this.database = layers.database();
        this.stopped = stopped;
    }

    @Override
    public void run() {
        try {
            checkRunning();
            for (LiveLayer layer : layers.catalog().live()) {
                if (layers.claim(layer.metadata().id())) {
                    keepUp(layer);
                }
            }
        } catch (RuntimeException | Error e) {
            if (!Refusal.isAboutTransaction(e) && database.isAvailable()) {
                database.error("Background work failed, and will be tried again.", e);
            }
        }
    }

    private void keepUp(LiveLayer layer) {
        try (Job job = layer.job(this::checkRunning)) {
            layer.sync(layers.epoch());
            if (layer.isIn(Phase.ONLINE)) {
                layer.load(job);
            }
            boolean unfinished = layer.failure() == null && (layer.isIn(Phase.BUILDING) || layer.backlog() > 0);
            if (layer.isIn(Phase.DROPPING) && database.isWritable()) {
                new Batches(database, layer, null, job).drop();
            } else if (unfinished && database.isWritable()) {
                new Batches(database, layer, null, job).writeDrift();
            }
        } catch (RuntimeException | Error e) {
            // Bad input here means that the layer was dropped meanwhile, or has failed already.
            if (!(e instanceof BadInputException) && !Refusal.isAboutTransaction(e) && database.isAvailable()) {
                layer.fail(e);
            }
        } finally {
            layers.release(layer.metadata().id());
        }
    }

    private void checkRunning() {
        if (stopped.getAsBoolean() || !database.isAvailable()) {
            throw Refusal.tryAgain("The database is not available.");
        }
    }
}
