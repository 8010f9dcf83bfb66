package org.diskspanner.neo4j.memory;

import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link OpenLayer} was at one moment. The components stay as they are, but the index and the spanner that they
 * refer to go on changing.
 *
 * @param isWriter whether this cluster member has the role of the writer. It is false while it has no role yet
 * @param metadata the metadata as it was last seen
 * @param index null unless the state is {@code LOADED}
 * @param spanner null on a follower, and until the spanner is built and compared with the store
 * @param failure why the layer has failed. Null unless the state is {@code FAILED}
 * @param spannerFailure why the spanner could not be built, or null. Meanwhile commits write no relationships
 * @param mustAnnounce whether other members need a commit of the plugin's own, to hear of a new writer or of missed
 *     nodes
 */
public record LayerStatus(
        MemoryState state,
        boolean isWriter,
        LayerMetadata metadata,
        @Nullable DiskIndex index,
        @Nullable LiveSpanner spanner,
        @Nullable String failure,
        @Nullable String spannerFailure,
        boolean mustAnnounce) {
    /** The states of a layer's memory, as callers see them. {@link LayerLifecycle} has the transitions. */
    public enum MemoryState {
        /** The disks are yet to be read, or are being read. */
        UNLOADED,
        /** The index answers queries. */
        LOADED,
        /** The disks could not be read, or do not fit the heap. */
        FAILED,
        /** The layer is being dropped or is gone, and holds no memory. */
        ENDED
    }

    public LayerConfig config() {
        return metadata.config();
    }

    /** The layer's phase. A layer that is gone counts as dropping. */
    public Phase phase() {
        return state == MemoryState.ENDED ? Phase.DROPPING : metadata.phase();
    }

    public boolean isIn(Phase phase) {
        return phase() == phase;
    }

    /** Whether the layer has neither failed nor ended. */
    public boolean isAlive() {
        return state == MemoryState.UNLOADED || state == MemoryState.LOADED;
    }

    /** Whether the layer is online in the store, and queries must wait until its disks are read. */
    public boolean awaitsLoad() {
        return state == MemoryState.UNLOADED && isIn(Phase.ONLINE);
    }

    /** Whether the layer is alive, and has no spanner although no build of one has failed. */
    public boolean awaitsSpanner() {
        return isAlive() && spanner == null && spannerFailure == null;
    }

    /** False if the stored relationships are a spanner, as far as this member can know. */
    public boolean mayLag() {
        return spanner == null ? isWriter || config().isDeferred() : !spanner.isWritten();
    }

    /** Whether so many nodes have wrong relationships that writes to disks are refused until a job repairs them. */
    public boolean isBeingRepaired() {
        return isIn(Phase.ONLINE)
                && spanner instanceof SynchronousSpanner
                && spanner.dirtyNodes().wrongCount() > RelationshipPlan.MOST_WRONG_NODES;
    }

    /** Throws {@link BadInputException} if the layer has failed or ended. */
    public void checkAlive() {
        if (state == MemoryState.ENDED) {
            throw dropped(config());
        } else if (state == MemoryState.FAILED) {
            throw new BadInputException("Layer " + Text.show(config().name()) + " has failed: " + failure
                    + " Remove the cause, then call spanner.rebuild.");
        }
    }

    /** The error for a layer that is gone or being dropped. */
    public static BadInputException dropped(LayerConfig config) {
        return new BadInputException("Layer " + Text.show(config.name()) + " was dropped.");
    }
}
