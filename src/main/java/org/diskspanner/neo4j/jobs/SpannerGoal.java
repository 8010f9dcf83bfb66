package org.diskspanner.neo4j.jobs;

import java.util.function.BooleanSupplier;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The goal of storing a spanner's edges at the dirty nodes that a job has taken.
 *
 * @param prepare runs when a batch has the layer's locks. False if the spanner is no longer the one to write.
 */
record SpannerGoal(
        Job job,
        LiveSpanner spanner,
        @Override boolean excludesCommits,
        @Override boolean keepsSurplus,
        BooleanSupplier prepare)
        implements WriteGoal {
    @Override
    public boolean begin(Tx tx, @Nullable LayerMetadata metadata) {
        LayerMetadata live = job.metadataCommits().requireLive(metadata);
        if (excludesCommits) {
            job.layer().planner().syncUnderLock(tx, live);
        }
        return prepare.getAsBoolean();
    }

    @Override
    public @Nullable WantedEdges wanted(long node) {
        return spanner.dirtyNodes().isTaken(node) ? spanner.wanted(node) : null;
    }

    @Override
    public @Nullable Disk disk(long node) {
        return spanner.index().disk(node);
    }

    @Override
    public void written(long[] nodes, long[] withSurplus) {
        spanner.dirtyNodes().written(nodes, withSurplus);
        job.layer().activity().setSetback(null);
    }
}
