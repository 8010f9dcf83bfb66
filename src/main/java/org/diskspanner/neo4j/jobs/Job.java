package org.diskspanner.neo4j.jobs;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.LayerStatus;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.memory.SpannerHolder;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Long-running work on one layer, in transactions that the plugin opens itself. A job runs either in the background or
 * for a calling transaction, whose termination stops it. If the layer is being dropped, any job but the drop itself
 * throws at its next progress report.
 *
 * <p>This class decides whether the job goes on. {@link JobTransactions} has its rights, {@link Retries} its retries, {@link
 * MetadataCommits} its locks and its changes to the metadata, and {@link Throttle} its pace.
 */
final class Job implements AutoCloseable {
    /** Ends background work that is not wanted just now. It is no failure, and the work is taken up again later. */
    static final class GaveWay extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** How many nanoseconds a job sleeps between two checks for what it is waiting for. */
    static final long SHORT_PAUSE = TimeUnit.MILLISECONDS.toNanos(5);

    private final OpenLayers layers;
    private final OpenLayer layer;
    private final @Nullable Tx caller;
    private final BooleanSupplier othersWait;
    private final JobProgress progress;
    private final Retries retries;
    private final JobTransactions transactions;
    private final MetadataCommits metadataCommits;
    private volatile boolean isDrop;

    private Job(
            OpenLayers layers,
            OpenLayer layer,
            @Nullable Tx caller,
            Runnable checkRunning,
            BooleanSupplier othersWait) {
        this.othersWait = othersWait;
        this.layers = layers;
        this.layer = layer;
        this.caller = caller;

        this.progress = layer.job(() -> {
            checkRunning.run();
            if (!isDrop && layer.status().isIn(Phase.DROPPING)) {
                throw LayerStatus.dropped(layer.config());
            }
        });
        this.retries = new Retries(progress);
        this.transactions = new JobTransactions(layers.database(), caller, retries);
        this.metadataCommits = new MetadataCommits(layer, transactions);
    }

    /** A job with the caller's rights. */
    static Job forCaller(OpenLayers layers, OpenLayer layer, Tx caller) {
        return new Job(layers, layer, caller, caller::checkRunning, () -> false);
    }

    /**
     * A job with all rights, which {@code checkRunning} stops by throwing.
     *
     * @param othersWait whether other layers are waiting for a background thread
     */
    static Job inBackground(OpenLayers layers, OpenLayer layer, Runnable checkRunning, BooleanSupplier othersWait) {
        return new Job(layers, layer, null, checkRunning, othersWait);
    }

    OpenLayers layers() {
        return layers;
    }

    Database database() {
        return layers.database();
    }

    OpenLayer layer() {
        return layer;
    }

    Progress progress() {
        return progress;
    }

    Retries retries() {
        return retries;
    }

    JobTransactions transactions() {
        return transactions;
    }

    MetadataCommits metadataCommits() {
        return metadataCommits;
    }

    /** Lets the job go on although the layer is being dropped. */
    void becomeDrop() {
        isDrop = true;
    }

    /** Whether somebody is waiting for this job: its caller, a call of {@code spanner.await}, or refused commits. */
    boolean isAwaited() {
        return caller != null
                || layer.activity().requests().anyWaiting()
                || layer.status().isBeingRepaired();
    }

    /**
     * Called between batches. Throws if the job is stopped, and {@link GaveWay} for background work if a caller wants
     * the layer, or the layer is manual and nobody is waiting any more.
     */
    void checkWanted() {
        progress.checkCancelled();
        boolean needsRequest = layer.config().isManual() && layer.metadata().target() == null && !isDrop;
        if (caller == null
                && (layers.jobLocks().isWanted(layer.metadataNode().id()) || (needsRequest && !isAwaited()))) {
            throw new GaveWay();
        }
    }

    /**
     * Sleeps briefly before a retry of work that other transactions have blocked. A background job throws {@link
     * GaveWay} instead if other layers are waiting for its thread, unless it would lose the spanner of an alteration.
     */
    void pause() {
        checkWanted();
        if (othersWait.getAsBoolean() && layer.metadata().target() == null) {
            throw new GaveWay();
        }
        LockSupport.parkNanos(SHORT_PAUSE);
    }

    /** The layer's index, which this loads if need be. Throws if the layer has failed or is being dropped. */
    DiskIndex index() {
        while (true) {
            layer.load(progress);
            LayerStatus status = layer.status();
            status.checkAlive();
            if (status.index() != null) {
                return status.index();
            }
        }
    }

    /** The layer's spanner, which this builds if need be. Throws as {@link #index} does, and on a follower. */
    LiveSpanner spanner() {
        LiveSpanner spanner = layer.buildSpanner(progress);
        layer.status().checkAlive();
        return orNotWriter(spanner);
    }

    /** The holder of the layer's spanners. Throws if this member is not the writer. */
    SpannerHolder spanners() {
        return orNotWriter(layer.spanners());
    }

    private <T> T orNotWriter(@Nullable T ofWriter) {
        if (ofWriter == null) {
            throw Refusal.tryAgain("This server is not the writer of " + layer.config() + " any more.");
        }
        return ofWriter;
    }

    @Override
    public void close() {
        progress.close();
    }
}
