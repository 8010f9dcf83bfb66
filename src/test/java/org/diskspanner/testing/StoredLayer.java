package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Scope;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TimeWindow;
import org.diskspanner.testing.BruteForce.Edge;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import org.neo4j.driver.types.Point;
import org.neo4j.driver.types.TypeSystem;

/**
 * Checks a layer over Bolt against brute force. Its centre and radius must each be in one property, and its times, if
 * it has any, must be small numbers.
 */
public final class StoredLayer {
    private static final String DISKS = """
            MATCH (n) WHERE $c.label IN labels(n) AND n[$c.center] IS NOT NULL AND n[$c.radius] IS NOT NULL
              AND all(key IN [$c.partition, $c.time] WHERE key IS NULL OR n[key] IS NOT NULL)
            RETURN id(n) AS id, n[$c.center] AS center, toFloat(n[$c.radius]) AS radius,
                   n[$c.partition] AS partition, n[$c.time] AS time,
                   spanner.componentId(n, $c.name) AS component, spanner.componentSize(n, $c.name) AS size""";
    private static final String EDGES = """
            MATCH (a)-[r]->(b) WHERE type(r) = $c.relationshipType
            RETURN id(a) AS a, id(b) AS b, r[$c.weightProperty] AS weight""";

    private StoredLayer() {}

    /** Promise 1, the weights, and the answers of the functions and of {@code spanner.list}. Awaits a layer that lags. */
    public static void assertRight(Client client, String name) {
        Value config = client.layer(name).get("config");
        if (!config.get("sync").asString().equals("commit")) {
            client.run("CALL spanner.await($name)", "name", name);
        }
        assertRight(client, config, config.get("epsilon").asDouble());
    }

    /** The same on a member that has all of the leader's commits, with the config that the leader has. */
    public static void assertFollows(Client follower, Client leader, String name) {
        Value config = leader.layer(name).get("config");
        assertRight(follower, config, config.get("epsilon").asDouble());
        assertThat(follower.layer(name).get("config")).isEqualTo(config);
    }

    /** The same at once, and for another ε. */
    public static void assertRight(Client client, Value config, double epsilon) {
        Answered answered = assertAnswers(client, config);
        Space space = answered.space();
        Map<Long, Disk> disks = answered.disks();
        Record listed = client.layer(config.get("name").asString());
        if (config.get("construction").asString().equals("connectivity")) {
            assertThat(listed.get("relationships").asInt()).isZero();
            return;
        }
        List<Edge> edges = new ArrayList<>();
        for (Record row : client.run(EDGES, "c", config)) {
            Edge edge = new Edge(
                    disks.get(row.get("a").asLong()), disks.get(row.get("b").asLong()));
            assertThat(edge.owner() != null && edge.target() != null)
                    .as("%s joins disks", row)
                    .isTrue();
            assertThat(row.get("weight").asObject()).isEqualTo(space.distance(edge.owner(), edge.target()));
            edges.add(edge);
        }
        assertThat(listed.get("relationships").asInt()).isEqualTo(edges.size());
        StretchCheck.assertSpanner(space, List.copyOf(disks.values()), edges, epsilon);
    }

    /** The disks that a layer has rightly answered for. */
    public record Answered(Space space, Map<Long, Disk> disks, BruteForce truth) {}

    /** The answers alone, whatever the relationships are. */
    public static Answered assertAnswers(Client client, Value config) {
        String name = config.get("name").asString();
        Map<Long, Record> rows = new HashMap<>();
        Map<Long, Disk> disks = new HashMap<>();
        Space space = new Balls(2);
        for (Record row : client.run(DISKS, "c", config)) {
            long id = row.get("id").asLong();
            double[] center = coordinates(row.get("center"));
            space = spaceOf(
                    row.get("center"),
                    config.get("shape").asString(),
                    Meet.valueOf(config.get("meet").asString().toUpperCase(Locale.ROOT)));
            rows.put(id, row);
            disks.put(
                    id, space.disk(id, 0, center, row.get("radius").asDouble()).inScope(scopeOf(row, config)));
        }
        BruteForce truth = new BruteForce(space, List.copyOf(disks.values()));
        Record listed = client.layer(name);
        assertThat(listed.get("state").asString()).isEqualTo("online");
        assertThat(listed.get("disks").asInt()).isEqualTo(disks.size());
        truth.assertComponents(
                disk -> rows.get(disk.id()).get("component").asLong(),
                disk -> rows.get(disk.id()).get("size").asInt(),
                listed.get("components").asInt());
        IdRule.assertHolds(
                disks.values(), disk -> rows.get(disk.id()).get("component").asLong());
        return new Answered(space, disks, truth);
    }

    /** Every node and relationship with its id and properties, to show that nothing has changed. */
    public static Set<Object> everything(Client client) {
        return Set.copyOf(client.value("""
                        RETURN COLLECT { MATCH (n) RETURN [elementId(n), labels(n), properties(n)] }
                             + COLLECT { MATCH (a)-[r]->(b) RETURN [elementId(r), id(a), id(b), properties(r)] }""").asList());
    }

    private static Scope scopeOf(Record row, Value config) {
        Value partition = row.get("partition");
        Value time = row.get("time");
        return Scope.of(
                partition.isNull() ? null : Partition.of(partition.asObject()),
                time.isNull()
                        ? null
                        : TimeWindow.of(config.get("timeWindow").asDouble()).at(time.asDouble()));
    }

    private static boolean isPoint(Value center) {
        return center.hasType(TypeSystem.getDefault().POINT());
    }

    private static double[] coordinates(Value center) {
        if (!isPoint(center)) {
            return center.asList(Value::asNumber).stream()
                    .mapToDouble(Number::doubleValue)
                    .toArray();
        }
        Point point = center.asPoint();
        return Double.isNaN(point.z())
                ? new double[] {point.x(), point.y()}
                : new double[] {point.x(), point.y(), point.z()};
    }

    private static Space spaceOf(Value center, String shape, Meet meet) {
        if (isPoint(center) && center.asPoint().srid() == 4326) {
            return new Earth(meet);
        }
        int dimensions = coordinates(center).length;
        return shape.equals("cube") ? new Cubes(dimensions, meet) : new Balls(dimensions, meet);
    }
}
