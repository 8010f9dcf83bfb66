package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.layer.live.SynchronousSpanner;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.FixedHeapLimit;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.TransientException;
import org.neo4j.graphdb.Label;

class RepairTest extends OnEmbeddedDatabase {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            MATCH ({name: '1'})-[r]-({name: '2'}) DELETE r                       | is missing         | 1 | 0
            MATCH (a {name: '0'}), (b {name: '3'}) CREATE (a)-[:SPANNER]->(b)    | do not meet        | 0 | 1
            MATCH (a {name: '0'}) CREATE (:Mast)-[:SPANNER]->(a)                 | is no disk         | 0 | 1
            MATCH (a {name: '0'})--(b) CREATE (b)-[:SPANNER {distance: 2.0}]->(a) | is there twice    | 0 | 1
            MATCH ({name: '0'})-[r]-() SET r.distance = 1.9                      | wrong weight 1.9   | 0 | 0
            MATCH (d {name: '1'}) SET d.center = [2, 9]                          | wrongly connects   | 0 | 2
            CREATE (:Disk {center: [8, 0], radius: 1})                           | Memory lacks       | 1 | 0
            """)
    void verifyReportsAndRebuildMends(String damage, String problem, int added, int removed) {
        chain(4);
        DB.run("CALL spanner.create()");
        assertThat(DB.row("CALL spanner.verify()").asMap())
                .isEqualTo(Map.of("ok", true, "problems", List.of(), "maxStretch", 1.0));
        unseen(damage);

        Record verdict = DB.row("CALL spanner.verify()");
        assertThat(verdict.get("ok").asBoolean()).isFalse();
        assertThat(verdict.get("problems").asList(Value::asString)).anyMatch(line -> line.contains(problem));

        assertThat(DB.row("CALL spanner.rebuild()").values())
                .extracting(Value::asInt)
                .containsExactly(added, removed);
        assertThat(verified()).isTrue();
        assertRight();
    }

    @Test
    void verifyMeasuresADetour() {
        DB.run("UNWIND [[0, 0], [3, 4], [6, 0]] AS at CREATE (:Disk {center: at, radius: 3})");
        DB.run("CALL spanner.create()");
        unseen("MATCH ()-[r {distance: 6.0}]->() DELETE r");

        Record verdict = DB.row("CALL spanner.verify()");
        assertThat(verdict.get("maxStretch").asDouble()).isEqualTo(10.0 / 6);
        assertThat(verdict.get("problems").get(0).asString()).contains("at distance 6.0, but their path is 10.0");
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void aFaultInTheSpannerCostsOneCommitAndNoAnswer(Map<String, Object> config) {
        chain(4);
        DB.run("CALL spanner.create($config)", "config", config);
        DiskIndex index = layer().status().index();
        // An update that is never settled breaks the next one.
        ((SynchronousSpanner) layer().status().spanner()).prepare(List.of(), null, FixedHeapLimit.NONE, Progress.NONE);

        assertThat(DB.refusal("MATCH (d {name: '1'}) DELETE d")).contains("was not settled");

        assertThat(DB.layer("default").get("state").asString()).isEqualTo("online");
        assertThat(connected("0", "3")).isTrue();
        DB.run("MATCH (d {name: '2'}) DELETE d CREATE (:Disk {center: [-2, 0], radius: 1})");
        assertThat(verified()).isTrue();
        assertThat(DB.layer("default").get("components").asInt()).isEqualTo(2);
        assertThat(layer().status().index()).isSameAs(index);
        assertRight();
    }

    @Test
    void aMalformedDiskFromOutsideFailsTheLayerUntilItIsFixed() {
        chain(4);
        DB.run("CALL spanner.create()");
        unseen("MATCH (d {name: '1'}) SET d.radius = 'wide'");

        assertThat(DB.refusal("CALL spanner.rebuild()")).contains("'radius' = 'wide'");
        assertThat(DB.layer("default").get("state").asString()).isEqualTo("failed");
        assertThat(DB.refusal("MATCH (d:Disk) RETURN spanner.componentId(d)"))
                .contains("has failed", "spanner.rebuild");
        assertThat(verified()).isFalse();
        DB.run("CREATE (:Mast)");
        DB.run("MATCH (d {name: '1'}) SET d.radius = 3");
        DB.run("CALL spanner.rebuild()");
        assertRight();
    }

    @Test
    void duringALargeRepairConnectivityAnswersAndNoCommitBreaksThePromise() {
        chain(45_000);
        DB.run("CALL spanner.create()");
        unseen("MATCH ()-[r]->() DELETE r");
        Throwable refused;
        try (var holder = GRAPH.beginTx()) {
            holder.findNodes(Label.label("Disk")).forEachRemaining(holder::acquireWriteLock);
            layer().forget();
            Client.await("the layer to load", () -> layer().status().spanner() != null);

            assertThat(DB.layer("default").get("state").asString()).isEqualTo("repairing");
            assertThat(connected("0", "44999")).isTrue();
            refused = catchThrowable(() -> DB.run(
                    "MATCH (a {name: '0'}), (b {name: '9'}) CALL spanner.shortestPath(a, b) YIELD path RETURN path"));
        }
        assertThat(refused).isInstanceOf(TransientException.class);
        try (var session = DB.driver().session()) {
            session.executeWriteWithoutResult(tx -> tx.run("MATCH (d:Disk {name: '44999'}) DELETE d"));
        }
        assertThat(verified()).isTrue();
    }

    @Test
    void aNewerFormatIsRefusedAndLeftAlone() {
        chain(3);
        unseen("CREATE (:SpannerLayer {spannerFormat: 4, spannerId: 7, spannerConfig: '{\"name\": \"default\"}'})");

        assertThat(DB.layer("default").get("state").asString()).isEqualTo("failed");
        for (String call : List.of("create()", "drop()", "rebuild()", "insert([0, 0], 1)", "components()")) {
            assertThat(DB.refusal("CALL spanner." + call)).contains("stored in format 4", "reads formats 1 to 3");
        }
        assertThat(DB.count("(:SpannerLayer {spannerFormat: 4})")).isEqualTo(1);
    }

    /** Written out by hand, so that a change to the code cannot change it too. Every later release must open this. */
    @Test
    void formatOneOpens() {
        unseen("""
                CREATE (:SpannerLayer {spannerFormat: 1, spannerId: 7, spannerState: 'online', spannerVersion: 2,
                  spannerWriter: 99, spannerSpace: 'balls-2', spannerJournal0: [1, 0, 2, 0],
                  `spannerConfig.name`: 'default', `spannerConfig.label`: 'Mast', `spannerConfig.center.x`: 'east',
                  `spannerConfig.center.y`: 'north', `spannerConfig.radius`: 2.0, `spannerConfig.epsilon`: 0.25,
                  `spannerConfig.relationshipType`: 'HEARS', `spannerConfig.weightProperty`: 'metres',
                  `spannerConfig.shape`: 'disk', `spannerConfig.construction`: 'cone'})
                CREATE (:Mast {name: 'a', east: 0, north: 0})-[:HEARS {metres: 3.0}]->(:Mast {name: 'b', east: 3, north: 0})""");

        assertThat(connected("a", "b")).isTrue();
        DB.run("CALL spanner.await()");
        assertThat(DB.layer("default").get("config").get("center").asMap())
                .isEqualTo(Map.of("x", "east", "y", "north"));
        DB.run("CREATE (:Mast {east: 6, north: 0})");
        assertThat(DB.count("()-[:HEARS]->()")).isEqualTo(2);
        assertThat(verified()).isTrue();
    }
}
