package org.diskspanner.neo4j.commit;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.LayerLookup;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.LayerMetadata.Flag;
import org.diskspanner.neo4j.store.MetadataNode;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;

/**
 * Finds the layers that a transaction may have changed, by the labels and the relationship types in its writes. It reads
 * each written node at most once, however many layers there are.
 */
final class TouchedLayers {
    private final LayerLookup layers;
    private final WriteSet writes;
    private final Set<OpenLayer> touched = new HashSet<>();
    private final Set<String> labelsSeen = new HashSet<>();
    private final Set<String> typesSeen = new HashSet<>();

    private TouchedLayers(LayerLookup layers, WriteSet writes) {
        this.layers = layers;
        this.writes = writes;
    }

    /** Returns those of the layers that the writes may concern, in their order. The transaction has all rights. */
    static List<OpenLayer> among(LayerLookup layers, Database database, Tx tx, WriteSet writes) {
        if (layers.all().isEmpty()) {
            return List.of();
        }
        TouchedLayers search = new TouchedLayers(layers, writes);
        writes.forEachChangedLabel(layers.labels(), search::addLabel);
        writes.forEachWrittenType(layers.types(), search::addType);
        writes.forEachTouchedNode(node -> {
            if (!search.hasAll() && writes.editedNode(node)) {
                search.addLabelsOf(tx.node(node));
            }
        });
        search.addDeleted(database, writes.deletedNodes());
        return search.touched.isEmpty()
                ? List.of()
                : layers.all().stream().filter(search.touched::contains).toList();
    }

    private boolean hasAll() {
        return touched.size() == layers.all().size();
    }

    /** What is deleted cannot be read in its own transaction, but still can in another. */
    private void addDeleted(Database database, long[] nodes) {
        if (nodes.length == 0 || hasAll()) {
            return;
        }
        try (Tx before = database.begin()) {
            for (int i = 0; i < nodes.length && !hasAll(); i++) {
                if (before.hasNode(nodes[i])) {
                    addLabelsOf(before.node(nodes[i]));
                    addTypesAt(before.node(nodes[i]));
                }
            }
        }
        boolean mayDeleteMetadata = labelsSeen.contains(MetadataNode.LABEL.name());
        for (OpenLayer layer : layers.all()) {
            if (layer.metadata().has(Flag.REMADE)
                    || (mayDeleteMetadata
                            && writes.deletedNode(layer.metadataNode().node()))) {
                touched.add(layer);
            }
        }
    }

    private void addLabelsOf(Node node) {
        for (Label label : node.getLabels()) {
            addLabel(label.name());
        }
    }

    /** A node that is no disk any more may still have relationships of a layer that writes them late. */
    private void addTypesAt(Node node) {
        for (RelationshipType type : node.getRelationshipTypes()) {
            addType(type.name());
        }
    }

    private void addLabel(String label) {
        if (labelsSeen.add(label)) {
            touched.addAll(layers.withLabel(label));
        }
    }

    private void addType(String type) {
        if (typesSeen.add(type)) {
            touched.addAll(layers.withType(type));
        }
    }
}
