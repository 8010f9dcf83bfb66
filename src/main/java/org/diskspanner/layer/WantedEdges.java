package org.diskspanner.layer;

import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/**
 * The relationships that should leave one node. Immutable, so they can be written without holding any guard.
 *
 * @param owner null if the node is no disk, and so should have none
 */
public record WantedEdges(long node, Space space, @Nullable Disk owner, List<Disk> targets) {}
