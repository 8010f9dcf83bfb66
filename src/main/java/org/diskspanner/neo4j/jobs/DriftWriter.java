package org.diskspanner.neo4j.jobs;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.diskspanner.config.Sync;
import org.diskspanner.layer.Drift;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.commit.PlanWriter;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.Backlog;
import org.diskspanner.neo4j.memory.CommitPlan;
import org.diskspanner.neo4j.memory.GuardedLayer;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Mark;
import org.diskspanner.neo4j.store.Stamp.Phase;

/**
 * Writes a layer's drift, which for a new layer is everything. It never waits for the lock of a node or a relationship,
 * but comes back to that node later.
 */
public final class DriftWriter {
    /** Users wait for the nodes that a batch has locked, so those beside their commits are short. */
    private static final int BESIDE_COMMITS = 1000;

    /** Counts of relationships. */
    public record Written(long added, long removed) {}

    private final Batches batches;
    private final GuardedLayer layer;
    private long added;
    private long removed;

    DriftWriter(Batches batches) {
        this.batches = batches;
        this.layer = batches.layer();
    }

    /** Returns when the layer is online, and all that had drifted before this call is written. */
    Written write() {
        layer.load(batches.progress());
        layer.checkAlive();
        if (layer.owesCommit()) {
            restamp(stamp -> stamp);
        }
        batches.progress().begin("writing relationships", layer.backlog());
        try (Backlog backlog = new Backlog(layer)) {
            batches.repeat(tx -> {
                layer.checkAlive();
                if (backlog.isWritten()) {
                    return Batches.Outcome.DONE;
                }
                boolean beside = layer.config().sync() == Sync.BACKGROUND && layer.isIn(Phase.ONLINE);
                return beside ? writeBesideCommits(tx) : writeBetweenCommits(tx);
            });
        }
        if (!layer.isIn(Phase.ONLINE) || (layer.has(Mark.SWEEPING) && !layer.has(Mark.ALTERING))) {
            restamp(stamp ->
                    stamp.in(Phase.ONLINE).with(Mark.SWEEPING, stamp.has(Mark.SWEEPING) && stamp.has(Mark.ALTERING)));
        }
        return new Written(added, removed);
    }

    private void restamp(UnaryOperator<Stamp> change) {
        batches.repeat(tx -> {
            batches.commitPlanned(tx, batches.lockLive(tx), 0, change, (plan, writer) -> true);
            return Batches.Outcome.DONE;
        });
    }

    /** Under the layer's lock, since commits write relationships too. */
    private Batches.Outcome writeBetweenCommits(Tx tx) {
        AtomicReference<PlanWriter> used = new AtomicReference<>();
        CommitPlan plan =
                batches.commitPlanned(tx, batches.lockLive(tx), batches.size(), stamp -> stamp, (planned, writer) -> {
                    layer.checkAlive();
                    Drift.Portion portion = Objects.requireNonNull(planned.drifted());
                    writer.mendWithoutWaiting(portion, Objects.requireNonNull(planned.memory()));
                    used.set(writer);
                    return !portion.isAllPostponed();
                });
        return count(Objects.requireNonNull(plan.drifted()), Objects.requireNonNull(used.get()));
    }

    /**
     * Without the layer's lock. What it writes may be stale by then, but the commit that made it so has put the node
     * into the drift again.
     */
    private Batches.Outcome writeBesideCommits(Tx tx) {
        layer.load(batches.progress());
        LayerState memory = layer.state();
        if (memory == null || !LayerLock.tryAsBackground(tx, layer)) {
            return Batches.Outcome.BLOCKED;
        }
        Stamp stamp = layer.metadata().stamp(tx);
        if (stamp == null || stamp.phase() == Phase.DROPPING) {
            throw layer.dropped();
        }
        int size = Math.min(BESIDE_COMMITS, batches.size());
        Drift.Portion portion = layer.withDrift(memory, drift -> drift.takeInTurn(size, memory::committedEdges));
        PlanWriter writer = new PlanWriter(tx, layer.config());
        AtomicBoolean committed = new AtomicBoolean();
        try {
            writer.mendWithoutWaiting(portion, memory);
            Batches.commit(tx, false);
            committed.set(true);
        } finally {
            layer.withDrift(memory, drift -> drift.settle(portion, committed.get()));
        }
        return count(portion, writer);
    }

    private Batches.Outcome count(Drift.Portion portion, PlanWriter writer) {
        added += writer.added();
        removed += writer.removed();
        layer.setSetback(null);
        return batches.advance(portion);
    }
}
