package org.diskspanner.neo4j.commit;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.Catalog;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The state of one transaction between the callbacks of {@link CommitListener}. It holds a {@link LayerCommit} for each
 * affected layer, and afterwards reports the writes that the listener missed.
 */
final class UserCommit {
    private final OpenLayers layers;
    private final DeleteLoopDetector loops;
    private final Tx tx;
    private final WriteSet writes;
    private final List<LayerCommit> parts = new ArrayList<>();

    /** By layer, the nodes that a trigger has written in a transaction of the plugin's own. */
    private final Map<OpenLayer, LongHashSet> missed = new HashMap<>();

    /** The layers that the listener knew of. */
    private List<OpenLayer> followed = List.of();

    /** The default layer, if this commit creates it. */
    private @Nullable OpenLayer created;

    /** The heap for the nodes that the transaction has written, if any are in a layer. */
    private @Nullable Reservation nodeWrites;

    /** How many writes the transaction had made when the listener was done. */
    private long writeCount;

    /** Whether it changes metadata in other ways than memory has planned. */
    private boolean changesCatalog;

    /** Whether its disks are left to the background. */
    private boolean deferred;

    UserCommit(OpenLayers layers, DeleteLoopDetector loops, Tx tx) {
        this.loops = loops;
        this.layers = layers;
        this.tx = tx;
        this.writes = tx.writes();
    }

    /**
     * Does the work before the commit, and returns whether the plugin may have written to the transaction. {@link #end}
     * must follow, even if this throws.
     */
    boolean begin() {
        TransactionMemo memo = TransactionMemo.ifAny(writes);
        if (memo != null && memo.isHandled()) {
            followed = layers.listening();
            changesCatalog = memo.changesMetadata();
            if (changesCatalog) {
                loops.restart();
            }
            if (memo.hasOtherWrites(writes)) {
                tx.runWithAllRights(() -> noteOtherWrites(memo));
            }
        } else {
            tx.runWithAllRights(() -> planLayers(memo));
            if (!parts.isEmpty() || deferred || changesCatalog) {
                TransactionMemo.of(writes).setHandled(true, writes);
            }
        }
        writeCount = writes.writeCount();
        return !parts.isEmpty() || !missed.isEmpty();
    }

    /**
     * Handles writes that a trigger has added to one of the plugin's own transactions. That transaction already holds
     * locks, so it must not wait for a layer's lock. The writes are validated now, and recorded as missed after the
     * commit.
     */
    private void noteOtherWrites(TransactionMemo memo) {
        for (OpenLayer layer : touchedLayers()) {
            LongHashSet nodes = new LayerCommit(layers.database(), tx, writes, layer)
                    .leaveToBackground(memo.writtenNodes(layer.metadataNode().id()));
            if (!nodes.isEmpty()) {
                missed.put(layer, nodes);
            }
        }
    }

    private void planLayers(@Nullable TransactionMemo memo) {
        Catalog catalog = catalog();
        changesCatalog = MetadataEdits.check(layers.database(), tx, writes, catalog);
        if (memo != null && memo.defaultLayer() != null) {
            catalog = makeDefaultLayer();
        }
        followed = catalog.live();
        // Collect all layers' changes before writing, so that no layer mistakes another's writes for the user's.
        for (OpenLayer layer : touchedLayers()) {
            parts.add(new LayerCommit(layers.database(), tx, writes, layer));
        }
        if (created != null) {
            LayerCommit first = new LayerCommit(layers.database(), tx, writes, created);
            first.adoptAllNodes();
            parts.add(first);
            followed = Stream.concat(followed.stream(), Stream.of(created)).toList();
        }
        parts.removeIf(LayerCommit::isEmpty);
        deferred = parts.removeIf(LayerCommit::defer);
        Optional<Runnable> loopCheck = loops.judge(tx, writes, parts);
        reserveNodeWrites();
        parts.forEach(LayerCommit::deleteDangling);
        for (LayerCommit part : parts) {
            part.write();
            changesCatalog |= part.hasEnded() || part.changes().deletesMetadata();
        }
        if (parts.stream().noneMatch(LayerCommit::hasEnded)) {
            loopCheck.ifPresent(Runnable::run);
        }
        if (memo != null) {
            memo.lockedLayers().forEach(id -> LayerLock.noteCommit(tx, id));
        }
    }

