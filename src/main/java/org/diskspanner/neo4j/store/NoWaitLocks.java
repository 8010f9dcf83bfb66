package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Locks;
import org.diskspanner.neo4j.kernel.NodeLocks;
import org.diskspanner.neo4j.kernel.RelationshipChains;
import org.diskspanner.neo4j.kernel.RelationshipReader.Link;
import org.diskspanner.neo4j.kernel.Tx;

/**
 * Takes, without ever waiting, all locks that a change of relationships will need up to the end of its commit. A
 * transaction that never waits is in no deadlock, so it cannot make a user's transaction the victim of one.
 *
 * <p>The caller gives the transaction all rights meanwhile, since Neo4j also rewrites relationships that its user may
 * not see.
 */
public final class NoWaitLocks {
    private final Locks locks;
    private final Tx tx;
    private final NodeLocks nodes;
    private final RelationshipChains chains;
    private final LongPredicate hasDisk;
    private final LongHashSet held = new LongHashSet();
    private final LongHashSet heldDisks = new LongHashSet();
    private final LongHashSet busy = new LongHashSet();

    /** {@code hasDisk} tells whether memory has a disk for a node. */
    public NoWaitLocks(Database database, Tx tx, LayerConfig config, LongPredicate hasDisk) {
        this.tx = tx;
        this.nodes = new NodeLocks(tx, database.storeFormat());
        this.locks = tx.locks();
        this.chains = tx.relationshipChains(config.relationshipType());
        this.hasDisk = hasDisk;
    }

    /**
     * Locks a node, with the relationships whose records any write at it may change. If another transaction has one of
     * these locks, this leaves the node free, and does not try the node again until {@link #forgetBusyNodes}.
     */
    public boolean tryNode(long node) {
        if (held.contains(node)) {
            return true;
        } else if (busy.contains(node) || !nodes.tryLock(node)) {
            busy.add(node);
            return false;
        }
        long[] records = chains.lockedByAnyWrite(node);
        if (records != null && !(locks.tryLockRecords(records) && chains.areStill(node, records))) {
            nodes.unlock(node);
            busy.add(node);
            return false;
        }
        held.add(node);
        if (records != null && hasDisk.test(node)) {
            heldDisks.add(node);
        }
        return true;
    }

    /** Locks the node or the relationship that was a blocker, if it has come free. */
    public boolean tryBlocker(Blocker blocker) {
        return blocker.isNode() ? tryNode(blocker.id()) : locks.tryLockRelationship(blocker.id());
    }

    public void forgetBusyNodes() {
        busy.clear();
    }

    /** Whether a node that this has locked is a disk, which it then stays until the transaction ends. */
    public boolean isDisk(long node) {
        return heldDisks.contains(node);
    }

    /**
     * Locks a relationship so that its weight can be set. Returns it as the blocker if that fails, or if a commit has
     * deleted it since it was read.
     */
    Optional<Blocker> tryForEdit(long relationship) {
        return locks.tryLockRelationship(relationship) && tx.hasRelationship(relationship)
                ? Optional.empty()
                : Optional.of(Blocker.relationship(relationship));
    }

    /**
     * Locks what deleting a relationship needs, once both of its ends are locked. Returns the blocker if that fails. The
     * relationship is locked first, so that its neighbours in the chains cannot change after they have been read.
     */
    Optional<Blocker> tryForDelete(long start, Link link) {
        return tryForEdit(link.id())
                .or(() -> Arrays.stream(chains.lockedByDelete(link.id(), start, link.end()))
                        .filter(neighbor -> !locks.tryLockRecords(neighbor))
                        .mapToObj(Blocker::relationship)
                        .findFirst());
    }
}
