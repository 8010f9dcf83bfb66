package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.diskspanner.testing.OnHarness;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.Value;
import org.neo4j.driver.Values;

/** Promises 1, 2, 5 and 6, for every way of writing. */
@Tag("quick")
class WritingTest extends OnHarness {
    private static final List<String> WRITES = List.of(
            "CALL spanner.insert($at, $r, {k: $k})",
            "CREATE (:Disk {k: $k, center: $at, radius: $r})",
            "CREATE (:Disk {k: $k, center: [$at.x, $at.y], radius: toString($r)}), (:Disk {k: $k})",
            "MERGE (d:Disk {k: $k}) SET d.center = $at, d.radius = $r",
            "MATCH (d:Disk {k: $k}) SET d.center = $at",
            "MATCH (d:Disk {k: $k}) SET d.radius = $r",
            "MATCH (d:Disk {k: $k}) SET d = {k: $k, center: $at, radius: $r}",
            "MATCH (d:Disk {k: $k}) REMOVE d.radius",
            "MATCH (d:Disk {k: $k}) REMOVE d:Disk SET d:Resting",
            "MATCH (d:Resting) WITH d LIMIT 1 REMOVE d:Resting SET d:Disk",
            "MATCH (d:Disk {k: $k}) DELETE d",
            "MATCH (d:Disk {k: $k}) DETACH DELETE d",
            "MATCH (d:Disk {k: $k}) CALL spanner.delete(d)",
            "MATCH (a:Disk {k: $k})--(b) WITH a, b LIMIT 1 DELETE a, b",
            "MATCH (d:Disk {k: $k}) SET d.radius = $r REMOVE d:Disk DELETE d",
            "CREATE (d:Disk {center: $at, radius: $r}) DELETE d",
            "MATCH (:Disk {k: $k})-[r]-() DELETE r",
            "MATCH (a:Disk {k: $k})-[r]-(b) DELETE r CREATE (b)-[:SPANNER]->(a)",
            "MATCH (:Disk {k: $k})-[r]-() SET r.distance = $r",
            "MATCH (m:SpannerLayer) DELETE m",
            "UNWIND range(0, 3) AS i CREATE (:Disk {k: $k + i, center: [$at.x + i, $at.y], radius: $r})");

    @ParameterizedTest
    @MethodSource("constructions")
    void everyWayOfWritingKeepsTheLayerRight(Map<String, Object> config) {
        Random random = new Random(11);
        for (int i = 0; i < 60; i++) {
            DB.run(WRITES.get(1), parameters(random));
        }
        DB.run("CALL spanner.create($config)", "config", config);
        assertRight();
        for (int round = 0; round < 120; round++) {
            boolean commit = round % 5 != 0;
            Set<Object> before = commit ? null : StoredLayer.everything(DB);
            try (Session session = DB.driver().session();
                    Transaction tx = session.beginTransaction()) {
                for (int i = random.nextInt(3); i >= 0; i--) {
                    String write = WRITES.get((round + 8 * i) % WRITES.size());
                    tx.run(write, Values.parameters(parameters(random))).consume();
                }
                if (commit) {
                    tx.commit();
                }
            }
            assertThat(commit || StoredLayer.everything(DB).equals(before)).isTrue();
            assertRight();
        }
        assertThat(DB.value("CALL spanner.verify() YIELD problems RETURN problems")
                        .asList())
                .isEmpty();
    }

    private static Object[] parameters(Random random) {
        Value at = Values.point(7203, random.nextInt(70) / 2.0, random.nextInt(70) / 2.0);
        return new Object[] {"k", random.nextInt(40), "at", at, "r", 1 + random.nextInt(2) * random.nextInt(4)};
    }

    @Test
    void relationshipsAreWrittenAtCommit() {
        DB.run("CALL spanner.create()");
        try (Session session = DB.driver().session();
                Transaction tx = session.beginTransaction()) {
            tx.run("CREATE (:Disk {center: [0, 0], radius: 1}), (:Disk {center: [1, 0], radius: 1})")
                    .consume();
            assertThat(DB.count("()-->()")).isZero();
            tx.commit();
        }
        assertThat(DB.value("MATCH ()-[r:SPANNER]->() RETURN r.distance").asObject())
                .isEqualTo(1.0);
    }

    @Test
    void withoutALayerNothingChanges() {
        DB.run("CREATE (:Disk {center: 'of the drive', radius: -1})-[:SPANNER]->(:Disk), (:SpannerLayer {mine: 1})");

        assertThat(DB.count("()")).isEqualTo(3);
        assertThat(DB.run("CALL spanner.list()")).isEmpty();
        assertThat(DB.refusal("CALL spanner.insert([0, 0], 1)")).contains(":Disk nodes already", "spanner.create()");

        wipe();
        assertThat(DB.row("CALL spanner.create()").get("disks").asInt()).isZero();
    }

