package org.diskspanner.neo4j.calls;

import java.util.Objects;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.Backlog;
import org.diskspanner.neo4j.memory.GuardedLayer;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** The calls that wait: for a layer's lock, and for its relationships. */
public final class Waiting {
    private final Caller caller;
    private final Tx tx;

    public Waiting(Caller caller) {
        this.caller = caller;
        this.tx = caller.tx();
    }

    /** Whoever may write a disk gets this lock at the commit anyway, so it takes no right to the metadata. */
    public void lock(@Nullable String name) {
        if (!tx.mayWrite()) {
            throw Refusal.forbidden("spanner.lock is not allowed for a user or a session that may only read.");
        }
        GuardedLayer layer =
                caller.layers().catalog().named(Objects.requireNonNullElse(name, LayerConfig.DEFAULT_NAME));
        tx.withAllRights(() -> {
            LayerLock.early(tx, layer);
            return layer;
        });
    }

    public void await(@Nullable String name) {
        GuardedLayer layer = caller.layer(name);
        caller.checkHoldsNothing("spanner.await");
        boolean writable = caller.layers().database().isWritable();
        try (Backlog backlog = new Backlog(layer)) {
            for (boolean known = false; ; tx.pause()) {
                layer.online(caller.layers().epoch(), tx);
                known |= !layer.owesCommit();
                if (known && backlog.isWritten()) {
                    return;
                }
                if (!writable) {
                    throw new BadInputException("The relationships of " + layer.config() + " are written where the"
                            + " database is writable, and here it is not. Call spanner.await there.");
                }
                String setback = layer.setback();
                if (setback != null) {
                    throw Refusal.tryAgain("The relationships of " + layer.config() + " are not written. " + setback);
                }
            }
        }
    }
}
