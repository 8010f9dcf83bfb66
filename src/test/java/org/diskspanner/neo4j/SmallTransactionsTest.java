package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.jobs.JobMoments;
import org.diskspanner.neo4j.kernel.Refusal;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.helpers.collection.Iterables;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.memory.MemoryTracker;

/** Jobs under Neo4j's limits on the memory of transactions, and background work that cannot succeed. */
class SmallTransactionsTest extends OnEmbeddedDatabase {
    @AfterEach
    void liftLimit() {
        set(GraphDatabaseSettings.memory_transaction_max_size, 0L);
        set(GraphDatabaseSettings.memory_transaction_database_max_size, 0L);
        set(GraphDatabaseSettings.memory_transaction_global_max_size, null);
    }

    @Test
    void batchesShrinkToFit() {
        DB.run("UNWIND range(0, 5999) AS i CREATE (:Disk {center: [i / 100, i % 100], radius: 1})");
        set(GraphDatabaseSettings.memory_transaction_max_size, 4L << 20);

        assertThat(DB.row("CALL spanner.create()").get("relationships").asInt()).isGreaterThan(10_000);
        DB.run("CALL spanner.alter({epsilon: 0.1})");
        assertThat(verified()).isTrue();
        DB.run("CALL spanner.drop()");
        liftLimit();
        assertThat(DB.count("()-->()")).isZero();
    }

    /** Neo4j reserves up to 2 MB more for each batch than it counts, so a limit of 12 MB allows only one worker. */
    @ParameterizedTest
    @CsvSource({"database, 24, 2", "server, 24, 2", "database, 12, 1"})
    void allBatchesTogetherLeaveHalfOfASharedLimitToUsers(String scope, long megabytes, int mostWorkers) {
        DB.run("UNWIND range(0, 2999) AS i CREATE (:Disk {center: [i / 100 + sin(i), i % 100], radius: 1})");
        long limit = megabytes << 20;
        set(
                scope.equals("server")
                        ? GraphDatabaseSettings.memory_transaction_global_max_size
                        : GraphDatabaseSettings.memory_transaction_database_max_size,
                limit);
        int workers = Math.min(mostWorkers, DATABASE.threads());

        for (String call : List.of("create()", "alter({epsilon: 0.1})", "drop()")) {
            try (BatchRecorder recorder = new BatchRecorder()) {
                DB.run("CALL spanner." + call);

                assertThat(recorder.batches.stream()
                                .map(batch -> batch.worker().getName())
                                .distinct())
                        .hasSizeBetween(1, workers);
                assertThat(recorder.batches)
                        .allMatch(batch -> workers * (batch.peakBytes() + (2 << 20)) <= limit / 2, "within its share");
            }
        }
        assertThat(DB.count("()-->()")).isZero();
    }

    /** The pool is filled at the k-th commit of the job, for every k, and is freed once the job has had to wait. */
    @ParameterizedTest
    @ValueSource(strings = {"create()", "alter({epsilon: 0.1})", "rebuild()", "drop()"})
    void aJobWaitsWhileAnotherTransactionFillsThePool(String call) {
        chain(20);
        set(GraphDatabaseSettings.memory_transaction_database_max_size, 64L << 20);
        int k = 1;
        for (boolean struck = true; struck; k++) {
            if (DB.count("(:SpannerLayer)") > 0) {
                DB.run("CALL spanner.drop()");
            }
            if (!call.equals("create()")) {
                DB.run("CALL spanner.create()");
            }
            struck = runBesideAFullPool("CALL spanner." + call, k);
            if (call.equals("drop()")) {
                assertThat(DB.count("(:SpannerLayer)") + DB.count("()-->()")).isZero();
            } else {
                assertRight();
            }
        }
        assertThat(k).isGreaterThan(2);
    }

    /** Returns whether the job had a k-th commit. */
    private static boolean runBesideAFullPool(String call, int k) {
        AtomicInteger left = new AtomicInteger(k);
        try (Transaction hog = GRAPH.beginTx()) {
            MemoryTracker memory =
                    ((InternalTransaction) hog).kernelTransaction().memoryTracker();
            CountDownLatch full = new CountDownLatch(1);
            Registration filler = listen((data, tx) -> {
                if (left.decrementAndGet() == 0) {
                    fill(memory);
                    full.countDown();
                }
            });
            CompletableFuture<?> job = inThread(() -> DB.run(call));
            try {
                Client.await("the pool to be full", () -> full.getCount() == 0 || job.isDone());
                for (int i = 0; i < 30 && !job.isDone(); i++) {
                    fill(memory); // takes what the job's last transaction has given back
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
                }
            } finally {
                filler.close();
                hog.rollback();
            }
            job.join();
        }
        return left.get() <= 0;
    }

    private static void fill(MemoryTracker memory) {
        assertThatThrownBy(() -> {
                    while (true) {
                        memory.allocateHeap(1 << 20);
                    }
                })
                .matches(Refusal::isPoolFull);
    }

    @Test
    void batchesGrowAgainAfterThePoolHasBeenFull() {
        chain(6000);
        set(GraphDatabaseSettings.memory_transaction_database_max_size, 64L << 20);
        List<Integer> sizes = new CopyOnWriteArrayList<>();
        try (Registration ignored = listen((data, tx) -> {
            if (JobMoments.isInBatch()) {
                sizes.add((int) Iterables.count(data.createdRelationships()));
            }
        })) {
            runBesideAFullPool("CALL spanner.create()", 2);
        }
        assertThat(sizes).hasSizeLessThan(40);
        assertThat(verified()).isTrue();
    }

    @Test
    void aLastingErrorShowsAndIsTriedEverLessOften() {
        chain(3);
        DB.run("CALL spanner.create({sync: 'background'})");
        List<Long> tries = new CopyOnWriteArrayList<>();
        try (Registration ignored = listen((data, tx) -> {
            if (data.createdRelationships().iterator().hasNext()) {
                tries.add(System.nanoTime());
                throw new IllegalStateException("no relationships today");
            }
        })) {
            DB.run("CREATE (:Disk {center: [6, 0], radius: 1})");
            Client.await("three tries", () -> tries.size() >= 3);

            assertThat(Duration.ofNanos(tries.get(2) - tries.get(1))).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
            assertThat(DB.layer("default").get("state").asString()).isEqualTo("online");
            assertThat(DB.layer("default").get("failure").asString()).contains("no relationships today");
            assertThatThrownBy(() -> DB.run("CALL spanner.await()")).hasMessageContaining("no relationships today");
        }
        Client.await("the next try", () -> DB.layer("default").get("failure").isNull());
        assertRight();
    }
}
