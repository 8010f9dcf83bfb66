package org.diskspanner.neo4j.commit;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.diskspanner.config.Sync;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.CommitPlan;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.LayerStatus;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Flag;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Lock;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.ResourceIterator;

/**
 * One layer's part in a user's commit. It takes the locks, gets a {@link CommitPlan} from the {@link OpenLayer}, writes
 * the plan into the transaction, and reports the outcome to the layer.
 */
final class LayerCommit {
    private final Database database;
    private final Tx tx;
    private final WriteSet writes;
    private final OpenLayer layer;
    private final LayerChanges changes;
    private @Nullable Reservation room;
    private @Nullable CommitPlan plan;
    private boolean ended;

    /** Takes no lock and writes nothing. */
    LayerCommit(Database database, Tx tx, WriteSet writes, OpenLayer layer) {
        this.database = database;
        this.tx = tx;
        this.writes = writes;
        this.layer = layer;
        this.changes = new LayerChanges(database, tx, writes, layer);
    }

    OpenLayer layer() {
        return layer;
    }

    LayerChanges changes() {
        return changes;
    }

    boolean isEmpty() {
        return changes.isEmpty() && !mayFinishWipe(layer.metadata());
    }

    private boolean mayFinishWipe(LayerMetadata metadata) {
        return changes.deletesNodes() && metadata.has(Flag.REMADE);
    }

    boolean hasEnded() {
        return ended;
    }

    /** For a layer that this commit creates: all nodes with its label count as written. */
    void adoptAllNodes() {
        try (ResourceIterator<Node> all =
                tx.api().findNodes(Label.label(layer.config().label()))) {
            all.forEachRemaining(node -> changes.nodes().add(Tx.idOf(node)));
        }
    }

    /**
     * Whether this transaction is nested in a commit that holds the layer's lock, and its relationships can be left to
     * a background job. Before returning true, it validates the written disks, and throws if one is malformed.
     */
    boolean defer() {
        if (changes.deletesMetadata()
                || changes.linkedDeletions().length > 0
                || !changes.wrongNodes().isEmpty()
                || !LayerLock.isInsideCommit(layer)) {
            return false;
        }
        checkDisks();
        return true;
    }

    /**
     * For a transaction of the plugin's own: refuses malformed disks, unlinks deleted ones, and returns the nodes that
     * memory must read again after the commit.
     *
     * @param isAsWritten tells the plugin's own writes of relationships from those of others
     */
    LongHashSet leaveToBackground(LongPredicate isAsWritten) {
        LongHashSet nodes = changes.nodes().clone();
        deleteDangling();
        unlinkDeletedDisks();
        if (layer.status().isIn(Phase.DROPPING)) {
            return new LongHashSet();
        }
        checkDisks();
        Arrays.stream(changes.wrongNodes().toArray())
                .filter(isAsWritten.negate())
                .forEach(nodes::add);
        return nodes;
    }

    /** Throws {@link BadInputException} if the transaction has written a malformed disk. */
    private void checkDisks() {
        DiskIndex index = layer.status().index();
        new DiskReader(
                        tx,
                        layer.config(),
                        index != null ? index.space() : layer.metadata().space())
                .read(changes.nodes());
    }

    /**
     * Deletes the layer's relationships that the transaction has written at nodes which it has deleted. All layers must
     * do so before any calls {@link #write}, because until then Neo4j refuses to count nodes in the transaction.
     */
    void deleteDangling() {
        Arrays.stream(changes.dangling()).forEach(this::delete);
    }

    /** Writes the layer's changes into the transaction. {@link #settle} must follow, even if this throws. */
    void write() {
        if (changes.isEmpty()) {
            if (!leavesDisks()) {
                lockOrEnd();
            }
            return;
        }
        if (layer.config().sync() != Sync.COMMIT && !LayerLock.isInsideCommit(layer)) {
            lockRelinkedNodes();
        }
        LayerMetadata metadata = lockOrEnd();
        if (metadata == null) {
            return;
        }
        unlinkDeletedDisks();
        if (metadata.phase() == Phase.DROPPING) {
            return;
        }
        try (JobProgress job = layer.job(tx::checkRunning)) {
            CommitPlan planned = plan(metadata, job);
            plan = planned;
            PlanWriter.writeMetadata(tx, layer.metadataNode(), planned);
            PlanWriter.writeRelationships(tx, planned);
        }
    }

    /**
     * Plans the commit without waiting for the index. If that is refused while the index is loading, it waits and tries
     * again, because a layer that turns out to be empty accepts disks of any space.
     */
    private CommitPlan plan(LayerMetadata metadata, Progress progress) {
        boolean loading = layer.status().state() == LayerStatus.MemoryState.UNLOADED;
        try {
            return planWithSpanner(metadata, progress);
        } catch (BadInputException e) {
            if (!loading) {
                throw e;
            }
            layer.load(progress);
            return planWithSpanner(metadata, progress);
        }
    }

    /** Builds the spanner first if the commit must write relationships. If that fails, it goes on without them. */
    private CommitPlan planWithSpanner(LayerMetadata metadata, Progress progress) {
        boolean needsSpanner =
                metadata.phase() == Phase.ONLINE && metadata.config().sync() == Sync.COMMIT;
        while (true) {
            Reservation reserved = reserveAnew();
            CommitPlan planned = layer.planner()
                    .plan(
                            tx,
                            metadata,
                            needsSpanner,
                            memory -> memory.planCommit(
                                    tx, metadata, changes.nodes(), changes.wrongNodes(), reserved, progress));
            if (planned != null) {
                return planned;
            }
            layer.tryBuildSpanner(progress);
        }
    }

