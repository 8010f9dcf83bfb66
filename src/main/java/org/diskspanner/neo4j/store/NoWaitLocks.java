package org.diskspanner.neo4j.store;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Locks;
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
    private final RelationshipChains chains;
    private final LongPredicate hasDisk;
    private final LongHashSet held = new LongHashSet();
    private final LongHashSet heldDisks = new LongHashSet();
    private final LongHashSet busy = new LongHashSet();

    /** {@code hasDisk} tells whether memory has a disk for a node. */
    public NoWaitLocks(Tx tx, LayerConfig config, LongPredicate hasDisk) {
        this.locks = tx.locks();
        this.chains = tx.relationshipChains(config.relationshipType());
        this.hasDisk = hasDisk;
    }

    /**
     * Locks a node, with the relationships whose records any write at it may change. If another transaction has one of
     * these locks, this takes none, and does not try the node again until {@link #forgetBusyNodes}.
     */
    public boolean tryNode(long node) {
        if (held.contains(node)) {
            return true;
        } else if (busy.contains(node) || !locks.tryLockNode(node)) {
            busy.add(node);
            return false;
        }
        long[] records = chains.lockedByAnyWrite(node);
        if (records != null && !locks.tryLockRecords(records)) {
            locks.unlockNode(node);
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

    /** Locks a relationship so that its weight can be set. Returns the blocker if that fails. */
    Optional<Blocker> tryForEdit(long relationship) {
        return locks.tryLockRelationship(relationship)
                ? Optional.empty()
                : Optional.of(Blocker.relationship(relationship));
    }

    /** Locks what deleting a relationship needs, once both of its ends are locked. Returns the blocker if that fails. */
    Optional<Blocker> tryForDelete(long start, Link link) {
        for (long neighbor : chains.lockedByDelete(link.id(), start, link.end())) {
            if (!locks.tryLockRecords(neighbor)) {
                return Optional.of(Blocker.relationship(neighbor));
            }
        }
        return tryForEdit(link.id());
    }
}
