package org.diskspanner.neo4j.calls;

import java.util.Map;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.LiveLayer;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.jspecify.annotations.Nullable;

/**
 * A layer's committed state at a glance.
 *
 * @param counts null while the layer has no memory
 */
public record Summary(
        String name,
        String state,
        @Nullable Map<String, Object> config,
        @Nullable Counts counts,
        @Nullable Long relationships,
        long heapBytes,
        @Nullable String progress,
        @Nullable String failure) {
    public record Counts(long disks, long incomplete, long components) {}

    static Summary of(Caller caller, LiveLayer layer) {
        layer.sync(caller.layers().epoch());
        LayerState memory = layer.state();
        Counts counts = memory == null
                ? null
                : memory.read(disks -> new Counts(disks.size(), disks.incompleteCount(), disks.componentCount()));
        try (Tx committed = caller.layers().database().begin()) {
            return new Summary(
                    layer.config().name(),
                    stateOf(layer, memory != null),
                    layer.config().toMap(),
                    counts,
                    new Relationships(committed, layer.config()).count(),
                    layer.heapBytes(),
                    layer.progress(),
                    layer.failure());
        }
    }

    static Summary ofUnreadable(String name, String why) {
        return new Summary(name, "failed", null, null, null, 0, null, why);
    }

    private static String stateOf(LiveLayer layer, boolean loaded) {
        Stamp stamp = layer.stamp();
        Phase phase = stamp == null ? Phase.DROPPING : stamp.phase();
        if (phase != Phase.DROPPING && layer.failure() != null) {
            return "failed";
        }
        if (phase != Phase.ONLINE) {
            return phase.toString();
        }
        return !loaded ? "loading" : layer.isBeingRepaired() ? "repairing" : "online";
    }
}