    /** The followed layers that this transaction may have changed. */
    private List<OpenLayer> touchedLayers() {
        for (OpenLayer layer : followed) {
            if (!layer.isWriter()) {
                layer.checkRole(Progress.checking(tx::checkRunning)); // a member that commits is the writer
            }
        }
        return TouchedLayers.among(layers.lookupOf(followed), layers.database(), tx, writes);
    }

    /** Reserves what Neo4j holds for the written nodes. Layers on one label share them, so the most in a layer count. */
    private void reserveNodeWrites() {
        parts.stream()
                .max(Comparator.comparingInt(part -> part.changes().nodes().size()))
                .ifPresent(largest -> {
                    Reservation room =
                            HeapBudget.open(layers.database(), largest.layer().config());
                    nodeWrites = room;
                    room.reserveWrites(largest.changes().nodes().size());
                });
    }

    /**
     * The current layers, or the last known ones if the store cannot be read, so that the commit can proceed. A layer
     * that is left out learns of the commit from {@link #reportMissed}.
     */
    private Catalog catalog() {
        try {
            return layers.catalog();
        } catch (RuntimeException e) {
            if (!Refusal.isAboutTransaction(e)) {
                layers.database().error("The layers could not be listed.", e);
            }
            return layers.lastCatalog();
        }
    }

    /** Creates the layer of a first {@code spanner.insert} in the same transaction, so that both commit or neither. */
    private Catalog makeDefaultLayer() {
        Catalog catalog = LayerNames.lock(tx, layers);
        LayerConfig config = LayerConfig.DEFAULT;
        if (catalog.find(config.name()) == null) {
            LayerNames.checkFree(tx, catalog, config);
            LayerMetadata first =
                    LayerMetadata.first(Tx.idOf(tx.api().createNode(MetadataNode.LABEL)), Phase.ONLINE, config, null);
            long id = ThreadLocalRandom.current().nextLong();
            created = layers.expect(MetadataNode.create(layers.database(), tx, id, first), first);
            changesCatalog = true;
        }
        return catalog;
    }

    void end(boolean committed) {
        parts.forEach(part -> part.settle(committed));
        if (nodeWrites != null) {
            nodeWrites.close();
        }
        TransactionMemo.discard(writes);
        if (created != null) {
            layers.stopExpecting(created, committed);
        }
    }

    /** Whether another listener wrote after the plugin's, in a database with layers. */
    boolean wasOvertaken() {
        return writes.writeCount() != writeCount && !followed.isEmpty();
    }

    /** After {@link #end}: tells the layers of what got past the listener. */
    void reportMissed(long transactionId) {
        boolean late = writes.writeCount() != writeCount;
        List<OpenLayer> unaware = layers.listening();
        if (!late && !deferred) {
            unaware = unaware.equals(followed)
                    ? List.of()
                    : unaware.stream()
                            .filter(layer -> !followed.contains(layer))
                            .toList();
        }
        if (!unaware.isEmpty()) {
            LongHashSet nodes = LongHashSet.from(writes.deletedNodes());
            writes.forEachTouchedNode(nodes::add);
            unaware.forEach(layer -> layer.planner().recordMissed(nodes));
        }
        missed.forEach((layer, nodes) -> layer.planner().recordMissed(nodes));
        if (!changesCatalog && !late && !deferred) {
            layers.epochs().report(transactionId);
        } else if (changesCatalog) {
            layers.latestCatalog(); // now, while the locks still protect a new metadata node from edits
        }
    }
}
