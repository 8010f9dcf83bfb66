package org.diskspanner.neo4j;

import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.HeapLimit;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** The layers of all databases share a part of the heap. The rest is for Neo4j, and for building them. */
public final class Heap {
    private static final double SHARE = 0.6;

    /** For the layers and one commit together. */
    private static final double SHARE_WITH_COMMIT = 0.85;

    /** What Neo4j holds, until the commit ends, for a relationship that is created or deleted, or a node. */
    private static final long BYTES_PER_WRITE = 1500;

    private static final Set<LiveLayer> LAYERS = ConcurrentHashMap.newKeySet();

    private Heap() {}

    static void add(LiveLayer layer) {
        LAYERS.add(layer);
    }

    static void remove(LiveLayer layer) {
        LAYERS.remove(layer);
    }

    /** What the others leave to a layer, which is null if it is yet to be made. */
    public static HeapLimit limit(LayerConfig config, @Nullable LiveLayer own) {
        return new HeapLimit(config, left(SHARE, own));
    }

    /**
     * Refuses a commit whose writes could exhaust the heap. Neo4j's own limit on transactions knows nothing of the
     * layers, and counts only a part of what a commit holds.
     */
    static void checkCommit(LayerConfig config, long writes) {
        long most = left(SHARE_WITH_COMMIT, null) / BYTES_PER_WRITE;
        if (writes > most) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "The transaction is too large for the heap: it needs about %,d writes to %s, and there is memory"
                            + " for %,d. Write the disks in smaller batches, as with CALL { ... } IN TRANSACTIONS.",
                    writes,
                    config,
                    most));
        }
    }

    private static long left(double share, @Nullable LiveLayer own) {
        long left = (long) (share * Runtime.getRuntime().maxMemory());
        for (LiveLayer layer : LAYERS) {
            left -= layer == own ? 0 : layer.heapBytes();
        }
        return left;
    }
}
