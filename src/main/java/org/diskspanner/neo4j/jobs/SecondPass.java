package org.diskspanner.neo4j.jobs;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Blocker;

/**
 * The second pass of {@link Batches#write}, in which one thread retries the nodes that users had locked, oldest first.
 *
 * <p>It polls for the lock that blocked a node while it holds no other, so a long user transaction does not make it
 * block anyone else. It then holds that lock for a limited time while it polls for the remaining ones. The limit grows
 * after each timeout, so that constant writers do not starve the node.
 */
final class SecondPass {
    private final Job job;
    private final BatchRunner runner;
    private final BlockedNodes blocked;
    private final WriteGoal goal;
    private final Set<Long> unwritten;

    /** The pass removes from {@code unwritten} the nodes that it writes. */
    SecondPass(Job job, BatchRunner runner, BlockedNodes blocked, WriteGoal goal, Set<Long> unwritten) {
        this.job = job;
        this.runner = runner;
        this.blocked = blocked;
        this.goal = goal;
        this.unwritten = unwritten;
    }

    void run() {
        // The oldest are the ones that callers wait for, and the fewer there are, the more often each is polled.
        if (!pollFor(blocked.among(unwritten, true))) {
            pollFor(blocked.among(unwritten, false));
        }
    }

    /** Retries some blocked nodes for as long as that makes progress. Returns whether none is blocked any more. */
    private boolean pollFor(long[] nodes) {
        long deadline = System.nanoTime() + BatchRunner.LONGEST_POLL;
        long[] left = nodes;
        while (left.length > 0 && deadline - System.nanoTime() > 0) {
            long[] due = left;
            long nanos = deadline - System.nanoTime();
            runner.run((tx, most) -> pollOnce(tx, most, due, nanos));
            left = Arrays.stream(due)
                    .filter(node -> blocked.blockerOf(node) != null)
                    .toArray();
            if (left.length < due.length) {
                deadline = System.nanoTime() + BatchRunner.LONGEST_POLL;
            }
        }
        return left.length == 0;
    }

    /** One batch. It gives up if no blocker comes free within so many nanoseconds. */
    private void pollOnce(Tx tx, int most, long[] nodes, long nanos) {
        Batch batch = new Batch(tx, job, goal);
        NodeAttempt[] results = new NodeAttempt[nodes.length];
        Set<Blocker> blockers = new HashSet<>();
        for (int i = 0; i < nodes.length; i++) {
            Blocker blocker = Objects.requireNonNull(blocked.blockerOf(nodes[i]));
            results[i] = new NodeAttempt.Blocked(blocker);
            blockers.add(blocker);
        }
        BooleanSupplier anyIsFree = () -> {
            batch.forgetBusyNodes();
            return blockers.stream().anyMatch(batch::tryLock);
        };
        if (!tx.withAllRights(() -> runner.poll(anyIsFree, () -> nanos))
                || !runner.tryEnter(tx, goal, BlockedNodes.FIRST_PATIENCE)) {
            return;
        }
        long[] patience = tx.withAllRights(() -> addPatiently(batch, most, nodes, results));
        runner.commit(tx, batch, goal);
        for (int i = 0; i < nodes.length; i++) {
            if (patience[i] > 0) {
                blocked.note(nodes[i], results[i], true);
            }
            if (results[i].isAdded()) {
                unwritten.remove(nodes[i]);
            }
        }
    }

    /**
     * Polls for the locks of each node whose blocker the batch can take, and updates the results. Returns the patience
     * of each such node, and 0 for the others.
     */
    private long[] addPatiently(Batch batch, int most, long[] nodes, NodeAttempt[] results) {
        long[] patience = new long[nodes.length];
        AtomicLong longest = new AtomicLong();
        BooleanSupplier noneIsBlocked = () -> {
            batch.forgetBusyNodes();
            longest.set(0);
            for (int i = 0; i < nodes.length; i++) {
                if (results[i] instanceof NodeAttempt.Blocked last
                        && (patience[i] > 0 || (batch.size() < most && batch.tryLock(last.blocker())))) {
                    patience[i] = blocked.patienceOf(nodes[i]);
                    results[i] = batch.tryAdd(nodes[i], last.blocker());
                    longest.accumulateAndGet(results[i] instanceof NodeAttempt.Blocked ? patience[i] : 0, Math::max);
                }
            }
            return longest.get() == 0;
        };
        runner.poll(noneIsBlocked, longest::get);
        return patience;
    }
}
