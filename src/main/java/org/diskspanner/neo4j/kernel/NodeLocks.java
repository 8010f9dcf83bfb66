package org.diskspanner.neo4j.kernel;

import java.util.List;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.locking.LockManager;
import org.neo4j.lock.ResourceType;

/** Takes for one transaction, without waiting, the locks that Neo4j needs on a node to change its relationships. */
public final class NodeLocks {
    /**
     * The locks that creating or deleting a relationship takes on both ends, in shared mode, until the commit. Writers at a
     * busy node overlap, so these are never free for an exclusive lock, and Neo4j's commit never waits for one.
     */
    private static final List<ResourceType> SHARED_AT_NODE =
            List.of(ResourceType.NODE_RELATIONSHIP_GROUP_DELETE, ResourceType.DEGREES);

    /** The locks that a commit may take on a node whose relationships it changes. Writers hold them only briefly. */
    private static final List<ResourceType> EXCLUSIVE_AT_NODE =
            List.of(ResourceType.NODE, ResourceType.RELATIONSHIP_GROUP);

    /** The same in the block format, which has two more. */
    private static final List<ResourceType> EXCLUSIVE_AT_BLOCK_NODE = List.of(
            ResourceType.NODE,
            ResourceType.RELATIONSHIP_GROUP,
            ResourceType.NODE_RELATIONSHIPS,
            ResourceType.NODE_LOCAL_IDS);

    private final LockManager.Client locker;
    private final List<ResourceType> exclusiveAtNode;

    /** The format is the store's, from {@link Database#storeFormat}. */
    public NodeLocks(Tx tx, String storeFormat) {
        this.locker = ((KernelTransactionImplementation) tx.kernel()).lockClient();
        this.exclusiveAtNode = storeFormat.equals("block") ? EXCLUSIVE_AT_BLOCK_NODE : EXCLUSIVE_AT_NODE;
    }

    /**
     * Tries to lock a node so that nobody else can change or delete it, or begin to commit a change of its
     * relationships. Never waits, and keeps no lock if it fails.
     */
    public boolean tryLock(long node) {
        int shared = 0;
        while (shared < SHARED_AT_NODE.size() && locker.trySharedLock(SHARED_AT_NODE.get(shared), node)) {
            shared++;
        }
        int exclusive = 0;
        while (shared == SHARED_AT_NODE.size()
                && exclusive < exclusiveAtNode.size()
                && locker.tryExclusiveLock(exclusiveAtNode.get(exclusive), node)) {
            exclusive++;
        }
        if (exclusive < exclusiveAtNode.size()) {
            release(node, shared, exclusive);
            return false;
        }
        return true;
    }

    /** Releases what {@link #tryLock} has taken. */
    public void unlock(long node) {
        release(node, SHARED_AT_NODE.size(), exclusiveAtNode.size());
    }

    /** Releases the first so many of a node's shared locks, and of its exclusive ones. */
    private void release(long node, int shared, int exclusive) {
        exclusiveAtNode.subList(0, exclusive).forEach(type -> locker.releaseExclusive(type, node));
        SHARED_AT_NODE.subList(0, shared).forEach(type -> locker.releaseShared(type, node));
    }
}
