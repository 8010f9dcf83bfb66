package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.diskspanner.config.Construction;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.testing.CallChecks;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.OnHarness;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.SimpleQueryRunner;
import org.neo4j.driver.Transaction;

/** The searches over all pairs, with their options, over Bolt. */
class SearchCallsTest extends OnHarness {
    static Stream<Arguments> layers() {
        List<Arguments> layers = new ArrayList<>();
        for (Construction construction : Construction.values()) {
            for (Meet meet : construction.usesCells() ? List.of(Meet.OVERLAP) : List.of(Meet.values())) {
                double least = construction.usesCells() ? 1 : 0;
                double side = meet == Meet.MUTUAL ? 7 : construction.usesCells() ? 24 : 16;
                Stream.of(
                                new Field(new Balls(2, meet), Layout.LATTICE, 0, side, least, 3),
                                new Field(new Balls(3, meet), Layout.COINCIDENT, 0, side / 2, least, 3),
                                new Field(new Cubes(4, meet), Layout.LATTICE, 0, side / 2.5, least, 3),
                                new Field(new Earth(meet), Layout.UNIFORM, 0, side, 0, 3e5))
                        .filter(field -> !(construction.usesCells() && field.space() instanceof Earth))
                        .forEach(field -> layers.add(Arguments.of(construction, field)));
            }
        }
        layers.add(
                Arguments.of(Construction.CONE, new Field(new Balls(2), Layout.LATTICE, 0, 8, 0, 3).inPartitions(3)));
        layers.add(Arguments.of(
                Construction.GREEDY, new Field(new Earth(), Layout.UNIFORM, 0, 8, 0, 3e5).inPartitions(3)));
        layers.add(Arguments.of(Construction.CONE, new Field(new Balls(2), Layout.LATTICE, 0, 8, 0, 3).inTimes(12, 2)));
        layers.add(Arguments.of(
                Construction.CONE,
                new Field(new Earth(Meet.MUTUAL), Layout.COINCIDENT, 0, 4, 0, 3e5)
                        .inTimes(6, 1)
                        .inPartitions(2)));
        return layers.stream();
    }

    @ParameterizedTest
    @MethodSource("layers")
    void eachCallEqualsJGraphTAlsoAfterUncommittedWrites(Construction construction, Field field) {
        Space space = field.space();
        Map<String, Object> config = new HashMap<>(Map.of(
                "construction", construction.toString(),
                "meet", space.meet().toString(),
                "shape", space instanceof Cubes ? "cube" : "disk"));
        if (construction.usesCells()) {
            config.putAll(Map.of("minRadius", field.minRadius(), "maxRadius", field.maxRadius()));
        }
        if (field.partitions() > 0) {
            config.put("partition", "slot");
        }
        if (field.times() > 0) {
            config.putAll(Map.of("time", "time", "timeWindow", field.window()));
        }
        // Where components lag, routes and members go without them.
        if (!construction.usesCells() && field.layout() == Layout.LATTICE) {
            config.put("sync", "background");
        }
        RandomDisks disks = new RandomDisks(field, 5, 60);
        Random random = new Random(6);
        try (Session session = DB.driver().session()) {
            write(session, field, new RandomDisks.DiskBatch(List.of(), disks.disks()));
            session.run("CALL spanner.create($config)", Map.of("config", config))
                    .consume();
            check(session, space, disks, random);
            try (Transaction tx = session.beginTransaction()) {
                for (int round = 0; round < 2; round++) {
                    write(tx, field, disks.step(25));
                    check(tx, space, disks, random);
                }
                tx.commit();
            }
        }
        assertThat(DB.row("CALL spanner.verify()").get("problems").asList()).isEmpty();
    }

    private static void check(SimpleQueryRunner runner, Space space, RandomDisks disks, Random random) {
        new CallChecks((cypher, given) -> runner.run(cypher, given).list(Record::asMap), space, disks.disks())
                .run(random);
    }

    private static void write(SimpleQueryRunner runner, Field field, RandomDisks.DiskBatch step) {
        List<Long> added = step.added().stream().map(Disk::id).toList();
        List<Long> gone = step.removed().stream()
                .map(Disk::id)
                .filter(id -> !added.contains(id))
                .toList();
        runner.run("MATCH (d:Disk) WHERE d.id IN $gone DETACH DELETE d", Map.of("gone", gone))
                .consume();
        runner.run(CallChecks.write(field.space()), CallChecks.rows(field, step.added()))
                .consume();
    }

