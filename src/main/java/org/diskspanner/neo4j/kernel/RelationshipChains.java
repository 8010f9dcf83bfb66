package org.diskspanner.neo4j.kernel;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.RelationshipSelection;

/**
 * Tells which other relationships a commit locks when it creates or deletes one of a given type. Neo4j keeps a node's
 * relationships in doubly linked lists, called <em>chains</em>, and locks each record whose links it rewrites.
 *
 * <p>A <em>sparse</em> node has one chain. At 50 relationships, by default, a node becomes <em>dense</em>, and has a
 * chain for each type and direction, and one for the loops of each type.
 *
 * <p>The transaction must have all rights, and must have locked each node that it asks about, so that the node's chains
 * cannot change. Use it on the transaction's thread only.
 */
public final class RelationshipChains {
    /** The chains of one type at a dense node, one after the other, and the position of each relationship in them. */
    private record DenseNode(LongArrayList ids, LongIntHashMap positions) {}

    private final Tx tx;
    private final String type;
    private final LongHashSet dense = new LongHashSet();
    private final LongObjectHashMap<DenseNode> read = new LongObjectHashMap<>();

    RelationshipChains(Tx tx, String type) {
        this.tx = tx;
        this.type = type;
    }

    /**
     * The relationships that any write at a node may lock, or null if the node does not exist. At a sparse node these
     * are all, since the write may make it dense. At a dense node they are the first two in each direction, between
     * which Neo4j inserts a new one.
     */
    public long @Nullable [] lockedByAnyWrite(long node) {
        NodeCursor cursor = find(node);
        if (cursor == null) {
            return null;
        }
        LongArrayList ids = new LongArrayList(16);
        if (cursor.supportsFastDegreeLookup()) {
            dense.add(node);
            addOfType(cursor, Direction.INCOMING, 2, ids);
            addOfType(cursor, Direction.OUTGOING, 2, ids);
        } else {
            add(cursor, RelationshipSelection.selection(Direction.BOTH), Integer.MAX_VALUE, ids);
        }
        return ids.toArray();
    }

    /**
     * The relationships that deleting one locks, beyond itself and those of {@link #lockedByAnyWrite}, which must have
     * been called for both ends. They are its neighbours in the chain of each dense end. The first call for a dense
     * node reads all of its relationships of the type, since Neo4j's API does not show a record's links.
     *
     * <p>For a loop, Neo4j also locks the first loop. That is left out, so delete all loops of a node together.
     */
    public long[] lockedByDelete(long relationship, long start, long end) {
        LongArrayList locked = new LongArrayList(0);
        addNeighbors(relationship, start, locked);
        addNeighbors(relationship, end, locked);
        return locked.toArray();
    }

    private void addNeighbors(long relationship, long node, LongArrayList neighbors) {
        if (dense.contains(node)) {
            DenseNode chains = denseNode(node);
            int position = chains.positions().get(relationship);
            neighbors.add(chains.ids().get(Math.max(0, position - 1)));
            neighbors.add(chains.ids().get(Math.min(chains.ids().size() - 1, position + 1)));
        }
    }

    private DenseNode denseNode(long node) {
        DenseNode chains = read.get(node);
        if (chains == null) {
            LongArrayList ids = new LongArrayList();
            NodeCursor cursor = find(node);
            if (cursor != null) {
                addOfType(cursor, Direction.BOTH, Integer.MAX_VALUE, ids);
            }
            LongIntHashMap positions = new LongIntHashMap(ids.size());
            for (int i = 0; i < ids.size(); i++) {
                positions.put(ids.get(i), i);
            }
            chains = new DenseNode(ids, positions);
            read.put(node, chains);
        }
        return chains;
    }

    private @Nullable NodeCursor find(long node) {
        KernelTransaction kernel = tx.kernel();
        NodeCursor cursor = kernel.ambientNodeCursor();
        kernel.dataRead().singleNode(node, cursor);
        return cursor.next() ? cursor : null;
    }

    private void addOfType(NodeCursor node, Direction direction, int limit, LongArrayList ids) {
        int token = tx.kernel().tokenRead().relationshipType(type);
        if (token != Tx.NO_TOKEN) {
            add(node, RelationshipSelection.selection(token, direction), limit, ids);
        }
    }

    /** Adds up to {@code limit} ids, in the order of the chains. */
    private void add(NodeCursor node, RelationshipSelection selection, int limit, LongArrayList ids) {
        KernelTransaction kernel = tx.kernel();
        try (RelationshipTraversalCursor cursor =
                kernel.cursors().allocateRelationshipTraversalCursor(kernel.cursorContext(), kernel.memoryTracker())) {
            node.relationships(cursor, selection);
            for (int added = 0; added < limit && cursor.next(); added++) {
                ids.add(cursor.relationshipReference());
            }
        }
    }
}
