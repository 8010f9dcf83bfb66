package org.diskspanner.neo4j.commit;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.neo4j.store.Relationships;
import org.neo4j.graphdb.Relationship;

/** What a user's transaction has done to one layer. Finding that out takes no lock and writes nothing. */
final class LayerChanges {
    private final LongHashSet nodes;
    private final LongArrayList linkedDeletions = new LongArrayList();
    private final LongArrayList dangling = new LongArrayList();
    private final LongHashSet wrong = new LongHashSet();
    private final List<Ends> cut = new ArrayList<>();
    private final boolean deletesMetadata;
    private final boolean deletesNodes;

    /** The ends of a relationship. */
    record Ends(long start, long end) {
        static Ends of(Relationship relationship) {
            return new Ends(Relationships.start(relationship), Relationships.end(relationship));
        }

        @SuppressWarnings("ArgumentSelectionDefectChecker") // swapping them is the point
        Ends reversed() {
            return new Ends(end, start);
        }
    }

    LayerChanges(Database database, Tx tx, WriteSet writes, OpenLayer layer) {
        LayerConfig config = layer.config();
        this.nodes = new DiskReader(tx, config, null).written(writes);
        long[] deletedNodes = writes.deletedNodes();
        this.deletesNodes = deletedNodes.length > 0;
        this.deletesMetadata = writes.deletedNode(layer.metadataNode().node());
        long[] deletedRelationships = {};
        Set<Ends> remade = new HashSet<>();
        if (layer.metadata().ownsType()) {
            deletedRelationships = writes.deletedRelationships(config.relationshipType());
            for (long id : writes.writtenRelationships(config.relationshipType(), config.weightProperty())
                    .toArray()) {
                Ends link = Ends.of(tx.relationship(id));
                wrong.add(link.start());
                remade.add(link);
                if (!tx.hasNode(link.start()) || !tx.hasNode(link.end())) {
                    dangling.add(id);
                }
            }
        }
        if (deletedNodes.length + deletedRelationships.length == 0) {
            return;
        }
        // What is deleted cannot be read in its own transaction, but still can in another.
        try (Tx before = database.begin()) {
            DiskReader reader = new DiskReader(before, config, null);
            for (long node : deletedNodes) {
                if (reader.isLabelled(node)) {
                    nodes.add(node);
                    linkedDeletions.add(node);
                } else if (before.hasNode(node) && layer.relationships(before).anyAt(node)) {
                    linkedDeletions.add(node); // it is no disk, but still has relationships of the layer
                }
            }
            for (long id : deletedRelationships) {
                Ends link = Ends.of(before.relationship(id));
                wrong.add(link.start());
                if (!remade.contains(link) && !writes.deletedNode(link.start()) && !writes.deletedNode(link.end())) {
                    cut.add(link);
                }
            }
        }
    }

    /** The nodes whose disks the transaction has created, changed or removed. */
    LongHashSet nodes() {
        return nodes;
    }

    /** The nodes that it has deleted, and that may have relationships of the layer. */
    long[] linkedDeletions() {
        return linkedDeletions.toArray();
    }

    /** Relationships of the layer's type that it has written at nodes that it has deleted. */
    long[] dangling() {
        return dangling.toArray();
    }

    /** The nodes at which it has created or deleted a relationship of the layer, or changed a weight. */
    LongHashSet wrongNodes() {
        return wrong;
    }

    /**
     * The layer's relationships that the transaction has deleted and not recreated, and whose end nodes both remain.
     */
    List<Ends> cut() {
        return cut;
    }

    boolean deletesMetadata() {
        return deletesMetadata;
    }

    boolean deletesNodes() {
        return deletesNodes;
    }

    boolean isEmpty() {
        return nodes.isEmpty() && linkedDeletions.isEmpty() && wrong.isEmpty() && !deletesMetadata;
    }
}
