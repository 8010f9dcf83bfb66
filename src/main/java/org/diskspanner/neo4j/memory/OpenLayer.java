package org.diskspanner.neo4j.memory;

import java.util.concurrent.locks.ReentrantLock;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.LayerStatus.MemoryState;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * One layer of a running database. It loads the layer's memory, builds its spanner, and keeps both in step with the
 * store. {@link #status} tells callers what state it is in, {@link #planner} serves commits, and {@link LayerLifecycle}
 * has the states and their transitions. It is thread-safe.
 *
 * <p>The layer fails only if its disks cannot be read or do not fit the heap. {@link SpannerHolder} handles faults in
 * the spanner, which do not stop queries.
 */
public final class OpenLayer {
    private final Database database;
    private final MetadataNode metadataNode;
    private final Epochs epochs;
    private final Activity activity = new Activity();
    private final Mutex mutex = new Mutex();
    private final LayerLifecycle lifecycle;
    private final CommitPlanner planner;

    /** Held for the whole of a load, so that others who need the index wait for it. */
    private final ReentrantLock loadLock = new ReentrantLock();

    private volatile long syncedEpoch = -1;

    /** Creates a layer that is not loaded yet. */
    OpenLayer(Database database, MetadataNode metadataNode, LayerMetadata metadata, Epochs epochs) {
        this.database = database;
        this.metadataNode = metadataNode;
        this.epochs = epochs;
        this.lifecycle = new LayerLifecycle(database, metadataNode, metadata, activity, mutex);
        this.planner = new CommitPlanner(lifecycle, mutex);
    }

    public MetadataNode metadataNode() {
        return metadataNode;
    }

    /** The metadata as it was last seen. */
    public LayerMetadata metadata() {
        return lifecycle.metadata();
    }

    /** The config as it was last seen. */
    public LayerConfig config() {
        return metadata().config();
    }

    /** What the layer is now, without a look at the store. It takes no lock. */
    public LayerStatus status() {
        return lifecycle.status();
    }

    /** The same as {@link LayerStatus#isWriter}, but cheap enough to ask of every layer in every commit. */
    public boolean isWriter() {
        return lifecycle.memory() instanceof WriterMemory;
    }

    public CommitPlanner planner() {
        return planner;
    }

    public Activity activity() {
        return activity;
    }

    /** The layer's relationships, as a transaction sees them. */
    public Relationships relationships(Tx tx) {
        return new Relationships(tx, config(), metadata());
    }

    /** Starts work that shows in {@code spanner.list}, and that {@code checkRunning} stops by throwing. */
    public JobProgress job(Runnable checkRunning) {
        return activity.start(database, config(), checkRunning);
    }

    /** The holder of the layer's spanners, or null unless this member is the writer. */
    public @Nullable SpannerHolder spanners() {
        return lifecycle.memory() instanceof WriterMemory writer ? writer.spanners() : null;
    }

    /** The heap that the index and the spanners hold. */
    public long heapBytes() {
        LayerMemory memory = lifecycle.memory();
        return memory == null ? 0 : memory.heapBytes(LiveSpanner::heapBytes);
    }

    /** The memory, or null while the layer has no role or is gone. */
    @Nullable
    LayerMemory memory() {
        return lifecycle.memory();
    }

    /** An index that has every commit so far, for a query. Waits for a load, and throws unless the layer is online. */
    public DiskIndex online(Tx caller) {
        while (true) {
            if (!isSynced()) {
                sync(Progress.checking(caller::checkRunning));
            }
            LayerStatus status = status();
            status.checkAlive();
            if (status.isIn(Phase.BUILDING)) {
                throw Refusal.tryAgain(
                        "Layer " + Text.show(config().name()) + " is building. spanner.list() shows how far it is.");
            } else if (status.index() != null) {
                return status.index();
            }
            try (JobProgress job = job(caller::checkRunning)) {
                load(job);
            }
        }
    }

    /**
     * Returns when the layer is loaded, has failed or has ended. The first caller scans the disks, and later callers
     * wait for it. The scan does not block commits.
     */
    public void load(Progress progress) {
        if (status().state() == MemoryState.LOADED) {
            return;
        }
        progress.lock(loadLock);
        try {
            for (LayerMemory blank = beginScan(progress); blank != null; blank = beginScan(progress)) {
                blank.scan(progress);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            lifecycle.failUnlessAboutTransaction(e);
        } finally {
            loadLock.unlock();
        }
    }

    /** Catches up, which brings a scanned index online. Returns the memory if a scan is still needed, and else null. */
    private @Nullable LayerMemory beginScan(Progress progress) {
        return mutex.<@Nullable LayerMemory>get(progress, () -> {
            try (Tx tx = database.begin()) {
                lifecycle.syncTo(tx, metadataNode.read(tx), false, progress);
            }
            if (status().state() != MemoryState.UNLOADED) {
                return null;
            }
            LayerMemory memory = lifecycle.memoryOfAnyRole();
            memory.beginScan();
            return memory;
        });
    }

    /**
     * The spanner, after loading the layer and building the spanner if necessary. Returns null on a follower, and if
     * the layer has failed or ended. Throws if the build fails.
     */
    public @Nullable LiveSpanner buildSpanner(Progress progress) {
        LiveSpanner spanner = status().spanner();
        while (spanner == null) {
            load(progress);
            LayerMemory memory = lifecycle.memory();
            if (!status().isAlive() || memory instanceof FollowerMemory) {
                return null;
            }
            DiskIndex index = memory == null ? null : memory.index();
            if (memory instanceof WriterMemory writer && index != null) {
                writer.spanners().build(index, progress);
            }
            spanner = status().spanner();
        }
        return spanner;
    }

    /** Like {@link #buildSpanner}, but only logs a failure that the {@link #status} reports. Termination throws. */
    public void tryBuildSpanner(Progress progress) {
        try {
            buildSpanner(progress);
        } catch (RuntimeException | Error e) {
            if (status().spannerFailure() == null || Refusal.isAboutTransaction(e)) {
                throw e;
            }
            database.error("The spanner of " + config() + " could not be built.", e);
        }
    }

    /** Gives a layer that is being created in a user's transaction its empty index and spanner. */
    void startEmpty() {
        WriterMemory writer = mutex.get(Progress.NONE, lifecycle::becomeWriter);
        writer.spanners().build(mutex.get(Progress.NONE, writer::startEmpty), Progress.NONE);
    }

    /** Whether the metadata and any index have every commit so far. Costs a few memory reads. */
    public boolean isSynced() {
        return isSyncedIn(epochs.possible());
    }

    /** Whether a commit has certainly escaped the listener since the last {@link #sync}. */
    public boolean needsSync() {
        return !isSyncedIn(epochs.certain());
    }

    private boolean isSyncedIn(long epoch) {
        LayerMemory memory = lifecycle.memory();
        return syncedEpoch >= epoch && (memory == null || !memory.lacksWrites());
    }

    /** Reads the metadata and catches up, unless the layer {@link #isSynced}. Does not load. */
    public void sync(Progress progress) {
        long wanted = epochs.possible();
        if (isSynced()) {
            return;
        }
        try (Tx tx = database.begin()) {
            // Usually nothing was missed, and a reader need not wait for the mutex, which a large commit may hold.
            LayerMetadata now = metadataNode.read(tx);
            LayerMemory seen = lifecycle.memory();
            if (now == null || seen == null || !now.equals(metadata()) || !seen.isAt(now)) {
                mutex.run(progress, () -> lifecycle.syncTo(tx, metadataNode.read(tx), false, progress));
            }
            syncedEpoch = Math.max(syncedEpoch, wanted);
        } catch (RuntimeException e) {
            lifecycle.failUnlessAboutTransaction(e);
        }
    }

    /** Lets a follower read the journal before it is overwritten. Never waits for the mutex. */
    void readJournal() {
        if (lifecycle.memory() instanceof FollowerMemory follower && !follower.isBlank()) {
            try (Tx tx = database.begin()) {
                LayerMetadata now = metadataNode.read(tx);
                if (now != null) {
                    follower.advanceTo(tx, now, false);
                }
            }
        }
    }

    /** Asks Neo4j whether the database can be written here, and takes the role that goes with that. */
    public void checkRole(Progress progress) {
        if (lifecycle.memory() == null || database.isWritable() != isWriter()) {
            mutex.run(progress, () -> {
                if (!lifecycle.isGone()) {
                    lifecycle.takeRole(database.isWritable());
                }
            });
        }
    }

    /** Discards the layer's memory, as a restart would, so that the next use loads it again. */
    public void forget() {
        mutex.run(Progress.NONE, lifecycle::forget);
    }

    /** Frees the memory of a layer that is gone, or whose database stops. */
    void end() {
        mutex.run(Progress.NONE, lifecycle::end);
    }
}
