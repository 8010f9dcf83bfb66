package org.diskspanner.procedures;

import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.neo4j.calls.Caller;
import org.diskspanner.neo4j.calls.Paths;
import org.diskspanner.neo4j.calls.Pictures;
import org.diskspanner.neo4j.calls.Queries;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;

/** Questions that Cypher asks with CALL. A null node gives no row. */
public class QueryProcedures {
    @Context
    public Transaction transaction;

    public record ComponentRow(long componentId, long size) {}

    public record NeighborRow(Node node, double distance) {}

    public record PathRow(Path path, double distance) {}

    public record PictureRow(String svg) {}

    @NotThreadSafe
    @Procedure(name = "spanner.components", mode = Mode.READ)
    @Description("Lists a layer's connected components, largest first.")
    public Stream<ComponentRow> components(@Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        return Caller.run(transaction, caller -> new Queries(caller, layer).components())
                .map(component -> new ComponentRow(component.id(), component.size()));
    }

    @NotThreadSafe
    @Procedure(name = "spanner.neighbors", mode = Mode.READ)
    @Description("Lists every disk that a disk meets, nearest first, whether or not a relationship joins them.")
    public Stream<NeighborRow> neighbors(
            @Name("node") @Nullable Node node,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (node == null) {
            return Stream.empty();
        }
        return Caller.run(transaction, caller -> new Queries(caller, layer).neighbors(node))
                .map(neighbor -> new NeighborRow(neighbor.node(), neighbor.distance()));
    }

    @NotThreadSafe
    @Procedure(name = "spanner.shortestPath", mode = Mode.READ)
    @Description("Finds the shortest path over a layer's relationships. Gives no row if the disks are not connected.")
    public Stream<PathRow> shortestPath(
            @Name("source") @Nullable Node source,
            @Name("target") @Nullable Node target,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (source == null || target == null) {
            return Stream.empty();
        }
        return Caller.run(transaction, caller -> new Paths(caller, layer).shortest(source, target)).stream()
                .map(found -> new PathRow(found.path(), found.distance()));
    }

    @NotThreadSafe
    @Procedure(name = "spanner.svg", mode = Mode.READ)
    @Description("Draws a layer's disks, coloured by component, and its relationships. Config keys: layer, window,"
            + " route, width, maxDisks.")
    public Stream<PictureRow> svg(@Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
        Map<String, ?> settings = config == null ? Map.of() : config;
        return Stream.of(new PictureRow(Caller.run(transaction, caller -> new Pictures(caller, settings).svg())));
    }
}
