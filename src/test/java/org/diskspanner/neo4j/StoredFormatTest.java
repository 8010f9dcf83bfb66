package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.jobs.BackgroundWork;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Journal;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.graphdb.Node;

/** Format 3, written out by hand from {@code docs/storage.md}, so that a change to the code cannot change it too. */
class StoredFormatTest extends OnEmbeddedDatabase {
    private static final String CONFIG = """
            {"name":"default","label":"Disk","center":"center","radius":"radius","relationshipType":"SPANNER",\
            "weightProperty":"distance","epsilon":0.25,"shape":"disk","construction":"cone","meet":"overlap",\
            "sync":"commit"}""";

    private static void store(Map<String, Object> changes) {
        try (Tx tx = DATABASE.begin()) {
            Node node = tx.api().createNode(MetadataNode.LABEL);
            Map<String, Object> properties = new HashMap<>(Map.of(
                    "spannerFormat",
                    3L,
                    "spannerId",
                    7L,
                    "spannerSeal",
                    7 + 0x9E3779B97F4A7C15L * (Tx.idOf(node) + 1),
                    "spannerState",
                    "online",
                    "spannerVersion",
                    2L,
                    "spannerWriter",
                    99L,
                    "spannerSpace",
                    "balls-2",
                    "spannerConfig",
                    CONFIG));
            properties.putAll(changes);
            properties.forEach(node::setProperty);
            OwnCommits.commit(tx, true);
        }
    }

    @Test
    void itOpensAndIsWhatCreateWrites() {
        chain(3);
        store(Map.of());
        DB.run("CALL spanner.await()");
        assertRight();
        DB.run("CALL spanner.drop()");

        DB.run("CALL spanner.create({epsilon: 0.25})");
        assertThat(DB.count(
                        "(:SpannerLayer {spannerFormat: 3, spannerSpace: 'balls-2', spannerConfig: '" + CONFIG + "'})"))
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            spannerConfig | {"name": "default", "period": 10}            | no config key 'period'
            spannerConfig | {"name": "default", "construction": "theta"} | not 'theta'
            spannerConfig | {"name": "default", "epsilon": 2}            | epsilon must be
            spannerConfig | {"name": "default", "pruned": "twice"}       | no config key 'pruned'
            spannerTarget | {"name": "default", "sync": "hourly"}        | not 'hourly'
            spannerSpace  | torus-2                                      | torus-2
            spannerState  | paused                                       | paused
            """)
    void whatThisReleaseDoesNotKnowIsRefusedAndLeftAlone(String key, String value, String why) {
        chain(3);
        DB.run("MATCH (a {name: '0'}), (b {name: '2'}) CREATE (a)-[:SPANNER]->(b)");
        store(Map.of(key, value));
        Set<Object> stored = StoredLayer.everything(DB);

        assertThat(DB.layer("default").get("state").asString()).isEqualTo("failed");
        for (String call : List.of("create()", "drop()", "rebuild()", "alter({})", "insert([0, 0], 1)", "await()")) {
            assertThat(DB.refusal("CALL spanner." + call)).contains("cannot be opened", why, "newer");
        }
        DB.run("CREATE (:Disk {name: 'new', center: [1, 0], radius: 1})");
        DB.run("MATCH (d {name: 'new'}) DELETE d");
        new BackgroundWork(Plugin.layersOf(DATABASE.id()), Runnable::run, () -> false).run();
        assertThat(StoredLayer.everything(DB)).isEqualTo(stored);
    }

    /** An earlier release does not know these keys, and so treats the layer as the test above shows. */
    @Test
    void aTimeWindowIsStoredAsTwoKeysOfTheConfig() {
        DB.run("CALL spanner.create({epsilon: 0.25, time: 'seen', timeWindow: duration('P2D')})");
        assertThat(DB.value("MATCH (m:SpannerLayer {spannerFormat: 3}) RETURN m.spannerConfig")
                        .asString())
                .isEqualTo(CONFIG.replace("}", ",\"time\":\"seen\",\"timeWindow\":\"PT48H\"}"));
    }

    /** Tools that infer a schema take neither dotted keys nor lists. */
    @Test
    void atEveryCommitItsKeysArePlainNamesAndItsValuesNoLists() {
        Map<String, Object> seen = new ConcurrentHashMap<>();
        try (Registration ignored = listen((data, tx) ->
                tx.findNodes(MetadataNode.LABEL).forEachRemaining(node -> seen.putAll(node.getAllProperties())))) {
            DB.run("UNWIND range(0, 3) AS i CREATE (:Disk {x: i, y: 0})");
            DB.run("CALL spanner.create({center: {x: 'x', y: 'y'}, radius: 1})");
            DB.run("CALL spanner.alter({epsilon: 1})");
            DB.run("MATCH (m:SpannerLayer) DELETE m");
        }

        assertThat(seen).containsKeys("spannerTarget", "spannerSweeping", "spannerRemade", "spannerJournal0");
        assertThat(seen.keySet()).allMatch(key -> key.matches("[a-z][A-Za-z0-9]*"));
        assertThat(seen.values()).hasOnlyElementsOfTypes(String.class, Long.class, Boolean.class);
    }

    @Test
    void namesInTheConfigStayText() {
        String odd = "a\"b\\c\n{é}'\u2028";
        DB.run("CALL spanner.create({name: $odd, weightProperty: $odd, radius: '1.5'})", "odd", odd);
        Map<String, Object> config = DB.layer(odd).get("config").asMap();
        DB.run("MATCH (m:SpannerLayer) CREATE (copy:SpannerLayer) SET copy = properties(m) DELETE m");

        assertThat(DB.layer(odd).get("state").asString()).isEqualTo("detached");
        assertThat(DB.layer(odd).get("config").asMap()).isEqualTo(config).containsEntry("radius", "1.5");
    }

    @Test
    void aPageOfTheJournalIsItsEntriesAndTheirChecksum() {
        byte[] entries = {5, 2, 3, (byte) 0xA9, 2, 6, 0};
        CRC32 sum = new CRC32();
        sum.update(entries);
        byte[] page = ByteBuffer.allocate(entries.length + 4)
                .put(entries)
                .putInt((int) sum.getValue())
                .array();
        try (Tx tx = DATABASE.begin()) {
            Node node = tx.api().createNode();
            Journal.append(node, 5, new long[] {300, 3});
            Journal.append(node, 6, new long[0]);

            assertThat(node.getAllProperties())
                    .isEqualTo(Map.of("spannerJournal0", Base64.getEncoder().encodeToString(page)));
        }
    }
}
