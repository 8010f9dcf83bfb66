package org.diskspanner.spanner;

import org.diskspanner.geometry.Disk;

/**
 * Hears how a spanner's edges change. The <em>owner</em> of an edge is its end of lower rank.
 *
 * <p>An edge joins two {@link Disk} values, so a move removes all edges of the old disk and adds those of the new one.
 * For one edge, additions and removals alternate; an update may report both, and the listener nets them.
 */
public interface EdgeSink {
    void added(Disk owner, Disk target);

    void removed(Disk owner, Disk target);
}
