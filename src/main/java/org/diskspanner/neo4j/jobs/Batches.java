package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongArrayDeque;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongObjectHashMap;
import com.carrotsearch.hppc.cursors.LongObjectCursor;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.work.Chunks;

/**
 * Writes the relationships of many nodes for one job, in {@link Batch batches} between which users can commit. Every
 * relationship that the plugin writes outside a user's commit goes through a batch.
 *
 * <p>{@link #write} has two passes. In the first, each worker tries the nodes of its own {@link Regions region} once.
 * Workers block each other where regions border or share a node of high degree, so this repeats for the unwritten nodes
 * with half as many workers, down to one.
 *
 * <p>The {@link SecondPass} retries the nodes that users had locked.
 *
 * <p>{@link BatchLimits} gives the number of workers and the size of a batch.
 */
final class Batches {
    private final Job job;
    private final OpenLayer layer;
    private final BlockedNodes blocked;
    private final BatchLimits limits;
    private final Throttle throttle;
    private final BatchRunner runner;

    Batches(Job job, BlockedNodes blocked) {
        this.blocked = blocked;
        this.job = job;
        this.layer = job.layer();
        this.limits = new BatchLimits(job.database());
        this.throttle = new Throttle(job);
        this.runner = new BatchRunner(job, limits, throttle);
    }

    /** What the committed batches have done so far. */
    Written written() {
        return runner.written();
    }

    /** Rests after other work of the job, as it does after a batch. */
    void restBesideCommits() {
        throttle.restBesideCommits();
    }

    BatchLimits limits() {
        return limits;
    }

    /** Whether another transaction currently blocks batches with {@link LayerLock#excludeBatches}. */
    boolean areKeptOut() {
        return !job.transactions().get(tx -> LayerLock.tryAsBatch(tx, layer));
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
            new SecondPass(job, runner, blocked, goal, unwritten).run();
        } catch (BatchRunner.Interrupted e) {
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
        Chunks.onWorkers(regions.count(), (worker, goesOn) -> {
            LongArrayDeque queue = new LongArrayDeque();
            BooleanSupplier hasNext = () -> !queue.isEmpty() || regions.refill(worker, queue);
            while (goesOn.getAsBoolean() && hasNext.getAsBoolean()) {
                if (mayRestart && job.isAwaited()) {
                    throw new BatchRunner.Interrupted();
                }
                runner.run((tx, most) -> tryEachOnce(tx, most, goal, queue, hasNext, unwritten));
            }
        });
    }

    /** A batch of the first pass. If it fails, its nodes go back into the queue. */
    private void tryEachOnce(
            Tx tx, int most, WriteGoal goal, LongArrayDeque queue, BooleanSupplier hasNext, Set<Long> unwritten) {
        if (!runner.tryEnter(tx, goal, BatchRunner.LONGEST_POLL)) {
            job.pause();
            return; // the next batch tries again, and meanwhile other jobs can have the memory of this one
        }
        Batch batch = new Batch(tx, job, goal);

        LongArrayList tried = new LongArrayList();
        LongObjectHashMap<NodeAttempt> results = new LongObjectHashMap<>();
        try {
            tx.runWithAllRights(() -> {
                while (batch.size() < most && hasNext.getAsBoolean()) {
                    long node = queue.removeFirst();
                    tried.add(node);
                    results.put(node, batch.tryAdd(node, blocked.blockerOf(node)));
                }
            });
            runner.commit(tx, batch, goal);
        } catch (RuntimeException e) {
            while (!tried.isEmpty()) {
                queue.addFirst(tried.removeLast());
            }
            throw e;
        }
        for (LongObjectCursor<NodeAttempt> result : results) {
            blocked.note(result.key, result.value, false);
            if (!result.value.isAdded()) {
                unwritten.add(result.key);
            } else if (!unwritten.isEmpty()) {
                unwritten.remove(result.key);
            }
        }
    }
}
