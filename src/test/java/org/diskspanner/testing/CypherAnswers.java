package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Direction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.query.SearchOptions;
import org.diskspanner.query.Searches.Cluster;
import org.diskspanner.query.Searches.Clustered;
import org.diskspanner.query.Searches.Critical;
import org.diskspanner.query.Searches.Reached;
import org.diskspanner.query.Searches.TreeEdge;
import org.diskspanner.testing.CallChecks.Asker;
import org.jspecify.annotations.Nullable;

/** Asks the searches of the default layer through Cypher. The nodes must be as {@link CallChecks#write} makes them. */
final class CypherAnswers implements OptionChecks.Answers {
    private static final String AVOID = "avoid: " + nodes("$avoid") + ", maxGap: $maxGap";
    private static final String GRAPH = AVOID + ", via: $via, maxStep: $maxStep";
    private static final String DIRECTED = GRAPH + ", direction: $direction";

    private final Asker asker;
    private final Space space;
    private final Map<Long, Disk> byId;

    /** The id of each disk's node, as the last rows of {@code clusters} have shown it. */
    private final Map<Disk, Long> nodeIds = new HashMap<>();

    CypherAnswers(Asker asker, Space space, Map<Long, Disk> byId) {
        this.asker = asker;
        this.space = space;
        this.byId = byId;
    }

    private static String nodes(String ids) {
        return "COLLECT { MATCH (n:Disk) WHERE n.id IN " + ids + " RETURN n }";
    }

    /** An expression for the end that {@link #putEnd} has made into parameters: a location, a node or a list. */
    private String end(String name) {
        return "CASE size($%1$s) WHEN 0 THEN %2$s WHEN 1 THEN head(%3$s) ELSE %3$s END"
                .formatted(name, CallChecks.location(space, "$" + name + "At"), nodes("$" + name));
    }

    private void putEnd(Map<String, Object> parameters, String name, RouteEnd end) {
        parameters.put(name, end.isLocation() ? List.of() : ids(end.points().stream()));
        parameters.put(name + "At", CallChecks.center(space, end.point()));
    }

    private static List<Long> ids(Stream<Disk> disks) {
        return disks.map(Disk::id).toList();
    }

    private Map<String, Object> parameters(SearchOptions options) {
        Map<String, Object> parameters = new HashMap<>();
        parameters.put("avoid", ids(byId.values().stream().filter(options.avoided())));
        parameters.put("via", byId.values().stream().allMatch(options.relays()) ? null : "Relay");
        parameters.put("maxStep", options.maxStep());
        parameters.put("maxGap", options.maxGap());
        parameters.put(
                "direction",
                options.direction() == Direction.UNDIRECTED
                        ? null
                        : options.direction().toString());
        parameters.put("hopCost", options.hopCost() == 0 ? null : options.hopCost());
        return parameters;
    }

    /** Sends the parameters as one map, because Neo4j would plan a statement anew for each mix of their types. */
    private List<Map<String, Object>> ask(String cypher, Map<String, Object> parameters) {
        return asker.apply(cypher.replace("$", "$all."), Map.of("all", parameters));
    }

    private Disk disk(Map<String, Object> row, String column) {
        return byId.get((Long) row.get(column));
    }

    private static int count(Map<String, Object> row, String column) {
        return Math.toIntExact((Long) row.get(column));
    }

    @Override
    public Optional<Route> route(RouteEnd source, RouteEnd target, Route.By by, SearchOptions options) {
        Map<String, Object> parameters = parameters(options);
        putEnd(parameters, "source", source);
        putEnd(parameters, "target", target);
        parameters.put("by", by.name().toLowerCase(Locale.ROOT));
        String cypher = """
                CALL spanner.route(%s, %s, {by: $by, hopCost: $hopCost, %s}) YIELD nodes, hops, distance, gap
                RETURN [d IN nodes | d.id] AS ids, hops, distance, gap""".formatted(end("source"), end("target"), DIRECTED);
        List<Map<String, Object>> rows = ask(cypher, parameters);
        assertThat(rows).hasSizeLessThan(2);
        return rows.stream().findAny().map(row -> {
            List<Disk> path = ((List<?>) row.get("ids"))
                    .stream().map(id -> byId.get((Long) id)).toList();
            assertThat(path).hasSize(count(row, "hops") + 1);
            assertThat(row.get("gap"))
                    .isEqualTo(IntStream.range(1, path.size())
                            .mapToObj(i -> TrueSearches.gap(space, options.direction(), path.get(i - 1), path.get(i)))
                            .max(Double::compare)
                            .orElse(null));
            return new Route(path, (Double) row.get("distance"));
        });
    }

