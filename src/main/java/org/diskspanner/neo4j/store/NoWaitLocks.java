package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongHashSet;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Locks;
import org.diskspanner.neo4j.kernel.Tx;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.ResourceIterable;

/**
 * Takes, without ever waiting, all locks that a change of relationships will need up to the end of its commit. A
 * transaction that never waits is in no deadlock, so it cannot make a user's transaction the victim of one.
 */
public final class NoWaitLocks {
    /** From this degree on a node is surely dense, and so keeps a chain for each type. */
    private static final int DENSE = 1000;

    private final Tx tx;
    private final Locks locks;
    private final RelationshipType type;
    private final LongHashSet held = new LongHashSet();
    private final LongHashSet busy = new LongHashSet();

    public NoWaitLocks(Tx tx, LayerConfig config) {
        this.tx = tx;
        this.locks = tx.locks();
        this.type = RelationshipType.withName(config.relationshipType());
    }

    /** Also locks the node's relationships, since Neo4j rewrites their records to keep the chain. */
    public boolean tryNode(long node) {
        if (held.contains(node) || busy.contains(node)) {
            return held.contains(node);
        }
        // With all rights, since a relationship that the caller may not see is in the chain too.
        boolean locked =
                locks.tryLockNode(node) && tx.withAllRights(() -> !tx.hasNode(node) || tryChain(tx.node(node)));
        (locked ? held : busy).add(node);
        return locked;
    }

    private boolean tryChain(Node node) {
        int seen = 0;
        try (ResourceIterable<Relationship> all = node.getRelationships()) {
            for (Relationship relationship : all) {
                if (!locks.tryLockRecord(Tx.idOf(relationship))) {
                    return false;
                } else if (++seen == DENSE) {
                    break;
                }
            }
        }
        if (seen < DENSE) {
            return true;
        }
        try (ResourceIterable<Relationship> own = node.getRelationships(type)) {
            return own.stream().allMatch(relationship -> locks.tryLockRecord(Tx.idOf(relationship)));
        }
    }

    boolean tryRelationship(long relationship) {
        return locks.tryLockRelationship(relationship);
    }
}
