package org.diskspanner.neo4j.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.neo4j.graphdb.Direction;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.storageengine.api.RelationshipSelection;
import org.neo4j.values.storable.DoubleValue;

/**
 * Reads a node's relationships through the kernel's cursors, with the permissions of the transaction's user. It is made
 * for one relationship type and one weight property. Use it on the transaction's thread only.
 */
public final class RelationshipReader {
    /** An outgoing relationship. Its weight is NaN if it was not read, is missing, or is not a 64-bit float. */
    public record Link(long id, long end, double weight) {}

    private final Tx tx;
    private final String type;
    private final String weight;
    private int typeToken = Tx.NO_TOKEN;
    private int weightToken = Tx.NO_TOKEN;

    RelationshipReader(Tx tx, String type, String weight) {
        this.tx = tx;
        this.type = type;
        this.weight = weight;
    }

    /**
     * The relationships of this reader's type that start at a node, or none if the node does not exist. A weight is
     * read only if {@code needsWeight} accepts the id of the relationship's end node.
     */
    public List<Link> leaving(long id, LongPredicate needsWeight) {
        KernelTransaction kernel = tx.kernel();
        typeToken = typeToken != Tx.NO_TOKEN ? typeToken : kernel.tokenRead().relationshipType(type);
        weightToken =
                weightToken != Tx.NO_TOKEN ? weightToken : kernel.tokenRead().propertyKey(weight);
        NodeCursor node = kernel.ambientNodeCursor();
        kernel.dataRead().singleNode(id, node);
        if (typeToken == Tx.NO_TOKEN || !node.next()) {
            return List.of();
        }
        List<Link> links = new ArrayList<>(8);
        try (RelationshipTraversalCursor cursor =
                kernel.cursors().allocateRelationshipTraversalCursor(kernel.cursorContext(), kernel.memoryTracker())) {
            node.relationships(cursor, RelationshipSelection.selection(typeToken, Direction.OUTGOING));
            while (cursor.next()) {
                long end = cursor.targetNodeReference();
                links.add(new Link(
                        cursor.relationshipReference(),
                        end,
                        needsWeight.test(end) ? weightOf(kernel, cursor) : Double.NaN));
            }
        }
        return links;
    }

    private double weightOf(KernelTransaction kernel, RelationshipTraversalCursor cursor) {
        if (weightToken == Tx.NO_TOKEN) {
            return Double.NaN;
        }
        PropertyCursor properties = kernel.ambientPropertyCursor();
        cursor.properties(properties, PropertySelection.selection(weightToken));
        return properties.next() && properties.propertyValue() instanceof DoubleValue value
                ? value.doubleValue()
                : Double.NaN;
    }
}
