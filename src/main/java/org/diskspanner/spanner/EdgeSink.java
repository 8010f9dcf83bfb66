package org.diskspanner.spanner;

import org.diskspanner.geometry.Disk;

/**
 * Hears how a spanner's edges change. The <em>owner</em> of an edge is its end of lower rank.
 *
 * <p>An edge joins two {@link Disk} values, so a move removes all edges of the old disk and adds those of the new one.
 * For one edge, additions and removals alternate; an update may report both, and the listener nets them.
 */
public interface EdgeSink {
    /** Hears nothing. */
    EdgeSink NONE = new EdgeSink() {
        @Override
        public void added(Disk owner, Disk target) {}

        @Override
        public void removed(Disk owner, Disk target) {}
    };

    void added(Disk owner, Disk target);

    void removed(Disk owner, Disk target);

    /** Reports the difference between two short lists of targets, in which one object stands for each disk. */
    default void replaced(Disk owner, Disk[] before, Disk[] after) {
        for (Disk target : before) {
            if (!holds(after, target)) {
                removed(owner, target);
            }
        }
        for (Disk target : after) {
            if (!holds(before, target)) {
                added(owner, target);
            }
        }
    }

    /** Whether this very object is among the disks. */
    @SuppressWarnings("ReferenceEquality")
    static boolean holds(Disk[] disks, Disk wanted) {
        for (Disk disk : disks) {
            if (disk == wanted) {
                return true;
            }
        }
        return false;
    }
}
