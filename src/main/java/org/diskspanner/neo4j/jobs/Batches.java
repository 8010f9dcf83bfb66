package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongArrayDeque;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongLongHashMap;
import com.carrotsearch.hppc.cursors.LongLongCursor;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.commit.TransactionMemo;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.OpenLayer;

/**
 * Writes the relationships of many nodes for one job, in {@link Batch batches} between which users can commit. Every
 * relationship that the plugin writes outside a user's commit goes through a batch.
 *
 * <p>{@link #write} has two passes. In the first, each worker tries the nodes of its own {@link Regions region} once.
 * Workers block each other where regions border or share a node of high degree, so this repeats for the unwritten nodes
 * with half as many workers, down to one.
 *
 * <p>In the second pass, one thread retries the nodes that users had locked, oldest first. It polls for the lock that
 * blocked a node while holding no other, so a long user transaction does not make it block anyone else. It then holds
 * that lock for a limited time while it polls for the remaining ones. The limit grows after each timeout, so that
 * constant writers do not starve the node.
 *
 * <p>{@link BatchLimits} gives the number of workers and the size of a batch.
 */
public final class Batches {
    /** Batches are this many times smaller while users commit, because users wait for the nodes that a batch locks. */
    private static final int SMALLER_BESIDE_COMMITS = 5;

    /** How many nanoseconds the second pass polls without progress before it gives up on a group of nodes. */
    private static final long LONGEST_POLL = TimeUnit.MILLISECONDS.toNanos(500);

    /** The shortest pause between polls. A constant writer leaves a node unlocked for a few hundred microseconds. */
    private static final long BETWEEN_POLLS = TimeUnit.MICROSECONDS.toNanos(50);

    /** Ends {@link #write} early, because {@link LayerLock#excludeBatches} is in force or the goal is obsolete. */
    private static final class Interrupted extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final Job job;
    private final OpenLayer layer;
    private final BlockedNodes blocked = new BlockedNodes();
    private final AtomicReference<Written> written = new AtomicReference<>(Written.NOTHING);
    private final BatchLimits limits;

    /** The layer's version when the last batch began. */
    private volatile long lastVersion;

    Batches(Job job) {
        this.job = job;
        this.layer = job.layer();
        this.limits = new BatchLimits(job.database());
        this.lastVersion = layer.metadata().version();
    }

    /**
     * Commits a transaction of the plugin's own. The listener lets its writes through, and follows only what other
     * listeners add to them.
     */
    public static void commit(Tx tx, boolean changesMetadata) {
        WriteSet writes = tx.writes();
        TransactionMemo.of(writes).setHandled(changesMetadata, writes);
        try {
            tx.api().commit();
        } finally {
            TransactionMemo.discard(writes);
        }
    }

    /** What the committed batches have done so far. */
    Written written() {
        return Objects.requireNonNull(written.get());
    }

    BatchLimits limits() {
        return limits;
    }

    /** Whether another transaction currently blocks batches with {@link LayerLock#excludeBatches}. */
    boolean areKeptOut() {
        return !job.transact(tx -> LayerLock.tryAsBatch(tx, layer));
    }

    /**
     * Tries to write each of the nodes, on all cores if somebody is waiting for the job, and else on one.
     *
     * @param disks tells which nodes are near each other
     * @return the nodes that are not written, or nothing if it was interrupted before it had tried them all
     */
    Optional<long[]> write(long[] nodes, DiskSnapshot disks, WriteGoal goal) {
        Set<Long> unwritten = ConcurrentHashMap.newKeySet();
        blocked.beginRound();
        boolean awaited = job.isAwaited();
        try {
            int workers = awaited ? limits.workers() : 1;
            for (long[] left = nodes; workers > 0 && left.length > 0; left = toArray(unwritten)) {
                workers = Math.max(1, Math.min(workers, left.length / Regions.SMALLEST));
                boolean mayRestart = !awaited && left.length >= 2 * Regions.SMALLEST;
                tryRegions(new Regions(left, disks, workers), goal, unwritten, mayRestart);
                workers /= 2;
            }
            // The oldest are the ones that callers wait for, and the fewer there are, the more often each is polled.
            if (!pollFor(blocked.among(unwritten, true), goal, unwritten)) {
                pollFor(blocked.among(unwritten, false), goal, unwritten);
            }
        } catch (Interrupted e) {
            return Optional.empty();
        }
        return Optional.of(toArray(unwritten));
    }

    private static long[] toArray(Set<Long> nodes) {
        return nodes.stream().mapToLong(Long::longValue).toArray();
    }

    /**
     * Tries each node once, with a worker for each region.
     *
     * @param mayRestart whether to stop as soon as somebody waits for the job, so that it starts again on all cores
     */
    private void tryRegions(Regions regions, WriteGoal goal, Set<Long> unwritten, boolean mayRestart) {
        Workers.run(regions.count(), job.database().name(), (worker, goesOn) -> {
            LongArrayDeque queue = new LongArrayDeque();
            BooleanSupplier hasNext = () -> !queue.isEmpty() || regions.refill(worker, queue);
            while (goesOn.getAsBoolean() && hasNext.getAsBoolean()) {
                if (mayRestart && job.isAwaited()) {
                    throw new Interrupted();
                }
                runBatch(tx -> tryEachOnce(tx, goal, queue, hasNext, unwritten));
            }
        });
    }

    private boolean runBatch(Function<Tx, Boolean> batch) {
        job.checkWanted();
        boolean result = job.transact(batch, limits::shrink);
        job.restBesideCommits();
        return result;
    }

