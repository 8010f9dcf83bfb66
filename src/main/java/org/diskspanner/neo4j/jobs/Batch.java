package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.neo4j.commit.TransactionMemo;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.Blocker;
import org.diskspanner.neo4j.store.NoWaitLocks;
import org.diskspanner.neo4j.store.RelationshipReconciler;
import org.jspecify.annotations.Nullable;

/**
 * One transaction that writes the relationships of some nodes. It first acquires all the locks that it needs, and then
 * writes. It never blocks on a lock, so it cannot deadlock with a user's transaction. It is not thread-safe.
 */
final class Batch {
    private final Tx tx;
    private final OpenLayer layer;
    private final WriteGoal goal;
    private final NoWaitLocks locks;
    private final RelationshipReconciler reconciler;

    /** The comparison for each node that this batch has locked. The lock keeps the comparison valid. */
    private final LongObjectHashMap<RelationshipReconciler.Comparison> compared = new LongObjectHashMap<>();

    private final List<RelationshipReconciler.Comparison> added = new ArrayList<>();
    private int size;

    Batch(Tx tx, Job job, WriteGoal goal) {
        this.tx = tx;
        this.layer = job.layer();
        this.goal = goal;
        this.locks = new NoWaitLocks(job.database(), tx, layer.config(), node -> goal.disk(node) != null);
        this.reconciler = new RelationshipReconciler(tx, layer.config());
    }

    /** About how many relationships it has looked at. */
    int size() {
        return size;
    }

    /** Tries to lock a blocker, and keeps the lock. */
    boolean tryLock(Blocker blocker) {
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
     * @param lastBlocker what has blocked the previous try for this node, if anything. If it is still locked, it is
     *     reported in preference to other blockers
     */
    NodeAttempt tryAdd(long node, @Nullable Blocker lastBlocker) {
        RelationshipReconciler.Comparison comparison = compared.get(node);
        if (comparison == null) {
            WantedEdges wanted = goal.wanted(node);
            if (wanted == null) {
                return new NodeAttempt.Added();
            }
            if (!locks.tryNode(node)) {
                return new NodeAttempt.Blocked(
                        lastBlocker != null && !locks.tryBlocker(lastBlocker) ? lastBlocker : Blocker.node(node));
            }
            comparison = reconciler.compare(wanted);
            compared.put(node, comparison);
            size += Math.max(1, Math.max(wanted.targets().size(), comparison.storedCount()));
        }
        Blocker blocker = null;
        for (long end : comparison.endsToLock()) {
            if (!locks.tryNode(end) && (blocker == null || Blocker.node(end).equals(lastBlocker))) {
                blocker = Blocker.node(end);
            }
        }
        if (blocker != null) {
            return new NodeAttempt.Blocked(blocker);
        } else if (!comparison.canAdd(locks::isDisk)) {
            return new NodeAttempt.Outdated();
        }
        Optional<Blocker> relationship = comparison.tryLockRelationships(locks);
        if (relationship.isPresent()) {
            return new NodeAttempt.Blocked(relationship.get());
        }
        added.add(comparison);
        return new NodeAttempt.Added();
    }

    /** Writes the added nodes with the transaction's own rights.  Commit it with {@code OwnCommits}. */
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
