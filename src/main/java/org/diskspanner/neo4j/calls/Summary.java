package org.diskspanner.neo4j.calls;

import java.util.Map;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.Catalog;
import org.diskspanner.neo4j.memory.GuardedLayer;
import org.diskspanner.neo4j.store.Stamp;
import org.diskspanner.neo4j.store.Stamp.Phase;
import org.jspecify.annotations.Nullable;

/**
 * A layer's committed state at a glance.
 *
 * @param counts null while the layer has no memory
 * @param failure why the layer has failed, or why its background work is held up
 * @param warning what looks like a mistake, though it need not be one
 */
public record Summary(
        String name,
        String state,
        @Nullable Map<String, Object> config,
        @Nullable Counts counts,
        @Nullable Long relationships,
        long heapBytes,
        @Nullable String progress,
        @Nullable String failure,
        @Nullable String warning) {
    public record Counts(long disks, long incomplete, long components, long pending) {}

    static Summary of(Caller caller, GuardedLayer layer) {
        layer.sync(caller.layers().epoch());
        LayerState memory = layer.state();
        int pending = layer.backlog();
        Counts counts = memory == null
                ? null
                : memory.read(
                        disks -> new Counts(disks.size(), disks.incompleteCount(), disks.componentCount(), pending));
        try (Tx committed = caller.layers().database().begin()) {
            return new Summary(
                    layer.config().name(),
                    stateOf(layer, memory != null),
                    layer.config().toMap(),
                    counts,
                    layer.relationships(committed).count(),
                    layer.heapBytes(),
                    layer.progress(),
                    layer.failure() != null ? layer.failure() : layer.setback(),
                    counts == null || counts.disks() > 0 ? null : whyEmpty(caller, layer, counts));
        }
    }

    static Summary of(Catalog.Idle layer) {
        return new Summary(
                layer.name(),
                layer.detached() ? "detached" : "failed",
                layer.config() == null ? null : layer.config().toMap(),
                null,
                null,
                0,
                null,
                layer.why(),
                layer.detached()
                        ? "Node " + layer.node() + " was imported, copied or typed, and nothing follows its disks."
                                + " Adopt it with spanner.rebuild, or delete it."
                        : null);
    }

    private static @Nullable String whyEmpty(Caller caller, GuardedLayer layer, Counts counts) {
        LayerConfig config = layer.config();
        if (counts.incomplete() > 0) {
            return "None of the " + counts.incomplete() + " nodes with the label " + Text.show(config.label())
                    + " is a disk." + Spelling.whatIsMissing(caller, config);
        }
        Stamp stamp = layer.stamp();
        return stamp == null || stamp.space() == null
                ? null
                : "No node has the label " + Text.show(config.label()) + " any more. If it was renamed, drop the layer"
                        + " and create it with the new label.";
    }

    private static String stateOf(GuardedLayer layer, boolean loaded) {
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
