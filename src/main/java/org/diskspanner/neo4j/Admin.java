package org.diskspanner.neo4j;

import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Space;
import org.diskspanner.neo4j.Batches.Written;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Metadata;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/** Makes, rebuilds and drops layers for one caller, in transactions of their own that have the caller's rights. */
public final class Admin {
    public static final LayerConfig DEFAULT_LAYER = LayerConfig.of(Map.of());

    /** Only the cluster's one writer makes layers, so a lock in this JVM keeps names and types unique. */
    private static final Object NAMES = new Object();

    private final Layers layers;
    private final Database database;
    private final Tx caller;

    public Admin(Layers layers, Tx caller) {
        this.layers = layers;
        this.database = layers.database();
        this.caller = caller;
    }

    /** Throws if the name or the relationship type is taken. */
    public void checkFree(LayerConfig config) {
        if (layers.catalog().find(config.name()) != null) {
            throw new BadInputException("There is a " + config + " already. Choose another name, or drop it first.");
        }
        String type = "The relationship type " + Text.show(config.relationshipType());
        for (LiveLayer other : layers.catalog().live()) {
            if (config.construction().hasRelationships()
                    && other.config().construction().hasRelationships()
                    && other.config().relationshipType().equals(config.relationshipType())) {
                throw new BadInputException(
                        type + " is in use by " + other.config() + ". Set another relationshipType.");
            }
        }
        try (Tx tx = database.begin()) {
            if (new Relationships(tx, config).count() > 0) {
                throw new BadInputException(type + " is in use, and a layer must own its type. Call spanner.create"
                        + " with another relationshipType, or delete those relationships.");
            }
        }
    }

    /** Builds a layer. If that fails or is stopped, the layer is dropped again. */
    public LiveLayer create(LayerConfig config, @Nullable Space space) {
        long id = ThreadLocalRandom.current().nextLong();
        layers.claim(id);
        try {
            LiveLayer layer = register(id, config, Phase.BUILDING, space, caller);
            try (Job job = layer.job(caller::checkRunning)) {
                new Batches(database, layer, caller, job).writeDrift();
                database.info(config + " is online.");
                return layer;
            } catch (RuntimeException | Error e) {
                takeBack(layer, e);
                throw e;
            }
        } finally {
            layers.release(id);
        }
    }

    /** A caller who was stopped does not wait for the deletions. The mark sees to it that they happen. */
    private void takeBack(LiveLayer layer, Throwable cause) {
        try {
            new Batches(database, layer, null, Progress.NONE).abandon();
            try (Job job = layer.job(caller::checkRunning)) {
                new Batches(database, layer, null, job).drop();
            }
        } catch (RuntimeException e) {
            cause.addSuppressed(new IllegalStateException("The layer is not dropped yet", e));
        }
    }

    /**
     * Makes the default layer, empty, for a committing transaction whose {@code spanner.insert} found none. That commit
     * then goes through the layer like any other, so two first inserts at once need no care of their own.
     */
    void createDefault() {
        DiskReader reader = new DiskReader(caller, DEFAULT_LAYER, null);
        synchronized (NAMES) {
            if (layers.catalog().find(DEFAULT_LAYER.name()) == null) {
                reader.read(reader.written(caller.writes())); // a commit with bad input leaves no layer
                register(ThreadLocalRandom.current().nextLong(), DEFAULT_LAYER, Phase.ONLINE, null, null);
            }
        }
    }

    private LiveLayer register(long id, LayerConfig config, Phase phase, @Nullable Space space, @Nullable Tx rights) {
        synchronized (NAMES) {
            checkFree(config);
            try (Tx tx = database.beginFor(rights)) {
                Metadata.create(tx, id, config, phase, space);
                Batches.commit(tx);
            }
            database.awaitApplied();
            return layers.catalog().named(config.name());
        }
    }

    public Written rebuild(LiveLayer layer) {
        return claimed(layer, batches -> {
            batches.forget();
            return batches.writeDrift();
        });
    }

    /** Needs no claim: whoever is building or repairing stops at the mark. */
    public void drop(LiveLayer layer) {
        try (Job job = layer.job(caller::checkRunning)) {
            new Batches(database, layer, caller, job).drop();
        }
        database.awaitApplied();
        database.info(layer.config() + " was dropped.");
    }

    private <T> T claimed(LiveLayer layer, Function<Batches, T> work) {
        while (!layers.claim(layer.metadata().id())) {
            caller.checkRunning();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        try (Job job = layer.job(caller::checkRunning)) {
            return work.apply(new Batches(database, layer, caller, job));
        } finally {
            layers.release(layer.metadata().id());
        }
    }
}
