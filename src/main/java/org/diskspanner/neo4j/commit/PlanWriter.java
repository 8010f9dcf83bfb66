package org.diskspanner.neo4j.commit;

import java.util.function.LongPredicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.Drift;
import org.diskspanner.layer.LayerState;
import org.diskspanner.layer.WantedEdges;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.CommitPlan;
import org.diskspanner.neo4j.store.Journal;
import org.diskspanner.neo4j.store.Mender;
import org.diskspanner.neo4j.store.Metadata;
import org.diskspanner.neo4j.store.NoWaitLocks;
import org.neo4j.graphdb.NotFoundException;

/** Writes into a transaction what memory has planned: relationships, stamp and journal. */
public final class PlanWriter {
    private final Tx tx;
    private final LayerConfig config;
    private final Mender mender;

    public PlanWriter(Tx tx, LayerConfig config) {
        this.tx = tx;
        this.config = config;
        this.mender = new Mender(tx, config);
    }

    public long added() {
        return mender.added();
    }

    public long removed() {
        return mender.removed();
    }

    public void writeStamp(Metadata metadata, CommitPlan plan) {
        metadata.write(tx, plan.found(), plan.stamp());
        if (plan.memory() != null) {
            Journal.append(
                    tx.node(plan.stamp().node()),
                    plan.stamp().version(),
                    plan.nodes().toArray());
        }
    }

    /** For a user's commit, which must mend all, and so waits for the locks that it needs. */
    void mendAll(CommitPlan plan) {
        try {
            plan.changed().forEach(wanted -> mend(wanted, plan.nodes()::contains));
            plan.suspect().forEach(wanted -> mend(wanted, node -> true));
            if (plan.drifted() != null) {
                plan.drifted().nodes().forEach(wanted -> mend(wanted, node -> true));
            }
        } catch (NotFoundException e) {
            throw Refusal.tryAgain("A disk of " + config + " was deleted during the commit. Try again.");
        }
    }

    private void mend(WantedEdges wanted, LongPredicate mayHaveMoved) {
        Mender.Comparison comparison = mender.compare(wanted);
        comparison.add(mayHaveMoved);
        comparison.removeSurplus();
    }

    /** For a batch of the plugin's own, which postpones every node for which it would have to wait. */
    public void mendWithoutWaiting(Drift.Portion portion, LayerState memory) {
        NoWaitLocks locks = new NoWaitLocks(tx, config);
        for (WantedEdges wanted : portion.nodes()) {
            // With all rights, so that a relationship that the caller may not see is refused and not left behind.
            Mender.Comparison comparison =
                    locks.tryNode(wanted.node()) ? tx.withAllRights(() -> mender.compare(wanted)) : null;
            if (comparison == null || !comparison.tryLock(locks)) {
                portion.postpone(wanted.node());
                continue;
            }
            comparison.add(node -> true);
            if (portion.keepsSurplus()) {
                comparison.removeUnsound(memory::disk);
            } else {
                comparison.removeSurplus();
            }
            if (comparison.hasSurplus()) {
                portion.keptSurplusAt(wanted.node());
            }
        }
    }
}
