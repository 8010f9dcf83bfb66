package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.commit.CommitListener;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Value;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;

/**
 * Databases and exports as earlier releases wrote them. Every later release must open these, so the files are never
 * made anew. Those in {@code format1} are from before there was a seal, and those in {@code format3} are from release
 * 0.3.0. Most are APOC's exports, taken between two commits of a job.
 */
class UpgradeTest extends OnEmbeddedDatabase {
    private static final String UNFINISHED =
            "(m:SpannerLayer WHERE m.spannerFormat <> 3 OR m.spannerState <> 'online' OR m.spannerSweeping)";

    /** The harness has no use for the constraint that speeds up an import. */
    private static String[] statements(String file) {
        try {
            return Stream.of(Files.readString(Path.of("src/test/resources", file + ".cypher"))
                            .strip()
                            .split(";"))
                    .filter(statement -> !statement.contains("CONSTRAINT"))
                    .toArray(String[]::new);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static long oldSeal(long format, long store, long node, long id) {
        return (format < 3 ? store ^ id : id) + 0x9E3779B97F4A7C15L * (node + 1);
    }

    /** Writes a file as if its release had written it into a store with this number. Returns its relationships. */
    private static Map<String, Object> store(String file, long store) {
        try (Tx tx = DATABASE.begin()) {
            Stream.of(statements(file))
                    .forEach(cypher -> tx.api().execute(cypher).close());
            renumber(tx.api());
            tx.api().execute("MATCH (a)-[r]->(b) SET r.mine = 100 * a.i + b.i").close();
            tx.api().findNodes(Label.label("SpannerLayer")).stream()
                    .filter(node -> node.hasProperty("spannerSeal"))
                    .toList()
                    .forEach(node -> node.setProperty(
                            "spannerSeal",
                            oldSeal((Long) node.getProperty("spannerFormat"), store, Tx.idOf(node), (Long)
                                    node.getProperty("spannerId"))));
            Map<String, Object> stored = relationships(tx.api());
            OwnCommits.commit(tx, true);
            return stored;
        }
    }

    /** Gives the disks ids in their first order, since a quadtree chooses by id among edges that serve as well. */
    private static void renumber(Transaction tx) {
        List<Node> disks = tx.findNodes(Label.label("Disk")).stream()
                .sorted(Comparator.comparing(disk -> (Long) disk.getProperty("i")))
                .toList();
        List<Node> copies = disks.stream()
                .map(disk -> tx.createNode(Label.label("Disk")))
                .sorted(Comparator.comparing(Tx::idOf))
                .toList();
        for (Relationship old : tx.getAllRelationships().stream().toList()) {
            Relationship copy = copies.get(disks.indexOf(old.getStartNode()))
                    .createRelationshipTo(copies.get(disks.indexOf(old.getEndNode())), old.getType());
            old.getAllProperties().forEach(copy::setProperty);
            old.delete();
        }
        for (int i = 0; i < disks.size(); i++) {
            disks.get(i).getAllProperties().forEach(copies.get(i)::setProperty);
            disks.get(i).delete();
        }
    }

    private static Map<String, Object> store(String file) {
        return store(file, DATABASE.storeNumber());
    }

    /** The id and the properties of each, by its type and ends. */
    private static Map<String, Object> relationships(Transaction tx) {
        return tx.getAllRelationships().stream()
                .collect(Collectors.toMap(
                        each -> each.getStartNode() + " " + each.getType() + " " + each.getEndNode(),
                        each -> List.of(each.getElementId(), each.getAllProperties())));
    }

    private static Map<String, Object> relationships() {
        try (Transaction tx = GRAPH.beginTx()) {
            return relationships(tx);
        }
    }

    private static List<String> names() {
        return DB.value("CALL spanner.list() YIELD layer RETURN collect(layer)").asList(Value::asString);
    }

    private static void awaitAllRight() {
        Client.await("the migration and the job", () -> DB.count(UNFINISHED) == 0);
        for (String name : names()) {
            DB.run("CALL spanner.await($name)", "name", name);
            assertThat(DB.value("CALL spanner.verify($name) YIELD problems RETURN problems", "name", name)
                            .asList())
                    .isEmpty();
            if (!name.equals("plain")) { // its centre is in two properties
                StoredLayer.assertRight(DB, name);
            }
        }
        assertThat(DB.value("MATCH (m:SpannerLayer) UNWIND keys(m) AS key RETURN collect(key)")
                        .asList(Value::asString))
                .allMatch(key -> key.matches("\\w+"))
                .doesNotContain("spannerAltering", "spannerConfigVersion", "spannerTarget");
    }

    private static void write() {
        DB.run("MATCH (d:Disk) WHERE d.i % 5 = 0 SET d.center = [d.i / 3.0, 4], d.x = d.i / 3.0, d.y = 4");
        DB.run("MATCH (d:Disk) WHERE d.i % 7 = 1 DELETE d");
    }

    @Test
    void theOldSealsHereAreThoseThatTheReleasesWrote() {
        assertThat(oldSeal(2, -1021404346095453970L, 12, -5947421884151656412L)).isEqualTo(7311290330143880667L);
        assertThat(oldSeal(3, DATABASE.storeNumber(), 13, -3114927734420071133L))
                .isEqualTo(8921127146428294729L);
    }

    @ParameterizedTest
    @CsvSource({"format1/layers, 3", "format1/online, 3", "format2/online, 3", "format3/online, 6"})
    void aDatabaseOpensWithNothingToMend(String file, int layers) {
        Map<String, Object> stored = store(file);
        awaitAllRight();
        assertThat(names()).hasSize(layers);
        assertThat(relationships()).isEqualTo(stored);
        assertThat(DB.count("(:SpannerLayer {note: 'mine'})")).isEqualTo(file.endsWith("online") ? layers : 0);

        write();
        awaitAllRight();
    }

    /** An application may create its layers at each start, and a member of a cluster may still run release 0.3.0. */
    @Test
    void theConfigsOfFormatThreeStayAsTheyWereWritten() {
        String configs = "MATCH (m:SpannerLayer) RETURN collect(m.spannerConfig)";
        List<String> written = new ArrayList<>();
        try (Transaction tx = GRAPH.beginTx()) {
            Stream.of(statements("format3/online"))
                    .forEach(cypher -> tx.execute(cypher).close());
            tx.findNodes(Label.label("SpannerLayer"))
                    .forEachRemaining(node -> written.add((String) node.getProperty("spannerConfig")));
        }
        store("format3/online");
        awaitAllRight();
        for (String json : written) {
            Map<String, Object> config = new Gson().fromJson(json, new TypeToken<Map<String, Object>>() {});
            config.put("ifNotExists", true);
            DB.run("CALL spanner.create($config)", "config", config);
        }
        write();
        assertThat(DB.value(configs).asList(Value::asString)).hasSize(6).containsExactlyInAnyOrderElementsOf(written);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            format1/building                   | cone         | 0.1 | 40
            format1/dropping                   |              |     | 0
            format2/building                   | cone         | 0.1 | 40
            format2/altering-from-format1      | cone         | 1   | 23
            format2/altering                   | cone         | 0.1 | 40
            format2/altering-from-connectivity | cone         | 0.1 | 40
            format2/sweeping                   | cone         | 1   | 23
            format2/sweeping-to-connectivity   | connectivity | 0.1 | 0
            format2/dropping                   |              |     | 0
            format3/altering                   | cone         | 0.1 | 40
            """)
    void aJobThatWasStoppedGoesOnWhicheverCommitFails(
            String file, String construction, Double epsilon, int relationships) {
        for (int k = 0, commits = 0; k <= commits; k++) {
            wipe();
            Map<String, Object> stored;
            Thread own = Thread.currentThread();
            AtomicInteger seen = new AtomicInteger();
            int fatal = k;
            try (Registration ignored = listen((data, tx) -> {
                if (Thread.currentThread() != own && seen.incrementAndGet() == fatal) {
                    layer().forget();
                    throw Refusal.tryAgain("as if killed");
                }
            })) {
                stored = store(file);
                awaitAllRight();
            }
            commits = k == 0 ? seen.get() : commits;

            Map<String, Object> now = relationships();
            assertThat(now).hasSize(relationships);
            stored.keySet().retainAll(now.keySet());
            assertThat(now).containsAllEntriesOf(stored);
            if (construction == null) {
                assertThat(names()).isEmpty();
            } else {
                assertThat(DB.layer("default").get("config").asMap())
                        .containsEntry("construction", construction)
                        .containsEntry("epsilon", epsilon);
            }
        }
    }

    /** An alteration is not taken up again, but what it has left is swept. With new ids, a quadtree may differ. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            format1/online                     | 51 | 51
            format1/building                   | 40 | 23
            format1/dropping                   | 40 | 22
            format2/online                     | 36 | 36
            format2/building                   | 40 | 17
            format2/altering                   | 23 | 23
            format2/altering-from-connectivity | 0  | 0
            format2/sweeping                   | 23 | 23
            format2/sweeping-to-connectivity   | 0  | 0
            format2/dropping                   | 40 | 22
            format3/online                     | 93 | 93
            format3/altering                   | 23 | 23
            """)
    void anExportArrivesDetachedAndIsAdopted(String file, int relationships, int kept) {
        Stream.of(statements(file)).forEach(DB::run);
        Map<String, Object> stored = relationships();
        Map<String, Object> now = adoptAll();
        Stream.of(stored, now).forEach(some -> some.keySet().removeIf(key -> key.contains("QUAD")));

        assertThat(now).hasSize(relationships);
        stored.keySet().retainAll(now.keySet());
        assertThat(stored).hasSize(kept);
        assertThat(now).containsAllEntriesOf(stored);
    }

    private static Map<String, Object> adoptAll() {
        assertThat(names()).isNotEmpty();
        for (String name : names()) {
            assertThat(DB.layer(name).get("state").asString()).isEqualTo("detached");
            DB.run("CALL spanner.rebuild($name)", "name", name);
        }
        awaitAllRight();
        return relationships();
    }

    /** Its seal cannot be told from an import's any more. */
    @Test
    void aStoreThatWasMigratedInFormatTwoIsAdoptedWhole() {
        Map<String, Object> stored = store("format2/online", DATABASE.storeNumber() + 1);
        assertThat(adoptAll()).isEqualTo(stored);
    }

    @Test
    void aQuadtreeOfFormatOneStaysUnprunedUntilItIsAltered() {
        store("format1/layers");
        awaitAllRight();
        long unpruned = DB.count("()-[:quadtree]->()");
        assertThat(DB.count("(m WHERE m.spannerConfig CONTAINS '\"pruned\":false')"))
                .isEqualTo(1);

        DB.run("CALL spanner.alter({}, 'quadtree')");
        assertThat(DB.count("()-[:quadtree]->()")).isLessThan(unpruned);
        awaitAllRight();
    }

    @ParameterizedTest
    @ValueSource(strings = {"MATCH (d:Disk {i: 4}) SET d.center = [0, 1]", "MATCH (m:SpannerLayer) DELETE m"})
    void aUsersCommitMigratesOrLeavesNoTraceWhereverItFails(String write) {
        Background.without(-5947421884151656412L, () -> {
            store("format2/sweeping");
            Set<Object> before = StoredLayer.everything(DB);
            int points = 0;
            for (boolean struck = true; struck; points++) {
                struck = false;
                for (FaultInjector.Fault fault : FaultInjector.Fault.values()) {
                    struck |= rollBack(write, new FaultInjector(fault, points + 1, name -> true));
                }
                assertThat(layer().status().failure()).isNull();
            }
            assertThat(points).isGreaterThan(30);
            assertThat(StoredLayer.everything(DB)).isEqualTo(before);

            DB.run(write);
            assertThat(DB.count("(:SpannerLayer {spannerFormat: 3, spannerSweeping: true})"))
                    .isEqualTo(1);
        });
        awaitAllRight();
        assertThat(DB.layer("default").get("config").get("epsilon").asDouble()).isEqualTo(1);
    }

    /** Takes a write through the listener, while an injector watches it. Returns whether the fault has struck. */
    private static boolean rollBack(String write, FaultInjector injector) {
        CommitListener listener = new CommitListener(Plugin.layersOf(DATABASE.id()), () -> {});
        Class<?>[] type = {TransactionData.class};
        TransactionData data = (TransactionData)
                Proxy.newProxyInstance(type[0].getClassLoader(), type, (self, method, arguments) -> List.of());
        try (Transaction tx = GRAPH.beginTx()) {
            tx.execute(write).close();
            Throwable thrown = catchThrowable(
                    () -> listener.afterRollback(data, listener.beforeCommit(data, injector.across(tx), GRAPH), GRAPH));
            assertThat(thrown == null || injector.hasStruck()).as("%s", thrown).isTrue();
        }
        return injector.hasStruck();
    }
}
