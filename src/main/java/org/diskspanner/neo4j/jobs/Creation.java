package org.diskspanner.neo4j.jobs;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Space;
import org.diskspanner.neo4j.commit.LayerNames;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.Activity.Rollback;
import org.diskspanner.neo4j.memory.Catalog;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Flag;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.Provenance;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.StoredConfig;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * Creates a layer for one caller, either new or from a detached metadata node. If the build fails or is terminated,
 * {@link Rollbacks} undoes it.
 */
public final class Creation {
    private final OpenLayers layers;
    private final Database database;
    private final Tx caller;
    private final long id = ThreadLocalRandom.current().nextLong();

    public Creation(OpenLayers layers, Tx caller) {
        this.layers = layers;
        this.database = layers.database();
        this.caller = caller;
    }

    public OpenLayer create(LayerConfig config, @Nullable Space space) {
        return layers.jobLocks().withLock(id, caller, () -> {
            OpenLayer layer = register((tx, catalog) -> {
                LayerNames.checkFree(tx, catalog, config);
                return LayerMetadata.first(
                        Tx.idOf(tx.api().createNode(MetadataNode.LABEL)), Phase.BUILDING, config, space);
            });
            build(layer, RelationshipWriter::writeWhatIsDue, Rollback.CREATION);
            return layer;
        });
    }

    /**
     * Turns a detached metadata node into a live layer, with the caller's rights. The layer takes over the existing
     * relationships of its type. A connectivity layer does so only if it was exported during an alteration, and then
     * deletes them.
     */
    public Written adopt(long detachedNode, LayerConfig config, @Nullable Space space) {
        boolean sweeps = !config.construction().hasRelationships() && Provenance.isSweeping(caller.node(detachedNode));
        LayerMetadata first =
                LayerMetadata.first(detachedNode, Phase.BUILDING, config, space).with(Flag.SWEEPING, sweeps);
        proveRights(first);
        return layers.jobLocks().withLock(id, caller, () -> {
            OpenLayer layer = register((tx, catalog) -> {
                Node node = lockDetached(tx, detachedNode, config.name());
                if (catalog.detached(config.name()).isEmpty()
                        || !StoredConfig.readDetached(node).equals(config)) {
                    throw changedMeanwhile(config.name());
                }
                if (first.ownsType()) {
                    LayerNames.checkNoLayerOwnsType(tx, catalog, config);
                }
                return first;
            });
            return build(layer, RelationshipWriter::write, Rollback.ADOPTION);
        });
    }

    /** Deletes a detached metadata node, and leaves alone the relationships that its config names. */
    public void discard(Catalog.Inactive detached) {
        try (Tx tx = database.beginFor(caller)) {
            MetadataNode.delete(lockDetached(tx, detached.node(), detached.name()));
            OwnCommits.commit(tx, true);
        }
    }

    private Node lockDetached(Tx tx, long node, String name) {
        tx.api().acquireWriteLock(tx.node(node));
        if (!tx.hasNode(node) || Provenance.of(tx.node(node), database) != Provenance.DETACHED) {
            throw changedMeanwhile(name);
        }
        return tx.node(node);
    }

    private static Refusal changedMeanwhile(String name) {
        return Refusal.tryAgain("The detached layer " + Text.show(name) + " has changed just now. Try again.");
    }

    /**
     * Checks that the caller may edit, create and delete the layer's relationships, by trying it in a transaction that
     * is rolled back. This is needed because the plugin maintains an adopted layer with all rights.
     */
    private void proveRights(LayerMetadata metadata) {
        LayerConfig config = metadata.config();
        try (Tx tx = database.beginFor(caller)) {
            tx.withAllRights(() -> new Relationships(tx, config, metadata).any())
                    .ifPresent(relationship -> {
                        relationship.setProperty(config.weightProperty(), -1.0);
                        relationship
                                .getStartNode()
                                .createRelationshipTo(relationship.getEndNode(), relationship.getType());
                        relationship.delete();
                    });
        }
    }

    private OpenLayer register(BiFunction<Tx, Catalog, LayerMetadata> firstMetadata) {
        LayerMetadata first;
        try (Tx tx = database.beginFor(caller)) {
            first = firstMetadata.apply(tx, LayerNames.lock(tx, layers));
            tx.api().acquireWriteLock(tx.node(first.node()));
            MetadataNode.create(database, tx, id, first);
            OwnCommits.commit(tx, true);
        }
        return layers.latestCatalog().named(first.config().name());
    }

    private Written build(OpenLayer layer, Consumer<RelationshipWriter> how, Rollback rollback) {
        try (Job job = Job.forCaller(layers, layer, caller)) {
            RelationshipWriter writer = new RelationshipWriter(job);
            Rollbacks.ifFails(job, rollback, () -> how.accept(writer));
            database.info(layer.config() + " is online.");
            return writer.written();
        }
    }
}
