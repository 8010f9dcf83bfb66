package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongHashSet;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.Constructions;
import org.diskspanner.layer.Drift;
import org.diskspanner.layer.Edges;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.commit.LayerNames;
import org.diskspanner.neo4j.commit.PlanWriter;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.GuardedLayer;
import org.diskspanner.neo4j.memory.HeapShare;
import org.diskspanner.neo4j.memory.Loader;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Mark;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Changes a layer's config while it serves. The store holds a whole spanner at every moment: the old config's edges stay
 * right until the new one's have all been added, then one commit switches over, and then the old ones are swept away.
 * The answers stay as they are. For a manual target nothing is added, and nothing swept.
 */
final class Alteration {
    /** The switch does not wait for this many nodes that others have locked. The next commit mends them. */
    private static final int LEFT_AT_SWITCH = 2000;

    /** About how many relationships there are at a node. */
    private static final int EDGES_PER_NODE = 8;

    private final OpenLayers layers;
    private final Batches batches;
    private final GuardedLayer layer;
    private final LayerConfig target;
    private @Nullable Edges successor;

    /** How many nodes the last batch left wrong. */
    private int left = Integer.MAX_VALUE;

    Alteration(OpenLayers layers, Batches batches, LayerConfig target) {
        this.layers = layers;
        this.batches = batches;
        this.layer = batches.layer();
        this.target = target;
    }

    /** Up to the switch. If this throws, the old config holds, and the target stays stored until {@link #abandon}. */
    void run() {
        if (!layer.config().lags()) {
            batches.edges();
        }
        if (layer.isBeingRepaired()
                || !layer.isIn(Phase.ONLINE)
                || layer.stamp().awaitsSweep()) {
            new DriftWriter(batches).writeWhatIsDue();
        }
        try {
            batches.repeat(this::announce);
            Edges next = successor;
            if (next != null) {
                Loader.build(batches.database(), layer.stamp(), next, batches.progress());
                batches.progress()
                        .begin(
                                "adding the relationships of the new config",
                                next.drift().wrongCount());
            }
            batches.repeat(this::addSome);
            batches.database().info(layer.config() + " has its new config.");
        } finally {
            layer.writing().withEdges(all -> all.endSuccessor(layer.stamp().has(Mark.SWEEPING)));
        }
    }

    private Batches.Outcome announce(Tx tx) {
        LayerState answers = batches.answers();
        boolean needsType =
                target.construction().hasRelationships() && !layer.stamp().ownsType();
        if (needsType) {
            LayerNames.checkTypeFree(tx, LayerNames.lock(tx, layers), target);
        }
        Stamp stamp = batches.lockLive(tx);
        if (!target.isManual()) {
            layer.writing().withEdges(all -> successor = all.beginSuccessor(target, answers));
        }
        batches.commitStamp(
                tx, stamp, next -> next.headingFor(target).with(Mark.SWEEPING, needsType || stamp.ownsType()));
        return Batches.Outcome.DONE;
    }

    @SuppressWarnings("ReferenceEquality") // answers that were loaded anew are others
    private Batches.Outcome addSome(Tx tx) {
        Stamp stamp = batches.lockLive(tx);
        if (stamp.target() == null) {
            return Batches.Outcome.DONE; // the switch has committed, though it reported an error
        }
        batches.database().awaitApplied();
        layer.sync(batches.progress());
        LayerState answers = batches.answers();
        Edges next = successor;
        if (next == null) {
            Constructions.checkTakes(target, answers.snapshot());
            batches.commitStamp(tx, stamp, Stamp::switched);
            return Batches.Outcome.DONE;
        }
        if (next.answers() != answers) {
            throw Refusal.tryAgain("The writer of " + target + " has changed while it was being altered. Try again.");
        }
        catchUp(tx, stamp, next);
        // What the commits since the last batch have undone comes on top, so that every batch gains ground.
        long more = batches.size() == Batches.LARGEST ? Math.max(0, next.drift().wrongCount() - left) : 0;
        return add(tx, stamp, next, next.drift().takeAdditions(batches.size() + EDGES_PER_NODE * more, next::wanted));
    }

    /** Commits that leave their relationships for later do not tell which of the old config's they have made false. */
    private void catchUp(Tx tx, Stamp stamp, Edges next) {
        long[] changed = next.catchUp(
                HeapShare.limit(target, next.heapBytes() + next.answers().heapBytes()), batches.progress());
        if (stamp.config().lags()) {
            next.drift().addWrong(tx.withAllRights(() -> {
                LongHashSet owners = new LongHashSet();
                layer.relationships(tx).addOwnersAround(changed, owners);
                return owners.toArray();
            }));
        }
    }

    private Batches.Outcome add(Tx tx, Stamp stamp, Edges next, Drift.Portion portion) {
        try {
            if (stamp.ownsType()) {
                new PlanWriter(tx, target).mendWithoutWaiting(portion, next);
            }
            boolean last = next.drift().wrongCount() == 0 && portion.postponed() <= LEFT_AT_SWITCH;
            // Before the commit, because whoever first sees the switch takes the successor.
            next.drift().settle(portion, true);
            left = next.drift().wrongCount();
            if (last) {
                batches.commitStamp(tx, stamp, Stamp::switched);
                return Batches.Outcome.DONE;
            }
            Batches.commit(tx, false);
            return batches.advance(portion);
        } catch (RuntimeException e) {
            portion.nodes().forEach(wanted -> next.drift().addWrong(wanted.node()));
            next.drift().settle(portion, false);
            throw e;
        }
    }

    /** Takes the target away. The background then sweeps what was added for it. */
    static void abandon(Batches batches) {
        if (batches.layer().stamp().target() == null) {
            return;
        }
        batches.repeat(tx -> {
            Stamp stamp = batches.lock(tx);
            if (stamp != null && stamp.phase() != Phase.DROPPING && stamp.target() != null) {
                batches.commitStamp(tx, stamp, next -> next.headingFor(null));
            }
            return Batches.Outcome.DONE;
        });
    }
}
