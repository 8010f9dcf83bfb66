package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.SimpleQueryRunner;
import org.neo4j.driver.Transaction;

/** The config keys {@code time} and {@code timeWindow}, with Cypher's own comparison of times as the truth. */
class TimeWindowTest extends OnHarness {
    private static final String CREATE = "CALL spanner.create({time: 't', timeWindow: duration('P1D')})";

    @Test
    void everyKindOfInstantCountsInUtcAndToTheNanosecond() {
        DB.run(CREATE);
        DB.run(
                "CREATE (:Disk {name: 'a', center: [0, 0], radius: 1, t: datetime('2024-03-30T01:00+01:00[Europe/Berlin]')})");
        DB.run("CALL spanner.insert([1, 0], 1, {name: 'b', t: date('2020-01-01')})");
        for (String lastThatMeets : List.of(
                "date('2024-03-31')",
                "localdatetime('2024-03-29T00:00')",
                "datetime('2024-03-30T19:00-05:00')",
                "'2024-03-31T00:00:00Z'",
                "'2024-03-29'")) {
            DB.run("MATCH (b {name: 'b'}) SET b.t = " + lastThatMeets);
            assertThat(connected("a", "b")).as(lastThatMeets).isTrue();
            assertThat(DB.count("()-[:SPANNER]->()")).isEqualTo(1);
            DB.run("MATCH (b {name: 'b'}) SET b.t = datetime('2024-03-31T00:00:00.000000001Z')");
            assertThat(connected("a", "b")).isFalse();
            assertThat(DB.count("()-[:SPANNER]->()")).isZero();
        }
        DB.run("MATCH (b {name: 'b'}) REMOVE b.t");
        assertThat(DB.layer("default").get("incomplete").asInt()).isEqualTo(1);
        DB.run("CALL spanner.create({time: 't', timeWindow: 'PT24H', ifNotExists: true})");
    }

    /** The disks lie on a lattice in space and in time, so many share a centre or are exactly the window apart. */
    @ParameterizedTest
    @ValueSource(strings = {"commit", "background", "manual"})
    void answersEqualAScanAlsoAfterUncommittedWrites(String sync) {
        DB.run("CALL spanner.create({time: 't', timeWindow: 2, partition: 'slot', sync: $sync})", "sync", sync);
        Random random = new Random(1);
        try (Session session = DB.driver().session()) {
            for (int round = 0; round < 4; round++) {
                try (Transaction tx = session.beginTransaction()) {
                    tx.run("""
                            UNWIND $rows AS row MERGE (d:Disk {id: row[0]})
                            SET d.center = point({x: row[1], y: row[2]}), d.radius = row[3], d.t = row[4], d.slot = row[5]""", rows(random, 60));
                    tx.run("MATCH (d:Disk) WHERE d.id % 9 = $round DELETE d", Map.of("round", round));
                    tx.run("MATCH (d:Disk) WHERE d.id % 7 = $round SET d.t = d.t + 1", Map.of("round", round));
                    assertEqualsAScan(tx, random);
                    tx.commit();
                }
                assertEqualsAScan(session, random);
                assertRight();
            }
        }
        assertThat(DB.value("CALL spanner.verify() YIELD ok RETURN ok").asBoolean())
                .isTrue();
    }

    /** Each row is an id, two coordinates, a radius, a time and a partition. */
    private static Map<String, Object> rows(Random random, int count) {
        return Map.of(
                "rows",
                Stream.generate(() -> IntStream.of(150, 6, 6, 3, 20, 2)
                                .map(random::nextInt)
                                .toArray())
                        .limit(count)
                        .toList());
    }

    private static void assertEqualsAScan(SimpleQueryRunner runner, Random random) {
        List<Record> answers = new ArrayList<>(runner.run("""
                UNWIND $rows AS row
                UNWIND [{}, {time: row[4]}, {partition: row[5]}, {time: row[4], partition: row[5], within: Inf}] AS keys
                WITH point({x: row[1], y: row[2]}) AS p, keys
                RETURN COLLECT { CALL spanner.at(p, keys) YIELD node RETURN node.id }, COLLECT {
                  MATCH (d:Disk) WITH d, point.distance(d.center, p) AS distance
                  WHERE distance <= d.radius + coalesce(keys.within, 0) AND abs(d.t - coalesce(keys.time, d.t)) <= 2
                    AND d.slot = coalesce(keys.partition, d.slot)
                  RETURN d.id ORDER BY distance, id(d)
                }""", rows(random, 10)).list());
        answers.addAll(runner.run("""
                MATCH (a:Disk)
                RETURN COLLECT { CALL spanner.neighbors(a) YIELD node WITH node WHERE spanner.connected(a, node) RETURN node.id ORDER BY node.id }, COLLECT {
                  MATCH (b:Disk {slot: a.slot})
                  WHERE a <> b AND abs(a.t - b.t) <= 2 AND point.distance(a.center, b.center) <= a.radius + b.radius
                  RETURN b.id ORDER BY b.id
                }""").list());
        assertThat(answers)
                .anyMatch(answer -> answer.get(1).size() > 5)
                .allSatisfy(answer -> assertThat(answer.get(0)).isEqualTo(answer.get(1)));
    }

