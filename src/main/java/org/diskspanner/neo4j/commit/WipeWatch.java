package org.diskspanner.neo4j.commit;

import org.diskspanner.config.Text;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.neo4j.memory.GuardedLayer;
import org.diskspanner.neo4j.store.Metadata;
import org.diskspanner.work.BadInputException;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterable;

/**
 * Decides whether a layer ends when a user deletes its metadata node. A wipe in batches and a sweep for orphans both
 * delete that node, perhaps alone in its transaction, and only the wipe means the layer to end. So while anything
 * speaks for the layer its node is made anew, and a wipe that has passed the node ends the layer with its last batch.
 */
final class WipeWatch {
    /** A wipe is over when no batch has deleted a node for this long. */
    private static final long PAUSE_MILLIS = 60_000;

    /** How often in a row the node may be deleted to no purpose. */
    private static final int FUTILE_DELETIONS = 32;

    private final Database database;
    private volatile long lastBatchMillis;
    private long lastTransaction;
    private long lastDeletionMillis;
    private long lastNode = -1;
    private int futile;
    private int alone;
    private long highestOtherNode;

    WipeWatch(Database database) {
        this.database = database;
    }

    /** Whether a transaction that deletes nodes may be the last batch of a wipe. */
    boolean mayBeWiping() {
        return System.currentTimeMillis() - lastBatchMillis < PAUSE_MILLIS && Tx.isBatchOfStatement();
    }

    /** For a transaction that has deleted the metadata node or {@link #mayBeWiping}, under the layer's lock. */
    synchronized boolean endsLayer(Tx tx, WriteSet writes, GuardedLayer layer, boolean deletesMetadata) {
        if (Tx.isBatchOfStatement()) {
            lastBatchMillis = System.currentTimeMillis();
        }
        Label label = Label.label(layer.config().label());
        long disks = tx.countNodes(label.name());
        long others = tx.countAllNodes() - tx.countNodes(Metadata.LABEL.name());
        for (long node : writes.createdNodes()) {
            disks -= tx.node(node).hasLabel(label) ? 1 : 0;
            others -= tx.node(node).hasLabel(Metadata.LABEL) ? 0 : 1;
        }
        // Whoever deletes a relationship with it is not after orphans.
        boolean ends = disks == 0 && (others == 0 || (deletesMetadata && writes.deletedAnyRelationship()));
        if (!ends) {
            checkProgress(tx, writes, layer, deletesMetadata);
        }
        return ends;
    }

    /** A scan that meets the new node among the nodes that are left will pass it. One that is beyond them never will. */
    private void checkProgress(Tx tx, WriteSet writes, GuardedLayer layer, boolean deletesMetadata) {
        boolean onlyMetadata = writes.deletedNodes().length <= 1 + tx.countNodes(Metadata.LABEL.name());
        // A client may well sweep for orphans after each of its writes.
        boolean othersBetween = !Tx.isBatchOfStatement() && database.lastClosed() > lastTransaction + 1;
        lastTransaction = database.lastClosed();
        if (!deletesMetadata
                || !onlyMetadata
                || othersBetween
                || tx.startMillis() - lastDeletionMillis > LoopBreaker.PAUSE_MILLIS) {
            alone = 0;
            futile = 0;
        }
        if (!deletesMetadata) {
            return;
        }
        long node = layer.metadata().node();
        if (++alone == FUTILE_DELETIONS) {
            try (ResourceIterable<Node> all = tx.api().getAllNodes()) {
                highestOtherNode = all.stream()
                        .filter(other -> !other.hasLabel(Metadata.LABEL))
                        .mapToLong(Tx::idOf)
                        .max()
                        .orElse(-1);
            }
        }
        futile += node <= lastNode || (alone >= FUTILE_DELETIONS && node > highestOtherNode) ? 1 : 0;
        lastNode = node;
        lastDeletionMillis = System.currentTimeMillis();
        if (futile > FUTILE_DELETIONS) {
            throw new BadInputException("Node " + node + " holds the metadata of " + layer.config() + ", and comes"
                    + " back when it is deleted, so deleting it again and again never ends. Leave it out with"
                    + " WHERE NOT n:SpannerLayer, or remove the layer with spanner.drop("
                    + Text.show(layer.config().name()) + ").");
        }
    }
}
