package org.diskspanner.neo4j;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Metadata;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * One layer of a running database: loads its memory, guards it, and turns a fault into the state {@code failed}.
 *
 * <p>The Neo4j lock on the metadata node orders commits. It does not protect memory, because a termination frees it at
 * any moment; the guard does. Nobody waits for a Neo4j lock while holding the guard or loading, so every cycle of waits
 * runs through Neo4j's locks alone, where Neo4j detects it.
 */
public final class LiveLayer {
    private final Database database;
    private final Metadata metadata;
    private final LayerConfig config;
    private final Replica replica;
    private final ReentrantLock guard = new ReentrantLock(true);
    private final ReentrantLock loading = new ReentrantLock();
    private final Queue<Job> jobs = new ConcurrentLinkedQueue<>();

    /** As last seen. Null once the layer is gone. */
    private volatile @Nullable Stamp stamp;

    private volatile long syncedEpoch = -1;
    private volatile @Nullable String failure;

    LiveLayer(Database database, Metadata metadata, LayerConfig config, @Nullable Stamp stamp) {
        this.database = database;
        this.metadata = metadata;
        this.config = config;
        this.stamp = stamp;
        this.replica = new Replica(database, this);
    }

    public Metadata metadata() {
        return metadata;
    }

    public LayerConfig config() {
        return config;
    }

    /** As last seen. Null once the layer is gone. */
    public @Nullable Stamp stamp() {
        return stamp;
    }

    boolean isIn(Phase phase) {
        Stamp seen = stamp;
        return seen != null && seen.phase() == phase;
    }

    /** Null while the layer is loading, and after a failure. */
    public @Nullable LayerState state() {
        return replica.state();
    }

    public @Nullable String failure() {
        return failure;
    }

    /** How many nodes wait for their relationships to be mended. */
    public int backlog() {
        return replica.backlog();
    }

    /** Whether the relationships are so far off that the layer's disks cannot be written until they are mended. */
    public boolean isBeingRepaired() {
        return isIn(Phase.ONLINE) && backlog() > Replica.DRIFT_PER_COMMIT;
    }

    public long heapBytes() {
        LayerState state = state();
        return state == null ? 0 : state.heapBytes();
    }

    /** Starts work that {@code checkRunning} stops by throwing. */
    public Job job(Runnable checkRunning) {
        return new Job(database, config.toString(), checkRunning, jobs);
    }

    /** What is being done to the layer, if anything. */
    public @Nullable String progress() {
        return jobs.stream()
                .filter(Job::hasBegun)
                .findFirst()
                .map(Job::toString)
                .orElse(null);
    }

    /** Memory that has every commit up to the epoch of {@link Layers#epoch}. Waits for it to load. */
    public LayerState online(long epoch, Tx caller) {
        while (true) {
            sync(epoch);
            LayerState state = state();
            if (state != null && isIn(Phase.ONLINE)) {
                return state;
            }
            checkAlive();
            if (isIn(Phase.BUILDING)) {
                throw Refusal.tryAgain(
                        "Layer " + Text.show(config.name()) + " is building. spanner.list() shows how far it is.");
            }
            try (Job job = job(caller::checkRunning)) {
                load(job);
            }
        }
    }

    /** Throws if the layer has failed or is being dropped. */
    void checkAlive() {
        if (stamp == null || isIn(Phase.DROPPING)) {
            throw dropped();
        }
        String cause = failure;
        if (cause != null) {
            throw new BadInputException("Layer " + Text.show(config.name()) + " has failed: " + cause
                    + " Remove the cause, then call spanner.rebuild.");
        }
    }

    BadInputException dropped() {
        return new BadInputException("Layer " + Text.show(config.name()) + " was dropped.");
    }

    /** Reads the stamp and catches up, unless that was done in this epoch. Does not load. */
    public void sync(long epoch) {
        if (syncedEpoch >= epoch && !(replica.isBehind() && state() != null)) {
            return;
        }
        guarded(() -> {
            try (Tx tx = database.begin()) {
                if (syncTo(metadata.stamp(tx), false)) {
                    syncedEpoch = Math.max(syncedEpoch, epoch);
                }
            } catch (RuntimeException e) {
                failUnlessAboutTransaction(e);
            }
        });
    }

