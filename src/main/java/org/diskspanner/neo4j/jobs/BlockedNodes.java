package org.diskspanner.neo4j.jobs;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.diskspanner.neo4j.store.Blocker;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that a job could not write because another transaction had locked a {@link Blocker} of theirs. Any thread
 * may call any method.
 */
final class BlockedNodes {
    /** The initial <em>patience</em>: how many nanoseconds a batch holds locks for a node while it polls for more. */
    static final long FIRST_PATIENCE = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long MOST_PATIENCE = TimeUnit.SECONDS.toNanos(10);

    /** The state of one blocked node. {@code since} is the round in which it was first blocked. */
    private record BlockedNode(Blocker blocker, long patience, long since) {}

    private final Map<Long, BlockedNode> byNode = new ConcurrentHashMap<>();
    private final AtomicLong round = new AtomicLong();

    /** Nodes that are blocked from now on are younger than all earlier ones. */
    void beginRound() {
        round.incrementAndGet();
    }

    /** The node's last blocker, or null if its last try was not blocked. */
    @Nullable
    Blocker blockerOf(long node) {
        BlockedNode last = byNode.isEmpty() ? null : byNode.get(node);
        return last == null ? null : last.blocker();
    }

    /** How many nanoseconds a batch may hold locks for a node while it polls for more. */
    long patienceOf(long node) {
        BlockedNode last = byNode.get(node);
        return last == null ? FIRST_PATIENCE : last.patience();
    }

    /**
     * Keeps a result of {@link Batch#tryAdd}.
     *
     * @param hasWaited whether the batch has used up the node's patience, which then grows by half
     */
    void note(long node, NodeAttempt result, boolean hasWaited) {
        if (result instanceof NodeAttempt.Blocked blocked) {
            BlockedNode last =
                    byNode.getOrDefault(node, new BlockedNode(blocked.blocker(), FIRST_PATIENCE, round.get()));
            long patience = hasWaited ? Math.min(MOST_PATIENCE, last.patience() * 3 / 2) : last.patience();
            byNode.put(node, new BlockedNode(blocked.blocker(), patience, last.since()));
        } else if (!byNode.isEmpty()) {
            byNode.remove(node);
        }
    }

    /**
     * The blocked nodes among {@code nodes}, sorted by id: those blocked since the earliest round if {@code oldest} is
     * true, and the others if it is false.
     */
    long[] among(Set<Long> nodes, boolean oldest) {
        Map<Long, Long> since = new TreeMap<>();
        nodes.forEach(node -> Optional.ofNullable(byNode.get(node)).ifPresent(last -> since.put(node, last.since())));
        long first = since.values().stream().min(Long::compare).orElse(0L);
        return since.entrySet().stream()
                .filter(entry -> (entry.getValue() == first) == oldest)
                .mapToLong(Map.Entry::getKey)
                .toArray();
    }
}
