package org.diskspanner.neo4j.memory;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.HeapLimit;
import org.diskspanner.layer.LayerState;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** One memory's part of the heap. The layers of all databases share 60% of it. The rest is for Neo4j, and for builds. */
public final class HeapShare {
    private static final double FOR_LAYERS = 0.6;
    private static final double FOR_LAYERS_AND_A_COMMIT = 0.85;

    /** What Neo4j holds, until the commit ends, for a relationship that is created or deleted, or a node. */
    private static final long BYTES_PER_WRITE = 1500;

    private static final Map<HeapShare, LayerState> HELD = new ConcurrentHashMap<>();

    /** Counts this memory against the others. Null frees the share. */
    void hold(@Nullable LayerState state) {
        if (state == null) {
            HELD.remove(this);
        } else {
            HELD.put(this, state);
        }
    }

    /** What the others leave to this one. */
    public HeapLimit limit(LayerConfig config) {
        return new HeapLimit(config, left(FOR_LAYERS, this));
    }

    /**
     * Refuses a commit whose writes could exhaust the heap. Neo4j's own limit on transactions knows nothing of the
     * layers, and counts only a part of what a commit holds.
     */
    static void checkCommit(LayerConfig config, long writes) {
        long most = left(FOR_LAYERS_AND_A_COMMIT, null) / BYTES_PER_WRITE;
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

    private static long left(double part, @Nullable HeapShare own) {
        long left = (long) (part * Runtime.getRuntime().maxMemory());
        for (Map.Entry<HeapShare, LayerState> held : HELD.entrySet()) {
            left -= held.getKey() == own ? 0 : held.getValue().heapBytes();
        }
        return left;
    }
}
