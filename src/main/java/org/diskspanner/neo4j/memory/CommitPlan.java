package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.neo4j.store.LayerMetadata;

/**
 * What a transaction that holds a layer's lock must write, and what {@link WriterMemory} must apply if it commits.
 *
 * @param found the metadata that the transaction read under the lock
 * @param metadata the metadata to write
 * @param changes the new state of each node that the transaction has written
 * @param addedLoad how much more heap it takes to load the layer after the commit
 * @param missed nodes of earlier commits that the listener did not see, and that are not in the journal yet
 */
public record CommitPlan(
        LayerMetadata found,
        LayerMetadata metadata,
        List<NodeChange> changes,
        long addedLoad,
        LongHashSet missed,
        RelationshipPlan relationships) {
    /** The nodes of its entry in the journal. */
    public long[] journal() {
        return LongStream.concat(changes.stream().mapToLong(NodeChange::id), Arrays.stream(missed.toArray()))
                .toArray();
    }
}
