package org.diskspanner.layer.index;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/** A layer's disks at one commit, as one transaction sees them. Valid only inside the query that it is given to. */
public interface DiskView {
    /** The space of the disks. If there are none, it has no meaning. */
    Space space();

    /** The disk of a node, or null if it is none. */
    @Nullable
    Disk disk(long id);

    /** A snapshot of the disks, in constant time. It stays valid after the query, and needs no lock. */
    DiskSnapshot snapshot();
}
