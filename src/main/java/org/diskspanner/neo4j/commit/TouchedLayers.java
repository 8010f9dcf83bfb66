package org.diskspanner.neo4j.commit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.LayerMetadata.Flag;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;

/**
 * Finds the layers that a transaction may have changed, by the labels and the relationship types in its writes. It reads
 * each written node at most once, however many layers there are, and costs a few lookups in memory for each layer.
 */
final class TouchedLayers {
    private final List<OpenLayer> untouched;
    private final Set<OpenLayer> touched = new HashSet<>();
    private final Set<String> labelsSeen = new HashSet<>();
    private final Set<String> typesSeen = new HashSet<>();

    private TouchedLayers(List<OpenLayer> layers) {
        this.untouched = new ArrayList<>(layers);
    }

    /** Returns those of the layers that the writes may concern, in their order. The transaction has all rights. */
    static List<OpenLayer> among(List<OpenLayer> layers, Database database, Tx tx, WriteSet writes) {
        if (layers.isEmpty()) {
            return layers;
        }
        TouchedLayers search = new TouchedLayers(layers);
        long[] deleted = writes.deletedNodes();
        Predicate<String> isWrittenType = writes.writtenTypes();
        search.touch(layer -> writes.anyRelabelled(layer.config().label())
                || isWrittenType.test(layer.config().relationshipType())
                || (deleted.length > 0
                        && (writes.deletedNode(layer.metadataNode().node())
                                || layer.metadata().has(Flag.REMADE))));
        writes.forEachTouchedNode(node -> {
            if (!search.untouched.isEmpty() && writes.editedNode(node)) {
                search.addLabelsOf(tx.node(node));
            }
        });
        search.addDeleted(database, deleted);
        return search.touched.isEmpty()
                ? List.of()
                : layers.stream().filter(search.touched::contains).toList();
    }

    /** What is deleted cannot be read in its own transaction, but still can in another. */
    private void addDeleted(Database database, long[] nodes) {
        if (nodes.length == 0 || untouched.isEmpty()) {
            return;
        }
        try (Tx before = database.begin()) {
            for (int i = 0; i < nodes.length && !untouched.isEmpty(); i++) {
                if (before.hasNode(nodes[i])) {
                    addLabelsOf(before.node(nodes[i]));
                    addTypesAt(before.node(nodes[i]));
                }
            }
        }
    }

    private void addLabelsOf(Node node) {
        for (Label label : node.getLabels()) {
            if (labelsSeen.add(label.name())) {
                touch(layer -> layer.config().label().equals(label.name()));
            }
        }
    }

    /** A node that is no disk any more may still have relationships of a layer that writes them late. */
    private void addTypesAt(Node node) {
        for (RelationshipType type : node.getRelationshipTypes()) {
            if (typesSeen.add(type.name())) {
                touch(layer -> layer.config().relationshipType().equals(type.name()));
            }
        }
    }

    private void touch(Predicate<OpenLayer> isTouched) {
        untouched.removeIf(layer -> isTouched.test(layer) && touched.add(layer));
    }
}
