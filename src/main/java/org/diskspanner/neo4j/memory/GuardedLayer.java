package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Sync;
import org.diskspanner.config.Text;
import org.diskspanner.layer.Drift;
import org.diskspanner.layer.HeapLimit;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Metadata;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Mark;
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
public final class GuardedLayer {
    private final Database database;
    private final Metadata metadata;
    private final VersionedMemory memory;
    private final ReentrantLock guard = new ReentrantLock(true);
    private final ReentrantLock loading = new ReentrantLock();
    private final Queue<JobProgress> jobs = new ConcurrentLinkedQueue<>();

    /** As last seen. Null once the layer is gone. */
    private volatile @Nullable Stamp stamp;

    private volatile long syncedEpoch = -1;
    private volatile @Nullable String failure;
    private volatile @Nullable String setback;

    GuardedLayer(Database database, Metadata metadata, LayerConfig config, Stamp stamp) {
        this.database = database;
        this.metadata = metadata;
        this.stamp = stamp;
        this.memory = new VersionedMemory(database, config, stamp.configVersion());
    }

    public Metadata metadata() {
        return metadata;
    }

    public LayerConfig config() {
        return memory.config();
    }

    /** As last seen. Null once the layer is gone. */
    public @Nullable Stamp stamp() {
        return stamp;
    }

    public boolean isIn(Phase phase) {
        Stamp seen = stamp;
        return seen != null && seen.phase() == phase;
    }

    public boolean has(Mark mark) {
        Stamp seen = stamp;
        return seen != null && seen.has(mark);
    }

    /** Its relationships, as a transaction sees them. */
    public Relationships relationships(Tx tx) {
        return new Relationships(tx, config(), stamp);
    }

    public boolean ownsItsType() {
        return Relationships.areOwned(config(), stamp);
    }

    /** Null while the layer is loading, and after a failure. */
    public @Nullable LayerState state() {
        return memory.state();
    }

    public @Nullable String failure() {
        return failure;
    }

    /** Why background work is waiting to be tried again, if it is. */
    public @Nullable String setback() {
        return setback;
    }

    public void setSetback(@Nullable String cause) {
        setback = cause;
    }

    /** How many nodes wait for their relationships to be mended. */
    public int backlog() {
        return memory.standing().backlog();
    }

    /** Whether memory needs a commit of the plugin's own, even without a backlog. */
    public boolean owesCommit() {
        return memory.standing().owesCommit();
    }

    /** Whether the relationships are so far off that the layer's disks cannot be written until they are mended. */
    public boolean isBeingRepaired() {
        return isIn(Phase.ONLINE)
                && config().sync() == Sync.COMMIT
                && memory.standing().wrong() > VersionedMemory.DRIFT_PER_COMMIT;
    }

    public long heapBytes() {
        LayerState state = state();
        return state == null ? 0 : state.heapBytes();
    }

    /** What the other layers leave to this one. */
    public HeapLimit heapLimit() {
        return memory.limit();
    }

    /** Starts work that {@code checkRunning} stops by throwing. */
    public JobProgress job(Runnable checkRunning) {
        return new JobProgress(database, config().toString(), checkRunning, jobs);
    }

    /** What is being done to the layer, if anything. */
    public @Nullable String progress() {
        return jobs.stream()
                .filter(JobProgress::hasBegun)
                .findFirst()
                .map(JobProgress::toString)
                .orElse(null);
    }

