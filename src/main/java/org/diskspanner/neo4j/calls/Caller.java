package org.diskspanner.neo4j.calls;

import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.Job;
import org.diskspanner.neo4j.Layers;
import org.diskspanner.neo4j.LiveLayer;
import org.diskspanner.neo4j.Plugin;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/** The transaction that has called a procedure or function, and the layers of its database. */
public record Caller(Tx tx, Layers layers) {
    /** Runs a call, and turns bad input into a client error. */
    public static <T extends @Nullable Object> T run(Transaction transaction, Function<Caller, T> call) {
        try {
            Tx tx = Tx.of(transaction);
            return call.apply(new Caller(tx, Plugin.layersOf(tx.databaseId())));
        } catch (BadInputException e) {
            throw Refusal.forClient(e);
        }
    }

    /** {@link #run} for a call without a result. */
    public static void perform(Transaction transaction, Consumer<Caller> call) {
        run(transaction, caller -> {
            call.accept(caller);
            return caller;
        });
    }

    /** A layer that the caller may know as a whole. Null means the default one. */
    LiveLayer layer(@Nullable String name) {
        LiveLayer layer = layers.catalog().named(Objects.requireNonNullElse(name, LayerConfig.DEFAULT_NAME));
        checkVisible(layer);
        return layer;
    }

    void checkVisible(LiveLayer layer) {
        if (!layer.metadata().exists(tx)) {
            throw new BadInputException("This transaction cannot see the :SpannerLayer node of " + layer.config()
                    + ". It was deleted, or the user lacks the right to read it.");
        }
    }

    /** For calls that write in transactions of their own, which would wait for this one's locks for ever. */
    void checkNoWrites(String procedure) {
        if (tx.hasWrites()) {
            throw new BadInputException(procedure + " works in transactions of its own, and this one has uncommitted"
                    + " writes. Commit first, then call it.");
        }
    }

    /** Work that belongs to no layer yet. */
    Job job(LayerConfig config) {
        return new Job(layers.database(), config.toString(), tx::checkRunning, new ConcurrentLinkedQueue<>());
    }
}
