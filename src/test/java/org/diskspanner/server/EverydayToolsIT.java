package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Script;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.ClientException;

/** Everyday work by tools that know nothing of the plugin, on a real server with APOC. */
class EverydayToolsIT extends OnApocServer {
    private static final String ORPHANS = "MATCH (n) WHERE NOT (n)--() ";

    @AfterAll
    static void nothingHasGoneWrong() {
        assertThat(logged()).doesNotContain("ERROR");
    }

    @AfterEach
    void wipe() {
        client.run("MATCH (n) DETACH DELETE n");
        client.run("CALL apoc.schema.assert({}, {})");
    }

    /** The layer is older than its disks. */
    private static void layer(int disks, double side) {
        client.run("CALL spanner.create()");
        Fields.scatter(client, "Disk", disks, side);
    }

    private static void assertRight() {
        assertThat(Fields.verified(client, "default")).isTrue();
        StoredLayer.assertRight(client, "default");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CALL apoc.refactor.mergeNodes([a, b], {properties: 'discard'}) YIELD node",
                "CALL apoc.refactor.mergeNodes([a, b], {properties: 'overwrite', mergeRels: true}) YIELD node",
                "CALL apoc.refactor.mergeNodes([far, a, b], {properties: 'discard', mergeRels: true, produceSelfRel: false}) YIELD node",
                "CALL apoc.refactor.cloneNodes([a, b], true) YIELD output",
                "CALL apoc.refactor.cloneSubgraph([a, b]) YIELD output",
                "CALL apoc.refactor.cloneSubgraphFromPaths([p]) YIELD output",
                "CALL apoc.refactor.to(r, far) YIELD output",
                "CALL apoc.refactor.from(r, far) YIELD output",
                "CALL apoc.refactor.invert(r) YIELD output",
                "CALL apoc.refactor.setType(r, 'MINE') YIELD output",
                "CALL apoc.refactor.extractNode(r, ['Link'], 'OUT', 'IN') YIELD output",
                "CREATE (a)-[mine:MINE]->(far) WITH mine CALL apoc.refactor.setType(mine, 'SPANNER') YIELD output",
                "CREATE (a)-[:X]->(n:Link)-[:X]->(far) WITH n CALL apoc.refactor.collapseNode(n, 'SPANNER') YIELD output",
                "CREATE (a)-[twin:SPANNER {distance: 7}]->(b) WITH r, twin CALL apoc.refactor.mergeRelationships([twin, r], {properties: 'combine'}) YIELD rel",
                "CALL apoc.refactor.deleteAndReconnect(p, [b]) YIELD nodes",
                "CALL apoc.refactor.normalizeAsBoolean(r, 'distance', [0], [1])",
                "CALL apoc.refactor.rename.typeProperty('distance', 'length') YIELD total",
                "CALL apoc.refactor.categorize('i', 'IS', true, 'Number', 'value', [], 10)",
                "CALL apoc.nodes.link([a, far, b], 'SPANNER')",
                "CALL apoc.nodes.delete([a, b], 1) YIELD value",
                "CALL apoc.merge.relationship(a, 'SPANNER', {}, {}, far) YIELD rel",
                "WITH a MATCH (a)-[old]-(other) DELETE old CREATE (a)-[:SPANNER {distance: 1}]->(other)",
                "WITH a MATCH (a)-[old]-() DELETE old",
                "SET r = {}",
                "WITH 1 AS one MATCH (n) CREATE (n)-[:IN]->(:Tenant)",
                "WITH 1 AS one MATCH (n) SET n:Audited, n.foo = 1",
                "WITH 1 AS one MATCH (n) WITH collect(n) AS all CALL apoc.refactor.cloneSubgraph(all) YIELD output WITH output WHERE output:SpannerLayer DELETE output"
            })
    void whatCopiesOrRedirectsRelationshipsCommitsAndIsPutRight(String work) {
        client.run("CREATE CONSTRAINT FOR (n:Number) REQUIRE n.value IS UNIQUE");
        layer(40, 8);
        client.run(
                "MATCH p = ()-[:SPANNER]->(b)<-[r:SPANNER]-(a), (far:Disk) WHERE point.distance(a.center, far.center) > 4 WITH * LIMIT 1 "
                        + work + " RETURN count(*)");
        assertRight();
    }

    @Test
    void usersPropertiesLastAsLongAsTheRelationshipAndAWeightIsPutRight() {
        layer(40, 8);
        long all = client.count("()-->()");
        client.run("MATCH ()-[r]->() SET r.createdAt = timestamp()");
        client.run("MATCH ()-[r]->() SET r.distance = r.distance * 1000");
        client.run("MATCH (d:Disk {i: 3}) SET d.center = point({x: d.center.x + 1e-6, y: d.center.y})");
        client.run(
                "MATCH (a)-[r]->(b) WITH a, r, b, properties(r) AS kept DELETE r CREATE (a)-[copy:SPANNER]->(b) SET copy = kept");
        client.run("CALL spanner.rebuild()");

        assertThat(client.count("()-[r WHERE r.createdAt IS NOT NULL]->()")).isEqualTo(all);
        assertRight();
    }

    @Test
    void rebuildDoesNotAdoptDisksWhoseCentresAnImportHasTakenApart() {
        layer(10, 3);
        client.run("CALL apoc.export.json.all('flat', {})");
        wipe();
        client.run("CREATE CONSTRAINT FOR (n:Disk) REQUIRE n.neo4jImportId IS UNIQUE");
        client.run("CREATE CONSTRAINT FOR (n:SpannerLayer) REQUIRE n.neo4jImportId IS UNIQUE");
        client.run("CALL apoc.import.json('flat')");

        assertThat(client.refusal("CALL spanner.rebuild()"))
                .contains("lacks the property 'center'", "nodePropertyMappings");
        client.run("MATCH (d:Disk) SET d.center = point({x: d.`center.x`, y: d.`center.y`})");
        assertThat(client.row("CALL spanner.rebuild()").get("added").asInt()).isZero();
        assertRight();
    }

    static Stream<Script> recipes() throws IOException {
        return Script.all().filter(Script::needsAllOfApoc);
    }

    @ParameterizedTest
    @MethodSource("recipes")
    void aRecipeGivesTheResultsThatItShows(Script recipe) {
        assertThat(recipe.run(client)).hasSize(1);
    }

    @Test
    void graphMlsTextOfAPointOnTheEarthOrInSpaceIsACentre() {
        client.run("""
                UNWIND [0, 0.001] AS d
                CREATE (:Mast {center: point({longitude: 100 + d, latitude: -5})}), (:Atom {center: point({x: 1e-9, y: 2, z: 1000 * d})})""");
        Object distances = client.value(
                "MATCH (a), (b) WHERE id(a) < id(b) WITH point.distance(a.center, b.center) AS d ORDER BY d RETURN collect(d)");
        client.run("CALL apoc.export.graphml.all('points', {useTypes: true})");
        wipe();
        client.run("CALL apoc.import.graphml('points', {readLabels: true})");
        List.of("Mast", "Atom")
                .forEach(label -> client.run(
                        "CALL spanner.create({name: $l, label: $l, relationshipType: $l, radius: 99})", "l", label));

        assertThat((Object) client.value("MATCH ()-[r]->() WITH r.distance AS d ORDER BY d RETURN collect(d)"))
                .isEqualTo(distances);
    }

    @Test
    void aMapperMaySaveANodeAnyNumberOfTimes() {
        layer(10, 3);
        for (int save = 0; save < 60; save++) {
            client.run("MATCH (d:Disk {i: 1}) SET d.saved = $save WITH d MATCH (d)-[r]-() DELETE r", "save", save);
        }
        assertRight();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            cypher  | {format: 'plain'}  |
            cypher  | {format: 'plain', useOptimizations: {type: 'NONE'}} |
            cypher  | {format: 'plain', cypherFormat: 'updateAll', useOptimizations: {type: 'NONE'}} |
            json    | {}                 | CALL apoc.import.json('all', {nodePropertyMappings: {Disk: {center: 'point'}}})
            graphml | {useTypes: true}   | CALL apoc.import.graphml('all', {readLabels: true, batchSize: 20})
            graphml | {}                 | CALL apoc.import.graphml('all', {readLabels: true})
            """)
    void anExportComesBackWholeAndRebuildAdoptsItsLayers(String format, String options, String load)
            throws IOException {
        Fields.scatter(client, "Disk", 30, 8);
        client.run("MATCH (d:Disk) SET d.x = d.center.x, d.y = d.center.y CREATE (d)-[:AT]->(:Site)");
        client.run(
                "MATCH (d:Disk) SET d.seen = datetime('2024-01-01T00:00:00.123456789+01:00') + duration({hours: d.i % 4})");
        client.run("CALL spanner.create()");
        client.run(
                "CALL spanner.create({name: 'plain', relationshipType: 'NEAR', center: {x: 'x', y: 'y'}, radius: 1.5, meet: 'mutual',"
                        + " time: 'seen', timeWindow: duration('PT1H')})");
        String counts = "RETURN [COUNT { () }, COUNT { ()-->() }]";
        Value before = client.value(counts);
        Object configs = client.run("CALL spanner.list() YIELD config");
        client.run("CALL apoc.export." + format + ".all('all', " + options + ")");
        wipe();

        if (load == null) {
            for (String statement : server.imported("all").split(";\\R")) {
                client.run(statement);
            }
        } else {
            for (String label : List.of("Disk", "Site", "SpannerLayer")) {
                client.run("CREATE CONSTRAINT FOR (n:" + label + ") REQUIRE n.neo4jImportId IS UNIQUE");
            }
            client.run(load);
        }
        assertThat(client.value(counts)).isEqualTo(before);
        assertThat(client.value("CALL spanner.list() YIELD state RETURN collect(state)")
                        .asList())
                .containsExactly("detached", "detached");
        for (String name : List.of("plain", "default")) {
            client.run("CALL spanner.rebuild($name)", "name", name);
            assertThat(Fields.verified(client, name)).isTrue();
            assertThat(client.layer(name).get("disks").asInt()).isEqualTo(30);
        }
        assertThat(client.value(counts)).isEqualTo(before);
        assertThat((Object) client.run("CALL spanner.list() YIELD config")).isEqualTo(configs);
    }

    /** These make floats or text of the numbers in the metadata. */
    @ParameterizedTest
    @CsvSource({"format1, json", "format1, graphml", "format2, json", "format2, graphml"})
    void anExportOfAnEarlierReleaseComesBackWhole(String release, String format) throws IOException {
        server.offer("old", Files.readString(Path.of("src/test/resources", release, "online." + format)));
        for (String label : List.of("Disk", "SpannerLayer")) {
            client.run("CREATE CONSTRAINT FOR (n:" + label + ") REQUIRE n.neo4jImportId IS UNIQUE");
        }
        client.run(
                format.equals("json")
                        ? "CALL apoc.import.json('old')"
                        : "CALL apoc.import.graphml('old', {readLabels: true})");
        // GraphML has made text of the lists, and format 1 took no properties of a user's.
        client.run("MATCH (d:Disk) SET d.center = [toFloat(d.x), toFloat(d.y)]");
        client.run("MATCH ()-[r WHERE r.mine IS NULL]->() SET r.mine = 0");
        long imported = client.count("()-[:!QUAD]->()");
        for (String name : List.of("plain", "default", "quadtree")) {
            client.run("CALL spanner.rebuild($name)", "name", name);
            assertThat(Fields.verified(client, name)).isTrue();
            assertThat(client.layer(name).get("disks").asInt()).isEqualTo(12);
        }

        assertThat(client.layer("plain").get("config").get("radius").asDouble()).isEqualTo(1);
        assertThat(client.count("()-[r:!QUAD WHERE r.mine IS NOT NULL]->()"))
                .isEqualTo(imported)
                .isEqualTo(client.count("()-[:!QUAD]->()"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS",
                "MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 1 ROW",
                "MATCH (n) WITH n ORDER BY n.i DESC CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 7 ROWS",
                "CALL apoc.periodic.iterate('MATCH (n) RETURN n', 'DETACH DELETE n', {batchSize: 1})",
                "CALL apoc.periodic.iterate('MATCH (n) RETURN n', 'DETACH DELETE n', {batchSize: 9, parallel: true, retries: 50})",
                "CALL apoc.periodic.commit('MATCH (n) WITH n LIMIT 5 DETACH DELETE n RETURN count(*)')",
                "MATCH (n) WITH collect(n) AS all CALL apoc.nodes.delete(all, 4) YIELD value RETURN value"
            })
    void aWipeInBatchesLeavesNothing(String wipe) {
        Fields.createLayers(client);
        Fields.scatter(client, "Disk", 40, 8);
        client.run("UNWIND range(1, 5) AS i CREATE (:Person)");
        client.run(wipe);

        assertThat(client.count("()")).isZero();
        assertThat(client.run("CALL spanner.list()")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE n",
                "DETACH DELETE n",
                "CALL (n) { DELETE n } IN TRANSACTIONS",
                "WITH collect(n) AS all UNWIND all AS n CALL (n) { DELETE n } IN TRANSACTIONS OF 1 ROW"
            })
    void deletingOrphansLeavesTheLayer(String delete) {
        client.run("CREATE (:Person)-[:KNOWS]->(:Person), (:Person)");
        client.run("CALL spanner.create()");
        client.run(ORPHANS + delete);
        Fields.scatter(client, "Disk", 20, 4);
        for (int sweep = 0; sweep < 40; sweep++) {
            client.run("CREATE (:Disk {center: [99, 99], radius: 1})");
            client.run(ORPHANS + delete);
        }

        assertThat(client.count("(:Person)")).isEqualTo(2);
        assertThat(client.layer("default").get("disks").asInt()).isEqualTo(20);
        assertRight();
    }

    /** A statement's error, or APOC's report. */
    private static String outcomeOf(String statement) {
        try {
            return client.run(statement).stream().map(Record::asMap).toList().toString();
        } catch (ClientException e) {
            return e.getMessage();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 1 ROW",
                "MATCH (a)-[r]->() CALL (a, r) { SET a.seen = true DELETE r } IN TRANSACTIONS OF 1 ROW",
                "MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 1 ROW ON ERROR CONTINUE",
                "MATCH ()-[r]->() CALL (r) { CALL apoc.refactor.invert(r) YIELD output FINISH } IN TRANSACTIONS OF 1 ROW",
                "CALL apoc.periodic.iterate('MATCH ()-[r]->() RETURN r', 'DELETE r', {batchSize: 1})",
                ORPHANS + "CALL (n) { DELETE n } IN TRANSACTIONS OF 1 ROW"
            })
    void aScanThatMayMeetWhatComesBackEnds(String loop) {
        layer(4, 1);
        long version = version();

        assertThat(outcomeOf(loop))
                .satisfiesAnyOf(
                        outcome -> assertThat(outcome).contains("spanner.drop('default')"),
                        outcome -> assertThat(outcome).startsWith("["));
        assertThat(version() - version).isBetween(1L, 200L);
        assertRight();
    }

    private static long version() {
        return client.value("MATCH (m:SpannerLayer) RETURN m.spannerVersion").asLong();
    }

    @ParameterizedTest
    @ValueSource(strings = {"MATCH ()-[r]->() WITH r LIMIT 2 DELETE r", ORPHANS + "WITH n LIMIT 2 DELETE n"})
    void aLoopUntilNothingIsLeftIsToldWhy(String step) {
        layer(4, 1);
        Throwable thrown = catchThrowable(() -> IntStream.range(0, 200).forEach(i -> client.run(step)));

        assertThat(thrown).hasMessageContaining("spanner.drop('default')");
        assertRight();
    }

    @Test
    void renamingTheTypeCopiesItOnce() {
        layer(1500, 25);
        long stored = client.count("()-->()");
        outcomeOf("CALL apoc.refactor.rename.type('SPANNER', 'MINE', [], {batchSize: 100, parallel: false})");

        assertThat(client.count("()-[:MINE]->()")).isBetween(1L, stored);
        assertThat(Fields.verified(client, "default")).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "LOAD CSV WITH HEADERS FROM 'file:///bad.csv' AS row CALL (row) { CREATE (:Disk {center: [toInteger(row.x), 0], radius: row.r}) } IN TRANSACTIONS OF 1 ROW",
                "UNWIND ['1', 'n/a'] AS r CALL (r) { CREATE (:Disk {center: [0, 0], radius: r}) } IN 2 CONCURRENT TRANSACTIONS OF 1 ROW",
                "UNWIND ['1', 'n/a'] AS r CALL (r) { CREATE (:Disk {center: [0, 0], radius: r}) } IN TRANSACTIONS OF 1 ROW ON ERROR CONTINUE REPORT STATUS AS s RETURN s.errorMessage",
                "CALL apoc.periodic.iterate('UNWIND [1, \"n/a\"] AS r RETURN r', 'CREATE (:Disk {center: [0, 0], radius: r})', {batchSize: 1})"
            })
    void aBadValueInABatchReachesTheClient(String load) throws IOException {
        server.offer("bad.csv", "x,r\n0,1\n1,n/a\n");
        client.run("CALL spanner.create()");

        assertThat(outcomeOf(load)).containsPattern("Node \\d+ of layer 'default' has 'radius' = 'n/a'");
        assertRight();
    }

    @Test
    void renamedLabelsAndPropertiesShowInTheList() {
        layer(20, 5);
        client.run("CALL apoc.refactor.rename.nodeProperty('radius', 'range')");
        assertThat(client.layer("default").get("warning").asString()).contains("lacks the property 'radius'");
        client.run("CALL apoc.refactor.rename.nodeProperty('range', 'radius')");
        assertRight();
        client.run("CALL apoc.refactor.rename.label('Disk', 'Mast')");
        assertThat(client.layer("default").get("warning").asString()).contains("No node has the label 'Disk'");
        assertThat(client.count("()-->()")).isZero();
    }

    @Test
    void migrationsRunTwiceAndParallelBatchesQueue() {
        Fields.scatter(client, "Disk", 200, 12);
        for (int run = 0; run < 2; run++) {
            client.run("CALL spanner.create({ifNotExists: true})");
            client.run("CALL spanner.alter({epsilon: 0.5})");
        }
        client.run("CALL spanner.alter({epsilon: 0.2})");
        Record done = client.row("""
                CALL apoc.periodic.iterate('MATCH (d:Disk) RETURN d',
                  'CALL spanner.lock() SET d.center = [12 * rand(), 12 * rand()]', {batchSize: 10, parallel: true, concurrency: 4})""");

        assertThat(done.get("committedOperations").asInt()).as("%s", done).isEqualTo(200);
        assertRight();
    }

    @Test
    void apocsOtherImportsAndExportsWork() throws IOException {
        layer(20, 5);
        assertThat(client.row("CALL apoc.export.csv.all('all.csv', {})")
                        .get("nodes")
                        .asInt())
                .isEqualTo(21);
        server.offer("nodes.csv", ":ID,center:double[],radius:double\na,1;1,1\nb,40;40,1\n");
        server.offer("links.csv", ":START_ID,:END_ID\na,b\n");
        client.run(
                "CALL apoc.import.csv([{fileName: 'nodes.csv', labels: ['Disk']}], [{fileName: 'links.csv', type: 'SPANNER'}], {})");
        client.run("CALL apoc.periodic.submit('later', 'CREATE (:Disk {center: [2, 2], radius: 1})')");
        Client.await("the job", () -> client.count("(:Disk)") == 23);
        assertRight();
    }
}
