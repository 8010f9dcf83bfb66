package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.stream.IntStream;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Relationships;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.exceptions.TransientException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;

class TransactionsTest extends OnEmbeddedDatabase {
    @ParameterizedTest
    @MethodSource("constructions")
    void aVetoLeavesNoTrace(Map<String, Object> config) {
        DB.run(
                "UNWIND range(0, 79) AS i CREATE (:Disk {i: i, center: [i % 2 * 3 + i / 4000.0, i % 7 / 900.0], radius: 2})");
        DB.run("CALL spanner.create($config)", "config", config);
        Set<Object> before = StoredLayer.everything(DB);
        try (Registration ignored = listen((data, tx) -> {
            throw new IllegalStateException("vetoed");
        })) {
            assertThat(DB.refusal("MATCH (d:Disk) WHERE d.i < 40 DELETE d")).contains("vetoed");
            assertThat(StoredLayer.everything(DB).equals(before)).isTrue();
            assertRight();
        }
        for (int i = 79; i > 70; i--) {
            DB.run("MATCH (d:Disk {i: $i}) DELETE d", "i", i);
            assertRight();
        }
    }

    @Test
    void anotherListenerCanReadOurDeletionsAfterTheCommit() {
        chain(3);
        DB.run("CALL spanner.create()");
        List<String> deleted = new CopyOnWriteArrayList<>();
        var listener = new TransactionEventListenerAdapter<Object>() {
            @Override
            public void afterCommit(TransactionData data, Object state, GraphDatabaseService db) {
                data.deletedRelationships()
                        .forEach(relationship ->
                                deleted.add(relationship.getType().name()));
            }
        };
        DATABASE.register(listener);
        try {
            DB.run("MATCH (d {name: '1'}) SET d.center = [2, 9]");
        } finally {
            DATABASE.unregister(listener);
        }
        assertThat(deleted).containsExactly("SPANNER", "SPANNER");
    }

    /** The commit has changed the spanner and holds the layer's lock, and waits for the idle transaction's node. */
    @ParameterizedTest
    @MethodSource("constructions")
    void aCommitThatIsStuckBlocksNoReader(Map<String, Object> config) throws InterruptedException {
        chain(5);
        DB.run("CALL spanner.create($config)", "config", config);
        CountDownLatch prepared = new CountDownLatch(1);
        try (Session session = DB.driver().session();
                Transaction idle = session.beginTransaction();
                Registration ignored = listen((data, tx) -> {
                    prepared.countDown();
                    tx.acquireWriteLock(tx.findNode(Label.label("Disk"), "name", "4"));
                })) {
            idle.run("MATCH (d {name: '4'}) SET d.note = 'mine'").consume();
            CompletableFuture<List<Record>> commit = inThread(() -> DB.run("MATCH (d {name: '1'}) DELETE d"));
            prepared.await();

            assertThat(connected("0", "2")).isTrue();
            assertThat(DB.layer("default").get("disks").asInt()).isEqualTo(5);
            assertThat(idle.run("MATCH (d {name: '4'}) RETURN spanner.componentSize(d)")
                            .single()
                            .get(0)
                            .asInt())
                    .isEqualTo(5);
            idle.rollback();
            commit.join();
        }
        assertThat(connected("0", "2")).isFalse();
        assertRight();
    }

    @Test
    void aWriteThatTouchesNoDiskTakesNoLayerLock() {
        chain(3);
        DB.run("CALL spanner.create()");
        try (var holder = GRAPH.beginTx()) {
            holder.acquireWriteLock(
                    holder.findNodes(Label.label("SpannerLayer")).next());
            DB.run("CREATE (:Mast {radius: -1}) WITH 1 AS one MATCH (d:Disk) SET d.note = 'seen'");
            DB.run("MATCH (m:Mast) DELETE m");
        }
        assertThat(DB.count("({note: 'seen'})")).isEqualTo(3);
    }

    @Test
    void aFirstInsertThatFailsAfterTheListenerLeavesNoLayer() {
        try (Registration ignored = listen((data, tx) -> {
            throw new IllegalStateException("vetoed");
        })) {
            assertThat(DB.refusal("CALL spanner.insert([0, 0], 1)")).contains("vetoed");
        }
        assertThat(DB.refusal("CALL spanner.insert([0, 0], 1) YIELD node CREATE (n)-[:OWNS]->(node) DELETE n"))
                .contains("relationships");
        assertThat(DB.run("CALL spanner.list()")).isEmpty();
        assertThat(DB.count("()")).isZero();
    }

    /** As when an alteration compares the relationships while writers go on. */
    @Test
    void aScanPassesOverRelationshipsThatAreDeletedUnderIt() {
        chain(6);
        DB.run("CALL spanner.create()");
        List<Long> starts = new ArrayList<>();
        try (Tx tx = DATABASE.begin()) {
            layer().relationships(tx).scan(relationship -> {
                starts.add(Relationships.start(relationship));
                return DB.run("MATCH (d:Disk) DELETE d").isEmpty();
            });
        }
        assertThat(starts).hasSize(1);
    }

