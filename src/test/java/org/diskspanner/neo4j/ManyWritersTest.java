package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.exceptions.TransientException;
import org.neo4j.graphdb.Transaction;

/** {@code spanner.lock}, and layers whose relationships are written in the background. */
class ManyWritersTest extends OnEmbeddedDatabase {
    private static void field(Map<String, Object> config) {
        DB.run("UNWIND range(0, 399) AS i CREATE (:Disk {i: i, center: [i / 20, i % 20], radius: 1})");
        DB.run("CALL spanner.create($config)", "config", config);
    }

    @ParameterizedTest
    @CsvSource({"commit, CALL spanner.lock()", "background, ''"})
    void writersOfDifferentDisksNeverFail(String sync, String first) {
        field(Map.of("sync", sync));
        IntStream.range(0, 8)
                .mapToObj(writer -> inThread(() -> {
                    Random random = new Random(writer);
                    for (int round = 0; round < 15; round++) {
                        DB.run(
                                first
                                        + " MATCH (d:Disk) WHERE d.i % 8 = $w SET d.center = [$at[d.i / 8], $at[d.i / 8 + 50]]",
                                "w",
                                writer,
                                "at",
                                random.doubles(100, 0, 20).toArray());
                    }
                    return writer;
                }))
                .toList()
                .forEach(CompletableFuture::join);
        DB.run("MATCH (d:Disk) CALL (d) { " + first + " SET d.radius = 1.5 } IN 4 CONCURRENT TRANSACTIONS OF 10 ROWS");

        assertThat(DB.count("(:Disk {radius: 1.5})")).isEqualTo(400);
        assertRight();
    }

    @Test
    void theLockLastsUntilTheTransactionEnds() {
        field(Map.of());
        CompletableFuture<?> second;
        try (Transaction first = GRAPH.beginTx()) {
            first.execute("CALL spanner.lock()").close();
            second = inThread(() -> DB.run("MATCH (d:Disk {i: 5}) SET d.radius = 2"));
            Client.await("the second writer", OnEmbeddedDatabase::someoneWaitsForALock);
            assertThat(DB.count("(d:Disk WHERE spanner.componentSize(d) = 400)"))
                    .isEqualTo(400);
            assertThat(second).isNotDone();
        }
        second.join();
        assertRight();
    }

