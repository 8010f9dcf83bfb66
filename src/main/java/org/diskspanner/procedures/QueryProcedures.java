package org.diskspanner.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.config.LayerArgument;
import org.diskspanner.config.PictureConfig.Format;
import org.diskspanner.config.PointMap;
import org.diskspanner.neo4j.calls.Caller;
import org.diskspanner.neo4j.calls.GraphSearches;
import org.diskspanner.neo4j.calls.Paths;
import org.diskspanner.neo4j.calls.Pictures;
import org.diskspanner.neo4j.calls.Queries;
import org.diskspanner.neo4j.calls.Routes;
import org.diskspanner.query.Searches.Cluster;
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

/**
 * The procedures that query a layer. Each yields no row if an argument without a default is null. The components of
 * each nested record are the columns of a result. Applications register this class in a test harness, so its name must
 * not change.
 */
public class QueryProcedures {
    @Context
    public Transaction transaction;

    public record ComponentRow(
            long componentId, long size, @Nullable Node node) {}

    public record NeighborRow(Node node, double distance) {}

    public record RouteRow(
            List<Node> nodes,
            long hops,
            double distance,
            @Nullable Double gap) {}

    public record ReachRow(
            Node node,
            long hops,
            Node source,
            double distance,
            @Nullable Node previous) {}

    public record MemberRow(Node node) {}

    public record CriticalRow(Node node, long cutOff) {}

    public record ClusterRow(
            Node node, @Nullable Long clusterId, @Nullable Long size) {}

    public record TreeRow(Node source, Node target, double distance, double gap, long components, long size) {}

    public record PathRow(Path path, double distance) {}

    public record PictureRow(String svg) {}

    public record GeoJsonRow(String geojson) {}

