package org.diskspanner.neo4j.jobs;

import java.util.Objects;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.Drift;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.commit.LayerNames;
import org.diskspanner.neo4j.commit.PlanWriter;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.GuardedLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.memory.Successor;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Mark;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.neo4j.store.StoredConfig;

/**
 * Changes a layer's config while it serves. The store holds a whole spanner at every moment: the old config's edges stay
 * right until the new one's have all been added, then one commit switches over, and then the old ones are swept away.
 */
final class Alteration {
    /** The switch does not wait for this many nodes that others have locked. The next commit mends them. */
    private static final int LEFT_AT_SWITCH = 2000;

    private final OpenLayers layers;
    private final Batches batches;
    private final GuardedLayer layer;
    private final Successor successor;
    private boolean caughtUp;

    Alteration(OpenLayers layers, Batches batches, LayerConfig target) {
        this.layers = layers;
        this.batches = batches;
        this.layer = batches.layer();
        this.successor = new Successor(target);
    }

    /** Up to the switch. If this throws, the old config holds, and the target stays stored until {@link #abandon}. */
    void run() {
        layer.load(batches.progress());
        layer.checkAlive();
        if (layer.isBeingRepaired()
                || !layer.isIn(Phase.ONLINE)
                || (layer.has(Mark.SWEEPING) && !layer.has(Mark.ALTERING))) {
            new DriftWriter(batches).write();
        }
        try {
            batches.repeat(this::announce);
            successor.load(batches.database(), Objects.requireNonNull(layer.stamp()), batches.progress());
            batches.progress()
                    .begin(
                            "adding the relationships of the new config",
                            successor.state().drift().wrong().size());
            batches.repeat(this::addSome);
            batches.database().info(layer.config() + " has its new config.");
        } finally {
            try {
                batches.database().awaitApplied();
                layer.sync(layers.epoch()); // where the successor takes over, if the switch has committed
            } finally {
                layer.setSuccessor(null);
            }
        }
    }

    private Batches.Outcome announce(Tx tx) {
        LayerConfig target = successor.config();
        boolean needsType = target.construction().hasRelationships() && !layer.ownsItsType();
        if (needsType) {
            LayerNames.checkTypeFree(tx, LayerNames.lock(tx, layers), target);
        }
        boolean sweeps = needsType || layer.ownsItsType();
        Stamp stamp = batches.lockLive(tx);
        batches.commitPlanned(
                tx, stamp, 0, next -> next.with(Mark.ALTERING, true).with(Mark.SWEEPING, sweeps), (plan, writer) -> {
                    StoredConfig.writeTarget(tx.node(stamp.node()), target);
                    layer.setSuccessor(successor);
                    return true;
                });
        return Batches.Outcome.DONE;
    }

    private Batches.Outcome addSome(Tx tx) {
        Stamp stamp = batches.lockLive(tx);
        if (!stamp.has(Mark.ALTERING)) {
            return Batches.Outcome.DONE; // the switch has committed, though it reported an error
        }
        layer.checkAlive();
        long more = successor.catchUp(tx, stamp, batches.progress());
        // What the commits since the last batch have undone comes on top, so that every batch gains ground.
        long size = batches.size() + (caughtUp && batches.size() == Batches.LARGEST ? more : 0);
        caughtUp = true;
        LayerState next = successor.state();
        Drift.Portion portion = next.drift().takeAdditions(size, next::wantedEdges);
        try {
            new PlanWriter(tx, successor.config()).mendWithoutWaiting(portion, next);
            boolean last = next.drift().wrong().isEmpty() && portion.postponed() <= LEFT_AT_SWITCH;
            // Before the commit, because whoever first sees the switch takes the successor.
            next.drift().settle(portion, true);
            if (last) {
                switchOver(tx, stamp);
            }
            Batches.commit(tx, last);
            return last ? Batches.Outcome.DONE : batches.advance(portion);
        } catch (RuntimeException e) {
            layer.withDrift(next, drift -> {
                portion.nodes().forEach(wanted -> drift.wrong().add(wanted.node()));
                return drift.settle(portion, false);
            });
            throw e;
        }
    }

    private void switchOver(Tx tx, Stamp stamp) {
        Stamp switched = stamp.next(0, stamp.space()).reconfigured();
        layer.metadata().write(tx, stamp, switched);
        StoredConfig.replace(tx.node(stamp.node()), successor.config());
        successor.expectSwitchAt(switched.version());
    }

    /** Takes the target away. The background then sweeps what was added for it. */
    static void abandon(Batches batches) {
        if (!batches.layer().has(Mark.ALTERING)) {
            return;
        }
        batches.repeat(tx -> {
            Stamp stamp = batches.lock(tx);
            if (stamp != null && stamp.phase() != Phase.DROPPING && stamp.has(Mark.ALTERING)) {
                batches.commitPlanned(tx, stamp, 0, next -> next.with(Mark.ALTERING, false), (plan, writer) -> {
                    StoredConfig.writeTarget(tx.node(stamp.node()), null);
                    return true;
                });
            }
            return Batches.Outcome.DONE;
        });
    }
}
