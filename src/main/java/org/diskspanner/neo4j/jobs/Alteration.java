package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.construction.Constructions;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.DeferredSpanner;
import org.diskspanner.layer.live.DirtyNodes;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.neo4j.commit.LayerNames;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.memory.RelationshipPlan;
import org.diskspanner.neo4j.memory.SpannerHolder;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Flag;

/**
 * Changes a layer's config while the layer stays online. It adds the relationships of the new config next to the old
 * ones, and then switches configs in one commit. A {@link RelationshipWriter} later deletes the surplus. The index is
 * not rebuilt. If the new config has {@code sync: 'manual'}, no relationships are added or deleted.
 */
final class Alteration {
    private final Job job;
    private final OpenLayer layer;
    private final LayerConfig target;
    private final Batches batches;

    /** Disks that commits changed without writing relationships, and whose relationships are not checked yet. */
    @GuardedBy("this")
    private final LongHashSet changedUnwritten = new LongHashSet();

    Alteration(Job job, LayerConfig target) {
        this.job = job;
        this.layer = job.layer();
        this.target = target;
        this.batches = new Batches(job, new BlockedNodes());
    }

    /**
     * Runs the alteration up to and including the switch of configs. If this throws, the old config still applies, and
     * the target config stays in the metadata until {@link #abandon} removes it.
     */
    void run() {
        DiskIndex index = job.index();
        job.transactions().run(this::announce);
        if (target.isManual()) {
            job.transactions().run(tx -> trySwitch(tx, found -> true));
        } else {
            SpannerHolder spanners = job.spanners();
            try {
                addAndSwitch(spanners, spanners.buildSuccessor(target, index, job.progress()));
            } finally {
                spanners.endSuccessor();
            }
        }
        job.database().info(layer.config() + " has its new config.");
    }

    private void announce(Tx tx) {
        boolean needsType =
                target.construction().hasRelationships() && !layer.metadata().ownsType();
        if (needsType) {
            LayerNames.checkTypeFree(tx, LayerNames.lock(tx, job.layers()), target);
        }
        LayerMetadata found = job.metadataCommits().lockLive(tx);
        job.metadataCommits()
                .commit(tx, found, next -> next.headingFor(target).with(Flag.SWEEPING, needsType || found.ownsType()));
    }

    /**
     * Stores the edges of the new config's spanner in rounds, and then switches. Each round writes the nodes that
     * commits invalidated during the previous one. If a round does not halve their number, the batch size doubles, as
     * far as memory allows, so that the job can outpace the writers.
     */
    private void addAndSwitch(SpannerHolder spanners, DeferredSpanner successor) {
        // Where either config promises a spanner at every commit, a batch must add nothing that is false already.
        boolean exact = !target.isDeferred() || !layer.config().isDeferred();
        WriteGoal goal = new SpannerGoal(job, successor, exact, true, () -> {
            checkSameWriter(spanners);
            if (exact) {
                catchUp(spanners, successor);
                markFalseRelationships(successor);
            }
            return true;
        });
        for (long before = Long.MAX_VALUE; ; ) {
            checkSameWriter(spanners);
            catchUp(spanners, successor);
            long[] wrong = layer.metadata().ownsType() ? successor.dirtyNodes().takeWrong() : new long[0];
            if (wrong.length > before / 2) {
                batches.limits().grow();
            }
            before = wrong.length;
            job.progress().begin("adding the relationships of the new config", wrong.length);
            Optional<long[]> locked = batches.write(wrong, successor.disks(), goal);
            if (locked.isPresent() && switchTo(spanners, successor, goal, locked.get().length)) {
                return;
            }
            job.pause();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void checkSameWriter(SpannerHolder spanners) {
        if (layer.spanners() != spanners) {
            job.index(); // throws if the layer has failed or is being dropped
            throw Refusal.tryAgain("The writer of " + target + " has changed while it was being altered. Try again.");
        }
    }

    /** Lets the successor catch up. Commits may go on meanwhile. */
    private synchronized void catchUp(SpannerHolder spanners, DeferredSpanner successor) {
        long[] changed = spanners.catchUp(successor, job.progress());
        if (!target.isDeferred() && !(spanners.current() instanceof SynchronousSpanner)) {
            changedUnwritten.addAll(changed);
        }
    }

    /** Under the layer's lock: marks as wrong the nodes whose old relationships commits may have invalidated. */
    private synchronized void markFalseRelationships(DeferredSpanner successor) {
        if (!changedUnwritten.isEmpty()) {
            LongHashSet owners = new LongHashSet();
            try (Tx tx = job.database().begin()) {
                layer.relationships(tx).addOwnersAround(changedUnwritten.toArray(), owners);
            }
            successor.dirtyNodes().addWrong(owners.toArray());
            changedUnwritten.release();
        }
    }

    /**
     * Tries to switch configs, and returns false if too much is left to write. {@code locked} is the number of nodes
     * that the last round left unwritten.
     */
    private boolean switchTo(SpannerHolder spanners, DeferredSpanner successor, WriteGoal goal, int locked) {
        DirtyNodes dirty = successor.dirtyNodes();
        LongArrayList added = new LongArrayList();
        return batches.limits().runBatch(job, (tx, size) -> {
            try {
                return trySwitch(tx, found -> {
                    checkSameWriter(spanners);
                    return target.isDeferred()
                            || !found.ownsType()
                            || (goal.begin(tx, found) && addTheRest(tx, dirty, goal, locked + size, added));
                });
            } catch (RuntimeException e) {
                dirty.addWrong(added.toArray());
                throw e;
            }
        });
    }

    /**
     * Adds what the last commits have left, in the transaction that switches. Nodes that others have locked stay wrong,
     * if they are few enough for the next commit to write them.
     *
     * @param most if more nodes than this are wrong, it adds nothing and returns false
     * @param added gets the nodes that count as written from now on
     */
    private boolean addTheRest(Tx tx, DirtyNodes dirty, WriteGoal goal, int most, LongArrayList added) {
        long[] wrong = dirty.takeWrong();
        if (wrong.length > most || !tx.locks().tryShareType(target.relationshipType())) {
            return false;
        }
        Batch batch = new Batch(tx, job, goal);
        long left = tx.withAllRights(() -> Arrays.stream(wrong)
                .filter(node -> !batch.tryAdd(node, null).isAdded())
                .count());
        if (left > RelationshipPlan.MOST_WRONG_NODES) {
            return false;
        }
        batch.write();
        // Before the commit, because whoever first sees the switch goes on with these dirty nodes.
        added.add(batch.nodes());
        dirty.written(batch.nodes(), batch.nodesWithSurplus());
        return true;
    }

    /** Makes the target the config, if {@code prepare} says so for the metadata under the layer's lock. */
    private boolean trySwitch(Tx tx, Predicate<LayerMetadata> prepare) {
        LayerMetadata found = job.metadataCommits().lockLive(tx);
        if (found.target() == null) {
            return true; // the switch has committed, although it has reported an error
        }
        job.database().awaitApplied();
        layer.planner().syncUnderLock(tx, found);
        Constructions.checkTakes(target, job.index().snapshot());
        if (!prepare.test(found)) {
            return false;
        }
        job.metadataCommits().commit(tx, found, LayerMetadata::switched);
        return true;
    }

    /** Removes the target config from the metadata. A later job deletes the relationships that were added for it. */
    static void abandon(Job job) {
        if (job.layer().metadata().target() != null) {
            job.metadataCommits().ifLive((tx, found) -> {
                if (found.target() != null) {
                    job.metadataCommits().commit(tx, found, next -> next.headingFor(null));
                }
            });
        }
    }
}