    /** Each of these holds a lock that Neo4j would need in order to change the relationships of disk 1. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (d:Disk {i: 1}) SET d.name = 'held'",
                "MATCH (d:Disk {i: 1}) SET d:Held",
                "MATCH (:Disk {i: 1})-[r:OWNS]->() SET r.since = 1",
                "MATCH (:Disk {i: 1})-[r:SPANNER]-() SET r.note = 1"
            })
    void anIdleTransactionHoldsUpNobodyButItsOwnRelationships(String holding) {
        field(Map.of("sync", "background"));
        DB.run("MATCH (d:Disk {i: 1}) CREATE (d)-[:OWNS]->()");
        CompletableFuture<?> awaited;
        try (Transaction idle = GRAPH.beginTx()) {
            idle.execute(holding).close();
            DB.run("MATCH (d:Disk {i: 0}) SET d.center = [-9, -9]");
            DB.run("MATCH (d:Disk {i: 399}) SET d.center = [99, 99]");
            assertThat(DB.layer("default").get("components").asInt()).isEqualTo(3);
            awaited = inThread(() -> DB.run("CALL spanner.await()"));

            Client.await("the far disk's turn", () -> DB.count("(:Disk {i: 399})--()") == 0);
            assertThat(DB.count("(:Disk {i: 0})--()")).isPositive();
            assertThat(pending()).isPositive();
            assertThat(verified()).isTrue();
            assertThat(someoneWaitsForALock()).isFalse();
            assertThat(awaited).isNotDone();
        }
        awaited.join();
        assertThat(pending()).isZero();
        assertThat(DB.count("(:Disk {i: 0})--()")).isZero();
        assertRight();
    }

    @Test
    void theBackgroundDoesNotWaitForTheFarEndOfANewWeight() {
        chain(9);
        DB.run("CALL spanner.create({sync: 'background'})");
        try (Transaction idle = GRAPH.beginTx()) {
            idle.execute("MATCH (d:Disk {name: '1'}) SET d.note = 'held'").close();
            DB.run("MATCH (d:Disk) WHERE d.name IN ['0', '8'] SET d.center = [d.center[0] * 0.9375 + 0.25, 0]");

            Client.await("the other weight", () -> DB.count("()-[{distance: 1.25}]->()") == 1);
            assertThat(someoneWaitsForALock()).isFalse();
        }
        assertRight();
    }

    @Test
    void aDiskThatMovesTenTimesIsWrittenOnce() {
        chain(30);
        DB.run("CREATE (:Disk {name: 'rover', center: [0, 50], radius: 0.5})");
        DB.run("CALL spanner.create({sync: 'background'})");
        AtomicInteger created = new AtomicInteger();
        try (Registration ignored =
                listen((data, tx) -> data.createdRelationships().forEach(each -> created.incrementAndGet()))) {
            try (Tx paused = DATABASE.begin()) {
                LayerLock.excludeBatches(paused, layer());
                IntStream.range(0, 10)
                        .forEach(i -> DB.run("MATCH (d {name: 'rover'}) SET d.center = [4 * $i, 1]", "i", i));
                assertThat(pending()).isEqualTo(1);
            }
            DB.run("CALL spanner.await()");
        }
        assertThat(created).hasValue(1);
        assertRight();
    }

    @Test
    void awaitReturnsWhileWritersGoOn() {
        field(Map.of("sync", "background"));
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<?> busy = inThread(() -> {
            while (!done.get()) {
                DB.run(
                        "MATCH (d:Disk) WHERE d.i > 200 AND rand() < 0.2 SET d.center = [10 + 10 * rand(), 20 * rand()]");
            }
            return true;
        });
        try {
            for (int round = 0; round < 6; round++) {
                DB.run("MATCH (d:Disk {i: 0}) SET d.center = [$x, 0]", "x", round % 2 == 0 ? -9 : 0);
                DB.run("CALL spanner.await()");
                assertThat(DB.count("(:Disk {i: 0})--()") > 0).isEqualTo(round % 2 == 1);
            }
        } finally {
            done.set(true);
        }
        busy.join();
        assertRight();
    }

    @Test
    void muchThatIsPendingAfterAStartBlocksNoWrite() {
        chain(22_000);
        DB.run("CALL spanner.create({sync: 'background'})");
        try (Tx paused = DATABASE.begin()) {
            LayerLock.excludeBatches(paused, layer());
            unseen("MATCH ()-[r]->() DELETE r");
            layer().forget();
            DB.run("MATCH (d:Disk {name: '7'}) DELETE d");

            assertThat(connected("0", "8")).isFalse();
            assertThat(DB.layer("default").get("state").asString()).isEqualTo("online");
            assertThat(pending()).isGreaterThan(21_000);
            assertThatThrownBy(
                            () -> DB.run(
                                    "MATCH (a {name: '0'}), (b {name: '3'}) CALL spanner.shortestPath(a, b) YIELD path RETURN path"))
                    .isInstanceOf(TransientException.class)
                    .hasMessageContaining("spanner.await");
        }
        DB.run("CALL spanner.await()");
        assertThat(DB.count("()-->()")).isEqualTo(21_997);
    }

    @Test
    void usersWritesToTheRelationshipsAreMendedAndAPlainDeleteWorks() {
        field(Map.of("sync", "background"));
        DB.run("MATCH (:Disk {i: 5})-[r]-() DELETE r");
        DB.run("MATCH (a:Disk {i: 50})-[r]-(), (b:Disk {i: 300}) SET r.distance = 0 CREATE (a)-[:SPANNER]->(b)");
        DB.run("MATCH (d:Disk) WHERE d.i % 9 = 0 DELETE d");
        DB.run("MATCH (a:Disk {i: 7}), (b:Disk {i: 8}) CREATE (a)-[:SPANNER]->(b), (b)-[:SPANNER]->(a) DELETE a");
        try (Tx paused = DATABASE.begin()) {
            LayerLock.excludeBatches(paused, layer());
            DB.run("MATCH (d:Disk {i: 200}) REMOVE d:Disk");
            DB.run("MATCH (d {i: 200}) DELETE d");
        }
        assertRight();
    }
}
