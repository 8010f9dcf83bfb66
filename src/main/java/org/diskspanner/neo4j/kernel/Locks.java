package org.diskspanner.neo4j.kernel;

import java.util.Arrays;
import java.util.Set;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.locking.LockManager;
import org.neo4j.lock.ActiveLock;
import org.neo4j.lock.LockTracer;
import org.neo4j.lock.ResourceType;

/** Takes and releases locks for one transaction in Neo4j's lock manager, which detects any deadlock among them. */
public final class Locks {

    /** The key under which Neo4j locks its index of all relationship types, beside the ids of single types. */
    private static final long TYPE_LOOKUP_INDEX = Integer.MAX_VALUE;

    /** The locks that reads take. They never block a write of a node or a relationship. */
    private static final Set<ResourceType> OF_READERS =
            Set.of(ResourceType.LABEL, ResourceType.RELATIONSHIP_TYPE, ResourceType.INDEX_ENTRY);

    private final KernelTransactionImplementation kernel;
    private final LockManager.Client locker;

    Locks(KernelTransactionImplementation kernel) {
        this.kernel = kernel;
        this.locker = kernel.lockClient();
    }

    /** Whether a write by another transaction could have to wait for this one. */
    public boolean mayBlockWriters() {
        return ReleaseSpecificMethods.activeLocks(kernel).stream()
                .anyMatch(lock -> !OF_READERS.contains(((ActiveLock) lock).resourceType()));
    }

    /**
     * Waits for an exclusive lock on an arbitrary key. It borrows the lock type for schema names, whose keys are
     * hashes, so a random key does not collide with Neo4j's own.
     */
    public void lockKey(long key) {
        locker.acquireExclusive(LockTracer.NONE, ResourceType.SCHEMA_NAME, key);
    }

    /** Tries to take the lock of {@link #lockKey} in shared mode. Never waits. */
    public boolean tryShareKey(long key) {
        return locker.trySharedLock(ResourceType.SCHEMA_NAME, key);
    }

    public void unlockKey(long key) {
        locker.releaseExclusive(ResourceType.SCHEMA_NAME, key);
    }

    /** Waits now for the lock that the commit would take on a node whose relationships have changed. */
    public void lockNodeAsCommitWould(long node) {
        locker.acquireExclusive(LockTracer.NONE, ResourceType.NODE, node);
    }

    /** Takes the read lock of a node. Never waits. */
    public boolean tryShareNode(long node) {
        return locker.trySharedLock(ResourceType.NODE, node);
    }

    /**
     * Takes the shared locks that writing a relationship of a type needs. An uncommitted {@code CREATE INDEX} on the
     * type holds them. Never waits, and keeps what it gets.
     */
    public boolean tryShareType(String type) {
        int token = kernel.tokenRead().relationshipType(type);
        return locker.trySharedLock(ResourceType.RELATIONSHIP_TYPE, TYPE_LOOKUP_INDEX)
                && (token == Tx.NO_TOKEN || locker.trySharedLock(ResourceType.RELATIONSHIP_TYPE, token));
    }

    /**
     * Locks relationships so that their records can be rewritten, as Neo4j does when a neighbour in their chain comes or
     * goes. If false, it has taken nothing.
     */
    public boolean tryLockRecords(long... relationships) {
        for (int taken = 0; taken < relationships.length; taken++) {
            if (!locker.tryExclusiveLock(ResourceType.RELATIONSHIP, relationships[taken])) {
                locker.releaseExclusive(ResourceType.RELATIONSHIP, Arrays.copyOf(relationships, taken));
                return false;
            }
        }
        return true;
    }

    /** Tries to take the two locks for editing or deleting a relationship. Never waits, and keeps none if it fails. */
    public boolean tryLockRelationship(long relationship) {
        if (!locker.tryExclusiveLock(ResourceType.RELATIONSHIP_DELETE, relationship)) {
            return false;
        } else if (!locker.tryExclusiveLock(ResourceType.RELATIONSHIP, relationship)) {
            locker.releaseExclusive(ResourceType.RELATIONSHIP_DELETE, relationship);
            return false;
        }
        return true;
    }
}