    @Test
    void theFirstInsertMakesTheDefaultLayerOnlyIfItCommits() {
        String twoDisks = """
                CALL spanner.insert(point({x: 0, y: 0}), 2.0, {name: 'a', tags: ['x', 'y'], no: null}) YIELD node AS a
                CREATE (b:Disk {name: 'b', center: point({x: 3, y: 0}), radius: 2})
                RETURN spanner.connected(a, b)""";
        try (Session session = DB.driver().session();
                Transaction tx = session.beginTransaction()) {
            assertThat(tx.run(twoDisks).single().get(0).asBoolean()).isTrue();
        }
        DB.refusal("CALL spanner.insert([0, 0], 1) YIELD node CREATE (:Disk {radius: -1})");
        assertThat(DB.count("()")).isZero();

        assertThat(DB.value(twoDisks).asBoolean()).isTrue();
        assertThat(DB.value("MATCH (a {name: 'a'}) RETURN a.tags").asList()).containsExactly("x", "y");
        assertThat(connected("a", "b")).isTrue();
        assertRight();
    }

    @Test
    void aNodeWithoutCentreOrRadiusIsNoDiskYet() {
        DB.run("CREATE (:Disk {name: 'a', center: [0, 0]}), (:Disk {name: 'b', center: [1, 0], radius: 1})");
        DB.run("CALL spanner.create()");
        DB.run("CREATE (:Disk {radius: 1})");

        assertThat(DB.layer("default").get("incomplete").asInt()).isEqualTo(2);
        assertThat(DB.refusal("MATCH (a {name: 'a'}) CALL spanner.neighbors(a) YIELD node RETURN node"))
                .contains("is no disk of layer 'default'", "'radius'");

        DB.run("MATCH (a {name: 'a'}) SET a.radius = 0");
        DB.run("MATCH (d:Disk) WHERE d.center IS NULL DELETE d");
        assertThat(DB.layer("default").get("incomplete").asInt()).isZero();
        assertThat(connected("a", "b")).isTrue();
    }

    @Test
    void deleteStillGuardsTheUsersOwnRelationships() {
        DB.run("CALL spanner.create()");
        DB.run("CREATE (:Disk {name: 'a', center: [0, 0], radius: 1})-[:OWNS]->(:Disk {center: [1, 0], radius: 1})");

        assertThat(DB.refusal("MATCH (a {name: 'a'}) DELETE a")).contains("relationships");
        assertThat(DB.count("()-->()")).isEqualTo(2);
        assertRight();
    }

    @Test
    void createAndDropWorkInBatchesAndLeaveTheUsersData() {
        DB.run("UNWIND range(0, 8999) AS i CREATE (:Disk {center: [i / 100, i % 100], radius: 1})");
        DB.run("MATCH (d:Disk) WITH d LIMIT 1 CREATE (d)-[:OWNS]->(:Mast)");
        Set<Object> before = StoredLayer.everything(DB);

        Record created = DB.row("CALL spanner.create({epsilon: 0.1})");
        assertThat(created.get("disks").asInt()).isEqualTo(9000);
        assertThat(created.get("components").asInt()).isEqualTo(1);
        assertThat(created.get("relationships").asLong())
                .isGreaterThan(30_000)
                .isEqualTo(DB.count("()-[:SPANNER]->()"));
        assertThat(DB.value("CALL spanner.verify() YIELD ok RETURN ok").asBoolean())
                .isTrue();

        DB.run("CALL spanner.drop()");
        assertThat(StoredLayer.everything(DB).equals(before)).isTrue();
        assertThat(DB.run("CALL spanner.list()")).isEmpty();
    }

    @Test
    void aLongitudeInAPropertyWrapsAroundAsInAPoint() {
        DB.run("CALL spanner.create({center: {longitude: 'lon', latitude: 'lat'}, radius: 0})");
        DB.run("UNWIND [200, -160, '560', -520.0] AS lon CREATE (:Disk {lon: lon, lat: 10})");
        DB.run("CALL spanner.insert({longitude: 200, latitude: 10}, null)");
        DB.run("CALL spanner.insert([200, 10], null)");

        assertThat(DB.layer("default").get("components").asInt()).isEqualTo(1);
        assertThat(DB.run("CALL spanner.at([200, 10])")).hasSize(6);
    }
}
