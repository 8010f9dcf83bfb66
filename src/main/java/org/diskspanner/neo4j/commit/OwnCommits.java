package org.diskspanner.neo4j.commit;

import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;

/** Commits the transactions that the plugin opens itself. */
public final class OwnCommits {
    private OwnCommits() {}

    /**
     * Commits a transaction whose writes the listener must let through. The listener follows only what other listeners
     * add to them.
     */
    public static void commit(Tx tx, boolean changesMetadata) {
        WriteSet writes = tx.writes();
        TransactionMemo.of(writes).setHandled(changesMetadata, writes);
        try {
            tx.api().commit();
        } finally {
            TransactionMemo.discard(writes);
        }
    }
}