    @Override
    public List<Reached> reachByHops(RouteEnd source, long hops, SearchOptions options) {
        return reach(source, "hops", hops, options);
    }

    @Override
    public List<Reached> reachByDistance(RouteEnd source, double maxDistance, SearchOptions options) {
        return reach(source, "maxDistance", maxDistance, options);
    }

    private List<Reached> reach(RouteEnd source, String limit, Number value, SearchOptions options) {
        Map<String, Object> parameters = parameters(options);
        putEnd(parameters, "source", source);
        parameters.put("hops", null);
        parameters.put("maxDistance", null);
        parameters.put(limit, value);
        String cypher = """
                CALL spanner.reach(%s, {hops: $hops, maxDistance: $maxDistance, %s})
                YIELD node, hops, source, distance, previous
                RETURN node.id AS id, hops, source.id AS source, distance, previous.id AS previous""".formatted(end("source"), DIRECTED);
        return ask(cypher, parameters).stream()
                .map(row -> new Reached(
                        disk(row, "id"),
                        count(row, "hops"),
                        disk(row, "source"),
                        (Double) row.get("distance"),
                        disk(row, "previous")))
                .toList();
    }

    @Override
    public List<Critical> critical(@Nullable List<Disk> sources, SearchOptions options) {
        Map<String, Object> parameters = parameters(options);
        parameters.put("sources", sources == null ? null : ids(sources.stream()));
        String cypher = """
                CALL spanner.critical({sources: CASE WHEN $sources IS NOT NULL THEN %s END, %s})
                YIELD node, cutOff RETURN node.id AS id, cutOff""".formatted(nodes("$sources"), GRAPH);
        return ask(cypher, parameters).stream()
                .map(row -> new Critical(disk(row, "id"), count(row, "cutOff")))
                .toList();
    }

    @Override
    public List<Clustered> clusters(int minPoints, SearchOptions options) {
        Map<String, Object> parameters = parameters(options);
        parameters.put("minPoints", minPoints);
        String cypher = """
                CALL spanner.clusters({minPoints: $minPoints, %s}) YIELD node, clusterId, size
                RETURN node.id AS id, id(node) AS nodeId, clusterId, size""".formatted(GRAPH);
        List<Map<String, Object>> rows = ask(cypher, parameters);
        rows.forEach(row -> nodeIds.put(disk(row, "id"), (Long) row.get("nodeId")));
        assertThat(rows).allMatch(row -> (row.get("clusterId") == null) == (row.get("size") == null));
        return rows.stream()
                .map(row -> new Clustered(
                        disk(row, "id"),
                        row.get("size") == null ? null : new Cluster((Long) row.get("clusterId"), count(row, "size"))))
                .toList();
    }

    @Override
    public List<TreeEdge> spanningTree(SearchOptions options) {
        String cypher = """
                CALL spanner.spanningTree({%s}) YIELD source, target, distance, gap, components, size
                RETURN source.id AS source, target.id AS target, distance, gap, components, size""".formatted(AVOID);
        return ask(cypher, parameters(options)).stream()
                .map(row -> new TreeEdge(
                        disk(row, "source"),
                        disk(row, "target"),
                        (Double) row.get("distance"),
                        (Double) row.get("gap"),
                        count(row, "components"),
                        count(row, "size")))
                .toList();
    }

    @Override
    public long nodeId(Disk disk) {
        return nodeIds.get(disk);
    }
}
