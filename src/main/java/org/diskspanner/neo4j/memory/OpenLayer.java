package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * One layer of a running database. It creates the {@link LayerMemory} for this cluster member's role, loads it, keeps
 * it up to date, and gives commits and jobs access to it under one {@link Mutex}. It is thread-safe.
 *
 * <p>The layer fails only if its disks cannot be read or do not fit the heap. {@link SpannerHolder} handles faults in
 * the spanner, which do not stop queries.
 */
public final class OpenLayer {
    private sealed interface LayerState {}

    /** The initial state, and the state after the memory was discarded. The next use picks writer or follower. */
    private record WithoutRole() implements LayerState {}

    /** Writer or follower, by whether the database could be written when the role was picked. */
    private record Running(LayerMemory memory) implements LayerState {}

    /** The layer has failed. Its memory holds no disks, and is not loaded until it has been replaced. */
    private record Failed(LayerMemory memory, String cause) implements LayerState {}

    /** The metadata node is not there any more. */
    private record Gone() implements LayerState {}

    private final Database database;
    private final MetadataNode metadataNode;
    private final LongSupplier epoch;
    private final Activity activity = new Activity();
    private final Mutex mutex = new Mutex();

    /** Held for the whole of a load, so that others who need the index wait for it. */
    private final ReentrantLock loadLock = new ReentrantLock();

    /** Changes under the mutex. */
    private volatile LayerState state = new WithoutRole();

    /** Changes under the mutex. */
    private volatile LayerMetadata metadata;

    private volatile long syncedEpoch = -1;

    /** Creates a layer that is not loaded yet. {@code epoch} must be {@link OpenLayers#epoch}. */
    OpenLayer(Database database, MetadataNode metadataNode, LayerMetadata metadata, LongSupplier epoch) {
        this.database = database;
        this.metadataNode = metadataNode;
        this.metadata = metadata;
        this.epoch = epoch;
    }

    public MetadataNode metadataNode() {
        return metadataNode;
    }

    /** The metadata as it was last seen. */
    public LayerMetadata metadata() {
        return metadata;
    }

    /** The config as it was last seen. */
    public LayerConfig config() {
        return metadata.config();
    }

    /** Whether the layer was last seen in a phase. One that is gone counts as dropping. */
    public boolean isIn(Phase phase) {
        return phase == (state instanceof Gone ? Phase.DROPPING : metadata.phase());
    }

    /** The layer's relationships, as a transaction sees them. */
    public Relationships relationships(Tx tx) {
        return new Relationships(tx, config(), metadata);
    }

    public Activity activity() {
        return activity;
    }

    /** Starts work that shows in {@code spanner.list}, and that {@code checkRunning} stops by throwing. */
    public JobProgress job(Runnable checkRunning) {
        return activity.start(database, config(), checkRunning);
    }

    private @Nullable LayerMemory memory() {
        LayerState now = state;
        return now instanceof Running running
                ? running.memory()
                : now instanceof Failed failed ? failed.memory() : null;
    }

    public boolean isWriter() {
        return memory() instanceof WriterMemory;
    }

    /** Null while the layer is loading, and after a failure. */
    public @Nullable DiskIndex index() {
        LayerMemory memory = memory();
        return memory == null ? null : memory.index();
    }

    /** Null on a follower. */
    public @Nullable SpannerHolder spanners() {
        return memory() instanceof WriterMemory writer ? writer.spanners() : null;
    }

    /** Null on a follower, and until the spanner is built and compared with the store. */
    public @Nullable LiveSpanner spanner() {
        SpannerHolder spanners = spanners();
        return spanners == null ? null : spanners.current();
    }

    /** Why the layer has failed, or null if it has not. */
    public @Nullable String failure() {
        return state instanceof Failed failed ? failed.cause() : null;
    }

    /** Why the spanner could not be built, or null. Meanwhile commits write no relationships. */
    public @Nullable String spannerFailure() {
        SpannerHolder spanners = spanners();
        return spanners == null ? null : spanners.failure();
    }

