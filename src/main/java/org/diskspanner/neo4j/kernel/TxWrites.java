package org.diskspanner.neo4j.kernel;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongConsumer;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.storageengine.api.txstate.NodeState;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;

/**
 * What a transaction has written so far. Unlike a listener's {@code TransactionData} it is live, so it also shows the
 * writes of listeners that ran earlier, and it serves queries inside the transaction.
 */
public final class TxWrites {
    private final ReadableTransactionState state;
    private final TokenRead tokens;

    TxWrites(ReadableTransactionState state, TokenRead tokens) {
        this.state = state;
        this.tokens = tokens;
    }

    /** An object that is this transaction's alone, and becomes garbage when the transaction ends. */
    public Object key() {
        return state;
    }

    /** Rises by one with each write. */
    public long revision() {
        return state.getDataRevision();
    }

    /** Visits the nodes that are there and have any change, if only to their relationships. */
    public void forEachChangedNode(LongConsumer visitor) {
        state.modifiedNodes().forEach(node -> visitor.accept(node.getId()));
    }

    /** Visits the nodes, labelled or not, in which one of the properties was set or removed. */
    public void forEachNodeWithChanged(List<String> properties, LongConsumer visitor) {
        int[] keys = keysOf(properties);
        for (NodeState node : state.modifiedNodes()) {
            if (changedAny(node, keys)) {
                visitor.accept(node.getId());
            }
        }
    }

    /** Whether a node got the label, or had one of the properties set or removed. */
    public boolean changedAny(long id, String label, List<String> properties) {
        return gotLabel(id, label) || changedAny(state.getNodeState(id), keysOf(properties));
    }

    private int[] keysOf(List<String> properties) {
        int[] keys = new int[properties.size()];
        Arrays.setAll(keys, i -> tokens.propertyKey(properties.get(i)));
        return keys;
    }

    private static boolean changedAny(NodeState node, int[] keys) {
        for (int key : keys) {
            if (key != Tx.NO_TOKEN && (node.isPropertyAdded(key) || node.isPropertyChangedOrRemoved(key))) {
                return true;
            }
        }
        return false;
    }

    private boolean gotLabel(long id, String label) {
        int token = tokens.nodeLabel(label);
        return token != Tx.NO_TOKEN && state.nodesWithLabelChanged(token).isAdded(id);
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

    /** Those that were there before this transaction. */
    public long[] deletedNodes() {
        return state.addedAndRemovedNodes().getRemoved().toArray();
    }

    public boolean createdNode(long id) {
        return state.nodeIsAddedInThisBatch(id);
    }

    public boolean deletedNode(long id) {
        return state.nodeIsDeletedInThisBatch(id);
    }

    /** Whether a node that was there before has a changed label or property. */
    public boolean editedNode(long id) {
        return state.nodeIsModifiedInThisBatch(id);
    }

    public boolean linkedNode(long id) {
        return state.getNodeState(id).getAddedRelationships().hasNext();
    }

    /** A lower bound on the writes that went to one node: its creation, this label, and each property that was set. */
    public int writesTo(long id, String label) {
        int writes = (createdNode(id) ? 1 : 0) + (gotLabel(id, label) ? 1 : 0);
        for (Iterator<?> set = Renamed.setProperties(state.getNodeState(id)).iterator(); set.hasNext(); set.next()) {
            writes++;
        }
        return writes;
    }

    public int createdRelationships() {
        return state.addedAndRemovedRelationships().getAdded().size();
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

    /** Whether a relationship of this type was created, or had a property changed. */
    public boolean wroteRelationship(String type) {
        int token = tokens.relationshipType(type);
        if (token == Tx.NO_TOKEN) {
            return false;
        }
        for (RelationshipState changed : state.modifiedRelationships()) {
            if (changed.getType() == token && changed.hasPropertyChanges()) {
                return true;
            }
        }
        return !state.relationshipsWithTypeChanged(token).getAdded().isEmpty();
    }
}
