package org.diskspanner.neo4j.commit;

import java.util.Set;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;

/**
 * The transaction listener that updates the layers at every commit, however the disks were written.
 *
 * <p>It cannot handle three kinds of write before the commit: those of a listener that runs later, those that pass it
 * just before a layer is created, and those of a transaction nested in another's commit. It detects these after the
 * commit, and records their nodes as <em>missed</em>. The next query sees those nodes, and a background job writes
 * their relationships.
 */
public final class CommitListener implements TransactionEventListener<@Nullable Object> {
    private final OpenLayers layers;
    private final Runnable overtaken;
    private final DeleteLoopDetector loops;

    /** {@code overtaken} runs when another listener has written after this one. */
    public CommitListener(OpenLayers layers, Runnable overtaken) {
        this(layers, overtaken, new DeleteLoopDetector());
    }

    private CommitListener(OpenLayers layers, Runnable overtaken, DeleteLoopDetector loops) {
        this.layers = layers;
        this.overtaken = overtaken;
        this.loops = loops;
    }

    /** A listener with the same shared state, which can be registered alongside this one and then replace it. */
    public CommitListener copy() {
        return new CommitListener(layers, overtaken, loops);
    }

    /**
     * Tells Neo4j that this listener needs none of the old labels and property values that it would otherwise copy for
     * every commit. Newer releases declare this method in {@link TransactionEventListener}; 5.26, against which the
     * plugin is compiled, does not, and always copies them.
     */
    public Set<?> transactionDataSelection() {
        return Set.of();
    }

    @Override
    public Object beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService service) {
        UserCommit commit = new UserCommit(layers, loops, Tx.of(transaction));
        boolean begun = false;
        try {
            if (commit.begin()) {
                showDeletions(data);
            }
            layers.epochs().commitBegun();
            begun = true;
            return commit;
        } catch (RuntimeException e) {
            throw Refusal.forClient(e);
        } finally {
            if (!begun) {
                commit.end(false); // after a throw, afterRollback does not receive this commit
            }
        }
    }

    /**
     * Makes the shared {@code TransactionData} load the deleted relationships now. It loads them lazily from the store,
     * which throws after the commit, so later APOC triggers would fail on those that the plugin deleted.
     */
    private static void showDeletions(TransactionData data) {
        data.deletedRelationships().forEach(relationship -> {});
    }

    @Override
    public void afterCommit(TransactionData data, @Nullable Object state, GraphDatabaseService service) {
        if (state instanceof UserCommit commit) {
            try {
                end(commit, true);
                commit.reportMissed(data.getTransactionId());
            } catch (RuntimeException e) {
                // A throw would report an error for data that did commit.
                layers.database().error("A commit could not be followed.", e);
            } finally {
                layers.epochs().commitEnded();
            }
        }
    }

    @Override
    public void afterRollback(TransactionData data, @Nullable Object state, GraphDatabaseService service) {
        if (state instanceof UserCommit commit) {
            layers.epochs().commitEnded();
            end(commit, false);
        }
    }

    private void end(UserCommit commit, boolean committed) {
        commit.end(committed);
        if (commit.wasOvertaken()) {
            overtaken.run();
        }
    }
}
