package org.diskspanner.neo4j.commit;

import com.carrotsearch.hppc.LongHashSet;
import java.util.function.LongPredicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.CommitPlan;
import org.diskspanner.neo4j.memory.RelationshipPlan;
import org.diskspanner.neo4j.store.Journal;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.RelationshipReconciler;
import org.neo4j.graphdb.NotFoundException;

/** Writes into a transaction what memory has planned for it. */
public final class PlanWriter {
    private PlanWriter() {}

    /** Writes the metadata and the entry in the journal. */
    public static void writeMetadata(Tx tx, MetadataNode metadataNode, CommitPlan plan) {
        metadataNode.write(tx, plan.found(), plan.metadata());
        Journal.append(tx.node(plan.metadata().node()), plan.metadata().version(), plan.journal());
    }

    /** Writes the relationships of a user's commit, if it is to write any. It waits for the locks that those need. */
    static void writeRelationships(Tx tx, CommitPlan plan) {
        if (!(plan.relationships() instanceof RelationshipPlan.Immediate due)
                || !plan.found().ownsType()) {
            return;
        }
        LayerConfig config = plan.found().config();
        RelationshipReconciler reconciler = new RelationshipReconciler(tx, config);
        LongHashSet moved = new LongHashSet(plan.changes().size());
        plan.changes().forEach(change -> moved.add(change.id()));
        try {
            due.changed().forEach(wanted -> reconcile(reconciler.compareEnds(wanted), moved::contains));
            due.wrong().forEach(wanted -> reconcile(reconciler.compare(wanted), node -> true));
        } catch (NotFoundException e) {
            throw Refusal.tryAgain("A disk of " + config + " was deleted during the commit. Try again.");
        }
    }

    private static void reconcile(RelationshipReconciler.Comparison comparison, LongPredicate mayHaveMoved) {
        comparison.add(mayHaveMoved);
        comparison.removeSurplus();
    }
}
