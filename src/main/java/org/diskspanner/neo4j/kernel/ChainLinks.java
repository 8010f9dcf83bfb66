package org.diskspanner.neo4j.kernel;

import com.carrotsearch.hppc.LongArrayList;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.store.record.RelationshipRecord;
import org.neo4j.storageengine.api.StorageReader;
import org.neo4j.storageengine.api.StorageRelationshipScanCursor;

/**
 * Reads the links of a {@linkplain RelationshipChains chain} from a relationship's stored record, which the kernel's API
 * does not show. This is an {@link OptionalFeature}.
 */
final class ChainLinks {
    private ChainLinks() {}

    /**
     * Adds the relationships before and after a committed one, in the chain of one of its ends. It reads one record, and
     * adds nothing in a store format without chains.
     */
    static void addNeighbors(KernelTransaction kernel, long relationship, long end, LongArrayList neighbors) {
        try (StorageReader reader = ((KernelTransactionImplementation) kernel).newStorageReader();
                StorageRelationshipScanCursor cursor = reader.allocateRelationshipScanCursor(
                        kernel.cursorContext(), kernel.storeCursors(), kernel.memoryTracker())) {
            cursor.single(relationship);
            if (cursor.next() && cursor instanceof RelationshipRecord record) {
                if (!record.isFirstInChain(end)) { // the first record uses this link for the chain's length
                    neighbors.add(record.getPrevRel(end));
                }
                if (record.getNextRel(end) >= 0) {
                    neighbors.add(record.getNextRel(end));
                }
            }
        }
    }
}
