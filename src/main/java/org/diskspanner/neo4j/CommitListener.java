package org.diskspanner.neo4j;

import com.carrotsearch.hppc.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.diskspanner.neo4j.Layers.Catalog;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.TxWrites;
import org.diskspanner.neo4j.store.Metadata;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;

/**
 * Keeps the layers in step with every commit, however its disks were written.
 *
 * <p>Three kinds of write get past it: those of a listener that runs after it, those that pass it just before a layer is
 * created, and those of a transaction inside another's commit. All show once the transaction has committed. Its nodes
 * then count as missed, which queries take in at once and the background writes within moments.
 */
final class CommitListener implements TransactionEventListener<CommitListener.@Nullable Passage> {
    /**
     * What the listener did for one transaction.
     *
     * @param revision of the transaction's writes when the listener was done
     * @param plain whether the transaction changes no metadata but through {@code prepared}
     * @param deferred whether its disks are left to the background
     */
    record Passage(
            TxWrites writes,
            long revision,
            Catalog catalog,
            List<Prepared> prepared,
            boolean plain,
            boolean deferred) {}

    private final Layers layers;
    private final Runnable overtaken;

    /** {@code overtaken} runs when another listener has written after this one. */
    CommitListener(Layers layers, Runnable overtaken) {
        this.layers = layers;
        this.overtaken = overtaken;
    }

    @Override
    public @Nullable Passage beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService service) {
        Tx tx = Tx.of(transaction);
        TxWrites writes = tx.writes();
        TxNotes notes = TxNotes.ifAny(writes);
        if (notes != null && notes.isHandled()) {
            return new Passage(writes, writes.revision(), layers.lastCatalog(), List.of(), false, false);
        }
        try {
            return tx.withAllRights(() -> pass(data, tx, writes, notes != null && notes.defaultLayer() != null));
        } catch (RuntimeException e) {
            throw Refusal.forClient(e);
        }
    }

    private Passage pass(TransactionData data, Tx tx, TxWrites writes, boolean makesDefaultLayer) {
        boolean plain = checkNoNewMetadata(tx, writes);
        if (makesDefaultLayer) {
            new Admin(layers, tx).createDefault();
        }
        Catalog catalog = catalog();
        // All layers look before any writes, so that none takes another's relationships for the user's.
        List<UserCommit> commits = new ArrayList<>();
        for (LiveLayer layer : catalog.live()) {
            commits.add(new UserCommit(layers.database(), tx, writes, layer));
        }
        commits.removeIf(UserCommit::isEmpty);
        if (!commits.isEmpty()) {
            TxNotes.of(writes).setHandled();
        }
        boolean deferred = commits.removeIf(UserCommit::defer);
        List<Prepared> prepared = new ArrayList<>();
        try {
            for (UserCommit commit : commits) {
                plain &= !commit.endsLayer();
                Prepared one = commit.write();
                if (one != null) {
                    prepared.add(one);
                }
            }
            if (!commits.isEmpty()) {
                showDeletions(data);
            }
        } catch (RuntimeException | Error e) {
            prepared.forEach(one -> one.layer.settle(one, false)); // after a throw, Neo4j hands us nothing back
            throw e;
        }
        return new Passage(
                writes,
                writes.revision(),
                catalog,
                prepared,
                plain && catalog.unreadable().isEmpty(),
                deferred);
    }

    /**
     * Listeners share this data, and it reads a deleted relationship from the store when it is first asked. After the
     * commit that would throw, so that every APOC trigger of a later phase would fail over the ones that we deleted.
     */
    private static void showDeletions(TransactionData data) {
        data.deletedRelationships().forEach(relationship -> {});
    }

    /** A store that cannot be read just now must not stop writes. A layer that this hides gets them as missed. */
    private Catalog catalog() {
        try {
            return layers.catalog();
        } catch (RuntimeException e) {
            if (!Refusal.isAboutTransaction(e)) {
                layers.database().error("The layers could not be listed.", e);
            }
            return layers.lastCatalog();
        }
    }

    /** Returns whether no node got or lost the metadata label. */
    private static boolean checkNoNewMetadata(Tx tx, TxWrites writes) {
        long[] relabelled = writes.relabelled(Metadata.LABEL.name());
        for (long node : relabelled) {
            if (tx.hasNode(node) && Metadata.of(tx.node(node)) != null) {
                throw new BadInputException("Node " + node + " looks like the metadata of a layer, which only"
                        + " spanner.create may write. Leave :SpannerLayer nodes out of copies and imports.");
            }
        }
        return relabelled.length == 0;
    }

    @Override
    public void afterCommit(TransactionData data, @Nullable Passage passage, GraphDatabaseService service) {
        if (passage == null) {
            return;
        }
        try {
            boolean late = end(passage, true) || passage.deferred();
            for (LiveLayer layer : layers.lastCatalog().live()) {
                if (late || !passage.catalog().live().contains(layer)) {
                    layer.miss(allNodes(passage.writes()));
                }
            }
            if (passage.plain() && !late) {
                layers.saw(data.getTransactionId());
            }
        } catch (RuntimeException e) {
            // A throw would report an error for data that did commit.
            layers.database().error("A commit could not be followed.", e);
        }
    }

    @Override
    public void afterRollback(TransactionData data, @Nullable Passage passage, GraphDatabaseService service) {
        if (passage != null) {
            end(passage, false);
        }
    }

    /** Returns whether another listener wrote after this one. */
    private boolean end(Passage passage, boolean committed) {
        passage.prepared().forEach(one -> one.layer.settle(one, committed));
        TxNotes.discard(passage.writes());
        boolean late = passage.writes().revision() != passage.revision();
        if (late && !passage.catalog().live().isEmpty()) {
            overtaken.run();
        }
        return late;
    }

    private static long[] allNodes(TxWrites writes) {
        LongArrayList nodes = LongArrayList.from(writes.deletedNodes());
        writes.forEachChangedNode(nodes::add);
        return nodes.toArray();
    }
}