    @Test
    void firstInsertsAtOnceMakeOneLayer() {
        CyclicBarrier together = new CyclicBarrier(4);
        IntStream.range(0, 4)
                .mapToObj(x -> inThread(() -> {
                    try (Session session = DB.driver().session();
                            Transaction tx = session.beginTransaction()) {
                        tx.run("CALL spanner.insert([$x, 0], 1)", Map.of("x", x))
                                .consume();
                        together.await();
                        tx.commit();
                        return x;
                    } catch (Exception e) {
                        throw new AssertionError(e);
                    }
                }))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(DB.count("(:SpannerLayer)")).isEqualTo(1);
        assertThat(DB.layer("default").get("disks").asInt()).isEqualTo(4);
        assertRight();
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void callInTransactions(Map<String, Object> config) {
        DB.run("CALL spanner.create($config)", "config", config);
        String create = "UNWIND range($from, $from + 149) AS i"
                + " CALL (i) { CREATE (:Disk {i: i, center: [i * 7.3 %% 40, i / 10.0], radius: 1}) } IN %s OF 7 ROWS";
        DB.run(create.formatted("TRANSACTIONS"), "from", 0);
        DB.run(create.formatted("4 CONCURRENT TRANSACTIONS"), "from", 150);
        assertThat(DB.count("(:Disk)")).isEqualTo(300);
        assertRight();

        // Concurrent moves can lose a deadlock, and Cypher does not retry them.
        Client.await("all moves", () -> DB.run("""
                        MATCH (d:Disk) WHERE d.radius = 1
                        CALL (d) { SET d.radius = 2 } IN 4 CONCURRENT TRANSACTIONS OF 9 ROWS ON ERROR CONTINUE
                        REPORT STATUS AS status WITH status WHERE NOT status.committed RETURN status.errorMessage""").isEmpty());
        assertThat(DB.count("(:Disk {radius: 2})")).isEqualTo(300);
        DB.run("MATCH (d:Disk) WHERE d.i % 3 = 0 CALL (d) { DELETE d } IN TRANSACTIONS OF 11 ROWS");
        assertRight();
    }

    @Test
    void manyInsertsThenManyQueriesInOneTransaction() {
        DB.run("CALL spanner.create()");
        Record row = DB.row("""
                UNWIND range(0, 9999) AS i CALL spanner.insert([i + i / 5000, 0], 0.5) YIELD node
                WITH collect(node) AS disks UNWIND disks AS d
                RETURN sum(toInteger(spanner.connected(disks[0], d)))""");

        assertThat(row.get(0).asInt()).isEqualTo(5000);
        assertThat(DB.layer("default").get("relationships").asInt()).isEqualTo(9998);
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void aCommitThatPassedTheListenerBeforeCreateIsNotLost(Map<String, Object> config) throws InterruptedException {
        chain(3);
        CountDownLatch passed = new CountDownLatch(1);
        CountDownLatch created = new CountDownLatch(1);
        try (Registration ignored = listen((data, tx) -> {
            if (creates(data, "Disk")) {
                passed.countDown();
                created.await();
            }
        })) {
            var late = inThread(() -> DB.run("CREATE (:Disk {name: 'late', center: [6, 0], radius: 1})"));
            passed.await();
            DB.run("CALL spanner.create($config)", "config", config);
            created.countDown();
            late.join();
        }
        assertThat(connected("0", "late")).isTrue();
        Client.await("the relationship", () -> !layer().status().mayLag());
        assertRight();
    }

    @Test
    void whileBuildingQueriesSaySoAndWritesAreKept() {
        chain(30_000);
        CompletableFuture<Record> create;
        try (var holder = GRAPH.beginTx()) {
            holder.acquireWriteLock(holder.findNode(Label.label("Disk"), "name", "15000"));
            create = inThread(() -> DB.row("CALL spanner.create()"));
            Client.await("the build to pass the locked disk", () -> DB.count("()-->()") > 14_990);

            assertThatThrownBy(() -> connected("0", "1"))
                    .isInstanceOf(TransientException.class)
                    .hasMessageContaining("is building");
            assertThat(DB.layer("default").get("state").asString()).isEqualTo("building");
            assertThat(DB.layer("default").get("progress").asString()).startsWith("writing relationships, ");
            DB.run("MATCH (d:Disk) WHERE d.name IN ['5', '29990'] DELETE d");
        }
        create.join();

        assertThat(DB.layer("default").get("components").asInt()).isEqualTo(3);
        assertThat(verified()).isTrue();
    }

    @Test
    void aTerminatedCreateStopsAndLeavesNothing() {
        chain(15_000);
        try (var holder = GRAPH.beginTx()) {
            holder.acquireWriteLock(holder.findNode(Label.label("Disk"), "name", "14000"));
            var create = inThread(() -> DB.refusal("CALL spanner.create()"));
            Client.await("the build to pass the locked disk", () -> DB.count("()-->()") > 14_990);
            DB.run("""
                    SHOW TRANSACTIONS YIELD transactionId AS id, currentQuery WHERE currentQuery = 'CALL spanner.create()'
                    TERMINATE TRANSACTIONS id YIELD message RETURN message""");
            assertThat(create.join()).contains("terminated");
        }
        Client.await("the layer to go", () -> DB.run("CALL spanner.list()").isEmpty());
        assertThat(DB.count("()-->()")).isZero();
        assertThat(DB.count("()")).isEqualTo(15_000);
    }
}
