package org.diskspanner.neo4j.memory;

import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.HeapLimit;
import org.diskspanner.work.BadInputException;

/** The layers' part of the heap. Those of all databases share 60% of it. The rest is for Neo4j, and for builds. */
public final class HeapShare {
    private static final double FOR_LAYERS = 0.6;
    private static final double FOR_LAYERS_AND_A_COMMIT = 0.85;

    /** What Neo4j holds, until the commit ends, for a relationship that is created or deleted, or a node. */
    private static final long BYTES_PER_WRITE = 1500;

    /** The databases that are running. */
    static final Set<OpenLayers> SHARERS = ConcurrentHashMap.newKeySet();

    private HeapShare() {}

    /** What is left for something of this config that holds so much now. */
    public static HeapLimit limit(LayerConfig config, long own) {
        return new HeapLimit(config, left(FOR_LAYERS) + own);
    }

    /**
     * Refuses a commit whose writes could exhaust the heap. Neo4j's own limit on transactions knows nothing of the
     * layers, and counts only a part of what a commit holds.
     */
    static void checkCommit(LayerConfig config, long writes) {
        long most = left(FOR_LAYERS_AND_A_COMMIT) / BYTES_PER_WRITE;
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

    private static long left(double part) {
        long left = (long) (part * Runtime.getRuntime().maxMemory());
        for (OpenLayers layers : SHARERS) {
            for (GuardedLayer layer : layers.listening()) {
                left -= layer.heapBytes();
            }
        }
        return left;
    }
}
