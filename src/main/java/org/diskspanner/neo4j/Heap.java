package org.diskspanner.neo4j;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.HeapLimit;
import org.jspecify.annotations.Nullable;

/** The layers of all databases share a part of the heap. The rest is for Neo4j, and for building them. */
public final class Heap {
    private static final double SHARE = 0.6;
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
        long left = (long) (SHARE * Runtime.getRuntime().maxMemory());
        for (LiveLayer layer : LAYERS) {
            left -= layer == own ? 0 : layer.heapBytes();
        }
        return new HeapLimit(config, left);
    }
}
