package org.diskspanner.neo4j.calls;

import java.util.Objects;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.SpannerHolder;
import org.diskspanner.neo4j.memory.WriteRequests;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** Implements {@code spanner.lock}, which waits for a layer's lock, and {@code spanner.await}. */
public final class Waiting {
    private final Caller caller;
    private final Tx tx;

    public Waiting(Caller caller) {
        this.caller = caller;
        this.tx = caller.tx();
    }

    /**
     * Takes the layer's lock until the transaction ends. It needs no right to the metadata node, since any commit of a
     * disk takes the same lock.
     */
    public void lock(@Nullable String name) {
        if (!tx.mayWrite()) {
            throw Refusal.forbidden("spanner.lock is not allowed for a user or a session that may only read.");
        }
        OpenLayer layer = caller.layers().catalog().named(Objects.requireNonNullElse(name, LayerConfig.DEFAULT_NAME));
        tx.runWithAllRights(() -> LayerLock.early(tx, layer));
    }

    /**
     * Asks the background to write the relationships of all commits so far, and waits for that. The caller itself does
     * not touch the spanner, so terminating it loses no work.
     */
    public void await(@Nullable String name) {
        OpenLayer layer = caller.layer(name);
        caller.checkHoldsNothing("spanner.await");
        layer.checkRole(caller.progress());
        if (needsNoWriting(layer)) {
            return;
        }
        try (WriteRequests.Request request = layer.activity().requests().open()) {
            caller.layers().wakeBackground();
            while (!request.isServed() && !needsNoWriting(layer)) {
                Throwable failure = request.failure();
                if (failure != null) {
                    String message = "The relationships of " + layer.config() + " are not written. "
                            + Refusal.rootMessage(failure);
                    throw failure instanceof BadInputException
                            ? new BadInputException(message)
                            : Refusal.tryAgain(message);
                }
                tx.pause();
            }
        }
    }

    /** Whether the relationships are up to date. Throws if they are not, and this server or user cannot write them. */
    @SuppressWarnings("ReferenceEquality")
    private boolean needsNoWriting(OpenLayer layer) {
        DiskIndex index = layer.online(tx);
        SpannerHolder spanners = layer.spanners();
        if (layer.status().index() != index) {
            return false; // the member's role is changing
        } else if (spanners == null) {
            checkOnFollower(layer);
            return true;
        } else if (!layer.status().mayLag()) {
            return true;
        } else if (!layer.config().isManual() || tx.userMayWrite()) {
            return false;
        }
        try (JobProgress job = layer.job(tx::checkRunning)) {
            if (spanners.differsFromStore(index, job)) {
                throw Refusal.forbidden("spanner.await would have to write relationships of " + layer.config()
                        + ", which has sync 'manual', and this user or session may only read, or the plugin cannot"
                        + " tell on this Neo4j. A user who may write can also call spanner.rebuild.");
            }
        }
        return true;
    }

    /** A follower has no spanner. Where relationships may lag, it checks whether the stored ones are a spanner. */
    private void checkOnFollower(OpenLayer layer) {
        if (layer.config().isDeferred()
                && !new Verification(caller, layer.config().name())
                        .run()
                        .problems()
                        .isEmpty()) {
            throw new BadInputException("The relationships of " + layer.config() + " are written where the"
                    + " database is writable, and here it is not. Call spanner.await there.");
        }
    }
}