    /** An empty reservation of heap, in place of that of an earlier try. */
    private Reservation reserveAnew() {
        releaseHeap();
        room = HeapBudget.open(database, layer.config());
        return room;
    }

    private void releaseHeap() {
        if (room != null) {
            room.close();
        }
    }

    /** Tells memory how the commit ended. Never throws. */
    void settle(boolean committed) {
        if (plan != null) {
            layer.planner().settle(plan, committed);
        }
        releaseHeap();
        if (committed && ended) {
            database.info(
                    layer.config() + " has ended, because its :SpannerLayer node and all other nodes were deleted.");
        }
    }

    /**
     * Locks the layer and returns its metadata, or null if the layer is gone or ends with this commit. A layer ends in
     * a <em>wipe</em>: its metadata node was deleted, no disk was written since, and no other node is left. Until then,
     * a deleted metadata node is recreated.
     */
    private @Nullable LayerMetadata lockOrEnd() {
        if (changes.deletesMetadata()) { // so the transaction has the layer's lock
            if (otherNodes() == createdNodes()) {
                return end();
            }
            try (Tx before = database.begin()) {
                layer.metadataNode().recreate(tx, before);
            }
        }
        LayerMetadata metadata = LayerLock.forCommit(tx, layer);
        if (metadata != null && !changes.deletesMetadata() && mayFinishWipe(metadata) && otherNodes() == 0) {
            MetadataNode.delete(tx.node(metadata.node()));
            return end();
        }
        return metadata;
    }

    /** How many nodes there are, not counting the metadata nodes of layers. */
    private long otherNodes() {
        return tx.countAllNodes() - tx.countNodes(MetadataNode.LABEL.name());
    }

    /** How many nodes the transaction creates, other than metadata nodes. They do not prevent a wipe. */
    private long createdNodes() {
        return Arrays.stream(writes.createdNodes())
                .filter(node -> !tx.node(node).hasLabel(MetadataNode.LABEL))
                .count();
    }

    /**
     * Whether nodes with the layer's label remain after this commit. If so, it keeps a shared lock on the layer, so
     * that their deletion waits for this commit, and the last of a wipe's parallel batches sees all the others. The
     * lock is shared so that commits which delete other nodes do not wait for each other.
     */
    private boolean leavesDisks() {
        Lock shared = layer.metadataNode().lockShared(tx);
        if (tx.countNodes(layer.config().label()) > 0) {
            LayerLock.noteCommit(tx, layer.metadataNode().id());
            return true;
        }
        shared.release();
        return false;
    }

    private @Nullable LayerMetadata end() {
        ended = true;
        LayerLock.excludeBatches(tx, layer);
        try (Tx before = database.begin()) {
            layer.relationships(before).scan(relationship -> {
                delete(Tx.idOf(relationship));
                return true;
            });
        }
        return null;
    }

    /** Deletes the relationships of the layer at deleted nodes, which is what lets a plain DELETE work. */
    private void unlinkDeletedDisks() {
        forEachLinkOfDeleted(found -> delete(Tx.idOf(found)));
    }

    private void forEachLinkOfDeleted(Consumer<Relationship> visitor) {
        long[] deleted = changes.linkedDeletions();
        if (deleted.length > 0) {
            try (Tx before = database.begin()) {
                Relationships stored = layer.relationships(before);
                for (long node : deleted) {
                    stored.forEachAt(node, Direction.BOTH, visitor);
                }
            }
        }
    }

    /**
     * Takes, before the layer's lock, the node locks that Neo4j will need to change relationships. Otherwise Neo4j would
     * wait for them after the listener, while this transaction holds the layer's lock and blocks every other writer.
     *
     * <p>Neo4j locks a dense node only for its first relationship of a type. Locking it in other cases would cause
     * deadlocks that writers do not have without a layer.
     */
    private void lockRelinkedNodes() {
        LongHashSet nodes = new LongHashSet();
        writes.forEachTouchedNode(nodes::add);
        forEachLinkOfDeleted(found -> nodes.addAll(Relationships.start(found), Relationships.end(found)));
        nodes.removeAll((long node) -> writes.changedNode(node));
        LongHashSet dense = nodes.clone();
        dense.retainAll((long node) -> tx.isDense(node));
        if (!dense.isEmpty()) {
            removeThoseWithNewType(dense);
            nodes.removeAll(dense);
        }
        Arrays.stream(nodes.toArray()).sorted().forEach(tx.locks()::lockNodeAsCommitWould);
    }

    /** Removes the nodes that get their first relationship of some type in this transaction. */
    private void removeThoseWithNewType(LongHashSet nodes) {
        try (Tx before = database.begin()) {
            for (long id : writes.createdRelationships()) {
                Relationship created = tx.relationship(id);
                for (long end : new long[] {Relationships.start(created), Relationships.end(created)}) {
                    if (nodes.contains(end) && !before.node(end).hasRelationship(created.getType())) {
                        nodes.remove(end);
                    }
                }
            }
        }
    }

    private void delete(long relationship) {
        if (!writes.deletedRelationship(relationship)) {
            tx.relationship(relationship).delete();
        }
    }
}
