package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.neo4j.jobs.JobMoments;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;

/** Jobs and writers at nodes of high degree, where users write relationships of their own. */
class BusyHubTest extends BlackBox {
    private static final int POINTS = 200;

    /** Two gateways that meet each other, over points that meet nothing else. */
    private static void twoGateways() {
        OnEmbeddedDatabase.gateway(POINTS);
        DB.run("MATCH (g:Disk {i: 0}) SET g:Gateway CREATE (:Disk:Gateway {i: -1, center: [3, 0], radius: 3})");
    }

    /** Two writers at each gateway overlap, so it nearly always has a writer's locks on it. */
    @Test
    void jobsReturnBesideWritersThatNeverLeaveAHubFree() {
        twoGateways();
        AtomicBoolean over = new AtomicBoolean();
        AtomicInteger commits = new AtomicInteger();
        List<CompletableFuture<Boolean>> writers = IntStream.range(0, 4)
                .mapToObj(writer -> inThread(() -> addReadings(-(writer % 2), over, commits)))
                .toList();
        try {
            Client.await(
                    "the gateways to be dense",
                    () -> commits.get() > 16 || writers.stream().anyMatch(CompletableFuture::isDone));
            assertReturns("CALL spanner.create({sync: 'background'})");
            DB.run("MATCH (d:Disk) WHERE d.i > 0 SET d.center = [d.center[0] / 2 + d.i % 3 * 4, d.center[1]]");
            assertReturns("CALL spanner.await()");
            assertReturns("CALL spanner.alter({construction: 'greedy', sync: 'commit'})");
            assertRight();
            assertReturns("CALL spanner.drop()");
        } finally {
            over.set(true);
            writers.forEach(CompletableFuture::join);
        }
        assertThat(DB.count("()-[:SPANNER]->()")).isZero();
        assertThat(DB.count("()-[:OF]->()")).isEqualTo(10L * commits.get());
    }

    private static boolean addReadings(int gateway, AtomicBoolean over, AtomicInteger commits) {
        String add = "MATCH (g:Gateway {i: $i}) UNWIND range(1, 10) AS k CREATE (:Reading)-[:OF]->(g)";
        while (!over.get()) {
            try (Transaction tx = GRAPH.beginTx()) {
                tx.execute(add, Map.of("i", gateway)).close();
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                        ThreadLocalRandom.current().nextInt(100, 300)));
                tx.commit();
                commits.incrementAndGet();
            }
        }
        return true;
    }

    @Test
    void jobsReturnWhileATransactionThatHasLinkedAHubStaysOpen() {
        twoGateways();
        try (Transaction open = GRAPH.beginTx()) {
            open.execute("MATCH (g:Gateway) CREATE (:Reading)-[:OF]->(g)").close();
            assertReturns("CALL spanner.create()");
            assertRight();
            assertReturns("CALL spanner.drop()");
            open.commit();
        }
        assertThat(DB.count("()-->()")).isEqualTo(2);
    }

    /** A deletion changes the hub's chain of the layer's relationships while batches are writing to it. */
    @Test
    void writersDeleteDisksAtAHubBesideTheBatches() {
        twoGateways();
        DB.run("CALL spanner.create({sync: 'background'})");
        CompletableFuture<Boolean> deleter = inThread(() -> {
            for (int i = 2; i <= POINTS; i += 2) {
                GRAPH.executeTransactionally("MATCH (d:Disk {i: $i}) DELETE d", Map.of("i", i));
            }
            return true;
        });
        while (!deleter.isDone()) {
            DB.run("MATCH (d:Disk) WHERE d.i % 2 = 1 SET d.center = [d.center[0], 9 - d.center[1]]");
            assertReturns("CALL spanner.await()");
        }
        deleter.join();
        assertRight();
    }

    @Test
    void aBatchHoldsNoNodeWhileAnIndexOnItsTypeIsUncommitted() {
        lattice(3);
        DB.run("CALL spanner.create({sync: 'manual'})");
        DB.run("CALL spanner.await()");
        DB.run("MATCH (d:Disk {i: 1}) SET d.center = [1.5, 0.1]");
        CompletableFuture<?> await;
        try (Transaction schema = GRAPH.beginTx()) {
            schema.execute("CREATE INDEX FOR ()-[r:SPANNER]-() ON r.distance").close();
            await = inThread(() -> DB.run("CALL spanner.await()"));
            Client.await("a batch to wait", JobMoments::anyBatchWaits);
            assertReturns("MATCH (d:Disk) SET d.note = 1");
            assertThat(await).isNotDone();
        }
        await.join();
        assertRight();
    }

    /** Both writers have locked their own disk before either commits. */
    @ParameterizedTest
    @ValueSource(strings = {"manual", "background"})
    void writersThatMoveTheirOwnDenseDiskAndLinkItToTheOthersBothCommit(String sync) {
        twoGateways();
        DB.run("MATCH (g:Gateway), (h:Gateway) WHERE g <> h UNWIND range(1, 60) AS k CREATE (g)-[:KNOWS]->(h)");
        DB.run("CALL spanner.create({sync: $sync})", "sync", sync);
        String write = "MATCH (own:Gateway {i: $i}), (other:Gateway) WHERE own <> other"
                + " SET own.center = [-3 * $i, rand()] CREATE (own)-[:KNOWS]->(other)";
        for (int round = 0; round < 8; round++) {
            CountDownLatch written = new CountDownLatch(2);
            Stream.of(0, -1)
                    .map(own -> inThread(() -> {
                        try (Transaction tx = GRAPH.beginTx()) {
                            tx.execute(write, Map.of("i", own)).close();
                            written.countDown();
                            Client.await("the other writer", () -> written.getCount() == 0);
                            tx.commit();
                        }
                        return true;
                    }))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        assertThat(DB.count("()-[:KNOWS]->()")).isEqualTo(120 + 16);
        assertRight();
    }

    /** Each must delete the relationship between the two, which needs the node that the other has locked. */
    @ParameterizedTest
    @ValueSource(strings = {"manual", "background"})
    void writersThatDeleteNeighbouringDisksWaitForEachOtherWithTheLayersLock(String sync) {
        lattice(40);
        DB.run("CALL spanner.create({sync: $sync})", "sync", sync);
        DB.run("CALL spanner.await()");
        Stream.of(0, 1)
                .map(writer -> inThread(() -> {
                    for (int i = writer; i < 30; i += 2) {
                        DB.run("CALL spanner.lock() MATCH (d:Disk {i: $i}) DELETE d", "i", i);
                    }
                    return true;
                }))
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(DB.count("(:Disk)")).isEqualTo(10);
        assertRight();
    }
}
