package org.diskspanner.neo4j.jobs;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.Activity.Rollback;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;

/** Alters, rebuilds and drops one layer for one caller, in transactions of their own that have the caller's rights. */
public final class LayerJobs {
    private final OpenLayers layers;
    private final OpenLayer layer;
    private final Tx caller;

    public LayerJobs(OpenLayers layers, OpenLayer layer, Tx caller) {
        this.layers = layers;
        this.layer = layer;
        this.caller = caller;
    }

    /** Alters the config. {@code change} receives the current one under the job lock, and may refuse by throwing. */
    public void alter(UnaryOperator<LayerConfig> change) {
        onReadyLayer(job -> {
            layer.status().checkAlive();
            LayerConfig target = change.apply(layer.config());
            if (target.equals(layer.config())) {
                Alteration.abandon(job); // cancels an alteration that a restart interrupted
            } else {
                Rollbacks.ifFails(job, Rollback.ALTERATION, new Alteration(job, target)::run);
            }
            RelationshipWriter writer = new RelationshipWriter(job);
            job.retries().runWhilePoolIsFull(writer::writeWhatIsDue);
            return writer.written();
        });
    }

    /** Loads the layer anew, and writes the relationships that differ from its spanner. */
    public Written rebuild() {
        caller.writes(); // throws where the database cannot be written, before any memory is given up
        return onReadyLayer(job -> {
            job.transactions().run(tx -> {
                LayerMetadata found = job.metadataCommits().lockLive(tx);
                layer.metadataNode().write(tx, found, found); // tests the permission, and is rolled back
                layer.forget();
            });
            RelationshipWriter writer = new RelationshipWriter(job);
            job.retries().runWhilePoolIsFull(writer::write);
            return writer.written();
        });
    }

    /** Drops the layer. It first marks the layer as dropping, which stops any job that is running on it. */
    public void drop() {
        try (Job job = Job.forCaller(layers, layer, caller)) {
            Removal removal = new Removal(job);
            proveRightToDelete(job);
            removal.mark();
            layers.jobLocks()
                    .runWithLock(
                            layer.metadataNode().id(),
                            caller,
                            () -> job.retries().runWhilePoolIsFull(removal::finish));
        }
        layers.database().awaitApplied();
        layers.database().info(layer.config() + " was dropped.");
    }

    /**
     * Checks that the caller may delete the layer's relationships, by deleting one in a transaction that is rolled
     * back. This is needed because the background finishes an interrupted drop with all rights.
     */
    private void proveRightToDelete(Job job) {
        job.transactions().run(tx -> {
            try {
                tx.withAllRights(() -> layer.relationships(tx).any()).ifPresent(Relationship::delete);
            } catch (NotFoundException e) {
                throw Refusal.tryAgain("A relationship of " + layer.config() + " was deleted just now. Try again.");
            }
        });
    }

    /** Runs work under the job lock, after syncing the layer and running any rollback that an earlier job left. */
    private Written onReadyLayer(Function<Job, Written> work) {
        return layers.jobLocks().withLock(layer.metadataNode().id(), caller, () -> {
            try (Job job = Job.forCaller(layers, layer, caller)) {
                layer.sync(job.progress());
                layer.checkRole(job.progress());
                Rollbacks.runDue(job);
                return work.apply(job);
            }
        });
    }
}
