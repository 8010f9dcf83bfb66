package org.diskspanner.neo4j;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.TxWrites;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.ResourceIterator;

/** What one user's transaction does to one layer: found and checked first, then written into that transaction. */
final class UserCommit {
    private final Database database;
    private final Tx tx;
    private final TxWrites writes;
    private final LiveLayer layer;
    private final LayerConfig config;
    private final LongHashSet nodes;
    private final LongArrayList deletedDisks = new LongArrayList();

    /** Nodes at which the user has deleted a relationship of the layer. */
    private final LongArrayList damaged = new LongArrayList();

    /** Takes no lock and writes nothing. Throws {@link BadInputException} for an edit to what is the layer's own. */
    UserCommit(Database database, Tx tx, TxWrites writes, LiveLayer layer) {
        this.database = database;
        this.tx = tx;
        this.writes = writes;
        this.layer = layer;
        this.config = layer.config();
        this.nodes = new DiskReader(tx, config, null).written(writes);
        checkEdits();
        findDeletions();
    }

    boolean endsLayer() {
        return writes.deletedNode(layer.metadata().node());
    }

    boolean isEmpty() {
        return nodes.isEmpty() && damaged.isEmpty() && !endsLayer();
    }

    /**
     * Whether this is inside a commit that has the layer's lock, and can leave its relationships to the background. If
     * so, its disks have been checked.
     */
    boolean defer() {
        if (endsLayer() || !deletedDisks.isEmpty() || !damaged.isEmpty() || !LayerWrite.isInsideCommit(layer)) {
            return false;
        }
        Stamp stamp = layer.metadata().stamp(tx);
        new DiskReader(tx, config, stamp == null ? null : stamp.space()).read(nodes);
        return true;
    }

    private void checkEdits() {
        long metadata = layer.metadata().node();
        if (config.construction().hasRelationships() && writes.wroteRelationship(config.relationshipType())) {
            throw new BadInputException("Relationships of type " + Text.show(config.relationshipType()) + " belong to "
                    + config + ", and cannot be created or edited. Change the disks, or use another type.");
        }
        if (endsLayer()) {
            checkNoDiskOutlivesLayer();
        } else if (writes.linkedNode(metadata) || (writes.editedNode(metadata) && !metadataUnchanged())) {
            throw new BadInputException("Node " + metadata + " holds the metadata of " + config + ", and cannot be"
                    + " edited or linked. Leave it out with WHERE NOT n:SpannerLayer.");
        }
    }

    private boolean metadataUnchanged() {
        try (Tx before = database.begin()) {
            return layer.metadata().looksTheSame(tx, before);
        }
    }

    private void checkNoDiskOutlivesLayer() {
        try (ResourceIterator<Node> left = tx.api().findNodes(Label.label(config.label()))) {
            if (left.stream().anyMatch(node -> !writes.createdNode(Tx.idOf(node)))) {
                throw new BadInputException("Node " + layer.metadata().node() + " holds the metadata of " + config
                        + ", and can only be deleted with all of its disks. Call spanner.drop first, or leave it out"
                        + " with WHERE NOT n:SpannerLayer.");
            }
        }
    }

    /** What is deleted cannot be read in its own transaction, but still can in another. */
    private void findDeletions() {
        long[] deletedNodes = writes.deletedNodes();
        long[] deletedRelationships = config.construction().hasRelationships()
                ? writes.deletedRelationships(config.relationshipType())
                : new long[0];
        if (deletedNodes.length + deletedRelationships.length == 0) {
            return;
        }
        try (Tx before = database.begin()) {
            DiskReader reader = new DiskReader(before, config, null);
            for (long node : deletedNodes) {
                if (reader.isLabelled(node)) {
                    nodes.add(node);
                    deletedDisks.add(node);
                }
            }
            for (long relationship : deletedRelationships) {
                damaged.add(Relationships.start(before.relationship(relationship)));
            }
        }
    }

    /** Null if there is nothing for memory to do afterwards. */
    @Nullable
    Prepared write() {
        if (endsLayer()) {
            try (Tx before = database.begin()) {
                new Relationships(before, config).scan(relationship -> {
                    delete(relationship);
                    return true;
                });
            }
            return null;
        }
        Stamp stamp = LayerWrite.lock(tx, layer);
        if (stamp == null) {
            return null;
        }
        unlinkDeletedDisks();
        if (stamp.phase() == Phase.DROPPING) {
            return null;
        }
        try (Job job = layer.job(tx::checkRunning)) {
            Prepared prepared = layer.prepare(
                    tx,
                    stamp,
                    stamp.phase() == Phase.ONLINE,
                    job,
                    replica -> replica.prepareCommit(tx, stamp, nodes, damaged.toArray(), job));
            LayerWrite.write(tx, stamp, prepared);
            return prepared;
        }
    }

    /** This is what lets a plain DELETE work. */
    private void unlinkDeletedDisks() {
        if (!deletedDisks.isEmpty()) {
            try (Tx before = database.begin()) {
                Relationships stored = new Relationships(before, config);
                for (long node : deletedDisks.toArray()) {
                    stored.forEachAt(node, Direction.BOTH, this::delete);
                }
            }
        }
    }

    private void delete(Relationship committed) {
        if (!writes.deletedRelationship(Tx.idOf(committed))) {
            tx.relationship(Tx.idOf(committed)).delete();
        }
    }
}
