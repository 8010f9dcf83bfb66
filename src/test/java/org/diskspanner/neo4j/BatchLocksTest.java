package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.jobs.JobMoments;
import org.diskspanner.neo4j.kernel.NodeLocks;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.Blocker;
import org.diskspanner.neo4j.store.NoWaitLocks;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.impl.locking.LockManager;
import org.neo4j.lock.ResourceType;

/** A batch takes every lock that its commit will need, and at a node of high degree hardly any other. */
class BatchLocksTest extends OnEmbeddedDatabase {
    /** A manual layer on a {@link #gateway}, with its relationships written. */
    private static void gatewayOver(int points) {
        gateway(points);
        DB.run("CALL spanner.create({sync: 'manual'})");
        DB.run("CALL spanner.await()");
    }

    private static void move(int disk, double x, double y) {
        DB.run("MATCH (d:Disk {i: $i}) SET d.center = [$x, $y]", "i", disk, "x", x, "y", y);
    }

    /**
     * Three large disks move over points, so that they pass from sparse to dense, and have chains in both directions.
     * Users add relationships of their own, and loops and duplicates of the layer's type.
     */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void neo4jTakesNoLockThatTheBatchDoesNotHold(int seed) {
        Random random = new Random(seed);
        int disks = 150;
        DB.run(
                "UNWIND range(0, $n - 1) AS i"
                        + " CREATE (:Disk {i: i, center: [i % 13, i / 13], radius: CASE WHEN i < 3 THEN 4 + i ELSE 0 END})",
                "n", disks);
        DB.run("CALL spanner.create({sync: 'manual'})");
        try (BatchRecorder recorder = new BatchRecorder()) {
            for (int round = 0; round < 40; round++) {
                for (int moves = 1 + random.nextInt(4); moves > 0; moves--) {
                    move(random.nextInt(random.nextInt(6) == 0 ? 3 : disks), random.nextInt(13), random.nextInt(12));
                }
                String pair = "MATCH (a:Disk {i: $a}), (b:Disk {i: $b}) ";
                int a = random.nextInt(3);
                int b = random.nextInt(List.of(3, disks).get(random.nextInt(2)));
                DB.run(pair + "CREATE (b)-[:OTHER]->(a)", "a", a, "b", b);
                DB.run(pair + "UNWIND range(1, $k) AS k CREATE (a)-[:SPANNER]->(b)", "a", a, "b", b, "k", round % 5);
                DB.run("CALL spanner.await()");
            }
            assertThat(verified()).isTrue();
            DB.run("CALL spanner.drop()");

            assertThat(recorder.batches).hasSizeGreaterThan(30).allSatisfy(batch -> {
                assertThat(batch.after()).isNotEmpty();
                assertThat(batch.takenByNeo4j()).isEmpty();
            });
        }
    }

    @Test
    void aBatchAtAGatewayLocksAFewRelationshipsWhereverInTheChainItWrites() {
        int points = 60;
        gatewayOver(points);
        try (BatchRecorder recorder = new BatchRecorder()) {
            for (int point = 1; point <= points; point++) {
                move(point, 9, point);
                DB.run("CALL spanner.await()");
                move(point, Math.cos(point), Math.sin(point));
                DB.run("CALL spanner.await()");
            }

            assertThat(recorder.batches).hasSize(2 * points).allSatisfy(batch -> {
                assertThat(batch.takenByNeo4j()).isEmpty();
                assertThat(batch.lockedRelationships()).isBetween(1L, 5L);
            });
        }
        assertThat(verified()).isTrue();
    }

    /** Walking along the gateway's chain in each batch would make a drop take quadratic time. */
    @Test
    void deletingAtAGatewayReadsNoMorePagesIfItHasTenTimesTheRelationships() {
        long amongFew = pagesReadToDeleteOneOf(1000);
        wipe();

        assertThat(pagesReadToDeleteOneOf(10_000)).isBetween(1L, amongFew + 5);
    }

    private static long pagesReadToDeleteOneOf(int points) {
        gatewayOver(points);
        move(points / 2, 9, 9);
        try (BatchRecorder recorder = new BatchRecorder()) {
            DB.run("CALL spanner.await()");
            assertThat(recorder.batches).hasSize(1);
            return recorder.batches.element().pageReads();
        }
    }

    /** The drop deletes all that it can, and then holds no lock while it waits, so the user can still write and commit. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 30, 58, 59})
    void aUserWhoHasLockedOneRelationshipOfAGatewayIsNoDeadlockVictim(int position) throws Exception {
        gatewayOver(60);
        CompletableFuture<?> drop;
        try (Transaction user = GRAPH.beginTx()) {
            user.execute("MATCH (:Disk {i: 0})<-[r]-() WITH r SKIP $k LIMIT 1 SET r.note = 1", Map.of("k", position))
                    .close();
            drop = CompletableFuture.runAsync(() -> DB.run("CALL spanner.drop()"));
            Client.await("the second pass", JobMoments::anyJobPollsForLocks);

            assertThat(DB.count("()-->()")).isBetween(1L, position < 2 ? 60L : 3L);
            assertThat(someoneWaitsForALock()).isFalse();
            user.execute("MATCH (d:Disk) SET d.note = 1").close();
            user.commit();
        }
        drop.get(1, TimeUnit.MINUTES);
        assertThat(DB.count("()-->()")).isZero();
        assertThat(DB.count("(:Disk {note: 1})")).isEqualTo(61);
    }

    /** The block format is Enterprise's, so this shows only which locks a batch would take there. */
    @ParameterizedTest
    @CsvSource({"aligned, false", "block, true"})
    void theBlockFormatHasTwoMoreLocksAtANode(String format, boolean block) {
        try (Tx batch = DATABASE.begin();
                Tx other = DATABASE.begin()) {
            NodeLocks locks = new NodeLocks(batch, format);
            LockManager.Client others = ((KernelTransactionImplementation)
                            ((InternalTransaction) other.api()).kernelTransaction())
                    .lockClient();
            for (ResourceType type : List.of(ResourceType.NODE_RELATIONSHIPS, ResourceType.NODE_LOCAL_IDS)) {
                long node = type.typeId();
                assertThat(others.trySharedLock(type, node)).isTrue();
                assertThat(locks.tryLock(node)).isEqualTo(!block);
                assertThat(others.tryExclusiveLock(ResourceType.DEGREES, node))
                        .as("free after a failed try")
                        .isEqualTo(block);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {7, (1L << 62) + 7, Long.MAX_VALUE})
    void aBlockerCanBeARelationshipWithAnyId(long id) {
        try (Tx batch = DATABASE.begin()) {
            NoWaitLocks locks = new NoWaitLocks(DATABASE, batch, LayerConfig.DEFAULT, node -> true);
            try (Tx other = DATABASE.begin()) {
                assertThat(other.locks().tryLockRelationship(id)).isTrue();
                assertThat(locks.tryBlocker(Blocker.relationship(id))).isFalse();
                assertThat(locks.tryBlocker(Blocker.relationship(8))).isTrue();
            }
            assertThat(locks.tryBlocker(Blocker.relationship(id))).isTrue();
        }
    }
}