    /** Whether other members need a commit of the plugin's own, to hear of a new writer or of missed nodes. */
    public boolean mustAnnounce() {
        return memory() instanceof WriterMemory writer && writer.mustAnnounce();
    }

    /** False if the stored relationships are a spanner, as far as this member can know. */
    public boolean mayLag() {
        LiveSpanner spanner = spanner();
        return spanner == null ? isWriter() || config().isDeferred() : !spanner.isWritten();
    }

    /** Whether so many nodes have wrong relationships that writes to disks are refused until a job repairs them. */
    public boolean isBeingRepaired() {
        return isIn(Phase.ONLINE)
                && spanner() instanceof SynchronousSpanner spanner
                && spanner.dirtyNodes().wrongCount() > RelationshipPlan.MOST_WRONG_NODES;
    }

    public long heapBytes() {
        LayerMemory memory = memory();
        return memory == null ? 0 : memory.heapBytes();
    }

    /** How many nodes with the layer's label are loaded. */
    long nodeCount() {
        DiskIndex index = index();
        return index == null ? 0 : index.nodeCount();
    }

    /** Throws if the layer has failed or is being dropped. */
    public void checkAlive() {
        if (isIn(Phase.DROPPING)) {
            throw dropped();
        }
        String cause = failure();
        if (cause != null) {
            throw new BadInputException("Layer " + Text.show(config().name()) + " has failed: " + cause
                    + " Remove the cause, then call spanner.rebuild.");
        }
    }

    public BadInputException dropped() {
        return new BadInputException("Layer " + Text.show(config().name()) + " was dropped.");
    }

