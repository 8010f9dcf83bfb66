package org.diskspanner.neo4j.kernel;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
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
 * <p>The transaction must have all rights, and must have locked each node that it asks about, so that no commit can
 * begin to change the node's chains. At a dense node, one that has begun may still change the records that it has
 * locked. Use it on the transaction's thread only.
 */
public final class RelationshipChains {
    private final Tx tx;
    private final String type;
    private final LongHashSet dense = new LongHashSet();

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
        KernelTransaction kernel = tx.kernel();
        NodeCursor cursor = kernel.ambientNodeCursor();
        kernel.dataRead().singleNode(node, cursor);
        if (!cursor.next()) {
            return null;
        }
        LongArrayList ids = new LongArrayList(16);
        if (cursor.supportsFastDegreeLookup()) {
            dense.add(node);
            addFirstTwo(cursor, Direction.INCOMING, ids);
            addFirstTwo(cursor, Direction.OUTGOING, ids);
        } else {
            add(cursor, RelationshipSelection.selection(Direction.BOTH), Integer.MAX_VALUE, ids);
        }
        return ids.toArray();
    }

    /** Whether the records of {@link #lockedByAnyWrite}, which the caller has locked since, are still the right ones. */
    public boolean areStill(long node, long[] records) {
        return !dense.contains(node) || Arrays.equals(records, lockedByAnyWrite(node));
    }

    /**
     * The relationships that deleting one locks, beyond itself and those of {@link #lockedByAnyWrite}, which must have
     * been called for both ends. They are its neighbours in the chain of each dense end, or none if this Neo4j does
     * not allow {@link ChainLinks}.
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
        if (dense.contains(node) && OptionalFeature.CHAIN_LINKS.isAvailable()) {
            ChainLinks.addNeighbors(tx.kernel(), relationship, node, neighbors);
        }
    }

    private void addFirstTwo(NodeCursor node, Direction direction, LongArrayList ids) {
        int token = tx.kernel().tokenRead().relationshipType(type);
        if (token != Tx.NO_TOKEN) {
            add(node, RelationshipSelection.selection(token, direction), 2, ids);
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