    /** Memory that has every commit up to the epoch of {@link OpenLayers#epoch}. Waits for it to load. */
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
                        "Layer " + Text.show(config().name()) + " is building. spanner.list() shows how far it is.");
            }
            try (JobProgress job = job(caller::checkRunning)) {
                load(job);
            }
        }
    }

    /** Throws if the layer has failed or is being dropped. */
    public void checkAlive() {
        if (stamp == null || isIn(Phase.DROPPING)) {
            throw dropped();
        }
        String cause = failure;
        if (cause != null) {
            throw new BadInputException("Layer " + Text.show(config().name()) + " has failed: " + cause
                    + " Remove the cause, then call spanner.rebuild.");
        }
    }

    public BadInputException dropped() {
        return new BadInputException("Layer " + Text.show(config().name()) + " was dropped.");
    }

    public boolean isSynced(long epoch) {
        return syncedEpoch >= epoch && !(memory.standing().behind() && state() != null);
    }

    /** Reads the stamp and catches up, unless that was done in this epoch. Does not load. */
    public void sync(long epoch) {
        if (isSynced(epoch)) {
            return;
        }
        try (Tx tx = database.begin()) {
            // As a rule nothing was missed. Then a reader need not wait for the guard, which a commit may hold for
            // long.
            Stamp now = metadata.stamp(tx);
            if (now != null && now.equals(stamp) && state() != null && memory.isAt(now)) {
                syncedEpoch = Math.max(syncedEpoch, epoch);
                return;
            }
            guarded(() -> {
                if (syncTo(metadata.stamp(tx), false)) {
                    syncedEpoch = Math.max(syncedEpoch, epoch);
                }
            });
        } catch (RuntimeException e) {
            failUnlessAboutTransaction(e);
        }
    }

    private boolean syncTo(@Nullable Stamp now, boolean locked) {
        if (now == null || now.phase() == Phase.DROPPING) {
            memory.reset(0);
        }
        try {
            return now == null || memory.sync(now, locked);
        } finally {
            stamp = now;
        }
    }

    /** Loads the memory if there is none, or waits for whoever is at it. A fault makes the layer fail. */
    public void load(Progress progress) {
        while (!loading.tryLock()) {
            progress.advance(0);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
        }
        try {
            Stamp from = state() == null && failure == null ? guarded(this::resetToStamp) : null;
            if (from != null && from.phase() != Phase.DROPPING) {
                LayerConfig config = config();
                LayerState loaded = Loader.load(database, config, from, memory.limit(), progress);
                guarded(() -> {
                    if (stamp != null && state() == null && config.equals(config())) {
                        memory.install(loaded);
                    }
                    syncedEpoch = -1;
                });
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            failUnlessAboutTransaction(e);
        } finally {
            loading.unlock();
        }
    }

    /** Null if there is nothing to load. */
    private @Nullable Stamp resetToStamp() {
        try (Tx tx = database.begin()) {
            Stamp now = metadata.stamp(tx);
            syncTo(now, false); // for the config
            if (state() != null) {
                return null;
            }
            memory.reset(now == null ? 0 : now.version());
            return now;
        }
    }

    /** Gives a layer that is being born in a user's transaction its empty memory. */
    void startEmpty() {
        guarded(() -> memory.install(LayerState.empty(config())));
    }

    /** Forgets memory and failure, so that the next use loads afresh. */
    public void forget() {
        guarded(() -> {
            memory.reset(0);
            failure = null;
        });
    }

    void end() {
        guarded(() -> {
            memory.reset(0);
            memory.setSuccessor(null, false);
            stamp = null;
        });
    }

    /** Tells the successor of every commit from now on. The caller has the layer's lock, unless it passes null. */
    public void setSuccessor(@Nullable Successor successor) {
        guarded(() -> memory.setSuccessor(successor, ownsItsType()));
    }

    /**
     * Plans a commit for a transaction that has the layer's lock and found this stamp under it.
     *
     * @param needsMemory whether to wait for memory that is not there, unless the layer has failed
     */
    public CommitPlan plan(
            Tx tx, Stamp locked, boolean needsMemory, Progress progress, Function<VersionedMemory, CommitPlan> how) {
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

    private CommitPlan apply(Function<VersionedMemory, CommitPlan> how) {
        try {
            return how.apply(memory);
        } catch (OutOfMemoryError e) {
            memory.reset(0); // the layer itself did fit, so it loads again
            throw new BadInputException("The transaction is too large for the heap. Write the disks of " + config()
                    + " in smaller batches.");
        } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
            if (isBroken() || !(e instanceof BadInputException || Refusal.isAboutTransaction(e))) {
                fail(e);
            }
            throw e;
        }
    }

    /** Tells memory how a planned commit ended. Never throws: the transaction's fate is sealed. */
    public void settle(CommitPlan plan, boolean committed) {
        guarded(() -> {
            try {
                if (committed) {
                    memory.committed(plan);
                    Stamp seen = stamp;
                    if (seen != null && seen.version() < plan.stamp().version()) {
                        stamp = plan.stamp();
                    }
                } else {
                    memory.rolledBack(plan);
                }
            } catch (RuntimeException | Error e) {
                fail(e);
            }
        });
    }

    /** Takes note of nodes that have committed behind the listener's back. */
    public void miss(LongHashSet nodes) {
        guarded(() -> memory.miss(nodes));
    }

    /** Lets work read and change a memory's drift, between the steps of commits. */
    public <T extends @Nullable Object> T withDrift(LayerState state, Function<Drift, T> work) {
        return guarded(() -> {
            try {
                return work.apply(state.drift());
            } finally {
                memory.note();
            }
        });
    }

    private boolean isBroken() {
        LayerState state = state();
        return state != null && state.isBroken();
    }

    private void failUnlessAboutTransaction(Throwable e) {
        if (e instanceof RuntimeException own && Refusal.isAboutTransaction(e) && !isBroken()) {
            throw own;
        }
        fail(e);
    }

    public void fail(Throwable cause) {
        guarded(() -> {
            failure = cause instanceof BadInputException ? cause.getMessage() : cause + ".";
            memory.reset(0);
        });
        database.error(config() + " has failed.", cause);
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
