package org.diskspanner.neo4j.jobs;

import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.memory.Activity;
import org.diskspanner.neo4j.memory.Activity.Rollback;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.Provenance;

/**
 * Undoes a failed {@code create}, adoption or {@code alter}. The rollback is recorded in the layer's {@link Activity}
 * and tried at once. If that fails, as it does when the caller was terminated, the next job on the layer runs it first.
 */
final class Rollbacks {
    private Rollbacks() {}

    /** Runs a caller's work, which must be able to start over, and rolls it back if it throws. */
    static void ifFails(Job job, Rollback rollback, Runnable work) {
        try {
            job.retries().runWhilePoolIsFull(work);
        } catch (RuntimeException | Error e) {
            job.layer().activity().setRollback(rollback);
            try {
                runDue(job);
            } catch (RuntimeException again) {
                e.addSuppressed(new IllegalStateException("Taking it back is left to the background", again));
            }
            throw e;
        }
    }

    /** For the job that holds the layer: does the rollback that is due, if there is one, with all rights. */
    static void runDue(Job job) {
        Activity activity = job.layer().activity();
        Rollback due = activity.rollback();
        if (due == null) {
            return;
        }
        if (!job.layer().status().isIn(Phase.DROPPING)) {
            job.transactions().withAllRights(() -> {
                switch (due) {
                    case CREATION -> drop(job);
                    case ADOPTION -> detach(job);
                    case ALTERATION -> Alteration.abandon(job);
                }
            });
        }
        activity.setRollback(null);
    }

    private static void drop(Job job) {
        Removal removal = new Removal(job);
        removal.mark();
        removal.finish();
    }

    private static void detach(Job job) {
        job.metadataCommits().ifLive((tx, found) -> {
            Provenance.detach(tx.node(found.node()));
            OwnCommits.commit(tx, true);
        });
    }
}