    /** How many relationships the next batch may look at. */
    private int nextSize() {
        long version = layer.metadata().version();
        boolean besideCommits = version != lastVersion;
        lastVersion = version;
        return besideCommits ? Math.max(1, limits.size() / SMALLER_BESIDE_COMMITS) : limits.size();
    }

    /** A batch of the first pass. If it fails, its nodes go back into the queue. */
    private boolean tryEachOnce(
            Tx tx, WriteGoal goal, LongArrayDeque queue, BooleanSupplier hasNext, Set<Long> unwritten) {
        while (!tryEnter(tx, goal, LONGEST_POLL)) {
            job.pause();
        }
        Batch batch = new Batch(tx, layer, goal);
        int most = nextSize();
        LongArrayList tried = new LongArrayList();
        LongLongHashMap results = new LongLongHashMap();
        try {
            tx.withAllRights(() -> {
                while (batch.size() < most && hasNext.getAsBoolean()) {
                    long node = queue.removeFirst();
                    tried.add(node);
                    results.put(node, batch.tryAdd(node, blocked.blockerOf(node)));
                }
                return batch;
            });
            commit(tx, batch, goal);
        } catch (RuntimeException e) {
            while (!tried.isEmpty()) {
                queue.addFirst(tried.removeLast());
            }
            throw e;
        }
        for (LongLongCursor result : results) {
            blocked.note(result.key, result.value, false);
            if (result.value != Batch.ADDED) {
                unwritten.add(result.key);
            } else if (!unwritten.isEmpty()) {
                unwritten.remove(result.key);
            }
        }
        return true;
    }

    /** The second pass over some blocked nodes. Returns whether none of them is blocked any more. */
    private boolean pollFor(long[] nodes, WriteGoal goal, Set<Long> unwritten) {
        long deadline = System.nanoTime() + LONGEST_POLL;
        long[] left = nodes;
        while (left.length > 0 && deadline - System.nanoTime() > 0) {
            long[] due = left;
            long nanos = deadline - System.nanoTime();
            runBatch(tx -> pollOnce(tx, goal, due, nanos, unwritten));
            left = Arrays.stream(due)
                    .filter(node -> blocked.blockerOf(node) >= 0)
                    .toArray();
            if (left.length < due.length) {
                deadline = System.nanoTime() + LONGEST_POLL;
            }
        }
        return left.length == 0;
    }

    /** A batch of the second pass. It gives up if no blocker comes free within so many nanoseconds. */
    private boolean pollOnce(Tx tx, WriteGoal goal, long[] nodes, long nanos, Set<Long> unwritten) {
        Batch batch = new Batch(tx, layer, goal);
        long[] results = Arrays.stream(nodes).map(blocked::blockerOf).toArray();
        long[] blockers = LongHashSet.from(results).toArray();
        BooleanSupplier anyIsFree = () -> {
            batch.forgetBusyNodes();
            return Arrays.stream(blockers).anyMatch(batch::tryLock);
        };
        if (!tx.withAllRights(() -> poll(anyIsFree, () -> nanos)) || !tryEnter(tx, goal, BlockedNodes.FIRST_PATIENCE)) {
            return false;
        }
        int most = nextSize();
        // For each node that the batch holds locks for, its patience. It is 0 for the others.
        long[] patience = new long[nodes.length];
        AtomicLong longest = new AtomicLong();
        BooleanSupplier allAreAdded = () -> {
            batch.forgetBusyNodes();
            longest.set(0);
            for (int i = 0; i < nodes.length; i++) {
                if (patience[i] == 0 && batch.size() < most && batch.tryLock(results[i])) {
                    patience[i] = blocked.patienceOf(nodes[i]);
                }
                if (patience[i] > 0 && results[i] >= 0) {
                    results[i] = batch.tryAdd(nodes[i], results[i]);
                    longest.accumulateAndGet(results[i] >= 0 ? patience[i] : 0, Math::max);
                }
            }
            return longest.get() == 0;
        };
        tx.withAllRights(() -> poll(allAreAdded, longest::get));
        commit(tx, batch, goal);
        for (int i = 0; i < nodes.length; i++) {
            if (patience[i] > 0) {
                blocked.note(nodes[i], results[i], true);
            }
            if (results[i] == Batch.ADDED) {
                unwritten.remove(nodes[i]);
            }
        }
        return true;
    }

    /** Tests a condition until it holds or the time is up, and rests at least as long as a test takes. */
    private boolean poll(BooleanSupplier condition, LongSupplier nanos) {
        long start = System.nanoTime();
        for (long before = start; !condition.getAsBoolean(); before = System.nanoTime()) {
            long now = System.nanoTime();
            if (now - start >= nanos.getAsLong()) {
                return false;
            }
            job.checkWanted();
            LockSupport.parkNanos(Math.max(BETWEEN_POLLS, now - before));
        }
        return true;
    }

    /** Takes the layer's locks for a batch. False if commits have had the layer's lock for all of the time. */
    private boolean tryEnter(Tx tx, WriteGoal goal, long nanos) {
        if (goal.excludesCommits() && !poll(() -> LayerLock.tryShared(tx, layer), () -> nanos)) {
            return false;
        }
        if (!LayerLock.tryAsBatch(tx, layer)
                || !goal.begin(tx, layer.metadataNode().read(tx))) {
            throw new Interrupted();
        }
        return true;
    }

    private void commit(Tx tx, Batch batch, WriteGoal goal) {
        batch.write();
        commit(tx, false);
        long[] nodes = batch.nodes();
        if (nodes.length > 0) {
            goal.written(nodes, batch.nodesWithSurplus());
            written.accumulateAndGet(batch.written(), Written::plus);
            job.progress().advance(nodes.length);
        }
    }
}
