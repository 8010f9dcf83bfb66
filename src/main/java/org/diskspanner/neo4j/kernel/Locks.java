package org.diskspanner.neo4j.kernel;

import java.util.List;
import java.util.Set;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.lock.ActiveLock;
import org.neo4j.lock.LockTracer;
import org.neo4j.lock.ResourceLocker;
import org.neo4j.lock.ResourceType;

/** One transaction's hold on Neo4j's lock manager, which detects every deadlock among the locks taken here. */
public final class Locks {
    /** All that Neo4j locks at a node, at once or in the commit, in order to change its relationships. */
    private static final List<ResourceType> AT_NODE = List.of(
            ResourceType.NODE_RELATIONSHIP_GROUP_DELETE,
            ResourceType.NODE,
            ResourceType.DEGREES,
            ResourceType.RELATIONSHIP_GROUP);

    /** Reading takes these, and no write of nodes or relationships waits for a reader's. */
    private static final Set<ResourceType> OF_READERS =
            Set.of(ResourceType.LABEL, ResourceType.RELATIONSHIP_TYPE, ResourceType.INDEX_ENTRY);

    private final KernelTransactionImplementation kernel;
    private final ResourceLocker locker;

    Locks(KernelTransactionImplementation kernel) {
        this.kernel = kernel;
        this.locker = kernel.lockClient();
    }

    /** Whether a write by another transaction could have to wait for this one. */
    public boolean mayBlockWriters() {
        return Renamed.activeLocks(kernel).stream()
                .anyMatch(lock -> !OF_READERS.contains(((ActiveLock) lock).resourceType()));
    }

    /** Waits for a lock that belongs to no entity. Neo4j's own keys here are hashes, so a random one is free. */
    public void lockKey(long key) {
        locker.acquireExclusive(LockTracer.NONE, ResourceType.SCHEMA_NAME, key);
    }

    public boolean tryLockKey(long key) {
        return locker.tryExclusiveLock(ResourceType.SCHEMA_NAME, key);
    }

    public void unlockKey(long key) {
        locker.releaseExclusive(ResourceType.SCHEMA_NAME, key);
    }

    /** Waits now for the lock that the commit would take on a node whose relationships have changed. */
    public void lockNodeAsCommitWould(long node) {
        locker.acquireExclusive(LockTracer.NONE, ResourceType.NODE, node);
    }

    /** If true, nobody else can change the node, nor add or delete a relationship there. */
    public boolean tryLockNode(long node) {
        for (ResourceType type : AT_NODE) {
            if (!locker.tryExclusiveLock(type, node)) {
                return false;
            }
        }
        return true;
    }

    /** Enough to rewrite the record, as Neo4j does when a neighbour in its chain comes or goes. */
    public boolean tryLockRecord(long relationship) {
        return locker.tryExclusiveLock(ResourceType.RELATIONSHIP, relationship);
    }

    /** Enough to edit or delete it. */
    public boolean tryLockRelationship(long relationship) {
        return locker.tryExclusiveLock(ResourceType.RELATIONSHIP_DELETE, relationship) && tryLockRecord(relationship);
    }
}
