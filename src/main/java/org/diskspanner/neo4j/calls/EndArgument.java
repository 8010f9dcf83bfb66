package org.diskspanner.neo4j.calls;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.query.RouteEnd;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * An end of a search as the caller has given it: a disk, a list of disks, or a location.
 *
 * @param nodes none for a location, and for a list without nodes
 * @param location the user's value, not yet validated, or null if the end is not a location
 */
record EndArgument(List<Node> nodes, @Nullable Object location) {
    /** Reads an argument. A list is one of disks if it has a node, or nothing but nulls. Otherwise it is a location. */
    static EndArgument of(String name, Object value) {
        boolean disks = value instanceof Node
                || (value instanceof List<?> list
                        && (list.stream().anyMatch(Node.class::isInstance)
                                || list.stream().allMatch(Objects::isNull)));
        return disks
                ? new EndArgument(List.of(SearchArguments.nodes(name, value)), null)
                : new EndArgument(List.of(), value);
    }

    /**
     * Returns this end in a snapshot, or nothing if it is a list without disks, or the snapshot is empty. A location is
     * validated even then.
     *
     * @param disks those of the {@link #nodes}
     */
    Optional<RouteEnd> in(CallerView layerView, DiskSnapshot snapshot, List<Disk> disks) {
        if (location == null) {
            return disks.isEmpty() ? Optional.empty() : Optional.of(RouteEnd.anyOf(disks));
        }
        double[] coordinates = layerView.location(snapshot, location);
        // An empty snapshot has an arbitrary space, so no end can be made in it.
        return snapshot.size() == 0 ? Optional.empty() : Optional.of(RouteEnd.at(snapshot.space(), coordinates));
    }
}
