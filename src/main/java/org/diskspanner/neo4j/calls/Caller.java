package org.diskspanner.neo4j.calls;

import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.Compatibility;
import org.diskspanner.neo4j.Plugin;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/** The transaction that has called a procedure or function, and the layers of its database. */
public record Caller(Tx tx, OpenLayers layers) {
    /** Runs a call, and turns bad input into a client error. */
    public static <T extends @Nullable Object> T run(Transaction transaction, Function<Caller, T> call) {
        try {
            Tx tx = Tx.of(transaction);
            return call.apply(new Caller(tx, Plugin.layersOf(tx.databaseId())));
        } catch (RuntimeException e) {
            throw Compatibility.objection().isEmpty() ? Refusal.forCall(e) : e;
        } catch (LinkageError e) {
            throw Compatibility.objection().map(IllegalStateException::new).orElseThrow(() -> e);
        }
    }

    /** {@link #run} for a call without a result. */
    public static void perform(Transaction transaction, Consumer<Caller> call) {
        run(transaction, caller -> {
            call.accept(caller);
            return caller;
        });
    }

    /** The layer with this name, or the default one for null. Throws unless the caller may read its metadata node. */
    OpenLayer layer(@Nullable String name) {
        OpenLayer layer = layers.catalog().named(Objects.requireNonNullElse(name, LayerConfig.DEFAULT_NAME));
        checkVisible(layer);
        return layer;
    }

    void checkVisible(OpenLayer layer) {
        if (!layer.metadataNode().exists(tx)) {
            throw new BadInputException("This transaction cannot see the :SpannerLayer node of " + layer.config()
                    + ". It was deleted, or the user lacks the right to read it.");
        }
    }

    /** Refuses a transaction with writes or locks, for a call whose own transactions would wait for it for ever. */
    void checkHoldsNothing(String procedure) {
        if (tx.hasWrites() || tx.locks().mayBlockWriters()) {
            throw new BadInputException(procedure + " works in transactions of its own, and this one has uncommitted"
                    + " writes or holds locks, as even a SET that changes nothing does. Commit first, then call it.");
        }
    }

    /** A {@link Progress} that reports nothing, and throws once the caller's transaction is terminated. */
    Progress progress() {
        return Progress.checking(tx::checkRunning);
    }

    /**
     * An empty reservation of heap for a call. It waits if other long work has that heap, unless the caller holds locks,
     * for which that work might be waiting in turn.
     */
    Reservation reservation(LayerConfig config) {
        return tx.hasWrites() || tx.locks().mayBlockWriters()
                ? HeapBudget.open(layers.database(), config)
                : HeapBudget.openForLongWork(layers.database(), config, progress());
    }

    /** Progress that goes to the log, but does not show in {@code spanner.list}. */
    JobProgress job(LayerConfig config) {
        return new JobProgress(layers.database(), config, tx::checkRunning, new ConcurrentLinkedQueue<>());
    }
}
