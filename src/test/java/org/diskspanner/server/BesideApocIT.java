package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.TimeUnit;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;

/** APOC's ways to write, on a server with a heap of 512 MB. */
class BesideApocIT extends OnApocServer {
    /** An order creates a disk, moves one and, unless it says keep, deletes one. */
    private static final String TRIGGER = """
            UNWIND [n IN $createdNodes WHERE n:Order] AS order
            MATCH (moved:Disk {i: order.n})
            OPTIONAL MATCH (gone:Disk {i: order.n + 100}) WHERE order.keep IS NULL
            SET moved.center = point({x: order.n, y: 7}) DETACH DELETE gone
            CREATE (:Disk {ordered: order.n, center: point({x: order.n, y: 8}), radius: 2})""";

    @AfterEach
    void wipe() {
        client.run("USE system CALL apoc.trigger.dropAll('neo4j')");
        Client.await(
                "the triggers to go",
                () -> client.run("CALL apoc.trigger.list()").isEmpty());
        client.run("MATCH (n) DETACH DELETE n");
    }

    private static void layersWithTrigger(String phase) {
        Fields.scatter(client, "Disk", 200, 25);
        Fields.createLayers(client);
        install(TRIGGER, phase);
    }

    private static void install(String trigger, String phase) {
        client.run(
                "USE system CALL apoc.trigger.install('neo4j', 'orders', $cypher, {phase: $phase})",
                "cypher",
                trigger,
                "phase",
                phase);
        Client.await(
                "the trigger", () -> !client.run("CALL apoc.trigger.list()").isEmpty());
    }

    /**
     * Commits an order after other writes, and waits for its trigger. APOC drops about one asynchronous run in some
     * hundreds before the trigger starts: its {@code tx.setMetaData} fails if a client's transaction closes just then.
     */
    private static void order(String phase, String writes, int n) {
        String ordered = "({ordered: " + n + "})";
        for (int tries = phase.equals("afterAsync") ? 3 : 1; tries > 0 && client.count(ordered) == 0; tries--) {
            client.run(writes + "CREATE (:Order {n: $n})", "n", n);
            long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(15);
            Client.await("the trigger", () -> client.count(ordered) > 0 || System.nanoTime() > deadline);
        }
        assertThat(client.count(ordered)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"before", "after", "afterAsync"})
    void aTriggersDisksAreFollowed(String phase) {
        layersWithTrigger(phase);
        client.run("MATCH (d:Disk {i: 60}) DELETE d"); // a trigger that does nothing here must not stand in the way
        for (int n = 1; n <= 4; n++) {
            order(phase, "", n);
            if (n == 1) {
                Fields.awaitRight(client); // the listener may not have been the last one yet
            } else {
                Fields.assertRight(client);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"before", "afterAsync"})
    void aTriggerMayWriteDisksForACommitThatDoesToo(String phase) {
        layersWithTrigger(phase);
        order(phase, "MATCH (d:Disk {i: 50}) SET d.radius = d.radius + 0.5 ", 1);
        Fields.awaitRight(client);
    }

    /** The first commit may still find the plugin's listener ahead of APOC's. */
    @ParameterizedTest
    @CsvSource({"before, 0", "after, 1"})
    void onlyATriggerAfterTheCommitSeesTheLayersRelationships(String phase, int seen) {
        client.run("CALL spanner.create({radius: 1})");
        install(
                "UNWIND [n IN $createdNodes WHERE n:Disk] AS d CREATE (:Seen {i: d.i, n: size($createdRelationships)})",
                phase);
        client.run("CREATE (:Disk {i: 1, center: [0, 0]})");
        client.run("CREATE (:Disk {i: 2, center: [1, 0]})");
        assertThat(client.count("()-[:SPANNER]->()")).isEqualTo(1);
        assertThat(client.value("MATCH (s:Seen {i: 2}) RETURN s.n").asInt()).isEqualTo(seen);
    }

    /** APOC runs it in a second transaction, while the first still has the layer's lock. */
    @Test
    void anAfterTriggerInsideACommitOfDisksMayWriteDisksButNotDeleteThem() {
        layersWithTrigger("after");
        client.run("CREATE (:Order {n: 1, keep: true}), (:Disk {center: [-5, -5], radius: 1})");
        assertThat(client.count("({ordered: 1})")).isEqualTo(1);
        Fields.awaitRight(client);

        // Neo4j reports the trigger's error, without its message, for a transaction that did commit.
        assertThatThrownBy(() -> client.run("CREATE (:Order {n: 2}), (:Disk {center: [-9, -9], radius: 1})"))
                .hasMessageContaining("Unable to complete transaction");
        assertThat(client.count("({ordered: 2})")).isZero();
        assertThat(client.count("(:Order {n: 2})")).isEqualTo(1);
        Fields.assertRight(client);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void periodicIterateWritesInBatches(boolean parallel) {
        Fields.createLayers(client);
        for (String action : new String[] {
            "CREATE (:Disk {i: i, radius: 1, center: " + Fields.place("i", 30) + "})",
            "MATCH (d:Disk {i: i}) SET d.center = " + Fields.place("i + 400", 30),
            "MATCH (d:Disk {i: i}) WHERE i % 3 = 0 DELETE d"
        }) {
            Record done = client.row(
                    "CALL apoc.periodic.iterate('UNWIND range(1, 300) AS i RETURN i', $action,"
                            + " {batchSize: 50, parallel: $parallel, retries: 30})",
                    "action",
                    action,
                    "parallel",
                    parallel);
            assertThat(done.get("failedBatches").asInt()).as("%s", done).isZero();
            Fields.assertRight(client);
        }
        assertThat(client.count("(:Disk)")).isEqualTo(200);
    }
}
