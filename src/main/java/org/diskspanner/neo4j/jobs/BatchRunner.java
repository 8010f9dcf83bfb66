package org.diskspanner.neo4j.jobs;

import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.ObjIntConsumer;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;

/**
 * What both passes of {@link Batches} do for each {@link Batch}: open its transaction, take the layer's locks, and
 * commit it. Several threads may use it at once.
 */
final class BatchRunner {
    /** How many nanoseconds a batch polls for a lock, while it holds no node, before it gives up. */
    static final long LONGEST_POLL = TimeUnit.MILLISECONDS.toNanos(500);

    /** Batches are this many times smaller while users commit, because users wait for the nodes that a batch locks. */
    private static final int SMALLER_BESIDE_COMMITS = 5;

    /** The shortest pause between polls. A constant writer leaves a node unlocked for a few hundred microseconds. */
    private static final long BETWEEN_POLLS = TimeUnit.MICROSECONDS.toNanos(50);

    /** Ends {@link Batches#write} early, because {@link LayerLock#excludeBatches} is in force or the goal is obsolete. */
    static final class Interrupted extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final Job job;
    private final OpenLayer layer;
    private final BatchLimits limits;
    private final Throttle throttle;
    private final AtomicReference<Written> written = new AtomicReference<>(Written.NOTHING);

    /** The layer's version when the last batch began. */
    private volatile long lastVersion;

    BatchRunner(Job job, BatchLimits limits, Throttle throttle) {
        this.job = job;
        this.layer = job.layer();
        this.limits = limits;
        this.throttle = throttle;
        this.lastVersion = layer.metadata().version();
    }

    /** What the committed batches have done so far. */
    Written written() {
        return Objects.requireNonNull(written.get());
    }

    /**
     * Runs one batch in a transaction of its own, which is retried after a transient failure. The batch is given how
     * many relationships it may look at.
     */
    void run(ObjIntConsumer<Tx> batch) {
        job.checkWanted();
        limits.runBatch(job, (tx, size) -> {
            batch.accept(tx, sizeBesideCommits(size));
            return tx;
        });
        throttle.restBesideCommits();
    }

    private int sizeBesideCommits(int size) {
        long version = layer.metadata().version();
        boolean besideCommits = version != lastVersion;
        lastVersion = version;
        return besideCommits ? Math.max(1, size / SMALLER_BESIDE_COMMITS) : size;
    }

    /** Tests a condition until it holds or the time is up, and rests at least as long as a test takes. */
    boolean poll(BooleanSupplier condition, LongSupplier nanos) {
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

    /** Takes the locks on the layer and its relationship type. False if others have held them for all of the time. */
    boolean tryEnter(Tx tx, WriteGoal goal, long nanos) {
        BooleanSupplier isLocked = () -> tx.locks().tryShareType(layer.config().relationshipType())
                && (!goal.excludesCommits() || LayerLock.tryShared(tx, layer));
        if (!poll(isLocked, () -> nanos)) {
            return false;
        }
        if (!LayerLock.tryAsBatch(tx, layer)
                || !goal.begin(tx, layer.metadataNode().read(tx))) {
            throw new Interrupted();
        }
        return true;
    }

    /** Writes the nodes that a batch has added, commits it, and tells the goal. */
    void commit(Tx tx, Batch batch, WriteGoal goal) {
        batch.write();
        OwnCommits.commit(tx, false);
        long[] nodes = batch.nodes();
        if (nodes.length > 0) {
            goal.written(nodes, batch.nodesWithSurplus());
            written.accumulateAndGet(batch.written(), Written::plus);
            job.progress().advance(nodes.length);
        }
    }
}