    /** Disks with the ids 0 to 5 in a row that touch, and 10 to 15 in another. */
    private static void twoRows() {
        DB.run("UNWIND range(0, 5) + range(10, 15) AS i CREATE (:Disk {id: i, center: [2 * i, 0], radius: 1})");
        DB.run("CALL spanner.create()");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            [0]           | members(d)  | DETACH DELETE node      | 6
            [0, 3, 10]    | members(d)  | DETACH DELETE node      | 0
            [0, 3]        | members(d)  | REMOVE node:Disk        | 6
            [0]           | reach(d, 3) | DETACH DELETE node      | 9
            [0, 1]        | reach(d, 3) | DETACH DELETE node      | 7
            [0, 3]        | reach(d, 2) | SET node.center = null  | 8
            """)
    void rowsAreFixedBeforeALaterClauseWrites(String ids, String call, String write, int left) {
        twoRows();
        DB.run("MATCH (d:Disk) WHERE d.id IN %s CALL spanner.%s YIELD node %s".formatted(ids, call, write));
        assertThat(DB.layer("default").get("disks").asInt()).isEqualTo(left);
        assertRight();
    }

    @Test
    void aFunctionSeesTheDeletesOfEarlierRowsUnlessTheyAreCollected() {
        twoRows();
        String large = "MATCH (d:Disk) WHERE d.id / 10 = $row AND spanner.componentSize(d) >= 6 ";
        DB.run(large + "DETACH DELETE d", "row", 0);
        assertThat(DB.count("(:Disk)")).isEqualTo(11);

        DB.run(large + "WITH collect(d) AS disks UNWIND disks AS d DETACH DELETE d", "row", 1);
        assertThat(DB.count("(:Disk)")).isEqualTo(5);
    }

    @Test
    void atFindsItsRowsAmongTheDisksAsTheyWereWhenItWasCalled() {
        twoRows();
        assertThat(DB.value("CALL spanner.at([17, 0], Inf) YIELD node WITH node LIMIT 3 RETURN collect(node.id)")
                        .asList())
                .containsExactly(10L, 11L, 5L);
        assertThat(DB.value("""
                        CALL spanner.at([0, 0], Inf) YIELD node, distance
                        SET node.center = [100 + distance, 0] CREATE (:Disk {center: [distance + 1, 0], radius: 1})
                        RETURN count(*)""").asInt()).isEqualTo(12);
    }

    @Test
    void aLocationIsWhateverCouldBeACentre() {
        twoRows();
        DB.run("CREATE (:Mast {id: 7, lon: 11.5, lat: '48.1'})");
        DB.run("CALL spanner.create({name: 'masts', label: 'Mast', relationshipType: 'SEES', radius: 500,"
                + " center: {longitude: 'lon', latitude: 'lat'}})");
        for (String location : List.of("point({x: 4.5, y: 0})", "[4.5, 0]", "['4.5', ' 0']", "[4.5, 0], null, null")) {
            assertThat(DB.value("CALL spanner.at(" + location + ") YIELD node RETURN node.id")
                            .asInt())
                    .isEqualTo(2);
        }
        for (String location : List.of("point({longitude: 11.5, latitude: 48.101})", "['11.5', 48.101]")) {
            assertThat(DB.value("CALL spanner.at(" + location + ", 0, 'masts') YIELD distance RETURN distance")
                            .asDouble())
                    .isBetween(111.0, 112.0);
        }
        assertThat(DB.refusal("CALL spanner.at([48.1, 111], 0, 'masts')")).contains("may be swapped");
    }

    @Test
    void aLocationInACrowdHasItsRoutesToo() {
        twoRows();
        DB.run("UNWIND range(1, 8200) AS i CREATE (:Disk {center: [-1, 0], radius: 1})");
        String hops = "CALL spanner.route([-1.5, 0], $to, {by: 'hops'}) YIELD hops";
        assertThat(DB.value(hops, "to", List.of(10, 0)).asInt()).isEqualTo(6);
        assertThat(DB.run(hops, "to", List.of(20, 0))).isEmpty();
    }

    @Test
    void whereComponentsLagARouteIsRightWhetherOrNotItAsksForThem() {
        DB.run("UNWIND range(0, 199) AS i CREATE (:Disk {id: i, center: [2 * i, 0], radius: 1})");
        DB.run("CALL spanner.create({sync: 'background'})");
        DB.run("MATCH (d:Disk {id: 150}) SET d.center = [300, 9]");
        for (String by : List.of("hops", "distance")) {
            assertThat(DB.value("""
                            MATCH (a:Disk {id: 0}), (b:Disk) WHERE b.id IN [2, 149, 150, 151]
                            CALL spanner.route(a, b, {by: $by}) YIELD hops RETURN collect(hops)""", "by", by).asList()).containsExactlyInAnyOrder(2L, 149L);
        }
    }

    @Test
    void anEmptyLayerHasNoRowsWhateverItsSpaceWillBe() {
        DB.run("CALL spanner.create()");
        for (String call : List.of(
                "at([1, 2, 3])", "route(point({longitude: 1, latitude: 2}), point({longitude: 1, latitude: 2}))")) {
            assertThat(DB.run("CALL spanner." + call)).isEmpty();
        }
        assertThat(DB.run("CALL spanner.critical()")).isEmpty();
        assertThat(DB.refusal("CALL spanner.route('here', [0, 0])")).contains("a point or a list");
    }

    @Test
    void aNullGivesNoRowOrMeansTheDefault() {
        twoRows();
        String rows = "MATCH (d:Disk {id: 0}) RETURN COUNT { CALL spanner.%s }";
        Map.of(
                        "at(null) YIELD node RETURN node", 0,
                        "route(d, null) YIELD hops RETURN hops", 0,
                        "route(null, [0, 0]) YIELD hops RETURN hops", 0,
                        "route(d, d, null, null) YIELD hops RETURN hops", 1,
                        "reach(null, 1) YIELD node RETURN node", 0,
                        "reach(d, null) YIELD node RETURN node", 0,
                        "members(null) YIELD node RETURN node", 0,
                        "members(d, null) YIELD node RETURN node", 6,
                        "critical(null) YIELD node RETURN node", 8)
                .forEach((call, count) -> assertThat(
                                DB.value(rows.formatted(call)).asInt())
                        .as(call)
                        .isEqualTo(count));
    }

    @Test
    void badInputIsNamed() {
        twoRows();
        DB.run("CREATE (:House)");
        Map<String, String> messages = new HashMap<>(Map.of(
                "at(point({longitude: 1, latitude: 2})) YIELD node", "and this is wgs-84",
                "at([1, 2, 3]) YIELD node", "fixed its space",
                "at(['1,5', 2]) YIELD node", "'1,5' is not a number",
                "at([1, null]) YIELD node", "null is not a number",
                "at(d) YIELD node", "a location, not a node",
                "at([0, 0], -1) YIELD node", "within is a distance of 0 or more",
                "reach(d, -1) YIELD node", "hops is a count of 0 or more, not -1",
                "members(house) YIELD node", "lacks the label 'Disk'"));
        messages.putAll(Map.of(
                "route(d, [1, 2, 3]) YIELD hops", "A location in layer 'default' cannot be [1, 2, 3]",
                "route([0, 0], house) YIELD hops", "lacks the label 'Disk'",
                "route(d, d, {by: 'hop'}) YIELD hops", "Did you mean 'hops'?",
                "route(d, d, {bye: 'hops'}) YIELD hops", "Did you mean 'by'?",
                "route(d, d, {layer: 'masts'}) YIELD hops", "There is no layer 'masts'"));
        messages.putAll(Map.of(
                "at([0, 0], {within: 0.0 / 0}) YIELD node", "within is a distance of 0 or more, not NaN",
                "at([0, 0], 'masts') YIELD node", "as in spanner.at(location, 0, 'masts')",
                "at([0, 0], {partiton: 1}) YIELD node", "Did you mean 'partition'?",
                "at([0, 0], {partition: 1}) YIELD node", "layer 'default' has no partitions",
                "at([0, 0], {layer: 'masts'}) YIELD node", "There is no layer 'masts'"));
        messages.forEach((call, message) -> assertThat(
                        DB.refusal("MATCH (d:Disk {id: 0}), (house:House) CALL spanner." + call + " RETURN 1"))
                .contains(message));
    }

    @ParameterizedTest
    @ValueSource(strings = {"quadtree", "connectivity"})
    void thePapersConstructionsRefuseMutual(String construction) {
        assertThat(DB.refusal("CALL spanner.create({construction: $c, radius: 1, meet: 'mutual'})", "c", construction))
                .contains("cannot take meet: 'mutual'");
    }
}
