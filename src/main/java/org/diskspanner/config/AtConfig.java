package org.diskspanner.config;

import java.util.List;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Scope;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The validated second argument of {@code spanner.at}.
 *
 * @param within how far a disk's rim may be from the location
 * @param scope the only partition to search, and the time that disks must be within the window of; null for all disks
 */
public record AtConfig(double within, @Nullable Scope scope) {
    private static final List<String> KEYS = List.of("within", "partition", "time");

    /**
     * Reads the argument of a call on a layer. Unlike any other key, a null {@code partition} or {@code time} does not count
     * as absent. It matches no disk, as Cypher's {@code =} would, so that a missing property does not widen the search.
     *
     * @param argument a map, the value of {@code within} alone, or null; a point among its values is a {@link Point}
     * @throws BadInputException if it is invalid, or names a partition or a time in a layer that has none
     */
    public static AtConfig of(@Nullable Object argument, LayerConfig layer) {
        ConfigMap map = ConfigMap.ofCall(ConfigMap.expand(argument, "within"), KEYS);
        double within = map.distance("within", 0);
        return new AtConfig(within, scope(map, layer, "spanner.at"));
    }

    /** Reads the keys {@code partition} and {@code time} for any procedure that takes them as {@code at} does. */
    static @Nullable Scope scope(ConfigMap map, LayerConfig layer, String procedure) {
        return Scope.of(partition(map, layer, procedure), TimeValues.ofCall(map, layer, procedure));
    }

    private static @Nullable Partition partition(ConfigMap map, LayerConfig layer, String procedure) {
        if (!map.hasKey("partition")) {
            return null;
        }
        if (layer.partition() == null) {
            throw new BadInputException(procedure + " was given a partition, but " + layer + " has no partitions. Leave"
                    + " the key out, or create the layer with the config key 'partition'.");
        }
        return PartitionValues.matching(map.get("partition"));
    }
}
