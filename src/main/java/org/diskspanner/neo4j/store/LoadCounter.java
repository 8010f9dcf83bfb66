package org.diskspanner.neo4j.store;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Partition;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.index.DiskIndex;

/**
 * Adds up the heap that it takes to load some nodes, as {@link DiskIndex#loadBytes()} counts it, so that it can be
 * reserved before the nodes are held. Several threads may use it at once.
 */
public final class LoadCounter {
    /** The heap that any node takes. */
    static final long LEAST_BYTES = DiskIndex.loadBytes(new NodeChange(0, true, null));

    private final Set<Partition> seen = ConcurrentHashMap.newKeySet();

    /** What one more node takes, with its partition if no earlier node has had that. */
    public long bytesOf(NodeChange node) {
        Disk disk = node.disk();
        Partition partition = disk == null ? null : disk.partition();
        boolean isNew = partition != null && !seen.contains(partition) && seen.add(partition);
        return DiskIndex.loadBytes(node) + (partition != null && isNew ? DiskIndex.loadBytes(partition) : 0);
    }
}
