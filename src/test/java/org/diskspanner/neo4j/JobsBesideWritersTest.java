package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.graphdb.Transaction;

/** Jobs end beside writers that never pause and behind open transactions, and make no user's transaction fail. */
class JobsBesideWritersTest extends BlackBox {
    private static final int FLEET = 2000;

    /** Each writer moves its share of the fleet in one transaction, so nearly all disks are locked all the time. */
    @ParameterizedTest
    @CsvSource({"background, 4", "manual, 1"})
    void awaitAndAlterReturnBesideAFleetThatNeverStops(String sync, int writerCount) {
        lattice(FLEET);
        DB.run("CALL spanner.create({sync: $sync})", "sync", sync);
        AtomicBoolean over = new AtomicBoolean();
        AtomicInteger commits = new AtomicInteger();
        List<CompletableFuture<Boolean>> writers = IntStream.range(0, writerCount)
                .mapToObj(writer -> inThread(() -> {
                    for (; !over.get(); commits.incrementAndGet()) {
                        GRAPH.executeTransactionally(
                                "MATCH (d:Disk) WHERE d.i % $writers = $writer SET d.center ="
                                        + " [1.5 * (d.i % 100) + rand() / 4, 1.5 * (d.i / 100) + rand() / 4]",
                                Map.of("writers", writerCount, "writer", writer));
                    }
                    return true;
                }))
                .toList();
        try {
            for (String call : List.of("await()", "alter({sync: 'manual'})")) {
                int before = commits.get();
                Client.await(
                        "the fleet to move",
                        () -> commits.get() > before + writerCount
                                || writers.stream().anyMatch(CompletableFuture::isDone));
                assertReturns("CALL spanner." + call);
                assertThat(sizeOfComponent(0)).isEqualTo(FLEET);
            }
        } finally {
            over.set(true);
            writers.forEach(CompletableFuture::join);
        }
        DB.run("CALL spanner.await()");
        assertThat(DB.value("CALL spanner.verify() YIELD problems RETURN problems")
                        .asList())
                .isEmpty();
    }

    @Test
    void alterToManualReturnsBehindATransactionThatHasLockedPendingDisks() {
        lattice(200);
        DB.run("CALL spanner.create({sync: 'background'})");
        DB.run("CALL spanner.await()");
        try (Transaction holder = GRAPH.beginTx()) {
            holder.execute("MATCH (d:Disk) WHERE d.i IN [10, 20, 30] SET d.held = true")
                    .close();
            DB.run("MATCH (d:Disk) WHERE d.i IN [9, 19, 29, 11, 21, 31] SET d.center = [d.center[0], -0.1]");
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200)); // lets the background come upon the locks
            assertThat(pending()).isPositive();

            assertReturns("CALL spanner.alter({sync: 'manual'})");

            assertThat(DB.layer("default").get("config").get("sync").asString()).isEqualTo("manual");
            assertReturns("MATCH (d:Disk {i: 50}) SET d.radius = 1.1");
            holder.commit();
        }
        assertRight();
    }

    /** A driver would retry a transient error, although nothing is going to write the relationships. */
    @Test
    void shortestPathOverStaleRelationshipsOfAManualLayerIsAClientError() {
        String path = "MATCH (a:Disk {i: 0}), (b:Disk {i: 2}) CALL spanner.shortestPath(a, b) YIELD path"
                + " RETURN length(path)";
        lattice(3);
        DB.run("CALL spanner.create({sync: 'manual'})");
        for (int round = 0; round < 2; round++) {
            assertThatThrownBy(() -> DB.run(path))
                    .isInstanceOf(ClientException.class)
                    .hasMessageContainingAll("'manual'", "spanner.await");
            DB.run("CALL spanner.await()");
            assertThat(DB.value(path).asInt()).isEqualTo(2);
            DB.run("MATCH (d:Disk {i: 1}) SET d.center = [1.5, d.center[1] + 0.1]");
        }
    }
}
