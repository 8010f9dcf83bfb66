package org.diskspanner.neo4j.memory;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.HeapLimit;

/** The layers' part of the heap. Those of all databases share 60% of it. The rest is for Neo4j, and for builds. */
public final class HeapShare {
    private static final double FOR_LAYERS = 0.6;
    private static final double FOR_LAYERS_AND_A_COMMIT = 0.85;

    /** The databases that are running. */
    static final Set<OpenLayers> SHARERS = ConcurrentHashMap.newKeySet();

    private HeapShare() {}

    /** What is left for something of this config that holds so much now. */
    public static HeapLimit limit(LayerConfig config, long own) {
        return new HeapLimit(config, left(FOR_LAYERS) + own);
    }

    /** Like {@link #limit}, for a user's commit. */
    static HeapLimit ofCommit(LayerConfig config, long own) {
        return new HeapLimit(config, left(FOR_LAYERS) + own, left(FOR_LAYERS_AND_A_COMMIT) + own);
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
