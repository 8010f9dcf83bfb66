package org.diskspanner.neo4j.jobs;

import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.commit.PlanWriter;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.CommitPlan;
import org.diskspanner.neo4j.memory.JobProgress;
import org.diskspanner.neo4j.memory.LayerStatus;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.memory.SpannerHolder;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Long-running work on one layer, in transactions that the plugin opens itself. A job runs either in the background or
 * for a calling transaction, whose termination stops it. If the layer is being dropped, any job but the drop itself
 * throws at its next progress report.
 */
final class Job implements AutoCloseable {
    /** Ends background work that is not wanted just now. It is no failure, and the work is taken up again later. */
    static final class GaveWay extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** How often a transaction is tried that fails for a transient reason, such as a deadlock. */
    private static final int TRIES = 50;

    /** While users commit, background work that nobody awaits sleeps this many times as long as it has worked. */
    private static final int REST_PER_WORK = 2;

    private static final long LONGEST_REST = TimeUnit.SECONDS.toNanos(1);
    private static final long SHORT_PAUSE = TimeUnit.MILLISECONDS.toNanos(5);

    private final OpenLayers layers;
    private final OpenLayer layer;
    private final @Nullable Tx caller;
    private final JobProgress progress;
    private volatile boolean allRights;
    private volatile boolean isDrop;

    /** When the job last rested. */
    private volatile long restedAt = System.nanoTime();

    /** The layer's version when the job last rested. */
    private volatile long restedAtVersion;

    private Job(OpenLayers layers, OpenLayer layer, @Nullable Tx caller, Runnable checkRunning) {
        this.layers = layers;
        this.layer = layer;
        this.caller = caller;
        this.restedAtVersion = layer.metadata().version();
        this.progress = layer.job(() -> {
            checkRunning.run();
            if (!isDrop && layer.status().isIn(Phase.DROPPING)) {
                throw LayerStatus.dropped(layer.config());
            }
        });
    }

    /** A job with the caller's rights. */
    static Job forCaller(OpenLayers layers, OpenLayer layer, Tx caller) {
        return new Job(layers, layer, caller, caller::checkRunning);
    }

    /** A job with all rights, which {@code checkRunning} stops by throwing. */
    static Job inBackground(OpenLayers layers, OpenLayer layer, Runnable checkRunning) {
        return new Job(layers, layer, null, checkRunning);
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

    /** Lets the job go on although the layer is being dropped. */
    void becomeDrop() {
        isDrop = true;
    }

    /** Runs a part of the job with all rights. It still ends with the caller. */
    void withAllRights(Runnable part) {
        allRights = true;
        try {
            part.run();
        } finally {
            allRights = false;
        }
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
     * Sleeps to free cores and locks for users, if they have committed since the last call and nobody awaits the job.
     */
    void restBesideCommits() {
        if (isAwaited()) {
            return;
        }
        long now = System.nanoTime();
        long until = layer.metadata().version() == restedAtVersion
                ? now
                : now + Math.min(LONGEST_REST, REST_PER_WORK * (now - restedAt));
        restedAtVersion = layer.metadata().version();
        while (until - now > 0 && !isAwaited()) {
            checkWanted();
            LockSupport.parkNanos(Math.min(SHORT_PAUSE, until - now));
            now = System.nanoTime();
        }
        restedAt = now;
    }

    /** Sleeps briefly before a retry of work that other transactions have blocked. */
    void pause() {
        checkWanted();
        LockSupport.parkNanos(SHORT_PAUSE);
    }

    /** A transaction with the job's rights, which a termination of the caller ends. */
    Tx begin() {
        return allRights ? database().beginWithAllRightsFor(caller) : database().beginFor(caller);
    }

    /** Runs work in a new transaction, which the work must commit itself. Retries after a transient failure. */
    <T> T transact(Function<Tx, T> work) {
        return transact(work, () -> false);
    }

    /**
     * Like {@link #transact(Function)}, for work that can be made smaller.
     *
     * @param shrink is called when the work has passed a limit of Neo4j's on memory. False if it is as small as can be.
     */
    <T> T transact(Function<Tx, T> work, BooleanSupplier shrink) {
        for (int failures = 0; ; ) {
            progress.checkCancelled();
            try (Tx tx = begin()) {
                return work.apply(tx);
            } catch (RuntimeException e) {
                progress.checkCancelled();
                if (Refusal.isOutOfMemory(e)
                        ? !shrink.getAsBoolean()
                        : (!Refusal.isTransient(e) || ++failures == TRIES)) {
                    throw e;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                        ThreadLocalRandom.current().nextInt(1 + 5 * failures)));
            }
        }
    }

    /** Locks out commits and batches, and returns the metadata read under those locks, or null if the layer is gone. */
    @Nullable
    LayerMetadata lock(Tx tx) {
        LayerMetadata metadata = LayerLock.forCommit(tx, layer);
        LayerLock.excludeBatches(tx, layer);
        return metadata;
    }

    /** Like {@link #lock}, but throws if the layer is gone or being dropped. */
    LayerMetadata lockLive(Tx tx) {
        return live(lock(tx));
    }

    /** Returns the metadata, or throws if it says that the layer is gone or being dropped. */
    LayerMetadata live(@Nullable LayerMetadata metadata) {
        if (metadata == null || metadata.phase() == Phase.DROPPING) {
            throw LayerStatus.dropped(layer.config());
        }
        return metadata;
    }

    /** The layer's index, which this loads if need be. Throws if the layer has failed or is being dropped. */
    DiskIndex index() {
        while (true) {
            layer.load(progress);
            layer.status().checkAlive();
            DiskIndex index = layer.status().index();
            if (index != null) {
                return index;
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

    /** Commits a change to the metadata, in a transaction of its own. */
    void updateMetadata(UnaryOperator<LayerMetadata> change) {
        transact(tx -> commitMetadata(tx, live(LayerLock.forCommit(tx, layer)), change));
    }

    /** Commits a change to the metadata that was read under the layer's lock, and returns the new metadata. */
    LayerMetadata commitMetadata(Tx tx, LayerMetadata found, UnaryOperator<LayerMetadata> change) {
        CommitPlan plan = Objects.requireNonNull(
                layer.planner().plan(tx, found, false, memory -> memory.planMetadata(found, change)));
        boolean committed = false;
        try {
            PlanWriter.writeMetadata(tx, layer.metadataNode(), plan);
            Batches.commit(tx, true);
            committed = true;
        } finally {
            layer.planner().settle(plan, committed);
        }
        return plan.metadata();
    }

    @Override
    public void close() {
        progress.close();
    }
}