    @Test
    void aPictureAtATimeShowsOnlyItsDisksAndTheirRelationships() {
        DB.run("UNWIND range(0, 99) AS i CREATE (:Disk {center: [i, 0], radius: 0.5, t: i})");
        DB.run("CALL spanner.create({time: 't', timeWindow: 3})");

        assertThat(DB.value("CALL spanner.svg()").asString()).contains("100 disks", "99 relationships");
        assertThat(DB.value("CALL spanner.svg({time: 50})").asString()).contains("7 disks", "6 relationships");
        assertThat(DB.value("CALL spanner.svg({time: 50, window: [[50.9, -1], [70, 1]]})")
                        .asString())
                .contains("3 disks");
        assertThat(DB.value("CALL spanner.svg({time: null})").asString()).contains("0 disks");
        assertThat(DB.run("CALL spanner.at([0, 0], {within: Inf, time: null})")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            time: 't'                                        | time needs the key timeWindow
            timeWindow: 5                                    | timeWindow needs the key time
            time: 't', timeWindow: -1                        | timeWindow must be a number from 0
            time: 't', timeWindow: Inf                       | timeWindow must be a number from 0
            time: 't', timeWindow: duration('-PT1S')         | a duration from 0
            time: 't', timeWindow: '-P1DT1H'                 | a duration from 0
            time: 't', timeWindow: duration('P1M')           | cannot have months or years
            time: 't', timeWindow: 'P1YT1H'                  | cannot have months or years
            time: 't', timeWindow: '2 days'                  | a number, or a duration
            time: 't', timeWindow: date()                    | a number, or a duration
            time: 't', timeWindow: 'P2000000000W'            | timeWindow must be
            time: 3, timeWindow: 1                           | time must be a name
            time: 'radius', timeWindow: 1                    | name a property twice
            time: 't', timeWindow: 1, construction: 'greedy' | cannot take a time window
            time: 't', timeWindow: 1, construction: 'quadtree'     | cannot take a time window
            time: 't', timeWindow: 1, construction: 'connectivity' | cannot take a time window
            """)
    void wrongConfigs(String keys, String message) {
        assertThat(DB.refusal("CALL spanner.create({" + keys + "})")).contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'P1D' | 1700000000                | for numbers, make timeWindow a number
            'P1D' | time('12:00Z')            | a datetime, a local datetime or a date
            'P1D' | [date('2024-01-01')]      | a datetime, a local datetime or a date
            'P1D' | '17.05.2024'              | looks like '2024-05-17T12:30:00Z'
            'P1D' | '2023-02-29'              | looks like
            'P1D' | date('+10000-01-01')      | the years -9999 to 9999
            1     | datetime()                | make timeWindow a duration
            1     | '2024-05-17'              | make timeWindow a duration
            1     | 0.0/0                     | a finite number
            """)
    void wrongTimes(String window, String time, String message) {
        DB.run("CALL spanner.create({time: 't', timeWindow: " + window + "})");
        for (String cypher : List.of(
                "CREATE (:Disk {center: [0, 0], radius: 1, t: %s})",
                "CREATE (:Disk {t: %s})",
                "CALL spanner.insert([0, 0], 1, {t: %s})",
                "CALL spanner.at([0, 0], {time: %s})",
                "CALL spanner.svg({time: %s})")) {
            assertThat(DB.refusal(cypher.formatted(time))).contains("layer 'default'", message);
        }
        assertThat(DB.count("(:Disk)")).isZero();
    }

    @Test
    void wrongCalls() {
        DB.run(CREATE);
        DB.run("CALL spanner.create({name: 'plain', label: 'Plain', relationshipType: 'NEAR'})");
        assertThat(DB.refusal("CALL spanner.insert([0, 0], 1)")).contains("needs 't' among its properties");
        assertThat(DB.refusal("CALL spanner.alter({timeWindow: 'P2D'})"))
                .contains("timeWindow is 'PT24H', not 'PT48H'");
        assertThat(DB.refusal("CALL spanner.alter({construction: 'greedy'})")).contains("cannot take a time window");
        assertThat(DB.refusal("CALL spanner.at([0, 0], {time: 1}, 'plain')")).contains("has no times");
        assertThat(DB.refusal("CALL spanner.svg({time: 1, layer: 'plain'})")).contains("has no times");
    }

    /** The counts are those of a comparison of all pairs. */
    @Test
    void theFiresOfPortugal() throws IOException {
        Path file = Path.of(System.getProperty("data", ""), "fires_portugal.csv");
        assumeTrue(Files.exists(file));
        DB.run("""
                UNWIND tail($lines) AS line WITH split(line, ',') AS row
                CREATE (:Detection {center: point({longitude: toFloat(row[1]), latitude: toFloat(row[2])}), seen: row[3]})""", "lines", Files.readAllLines(file));
        String config = "{name: 'fires', label: 'Detection', radius: 1000, time: 'seen', timeWindow: duration('P2D')}";
        Record estimate = DB.row("CALL spanner.estimate(" + config + ")");
        Record created = DB.row("CALL spanner.create(" + config + ")");

        assertThat(created.get("components").asInt()).isEqualTo(2308);
        assertThat(estimate.get("relationships").asDouble()
                        / created.get("relationships").asInt())
                .isBetween(0.9, 1.1);
        assertThat(estimate.get("heapBytes").asDouble()
                        / DB.layer("fires").get("heapBytes").asLong())
                .isBetween(0.9, 1.1);
        assertThat(DB.value("CALL spanner.components('fires') YIELD size RETURN max(size)")
                        .asInt())
                .isEqualTo(576);
        assertThat(DB.value("MATCH (d:Detection) CALL spanner.neighbors(d, 'fires') YIELD node RETURN count(*)")
                        .asInt())
                .isEqualTo(2 * 58_545);
        assertThat(DB.value("CALL spanner.verify('fires') YIELD ok RETURN ok").asBoolean())
                .isTrue();
    }
}
