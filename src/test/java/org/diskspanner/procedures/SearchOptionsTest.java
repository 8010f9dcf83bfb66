package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;

/** The arguments, refusals and known answers of the searches with options. {@link SearchCallsTest} has the random checks. */
class SearchOptionsTest extends OnHarness {
    private static final String NODES = "MATCH (a {name: 'a'}), (b {name: 'b'}), (c {name: 'c'}) ";

    /** A large disk, a small one that touches it, and one far away, in a layer that is not the default. */
    private static void threeMasts(String settings) {
        DB.run("""
                CREATE (:Mast {name: 'a', center: [0, 0], radius: 3}), (:Mast {name: 'b', center: [3, 0], radius: 1}),
                       (:Mast {name: 'c', center: [9, 0], radius: 1})""");
        DB.run("CALL spanner.create({name: 'masts', label: 'Mast'" + settings + "})");
    }

    private static int rows(String call) {
        return DB.value(NODES + "CALL spanner." + call + " RETURN count(*)").asInt();
    }

    @Test
    void theLayerIsNamedInTheMapOrAsTheLastArgument() {
        threeMasts("");
        Map.of(
                        "at([0, 0], %s) YIELD node",
                        1,
                        "route(a, b, %s) YIELD hops",
                        1,
                        "reach(a, %s) YIELD node",
                        1,
                        "critical(%s) YIELD node",
                        0,
                        "clusters(%s) YIELD node",
                        3,
                        "spanningTree(%s) YIELD gap",
                        2,
                        "svg(%s) YIELD svg",
                        1,
                        "geojson(%s) YIELD geojson",
                        1)
                .forEach((call, count) -> {
                    String cypher = NODES + "CALL spanner." + call.formatted("$map, $layer") + " RETURN count(*)";
                    for (String[] names : new String[][] {
                        {"masts", null}, {"masts", "default"}, {"masts", "masts"}, {"default", "masts"}, {null, "masts"}
                    }) {
                        assertThat(DB.value(
                                                cypher,
                                                "map",
                                                Collections.singletonMap("layer", names[0]),
                                                "layer",
                                                names[1])
                                        .asInt())
                                .isEqualTo(count);
                    }
                    assertThat(DB.refusal(cypher, "map", Map.of("layer", "masts"), "layer", "other"))
                            .contains("names two layers, 'masts' and 'other'");
                });
        assertThat(rows("clusters('masts') YIELD node")).isEqualTo(3);
        assertThat(rows("spanningTree('masts') YIELD gap")).isEqualTo(2);
        assertThat(DB.run("CALL spanner.critical", "layer", "masts")).isEmpty();
    }

    @Test
    void badInputIsNamed() {
        threeMasts("");
        String table = """
                at([0, 0], 'masts') YIELD node                           | An argument is missing
                reach(a, 'masts') YIELD node                             | An argument is missing
                reach(a, 'x', 'masts') YIELD node                        | hops is a count of 0 or more, not 'x'
                critical(3) YIELD node                                   | config is a map or the name of a layer, not 3
                critical('masts', 'other') YIELD node                    | names two layers
                clusters({layer: 3}) YIELD node                          | layer must be a name, not 3
                route(a, b, {by: 'hops', hopCost: 1}, 'masts') YIELD gap | hopCost needs by: 'distance'
                route(a, b, {by: 'gap', hopCost: 0}, 'masts') YIELD gap  | hopCost needs by: 'distance'
                route(a, b, {hopCost: -1}, 'masts') YIELD gap            | hopCost is a distance of 0 or more, not -1
                route(a, b, {maxGap: 0.0 / 0}, 'masts') YIELD gap        | maxGap must be a number
                route(a, b, {direction: 'out'}, 'masts') YIELD gap       | Did you mean 'outgoing'?
                route(a, b, {maxDistance: 1}, 'masts') YIELD gap         | 'maxDistance', which is for reach.
                route([a, 1], b, {}, 'masts') YIELD gap                  | source is a node or a list of nodes
                reach(a, {by: 'gap'}, 'masts') YIELD node                | by must be one of ['hops', 'distance']
                reach(a, {hops: 2, maxDistance: 5}, 'masts') YIELD node  | takes no limit on hops
                reach(a, {by: 'hops', maxDistance: 5}, 'masts') YIELD node | maxDistance needs by: 'distance'
                reach([1, 2, 3], 1, 'masts') YIELD node                  | cannot be [1, 2, 3]
                critical({via: 'Mast'}, 'masts') YIELD node              | takes via only with sources
                critical({sources: 'a'}, 'masts') YIELD node             | sources is a node or a list of nodes
                clusters({direction: 'outgoing'}, 'masts') YIELD node    | needs hops that lead both ways
                clusters({minPoints: 0}, 'masts') YIELD node             | minPoints must be a whole number from 1
                clusters({minpoints: 2}, 'masts') YIELD node             | Did you mean 'minPoints'?
                spanningTree({maxStep: 1}, 'masts') YIELD gap            | limit its edges with maxGap
                spanningTree({via: 'Mast'}, 'masts') YIELD gap           | leave disks out with avoid
                """;
        table.lines()
                .map(line -> line.split(" +\\| ", 2))
                .forEach(row -> assertThat(DB.refusal(NODES + "CALL spanner." + row[0] + " RETURN 1"))
                        .contains(row[1]));
    }

