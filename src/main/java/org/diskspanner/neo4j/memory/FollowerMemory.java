package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.neo4j.store.MetadataNode;
import org.jspecify.annotations.Nullable;

/**
 * A layer's memory on a cluster member that cannot write the database. It holds only the index, and learns which nodes
 * have changed from the journal on the metadata node.
 *
 * <p>It is valid for one writer only. A new writer may have found writes that its predecessor never announced, so a
 * change of writer makes the follower load all disks again.
 */
final class FollowerMemory extends LayerMemory {
    /** Held to read the journal, which must go on while the layer's mutex is held for long. */
    private final Object journalLock = new Object();

    /** Whether the changes of some commit could not be determined, so that this memory must be discarded. */
    private volatile boolean lost;

    FollowerMemory(Database database, MetadataNode metadataNode, LayerMetadata metadata, Mutex mutex) {
        super(database, metadataNode, metadata, mutex);
    }

    /** May be called from any thread. */
    @Override
    boolean advanceTo(Tx tx, LayerMetadata now, boolean locked) {
        synchronized (journalLock) {
            LayerMetadata last = known();
            if (!lost && now.version() >= last.version() && !now.equals(last)) {
                LongHashSet nodes = changesSince(tx, last, now);
                if (nodes == null) {
                    lost = true;
                } else {
                    markStale(now, nodes);
                }
            }
            return !lost;
        }
    }

    private @Nullable LongHashSet changesSince(Tx tx, LayerMetadata last, LayerMetadata now) {
        if (now.writer() != last.writer()
                || (last.space() != null && !last.space().equals(now.space()))) {
            return null;
        }
        return isBlank() || now.version() == last.version()
                ? new LongHashSet()
                : metadataNode.changes(tx, last.version(), now.version());
    }

    /** A scan may begin only at a version up to which the journal has been read. */
    @Override
    void beginScan() {
        synchronized (journalLock) {
            super.beginScan();
        }
    }

    @Override
    boolean isAt(LayerMetadata metadata) {
        return !lost && super.isAt(metadata);
    }

    /** Other nodes may have gone stale meanwhile. The next query reads those. */
    @Override
    boolean isConsistent(LongHashSet read, LongHashSet staleSince) {
        return Arrays.stream(staleSince.toArray()).noneMatch(read::contains);
    }
}