    @NotThreadSafe
    @Procedure(name = "spanner.components", mode = Mode.READ)
    @Description("Lists a layer's connected components, largest first, each with one of its disks.")
    public Stream<ComponentRow> components(@Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        return Caller.run(transaction, caller -> new Queries(caller, layer).components())
                .map(component -> new ComponentRow(component.id(), component.size(), component.node()));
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
    @Procedure(name = "spanner.at", mode = Mode.READ)
    @Description("Lists the disks that contain a location or come within a distance of it, nearest centre first."
            + " Takes the distance, or a map with the keys within, partition, time and layer.")
    public Stream<NeighborRow> at(
            @Name("location") @Nullable Object location,
            @Name(value = "within", defaultValue = "0") @Nullable Object within,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (location == null || PointMap.isNull(location)) {
            return Stream.empty();
        }
        return Caller.run(
                        transaction,
                        caller -> new Queries(
                                        caller, LayerArgument.afterNumberOrMap(within, layer, "spanner.at(location, 0"))
                                .at(location, within))
                .map(near -> new NeighborRow(near.node(), near.distance()));
    }

    @NotThreadSafe
    @Procedure(name = "spanner.route", mode = Mode.READ)
    @Description("Finds a best route over all pairs, between disks, lists of disks or locations. Gives no row if there"
            + " is none. Config keys: by ('distance', 'hops' or 'gap'), hopCost, via, avoid, maxStep, maxGap, direction,"
            + " layer.")
    public Stream<RouteRow> route(
            @Name("source") @Nullable Object source,
            @Name("target") @Nullable Object target,
            @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (source == null || target == null || PointMap.isNull(source) || PointMap.isNull(target)) {
            return Stream.empty();
        }
        return Caller.run(
                        transaction,
                        caller -> new Routes(caller, LayerArgument.of(config, layer)).best(source, target, config))
                .stream()
                .map(found -> new RouteRow(found.nodes(), found.hops(), found.distance(), found.gap()));
    }

    /** Is eager, so that Cypher calls it for all input rows before a later clause writes. */
    @NotThreadSafe
    @Procedure(name = "spanner.reach", mode = Mode.READ, eager = true)
    @Description("Lists the disks within so many hops, or a distance of travel, of a disk, a list of disks or a"
            + " location, nearest first. Takes the number of hops, or a map with the keys hops, by ('hops' or"
            + " 'distance'), maxDistance, via, avoid, maxStep, maxGap, direction, layer.")
    public Stream<ReachRow> reach(
            @Name("node") @Nullable Object node,
            @Name("hops") @Nullable Object hops,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (node == null || hops == null || PointMap.isNull(node)) {
            return Stream.empty();
        }
        return Caller.run(transaction, caller -> {
            GraphSearches searches =
                    new GraphSearches(caller, LayerArgument.afterNumberOrMap(hops, layer, "spanner.reach(node, {}"));
            return searches.reach(node, hops)
                    .map(reached -> new ReachRow(
                            searches.nodeOf(reached.disk()),
                            reached.hops(),
                            searches.nodeOf(reached.source()),
                            reached.distance(),
                            reached.previous() == null ? null : searches.nodeOf(reached.previous())));
        });
    }

    /** Is eager, so that a later clause can update or delete a component without changing the answer. */
    @NotThreadSafe
    @Procedure(name = "spanner.members", mode = Mode.READ, eager = true)
    @Description("Lists the disks of a disk's component, itself included.")
    public Stream<MemberRow> members(
            @Name("node") @Nullable Node node,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (node == null) {
            return Stream.empty();
        }
        return Caller.run(transaction, caller -> new Queries(caller, layer).members(node))
                .map(MemberRow::new);
    }

    @NotThreadSafe
    @Procedure(name = "spanner.critical", mode = Mode.READ)
    @Description("Lists the disks whose loss splits their component, or cuts others off from all sources, with how many"
            + " disks that cuts off, most first. Config keys: sources, via, avoid, maxStep, maxGap, layer.")
    public Stream<CriticalRow> critical(
            @Name(value = "config", defaultValue = "{}") @Nullable Object config,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        return Caller.run(transaction, caller -> {
            GraphSearches searches = new GraphSearches(caller, LayerArgument.of(config, layer));
            return searches.critical(config).map(cut -> new CriticalRow(searches.nodeOf(cut.disk()), cut.cutOff()));
        });
    }

    /** Is eager, so that Cypher calls it for all input rows before a later clause writes. */
    @NotThreadSafe
    @Procedure(name = "spanner.clusters", mode = Mode.READ, eager = true)
    @Description("Lists every disk with its cluster: its component at any range, or its cluster by DBSCAN. Config keys:"
            + " minPoints, via, avoid, maxStep, maxGap, layer.")
    public Stream<ClusterRow> clusters(
            @Name(value = "config", defaultValue = "{}") @Nullable Object config,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        return Caller.run(transaction, caller -> {
            GraphSearches searches = new GraphSearches(caller, LayerArgument.of(config, layer));
            return searches.clusters(config).map(row -> {
                Node node = searches.nodeOf(row.disk());
                Cluster cluster = row.cluster();
                return cluster == null
                        ? new ClusterRow(node, null, null)
                        : new ClusterRow(node, cluster.id(), (long) cluster.size());
            });
        });
    }

    /** Is eager, so that Cypher calls it for all input rows before a later clause writes. */
    @NotThreadSafe
    @Procedure(name = "spanner.spanningTree", mode = Mode.READ, eager = true)
    @Description("Lists the edges of a minimum spanning forest by gap, over all pairs, smallest gap first. Config keys:"
            + " avoid, maxGap, layer.")
    public Stream<TreeRow> spanningTree(
            @Name(value = "config", defaultValue = "{}") @Nullable Object config,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        return Caller.run(transaction, caller -> {
            GraphSearches searches = new GraphSearches(caller, LayerArgument.of(config, layer));
            return searches.spanningTree(config)
                    .map(edge -> new TreeRow(
                            searches.nodeOf(edge.source()),
                            searches.nodeOf(edge.target()),
                            edge.distance(),
                            edge.gap(),
                            edge.components(),
                            edge.size()));
        });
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
            + " disks, route, partition, time, maxDisks, maxRelationships, width, label.")
    public Stream<PictureRow> svg(
            @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        return Stream.of(
                new PictureRow(Caller.run(transaction, caller -> Pictures.write(caller, Format.SVG, config, layer))));
    }

    @NotThreadSafe
    @Procedure(name = "spanner.geojson", mode = Mode.READ)
    @Description(
            "Gives a layer's disks and relationships as the text of a GeoJSON FeatureCollection. Config keys: layer,"
                    + " window, disks, route, partition, time, maxDisks, maxRelationships, properties.")
    public Stream<GeoJsonRow> geojson(
            @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        return Stream.of(new GeoJsonRow(
                Caller.run(transaction, caller -> Pictures.write(caller, Format.GEOJSON, config, layer))));
    }
}
