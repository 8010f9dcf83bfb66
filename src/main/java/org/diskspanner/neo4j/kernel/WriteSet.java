package org.diskspanner.neo4j.kernel;

import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.storageengine.api.txstate.EntityState;
import org.neo4j.storageengine.api.txstate.NodeState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;

/**
 * A read-only view of what a transaction has written so far. Unlike the {@code TransactionData} that Neo4j gives to a
 * transaction listener, it is live: it also shows the writes of listeners that ran earlier, and queries can use it
 * before the commit. Use it on the transaction's thread only, while the transaction is open.
 */
public final class WriteSet {
    private final ReadableTransactionState state;
    private final TokenRead tokens;

    WriteSet(ReadableTransactionState state, TokenRead tokens) {
        this.state = state;
        this.tokens = tokens;
    }

    /** An object that identifies this transaction and becomes garbage when it ends, for use as a weak key. */
    public Object key() {
        return state;
    }

    /** A number that rises by one with each write of the transaction. */
    public long writeCount() {
        return state.getDataRevision();
    }

    /**
     * Visits the nodes whose labels, properties or relationships the transaction has changed, except those that it has
     * deleted.
     */
    public void forEachTouchedNode(LongConsumer visitor) {
        state.modifiedNodes().forEach(node -> visitor.accept(node.getId()));
    }

    /** Visits the nodes, whatever their labels, in which one of the properties was set or removed. */
    public void forEachNodeWithChanged(List<String> properties, LongConsumer visitor) {
        int[] keys = keysOf(properties);
        for (NodeState node : state.modifiedNodes()) {
            if (changedAny(node, keys)) {
                visitor.accept(node.getId());
            }
        }
    }

    /** Whether one of the properties was set or removed on a node that the transaction has not deleted. */
    public boolean changedAny(long id, List<String> properties) {
        return changedAny(state.getNodeState(id), keysOf(properties));
    }

    /**
     * Returns the log of written nodes, and starts it on the first call. Earlier writes are not in it. Returns null on
     * a Neo4j release whose internals do not allow a {@link WriteLog}.
     */
    public @Nullable WriteLog log() {
        return OptionalFeature.WRITE_LOG.isAvailable() ? WriteLog.of(state) : null;
    }

    private int[] keysOf(List<String> properties) {
        int[] keys = new int[properties.size()];
        Arrays.setAll(keys, i -> tokens.propertyKey(properties.get(i)));
        return keys;
    }

    private static boolean changedAny(EntityState entity, int[] keys) {
        for (int key : keys) {
            if (key != Tx.NO_TOKEN && (entity.isPropertyAdded(key) || entity.isPropertyChangedOrRemoved(key))) {
                return true;
            }
        }
        return false;
    }

    /** Whether a node got or lost a label. */
    public boolean relabelled(long id, String label) {
        int token = tokens.nodeLabel(label);
        if (token == Tx.NO_TOKEN) {
            return false;
        }
        var changed = state.nodesWithLabelChanged(token);
        return changed.isAdded(id) || changed.isRemoved(id);
    }

    /** Visits those of the labels that any node got or lost. */
    public void forEachChangedLabel(TokenNames labels, Consumer<String> visitor) {
        labels.forEachWith(token -> !state.nodesWithLabelChanged(token).isEmpty(), tokens::nodeLabel, visitor);
    }

    /** Visits those of the types of which the transaction has created, edited or deleted any relationship. */
    public void forEachWrittenType(TokenNames types, Consumer<String> visitor) {
        IntHashSet edited = new IntHashSet();
        state.modifiedRelationships().forEach(relationship -> edited.add(relationship.getType()));
        if (!edited.isEmpty() || !state.addedAndRemovedRelationships().isEmpty()) {
            types.forEachWith(
                    token -> edited.contains(token)
                            || !state.relationshipsWithTypeChanged(token).isEmpty(),
                    tokens::relationshipType,
                    visitor);
        }
    }

    /** The nodes that got or lost a label. Some may have been deleted since. */
    public long[] relabelled(String label) {
        int token = tokens.nodeLabel(label);
        if (token == Tx.NO_TOKEN) {
            return new long[0];
        }
        var changed = state.nodesWithLabelChanged(token);
        long[] added = changed.getAdded().toArray();
        long[] removed = changed.getRemoved().toArray();
        long[] both = Arrays.copyOf(added, added.length + removed.length);
        System.arraycopy(removed, 0, both, added.length, removed.length);
        return both;
    }

    /** How many more nodes have got a label than have lost it. A deleted node may still count as having it. */
    public int labelGrowth(String label) {
        int token = tokens.nodeLabel(label);
        if (token == Tx.NO_TOKEN) {
            return 0;
        }
        var changed = state.nodesWithLabelChanged(token);
        return changed.getAdded().size() - changed.getRemoved().size();
    }

    /** The deleted nodes that existed before this transaction. */
    public long[] deletedNodes() {
        return state.addedAndRemovedNodes().getRemoved().toArray();
    }

    public long[] createdNodes() {
        return state.addedAndRemovedNodes().getAdded().toArray();
    }

    public boolean createdNode(long id) {
        return state.nodeIsAddedInThisBatch(id);
    }

    public boolean deletedNode(long id) {
        return state.nodeIsDeletedInThisBatch(id);
    }

    /** Whether the transaction has changed a label or a property of a node that existed before it. */
    public boolean editedNode(long id) {
        return state.nodeIsModifiedInThisBatch(id);
    }

    /** Whether a node was created, deleted or edited. */
    public boolean changedNode(long id) {
        return createdNode(id) || deletedNode(id) || editedNode(id);
    }

    public long[] createdRelationships() {
        return state.addedAndRemovedRelationships().getAdded().toArray();
    }

    public int deletedRelationshipCount() {
        return state.addedAndRemovedRelationships().getRemoved().size();
    }

    /**
     * Whether the transaction has created a node, or changed a label or a property of a node or relationship that
     * existed before it.
     */
    public boolean createdNodeOrEdited() {
        for (NodeState node : state.modifiedNodes()) {
            if (editedNode(node.getId())) {
                return true;
            }
        }
        for (RelationshipState relationship : state.modifiedRelationships()) {
            if (!state.relationshipIsAddedInThisBatch(relationship.getId())) {
                return true;
            }
        }
        return !state.addedAndRemovedNodes().getAdded().isEmpty();
    }

    public boolean deletedRelationship(long id) {
        return state.relationshipIsDeletedInThisBatch(id);
    }

    public long[] deletedRelationships(String type) {
        int token = tokens.relationshipType(type);
        return token == Tx.NO_TOKEN
                ? new long[0]
                : state.relationshipsWithTypeChanged(token).getRemoved().toArray();
    }

    /** The relationships of a type that were created, or had this property set or removed. */
    public LongHashSet writtenRelationships(String type, String property) {
        int token = tokens.relationshipType(type);
        if (token == Tx.NO_TOKEN) {
            return new LongHashSet(0);
        }
        LongHashSet found = LongHashSet.from(
                state.relationshipsWithTypeChanged(token).getAdded().toArray());
        int[] key = keysOf(List.of(property));
        for (RelationshipState changed : state.modifiedRelationships()) {
            if (changed.getType() == token && changedAny(changed, key) && !deletedRelationship(changed.getId())) {
                found.add(changed.getId());
            }
        }
        return found;
    }
}
