package org.diskspanner.neo4j;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.diskspanner.layer.WantedEdges;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Journal;
import org.diskspanner.neo4j.store.Mender;
import org.diskspanner.neo4j.store.Mender.Comparison;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.NotFoundException;

/** The two steps that every commit to a layer shares: taking its lock, and writing what memory has prepared. */
final class LayerWrite {
    private record Held(long metadataId, BooleanSupplier stillLocked) {}

    /** The layer locks that this thread took last. */
    private static final ThreadLocal<List<Held>> HELD = ThreadLocal.withInitial(ArrayList::new);

    private LayerWrite() {}

    /**
     * Whether another transaction of this thread has the layer's lock, as when a listener starts one after a commit.
     * The outer one waits for the inner, so the inner can never get the lock.
     */
    static boolean isInsideCommit(LiveLayer layer) {
        List<Held> held = HELD.get();
        held.removeIf(lock -> !lock.stillLocked().getAsBoolean());
        return held.stream()
                .anyMatch(lock -> lock.metadataId() == layer.metadata().id());
    }

    /** Waits for the layer's lock and returns the stamp, or null if the layer is gone. */
    static @Nullable Stamp lock(Tx tx, LiveLayer layer) {
        if (isInsideCommit(layer)) {
            throw new BadInputException(
                    "The relationships of " + layer.config() + " cannot be written from inside"
                            + " another commit that changes them. For an APOC trigger, use the phase 'before' or 'afterAsync'.");
        }
        Stamp stamp = layer.metadata().lock(tx);
        HELD.get().add(new Held(layer.metadata().id(), tx.lockProbe()));
        return stamp;
    }

    /** Writes relationships, stamp and journal. If that throws, memory is as it was. */
    static Mender write(Tx tx, Stamp old, Prepared prepared) {
        LiveLayer layer = prepared.layer;
        Mender mender = new Mender(tx, layer.config());
        boolean done = false;
        try {
            layer.metadata().write(tx, old, prepared.stamp);
            if (prepared.inMemory) {
                Journal.append(tx.node(layer.metadata().node()), prepared.stamp.version(), prepared.nodes);
                mend(mender, prepared);
            }
            done = true;
            return mender;
        } catch (NotFoundException e) {
            throw Refusal.tryAgain("A disk of " + layer.config() + " was deleted during the commit. Try again.");
        } finally {
            if (!done) {
                layer.settle(prepared, false);
            }
        }
    }

    private static void mend(Mender mender, Prepared prepared) {
        LongHashSet moved = LongHashSet.from(prepared.nodes);
        for (WantedEdges wanted : prepared.changed) {
            Comparison comparison = mender.compare(wanted);
            comparison.add(moved::contains);
            comparison.removeSurplus();
        }
        for (WantedEdges wanted : prepared.drifted) {
            Comparison comparison = mender.compare(wanted);
            comparison.add(node -> true);
            if (!prepared.additionsOnly) {
                comparison.removeSurplus();
            } else if (comparison.hasSurplus()) {
                prepared.surplus.add(wanted.node());
            }
        }
    }
}