    @Test
    void aListWithoutDisksGivesNoRow() {
        threeMasts("");
        Stream.of(
                        "route([], b, {}, 'masts') YIELD hops",
                        "route(a, [null], {by: 'gap'}, 'masts') YIELD hops",
                        "reach({x: null, y: 0}, 1, 'masts') YIELD node",
                        "critical({sources: []}, 'masts') YIELD node")
                .forEach(call -> assertThat(rows(call)).as(call).isZero());
    }

    /** All three masts are components of their own, since none is heard by another. */
    @ParameterizedTest
    @ValueSource(strings = {"commit", "manual"})
    void optionsThatAddHopsLeadOutOfAComponent(String sync) {
        threeMasts(", meet: 'mutual', sync: '" + sync + "'");
        Map.of(
                        "a, b, {}", 0,
                        "a, b, {direction: 'outgoing'}", 1,
                        "b, a, {direction: 'outgoing'}", 0,
                        "b, a, {direction: 'incoming'}", 1,
                        "a, c, {maxGap: 5}", 1,
                        "a, c, {maxGap: 4.99}", 0,
                        "a, c, {by: 'gap'}", 1,
                        "a, c, {by: 'gap', maxGap: 0}", 0)
                .forEach((arguments, count) -> assertThat(rows("route(" + arguments + ", 'masts') YIELD hops"))
                        .as(arguments)
                        .isEqualTo(count));
    }

    @Test
    void plainClustersHaveTheIdsOfTheComponentsAndCanBeDeleted() {
        DB.run("UNWIND range(1, 300) AS i CREATE (:Disk {center: [i + i / 7 * 3, 0], radius: 1})");
        DB.run("CALL spanner.create()");
        assertThat(DB.value("""
                        CALL spanner.clusters() YIELD node, clusterId, size
                        WHERE clusterId = spanner.componentId(node) AND size = spanner.componentSize(node)
                        RETURN count(*)""").asInt()).isEqualTo(300);
        DB.run("UNWIND [1, 2] AS twice CALL spanner.clusters() YIELD node, size WHERE size = 7 DETACH DELETE node");
        assertThat(DB.layer("default").get("disks").asInt()).isEqualTo(6);
    }

    /** The right values are from all pairs with Neo4j's distance, and from scikit-learn's DBSCAN. */
    @Test
    void theAirportsHaveTheirKnownClustersAndSpanningTree() throws IOException {
        Path file = Path.of(System.getProperty("data", ""), "airports_world.csv");
        assumeTrue(Files.exists(file), "needs the airports");
        DB.run(
                "UNWIND $lines AS line WITH split(line, ',') AS row"
                        + " CREATE (:Disk {center: point({longitude: toFloat(row[1]), latitude: toFloat(row[2])})})",
                "lines",
                Files.readAllLines(file).stream().skip(1).toList());
        DB.run("CALL spanner.create({radius: 0, sync: 'manual'})");

        assertThat(DB.run("UNWIND [100e3, 300e3, 1000e3] AS gap CALL spanner.clusters({maxGap: gap}) YIELD clusterId"
                        + " RETURN count(DISTINCT clusterId), gap ORDER BY gap"))
                .map(row -> row.get(0).asInt())
                .containsExactly(2466, 180, 15);
        Record tree = DB.row("CALL spanner.spanningTree() YIELD distance, gap, components"
                + " RETURN sum(distance), max(gap), min(components)");
        assertThat(tree.get(0).asDouble()).isCloseTo(699_746_838.96, within(0.01));
        assertThat(tree.get(1).asDouble()).isCloseTo(2_602_159.18, within(0.01));
        assertThat(tree.get(2).asInt()).isEqualTo(1);
        assertThat(DB.row("CALL spanner.clusters({maxStep: 300e3, maxGap: Inf, minPoints: 5}) YIELD clusterId"
                                + " RETURN count(DISTINCT clusterId), count(*) - count(clusterId)")
                        .values())
                .map(Value::asInt)
                .containsExactly(41, 306);
    }
}
