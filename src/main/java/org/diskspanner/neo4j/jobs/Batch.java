package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.neo4j.commit.TransactionMemo;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.NoWaitLocks;
import org.diskspanner.neo4j.store.RelationshipReconciler;

/**
 * One transaction that writes the relationships of some nodes. It first acquires all the locks that it needs, and then
 * writes. It never blocks on a lock, so it cannot deadlock with a user's transaction. It is not thread-safe.
 */
final class Batch {
    /** The result of {@link #tryAdd} for a node that this batch will write, or that needs no writing. */
    static final long ADDED = -1;

    /** The result for a node that needs an edge to a deleted disk. The spanner must catch up before it is written. */
    static final long OUTDATED = -2;

    /** Stands for no blocker in {@link #tryAdd}. */
    static final long NO_BLOCKER = -3;

    private final Tx tx;
    private final OpenLayer layer;
    private final WriteGoal goal;
    private final NoWaitLocks locks;
    private final RelationshipReconciler reconciler;

    /** The comparison for each node that this batch has locked. The lock keeps the comparison valid. */
    private final LongObjectHashMap<RelationshipReconciler.Comparison> compared = new LongObjectHashMap<>();

    private final List<RelationshipReconciler.Comparison> added = new ArrayList<>();
    private int size;

    Batch(Tx tx, OpenLayer layer, WriteGoal goal) {
        this.tx = tx;
        this.layer = layer;
        this.goal = goal;
        this.locks = new NoWaitLocks(tx, layer.config(), node -> goal.disk(node) != null);
        this.reconciler = new RelationshipReconciler(tx, layer.config());
    }

    /** About how many relationships it has looked at. */
    int size() {
        return size;
    }

    /** Tries to lock a blocker, and keeps the lock. */
    boolean tryLock(long blocker) {
        return locks.tryBlocker(blocker);
    }

    /** Forgets which nodes other transactions had locked, so that their locks are tried again. */
    void forgetBusyNodes() {
        locks.forgetBusyNodes();
    }

    /**
     * Tries to acquire all locks needed to write a node, and keeps those that it gets. The caller must run this with
     * all rights, so that a relationship hidden from the user causes an error later instead of being overlooked.
     *
     * @param lastBlocker the result of the previous try for this node, or {@link #NO_BLOCKER}
     * @return {@link #ADDED}, {@link #OUTDATED}, or a {@linkplain NoWaitLocks blocker}: a required node or relationship
     *     that another transaction has locked. It prefers {@code lastBlocker} if that is still locked.
     */
    long tryAdd(long node, long lastBlocker) {
        RelationshipReconciler.Comparison comparison = compared.get(node);
        if (comparison == null) {
            WantedEdges wanted = goal.wanted(node);
            if (wanted == null) {
                return ADDED;
            }
            if (!locks.tryNode(node)) {
                return lastBlocker >= 0 && !locks.tryBlocker(lastBlocker) ? lastBlocker : node;
            }
            comparison = reconciler.compare(wanted);
            compared.put(node, comparison);
            size += Math.max(1, Math.max(wanted.targets().size(), comparison.storedCount()));
        }
        long blocker = NO_BLOCKER;
        for (long end : comparison.endsToLock()) {
            if (!locks.tryNode(end) && (blocker == NO_BLOCKER || end == lastBlocker)) {
                blocker = end;
            }
        }
        if (blocker != NO_BLOCKER) {
            return blocker;
        } else if (!comparison.canAdd(locks::isDisk)) {
            return OUTDATED;
        }
        OptionalLong relationship = comparison.tryLockRelationships(locks);
        if (relationship.isPresent()) {
            return relationship.getAsLong();
        }
        added.add(comparison);
        return ADDED;
    }

    /** Writes the added nodes with the transaction's own rights. Commit it with {@code Batches.commit}. */
    void write() {
        for (RelationshipReconciler.Comparison comparison : added) {
            comparison.add(node -> true);
            if (goal.keepsSurplus()) {
                comparison.removeUnsound(goal::disk);
            } else {
                comparison.removeSurplus();
            }
        }
        TransactionMemo.of(tx.writes()).setWrittenNodes(layer.metadataNode().id(), this::isAsWritten);
    }

    /** Whether a node's relationships are as this batch has left them, which a trigger may have changed since. */
    private boolean isAsWritten(long node) {
        RelationshipReconciler.Comparison written = compared.get(node);
        return written != null && written.isUnchanged();
    }

    /** The nodes that it writes. */
    long[] nodes() {
        return added.stream().mapToLong(RelationshipReconciler.Comparison::node).toArray();
    }

    /** After {@link #write}: the nodes at which it has kept surplus. */
    long[] nodesWithSurplus() {
        return added.stream()
                .filter(RelationshipReconciler.Comparison::hasSurplus)
                .mapToLong(RelationshipReconciler.Comparison::node)
                .toArray();
    }

    /** After {@link #write}: how many relationships it has created and deleted. */
    Written written() {
        return new Written(reconciler.added(), reconciler.removed());
    }
}