    private boolean syncTo(@Nullable Stamp now, boolean locked) {
        if (now == null || now.phase() == Phase.DROPPING) {
            replica.reset(0);
        }
        try {
            return now == null || replica.sync(now, locked);
        } finally {
            stamp = now;
        }
    }

    /** Loads the memory if there is none, or waits for whoever is at it. A fault makes the layer fail. */
    void load(Progress progress) {
        while (!loading.tryLock()) {
            progress.advance(0);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
        }
        try {
            Stamp from = state() == null && failure == null ? guarded(this::resetToStamp) : null;
            if (from != null && from.phase() != Phase.DROPPING) {
                database.awaitApplied();
                LayerState loaded = Loader.load(database, config, from.space(), Heap.limit(config, this), progress);
                guarded(() -> {
                    replica.install(loaded);
                    syncedEpoch = -1;
                });
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            failUnlessAboutTransaction(e);
        } finally {
            loading.unlock();
        }
    }

    private @Nullable Stamp resetToStamp() {
        try (Tx tx = database.begin()) {
            Stamp now = metadata.stamp(tx);
            replica.reset(now == null ? 0 : now.version());
            stamp = now;
            return now;
        }
    }

    /** Forgets memory and failure, so that the next use loads afresh. */
    void forget() {
        guarded(() -> {
            replica.reset(0);
            failure = null;
        });
    }

    void end() {
        guarded(() -> {
            replica.reset(0);
            stamp = null;
        });
    }

    /**
     * Prepares a commit for a transaction that has the layer's lock and found this stamp under it.
     *
     * @param needsMemory whether to wait for memory that is not there, unless the layer has failed
     */
    Prepared prepare(Tx tx, Stamp locked, boolean needsMemory, Progress progress, Function<Replica, Prepared> how) {
        while (true) {
            guard.lock();
            try {
                tx.checkRunning(); // so it still has the lock, and the stamp is the latest
                try {
                    syncTo(locked, true);
                } catch (RuntimeException e) {
                    failUnlessAboutTransaction(e);
                }
                if (state() != null || failure != null || !needsMemory) {
                    return apply(how);
                }
            } finally {
                guard.unlock();
            }
            load(progress);
        }
    }

    private Prepared apply(Function<Replica, Prepared> how) {
        try {
            return how.apply(replica);
        } catch (OutOfMemoryError e) {
            replica.reset(0); // the layer itself did fit, so it loads again
            throw new BadInputException(
                    "The transaction is too large for the heap. Write the disks of " + config + " in smaller batches.");
        } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
            if (!(e instanceof BadInputException) && !Refusal.isAboutTransaction(e)) {
                fail(e);
            }
            throw e;
        }
    }

    /** Tells memory how a prepared commit ended. Never throws: the transaction's fate is sealed. */
    void settle(Prepared prepared, boolean committed) {
        guarded(() -> {
            try {
                if (committed) {
                    replica.committed(prepared);
                    Stamp seen = stamp;
                    stamp = seen != null && seen.version() < prepared.stamp.version() ? prepared.stamp : seen;
                } else {
                    replica.rolledBack(prepared);
                }
            } catch (RuntimeException | Error e) {
                fail(e);
            }
        });
    }

    /** Takes note of nodes that have committed behind the listener's back. */
    void miss(long[] nodes) {
        guarded(() -> replica.miss(nodes));
    }

    private void failUnlessAboutTransaction(Throwable e) {
        LayerState state = state();
        if (e instanceof RuntimeException own
                && Refusal.isAboutTransaction(e)
                && (state == null || !state.isBroken())) {
            throw own;
        }
        fail(e);
    }

    void fail(Throwable cause) {
        guarded(() -> {
            failure = cause instanceof BadInputException ? cause.getMessage() : cause + ".";
            replica.reset(0);
        });
        database.error(config + " has failed.", cause);
    }

    private void guarded(Runnable work) {
        guarded(() -> {
            work.run();
            return true;
        });
    }

    private <T extends @Nullable Object> T guarded(Supplier<T> work) {
        guard.lock();
        try {
            return work.get();
        } finally {
            guard.unlock();
        }
    }
}