    /** An index that has every commit so far, for a query. Waits for a load, and throws unless the layer is online. */
    public DiskIndex online(Tx caller) {
        while (true) {
            if (!isSynced()) {
                sync(Progress.checking(caller::checkRunning));
            }
            DiskIndex index = index();
            if (index != null && isIn(Phase.ONLINE)) {
                return index;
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

    /**
     * Returns when there is an index, or the layer has failed or is being dropped. The first caller scans the disks,
     * and later callers wait for it. The scan does not block commits.
     */
    public void load(Progress progress) {
        if (index() != null) {
            return;
        }
        progress.lock(loadLock);
        try {
            for (LayerMemory blank = beginScan(progress); blank != null; blank = beginScan(progress)) {
                blank.scan(progress);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            failUnlessAboutTransaction(e);
        } finally {
            loadLock.unlock();
        }
    }

    /** Catches up, which brings a scanned index online. Returns the memory if a scan is still needed, and else null. */
    private @Nullable LayerMemory beginScan(Progress progress) {
        return mutex.<@Nullable LayerMemory>get(progress, () -> {
            try (Tx tx = database.begin()) {
                syncTo(tx, metadataNode.read(tx), false, progress);
            }
            if (index() != null || failure() != null || isIn(Phase.DROPPING)) {
                return null;
            }
            LayerMemory memory = Objects.requireNonNullElseGet(memory(), () -> takeRole(database.isWritable()));
            memory.beginScan();
            return memory;
        });
    }

    /**
     * The spanner, after loading the layer and building the spanner if necessary. Returns null on a follower, and if
     * the layer has failed or is being dropped. Throws if the build fails.
     */
    public @Nullable LiveSpanner buildSpanner(Progress progress) {
        LiveSpanner spanner = spanner();
        while (spanner == null) {
            load(progress);
            LayerMemory memory = memory();
            if (failure() != null || isIn(Phase.DROPPING) || memory instanceof FollowerMemory) {
                return null;
            }
            DiskIndex index = memory == null ? null : memory.index();
            if (memory instanceof WriterMemory writer && index != null) {
                writer.spanners().build(index, progress);
            }
            spanner = spanner();
        }
        return spanner;
    }

    /** Like {@link #buildSpanner}, but only logs a failure that {@link #spannerFailure} reports. Termination throws. */
    public void tryBuildSpanner(Progress progress) {
        try {
            buildSpanner(progress);
        } catch (RuntimeException | Error e) {
            if (spannerFailure() == null || Refusal.isAboutTransaction(e)) {
                throw e;
            }
            database.error("The spanner of " + config() + " could not be built.", e);
        }
    }

    /** Gives a layer that is being created in a user's transaction its empty index and spanner. */
    void startEmpty() {
        WriterMemory writer = mutex.get(Progress.NONE, this::becomeWriter);
        writer.spanners().build(writer.startEmpty(), Progress.NONE);
    }

    /** Whether the metadata and any index have every commit so far. Costs a few memory reads. */
    public boolean isSynced() {
        LayerMemory memory = memory();
        return syncedEpoch >= epoch.getAsLong() && (memory == null || !memory.lacksWrites());
    }

    /** Reads the metadata and catches up, unless the layer {@link #isSynced}. Does not load. */
    public void sync(Progress progress) {
        long wanted = epoch.getAsLong();
        if (isSynced()) {
            return;
        }
        try (Tx tx = database.begin()) {
            // Usually nothing was missed, and a reader need not wait for the mutex, which a large commit may hold.
            LayerMetadata now = metadataNode.read(tx);
            LayerMemory seen = memory();
            if (now == null || seen == null || !now.equals(metadata) || !seen.isAt(now)) {
                mutex.run(progress, () -> syncTo(tx, metadataNode.read(tx), false, progress));
            }
            syncedEpoch = Math.max(syncedEpoch, wanted);
        } catch (RuntimeException e) {
            failUnlessAboutTransaction(e);
        }
    }

    /**
     * Catches up to the metadata that a transaction has read under the layer's lock, which may be shared or exclusive.
     * It also settles a planned commit that was terminated and so lost that lock. No commit is pending afterwards. Does
     * nothing on a follower.
     */
    public void syncUnderLock(Tx tx, LayerMetadata locked) {
        Progress progress = Progress.checking(tx::checkRunning);
        mutex.run(progress, () -> {
            tx.checkRunning(); // if not terminated, it still holds the lock, so the metadata is current
            if (isWriter()) {
                syncTo(tx, locked, true, progress);
            }
        });
    }

    /**
     * Brings the memory up to {@code now}. The caller holds the mutex, so a fault and the resulting change of state are
     * atomic. Otherwise another thread could see an index that lacks a commit, or a new memory could be marked with the
     * old one's failure.
     */
    private void syncTo(Tx tx, @Nullable LayerMetadata now, boolean locked, Progress progress) {
        LayerMemory memory = memory();
        if (now == null) {
            leaveFor(new Gone());
            return;
        }
        try {
            if (memory == null) {
                state = new WithoutRole();
            } else if (now.phase() == Phase.DROPPING) {
                memory.close();
            } else if (!(memory.follow(tx, now, locked) && memory.catchUp(progress))) {
                leaveFor(new WithoutRole());
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            if (e instanceof OutOfMemoryError && index() != null) {
                reloadAfter(e); // the layer did fit, so something else has taken the heap
            } else {
                failUnlessAboutTransaction(e);
            }
        }
        metadata = now;
    }

    /** Lets a follower read the journal before it is overwritten. Never waits for the mutex. */
    public void listen() {
        if (memory() instanceof FollowerMemory follower && !follower.isBlank()) {
            try (Tx tx = database.begin()) {
                LayerMetadata now = metadataNode.read(tx);
                if (now != null) {
                    follower.follow(tx, now, false);
                }
            }
        }
    }

    /** Asks Neo4j whether the database can be written here, and takes the role that goes with that. */
    public void checkRole(Progress progress) {
        if (memory() == null || database.isWritable() != isWriter()) {
            mutex.run(progress, () -> {
                if (!(state instanceof Gone)) {
                    takeRole(database.isWritable());
                }
            });
        }
    }

    /** Under the mutex. */
    private WriterMemory becomeWriter() {
        return (WriterMemory) takeRole(true);
    }

    /** Under the mutex. Keeps the memory if it is of that role already. */
    private LayerMemory takeRole(boolean writes) {
        LayerMemory old = memory();
        if (old != null && isWriter() == writes) {
            return old;
        }
        leaveFor(new WithoutRole());
        database.awaitApplied();
        BadInputException damaged = null;
        try (Tx tx = database.begin()) {
            metadata = Objects.requireNonNullElse(metadataNode.read(tx), metadata);
        } catch (BadInputException e) {
            damaged = e;
        }
        LayerMemory fresh = writes
                ? new WriterMemory(database, metadataNode, metadata, mutex)
                : new FollowerMemory(database, metadataNode, metadata);
        state = new Running(fresh);
        if (damaged != null) {
            fail(damaged);
        }
        return fresh;
    }

    /**
     * Plans a commit for a transaction that has the layer's lock and found this metadata under it. {@link #settle} must
     * follow, unless this throws or returns null.
     *
     * @param needsSpanner whether to return null, with nothing done, while the spanner is yet to be built
     */
    public @Nullable CommitPlan plan(
            Tx tx, LayerMetadata locked, boolean needsSpanner, Function<WriterMemory, CommitPlan> how) {
        return mutex.<@Nullable CommitPlan>get(Progress.checking(tx::checkRunning), () -> {
            syncUnderLock(tx, locked);
            WriterMemory writer = becomeWriter();
            if (needsSpanner && spanner() == null && failure() == null && spannerFailure() == null) {
                return null;
            }
            try {
                return how.apply(writer);
            } catch (OutOfMemoryError e) {
                throw new BadInputException("The transaction is too large for the heap. Write the disks of " + config()
                        + " in smaller batches.");
            }
        });
    }

    /** Tells memory how a planned commit has ended. Never throws, since the transaction is over. */
    public void settle(CommitPlan plan, boolean committed) {
        mutex.run(Progress.NONE, () -> {
            try {
                if (memory() instanceof WriterMemory writer) {
                    writer.settle(plan, committed);
                }
            } catch (RuntimeException | Error e) {
                reloadAfter(e);
            }
            if (committed && metadata.version() < plan.metadata().version()) {
                metadata = plan.metadata();
            }
        });
    }

    /** Records nodes committed here that the listener did not see. This member then takes the role of the writer. */
    public void miss(LongHashSet nodes) {
        mutex.run(Progress.NONE, () -> {
            if (!(state instanceof Gone)) {
                becomeWriter().miss(nodes);
            }
        });
    }

    /** Discards the layer's memory, as a restart would, so that the next use loads it again. */
    public void forget() {
        mutex.run(Progress.NONE, () -> leaveFor(state instanceof Gone ? state : new WithoutRole()));
    }

    /** Frees the memory of a layer that is gone, or whose database stops. */
    void end() {
        mutex.run(Progress.NONE, () -> leaveFor(new Gone()));
    }

    /** Under the mutex. Frees the memory of the old state. */
    private void leaveFor(LayerState next) {
        LayerMemory old = memory();
        state = next;
        if (old != null) {
            old.close();
        }
        if (old != null && next instanceof WithoutRole) {
            activity.setRollback(null); // as after a restart, since another writer may finish the job meanwhile
        }
    }

    /** Under the mutex. Gives up an index that a fault has left half updated. */
    private void reloadAfter(Throwable fault) {
        leaveFor(new WithoutRole());
        database.error("A commit could not be applied to " + config() + ", which will be loaded again.", fault);
    }

    private void failUnlessAboutTransaction(Throwable e) {
        if (e instanceof RuntimeException own && Refusal.isAboutTransaction(e)) {
            throw own;
        }
        fail(e);
    }

    private void fail(Throwable cause) {
        mutex.run(Progress.NONE, () -> {
            if (!isIn(Phase.DROPPING)) {
                LayerMemory memory = Objects.requireNonNullElseGet(memory(), () -> takeRole(database.isWritable()));
                leaveFor(new Failed(memory, Activity.describe(cause)));
                database.error(config() + " has failed.", cause);
            }
        });
    }
}
