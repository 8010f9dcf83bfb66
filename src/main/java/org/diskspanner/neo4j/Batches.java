package org.diskspanner.neo4j;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Mender;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Relationship;

/** Long writes to one layer, in transactions of its own. Each takes the layer's lock, so users' commits go between. */
public final class Batches {
    private static final int DELETIONS_PER_BATCH = 10_000;
    private static final int TRIES = 50;

    /** Counts of relationships. */
    public record Written(long added, long removed) {}

    private final Database database;
    private final LiveLayer layer;
    private final @Nullable Tx caller;
    private final Progress progress;
    private long added;
    private long removed;

    /** The batches have the caller's rights, or all rights if there is none. */
    Batches(Database database, LiveLayer layer, @Nullable Tx caller, Progress progress) {
        this.database = database;
        this.layer = layer;
        this.caller = caller;
        this.progress = progress;
    }

    /** Writes the drift, which for a new layer is everything, until the layer is online and right. */
    Written writeDrift() {
        layer.load(progress);
        layer.checkAlive();
        progress.begin("writing relationships", layer.backlog());
        repeat(this::writeSome);
        return new Written(added, removed);
    }

    private boolean writeSome(Tx tx) {
        Stamp stamp = LayerWrite.lock(tx, layer);
        if (stamp == null || stamp.phase() == Phase.DROPPING) {
            throw layer.dropped();
        }
        Prepared prepared = layer.prepare(tx, stamp, true, progress, replica -> {
            layer.checkAlive();
            return replica.prepareBatch(stamp, progress);
        });
        Mender mender = LayerWrite.write(tx, stamp, prepared);
        boolean committed = false;
        try {
            commit(tx);
            committed = true;
        } finally {
            layer.settle(prepared, committed);
        }
        added += mender.added();
        removed += mender.removed();
        progress.advance(prepared.drifted.size());
        return layer.backlog() > 0 || prepared.stamp.phase() != Phase.ONLINE;
    }

    /** Gives up the layer's memory, if the caller may write to the layer. */
    void forget() {
        repeat(tx -> {
            Stamp stamp = LayerWrite.lock(tx, layer);
            if (stamp != null) {
                layer.metadata().write(tx, stamp, stamp); // only to try the right; this is rolled back
                layer.forget();
            }
            return false;
        });
    }

    /** Marks the layer as being dropped, which the background then finishes. */
    void abandon() {
        repeat(tx -> {
            markDropping(tx);
            commit(tx);
            return false;
        });
    }

    /** Removes the relationships, then the metadata. The mark commits with the first deletions, which prove the right. */
    void drop() {
        try (Tx tx = database.begin()) {
            progress.begin("deleting relationships", new Relationships(tx, layer.config()).count());
        }
        repeat(tx -> {
            if (!markDropping(tx)) {
                return false;
            }
            List<Relationship> batch = new ArrayList<>();
            // With all rights, so that one that the caller may not see is refused and not left behind.
            tx.withAllRights(() -> {
                new Relationships(tx, layer.config())
                        .scan(found -> batch.add(found) && batch.size() < DELETIONS_PER_BATCH);
                return batch;
            });
            batch.forEach(Relationship::delete);
            boolean more = batch.size() == DELETIONS_PER_BATCH;
            if (!more) {
                tx.node(layer.metadata().node()).delete();
            }
            commit(tx);
            progress.advance(batch.size());
            return more;
        });
    }

    private boolean markDropping(Tx tx) {
        Stamp stamp = LayerWrite.lock(tx, layer);
        if (stamp != null && stamp.phase() != Phase.DROPPING) {
            layer.metadata().write(tx, stamp, new Stamp(Phase.DROPPING, stamp.version() + 1, 0, stamp.space()));
        }
        return stamp != null;
    }

    /** Commits a transaction of the plugin's own, which the listener lets through. */
    static void commit(Tx tx) {
        TxNotes.of(tx.writes()).setHandled();
        tx.api().commit();
    }

    /** Runs a batch until it says that nothing is left. One that loses a deadlock runs again. */
    private void repeat(Function<Tx, Boolean> batch) {
        int failures = 0;
        boolean more = true;
        while (more) {
            progress.advance(0);
            try (Tx tx = database.beginFor(caller)) {
                more = batch.apply(tx);
                failures = 0;
            } catch (RuntimeException e) {
                progress.advance(0);
                if (!Refusal.isTransient(e) || ++failures == TRIES) {
                    throw e;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                        ThreadLocalRandom.current().nextInt(5 * failures)));
            }
        }
    }
}
