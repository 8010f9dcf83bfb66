package org.diskspanner.neo4j.jobs;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.commit.PlanWriter;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.CommitPlan;
import org.diskspanner.neo4j.memory.LayerStatus;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.jspecify.annotations.Nullable;

/** Locks a layer for a {@link Job}, and commits the job's changes to the layer's metadata. */
final class MetadataCommits {
    private final OpenLayer layer;
    private final JobTransactions transactions;

    MetadataCommits(OpenLayer layer, JobTransactions transactions) {
        this.layer = layer;
        this.transactions = transactions;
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
        return requireLive(lock(tx));
    }

    /** Returns the metadata, or throws if it says that the layer is gone or being dropped. */
    LayerMetadata requireLive(@Nullable LayerMetadata metadata) {
        if (metadata == null || metadata.phase() == Phase.DROPPING) {
            throw LayerStatus.dropped(layer.config());
        }
        return metadata;
    }

    /**
     * Runs work in a transaction of its own that has taken the {@link #lock}, unless the layer is gone or being dropped.
     * The work gets the metadata, and must commit the transaction itself.
     */
    void ifLive(BiConsumer<Tx, LayerMetadata> work) {
        transactions.run(tx -> {
            LayerMetadata found = lock(tx);
            if (found != null && found.phase() != Phase.DROPPING) {
                work.accept(tx, found);
            }
        });
    }

    /** Commits a change to the metadata, in a transaction of its own. */
    void update(UnaryOperator<LayerMetadata> change) {
        transactions.run(tx -> commit(tx, requireLive(LayerLock.forCommit(tx, layer)), change));
    }

    /** Commits a change to the metadata that was read under the layer's lock. */
    void commit(Tx tx, LayerMetadata found, UnaryOperator<LayerMetadata> change) {
        CommitPlan plan = Objects.requireNonNull(
                layer.planner().plan(tx, found, false, memory -> memory.planMetadata(found, change)));
        boolean committed = false;
        try {
            PlanWriter.writeMetadata(tx, layer.metadataNode(), plan);
            OwnCommits.commit(tx, true);
            committed = true;
        } finally {
            layer.planner().settle(plan, committed);
        }
    }
}
