package org.diskspanner.neo4j.jobs;

import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.construction.WantedEdges;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.jspecify.annotations.Nullable;

/** Tells {@link Batches} which outgoing relationships each node should have. Several threads call it at once. */
interface WriteGoal {
    /** Whether a batch needs the layer's lock, because commits also write relationships or must not overtake it. */
    boolean excludesCommits();

    /** Whether valid but unwanted relationships must stay, because their replacements may not be written yet. */
    boolean keepsSurplus();

    /**
     * Called by each batch once it has the layer's locks, with the metadata under them, or null if the layer is gone.
     *
     * @return false if the goal no longer holds
     */
    boolean begin(Tx tx, @Nullable LayerMetadata metadata);

    /** The relationships that should leave a node, or null if somebody else has written them. */
    @Nullable
    WantedEdges wanted(long node);

    /** The committed disk of a node, or null if it has none. */
    @Nullable
    Disk disk(long node);

    /** Called after a batch commits, with its nodes and those of them that still have surplus relationships. */
    void written(long[] nodes, long[] withSurplus);
}
