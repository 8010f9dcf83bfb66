package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongHashSet;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * Drops a layer in three steps. One commit marks it as dropping, batches delete its relationships, and a last commit
 * deletes its metadata node. If the job is interrupted after the mark, {@link BackgroundWork} finishes it.
 */
final class Removal implements WriteGoal {
    private final Job job;
    private final OpenLayer layer;

    /** The layer's disks, saved before {@link #mark} frees the index. They are used to group nearby nodes. */
    private final DiskSnapshot disks;

    Removal(Job job) {
        this.job = job;
        this.layer = job.layer();
        DiskIndex index = layer.status().index();
        this.disks = index != null ? index.snapshot() : new DiskSnapshot(new Balls(2), null);
        job.becomeDrop();
    }

    /** Stops any other job on the layer. Needs only the right to write the metadata node. */
    void mark() {
        job.metadataCommits().ifLive((tx, found) -> {
            layer.metadataNode()
                    .write(tx, found, found.next(found.writer(), null).in(Phase.DROPPING));
            OwnCommits.commit(tx, true);
        });
        job.database().awaitApplied();
        layer.sync(job.progress());
    }

    /** Deletes the relationships and the metadata node. Requires the layer's job lock, and an earlier {@link #mark}. */
    void finish() {
        Batches batches = new Batches(job, new BlockedNodes());
        if (2 * count() > disks.size()) { // then listing the disks is cheaper than scanning the relationships
            delete(batches, disks.disks().stream().mapToLong(Disk::id).toArray());
        }
        while (!delete(batches, owners())) {
            job.pause();
        }
        job.transactions().run(tx -> {
            LayerMetadata found = job.metadataCommits().lock(tx);
            if (found != null) {
                MetadataNode.delete(tx.node(found.node()));
                OwnCommits.commit(tx, true);
            }
        });
    }

    /** Returns whether no relationship is left at these nodes. */
    private boolean delete(Batches batches, long[] nodes) {
        job.progress().begin("deleting relationships", nodes.length);
        return batches.write(nodes, disks, this)
                .filter(left -> left.length == 0)
                .isPresent();
    }

    private long count() {
        try (Tx tx = job.database().begin()) {
            return layer.relationships(tx).count();
        }
    }

    /**
     * The start nodes of the layer's relationships. Empty if the layer is gone, as another may own the type by then.
     */
    private long[] owners() {
        LongHashSet owners = new LongHashSet();
        StepCounter steps = new StepCounter(job.progress());
        try (Tx tx = job.database().begin()) {
            LayerMetadata found = layer.metadataNode().read(tx);
            if (found != null) {
                new Relationships(tx, found.config(), found).scan(relationship -> {
                    owners.add(Relationships.start(relationship));
                    steps.add(1);
                    return true;
                });
            }
        }
        return owners.toArray();
    }

    @Override
    public boolean excludesCommits() {
        return false;
    }

    @Override
    public boolean keepsSurplus() {
        return false;
    }

    @Override
    public boolean begin(Tx tx, @Nullable LayerMetadata metadata) {
        return metadata != null;
    }

    @Override
    public WantedEdges wanted(long node) {
        return WantedEdges.none(node);
    }

    @Override
    public @Nullable Disk disk(long node) {
        return null;
    }

    @Override
    public void written(long[] nodes, long[] withSurplus) {
        layer.activity().setSetback(null);
    }
}
