package org.diskspanner.neo4j.calls;

import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.Catalog;
import org.diskspanner.neo4j.memory.LayerStatus;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.jspecify.annotations.Nullable;

/**
 * A layer's committed state, as {@code spanner.list} reports it.
 *
 * @param counts null while the layer is not loaded
 * @param failure why the layer has failed, or why its background work is held up
 * @param warning a hint at a likely mistake, such as a label that no node has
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
    public record Counts(
            long disks,
            long incomplete,
            long components,
            @Nullable Long pending) {}

    static Summary of(Caller caller, OpenLayer layer) {
        layer.sync(caller.progress());
        LayerStatus status = layer.status();
        DiskIndex index = status.index();
        try (Tx committed = caller.layers().database().begin()) {
            long relationships = layer.relationships(committed).count();
            Long pending = index == null ? null : pending(status, index, relationships);
            Counts counts = index == null
                    ? null
                    : index.read(
                            caller.progress(),
                            disks ->
                                    new Counts(disks.size(), disks.incompleteCount(), disks.componentCount(), pending));
            return new Summary(
                    layer.config().name(),
                    stateOf(status),
                    layer.config().toMap(),
                    counts,
                    relationships,
                    layer.heapBytes(),
                    layer.activity().progress(),
                    failureOf(layer),
                    counts == null || counts.disks() > 0 ? null : whyEmpty(caller, layer, counts));
        }
    }

    private static @Nullable String failureOf(OpenLayer layer) {
        return Stream.of(
                        layer.status().failure(),
                        layer.activity().setback(),
                        layer.status().spannerFailure())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /**
     * The number of disks whose relationships may be out of date. A writer that has no spanner counts all disks. A
     * follower reports 0 with {@code sync: 'commit'}, and otherwise null, for unknown.
     */
    private static @Nullable Long pending(LayerStatus status, DiskIndex index, long relationships) {
        LiveSpanner spanner = status.spanner();
        if (spanner != null) {
            return (long) spanner.pending();
        } else if (!status.isWriter()) {
            return status.config().isDeferred() ? null : Long.valueOf(0);
        }
        return status.metadata().ownsType() ? Math.max(index.size(), Math.min(1, relationships)) : 0;
    }

    static Summary of(Catalog.Inactive layer) {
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
                        ? "Node " + layer.node()
                                + " was imported, copied, typed or migrated from an old format, and nothing follows its disks."
                                + " Adopt it with spanner.rebuild, or delete it."
                        : null);
    }

    private static @Nullable String whyEmpty(Caller caller, OpenLayer layer, Counts counts) {
        LayerConfig config = layer.config();
        if (counts.incomplete() > 0) {
            return "None of the " + counts.incomplete() + " nodes with the label " + Text.show(config.label())
                    + " is a disk." + Spelling.whatIsMissing(caller, config);
        }
        return layer.metadata().space() == null
                ? null
                : "No node has the label " + Text.show(config.label()) + " any more. If it was renamed, drop the layer"
                        + " and create it with the new label.";
    }

    private static String stateOf(LayerStatus status) {
        return switch (status.state()) {
            case FAILED -> "failed";
            case UNLOADED -> status.awaitsLoad() ? "loading" : status.phase().toString();
            case LOADED, ENDED ->
                status.isBeingRepaired() ? "repairing" : status.phase().toString();
        };
    }
}
