package org.diskspanner.neo4j.commit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.LayerStatus;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Takes the Neo4j lock on a layer's metadata node, which orders the layer's commits, and a second lock that excludes
 * batches. It tracks the layer locks of each thread, so that a nested transaction fails instead of waiting forever for
 * its own thread.
 */
public final class LayerLock {
    private record Held(long layerId, BooleanSupplier stillLocked) {}

    /** The layer locks of the commits that this thread made last. */
    private static final ThreadLocal<List<Held>> HELD = ThreadLocal.withInitial(ArrayList::new);

    private LayerLock() {}

    /**
     * Whether another transaction of this thread has the layer's lock, as when a listener starts one after a commit.
     * The outer one waits for the inner, so the inner can never get the lock.
     */
    static boolean isInsideCommit(OpenLayer layer) {
        return stillHeld().stream()
                .anyMatch(lock -> lock.layerId() == layer.metadataNode().id());
    }

    private static List<Held> stillHeld() {
        List<Held> held = HELD.get();
        held.removeIf(lock -> !lock.stillLocked().getAsBoolean());
        return held;
    }

    /** Locks the layer for a transaction that commits next. Returns the metadata, or null if the layer is gone. */
    public static @Nullable LayerMetadata forCommit(Tx tx, OpenLayer layer) {
        checkOutsideCommit(layer);
        LayerMetadata metadata = layer.metadataNode().lock(tx);
        noteCommit(tx, layer.metadataNode().id());
        return metadata;
    }

    /** Locks the layer for {@code spanner.lock}, whose transaction goes on, perhaps on another thread. */
    public static void early(Tx tx, OpenLayer layer) {
        TransactionMemo memo = TransactionMemo.of(tx.writes());
        if (memo.lockedLayers().contains(layer.metadataNode().id())) {
            return; // a batch calls it for each of its rows
        }
        checkOutsideCommit(layer);
        if (layer.metadataNode().lock(tx) == null) {
            throw LayerStatus.dropped(layer.config());
        }
        memo.lockedLayers().add(layer.metadataNode().id());
    }

    /** Notes that a transaction which this thread is about to commit has a layer's lock. */
    static void noteCommit(Tx tx, long layerId) {
        stillHeld().add(new Held(layerId, tx.lockProbe()));
    }

    private static void checkOutsideCommit(OpenLayer layer) {
        if (isInsideCommit(layer)) {
            throw new BadInputException(
                    "The relationships of " + layer.config() + " cannot be written from inside"
                            + " another commit that changes them. For an APOC trigger, use the phase 'before' or 'afterAsync'.");
        }
    }

    /** For a batch that commits next: keeps commits out, but not other batches. Never waits. */
    public static boolean tryShared(Tx tx, OpenLayer layer) {
        boolean locked = layer.metadataNode().tryLockShared(tx);
        if (locked) {
            noteCommit(tx, layer.metadataNode().id());
        }
        return locked;
    }

    /** Waits for the layer's running batches, and blocks new ones. Take the layer's lock first. */
    public static void excludeBatches(Tx tx, OpenLayer layer) {
        tx.locks().lockKey(layer.metadataNode().id());
    }

    /** Releases the lock of {@link #excludeBatches} before the transaction ends. */
    public static void admitBatches(Tx tx, OpenLayer layer) {
        tx.locks().unlockKey(layer.metadataNode().id());
    }

    /** Tries to take the shared lock that a batch needs. Returns false while {@link #excludeBatches} is in force. */
    public static boolean tryAsBatch(Tx tx, OpenLayer layer) {
        return tx.locks().tryShareKey(layer.metadataNode().id());
    }
}
