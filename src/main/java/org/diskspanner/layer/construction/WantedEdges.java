package org.diskspanner.layer.construction;

import java.util.List;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The relationships that should leave one node. Immutable, so they can be written without holding any lock in memory.
 *
 * @param space has no meaning without an owner
 * @param owner the node's disk, or null if the node should have no relationships
 */
public record WantedEdges(long node, Space space, @Nullable Disk owner, List<Disk> targets) {
    private static final Space ANY_SPACE = new Balls(2);

    /** For a node that no relationship should leave. */
    public static WantedEdges none(long node) {
        return new WantedEdges(node, ANY_SPACE, null, List.of());
    }
}
