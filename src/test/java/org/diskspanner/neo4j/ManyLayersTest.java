package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.jobs.JobMoments;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.impl.transaction.stats.DatabaseTransactionStats;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** Many layers in one database share its threads and Neo4j's memory, and other work does not pay for each. */
class ManyLayersTest extends OnEmbeddedDatabase {
    private static final int LAYERS = 40;

    @AfterEach
    void liftLimit() {
        set(GraphDatabaseSettings.memory_transaction_database_max_size, 0L);
    }

    /** Layer {@code Lk} has the label {@code Lk}, the type {@code Lk} and a row of disks. */
    private static void createLayers(int count, int disks, String sync) {
        for (int k = 0; k < count; k++) {
            try (Transaction tx = GRAPH.beginTx()) {
                for (int i = 0; i < disks; i++) {
                    Node disk = tx.createNode(Label.label("L" + k));
                    disk.setProperty("center", new double[] {i / 20 + Math.sin(i), i % 20});
                    disk.setProperty("radius", 1.0);
                }
                tx.commit();
            }
            DB.run(
                    "CALL spanner.create({name: $name, label: $name, relationshipType: $name, sync: $sync})",
                    "name",
                    "L" + k,
                    "sync",
                    sync);
        }
    }

    /** Counts the transactions that any thread begins while some work runs. */
    private static long transactionsIn(Runnable work) {
        DatabaseTransactionStats stats =
                ((GraphDatabaseAPI) GRAPH).getDependencyResolver().resolveDependency(DatabaseTransactionStats.class);
        long before = stats.getNumberOfStartedTransactions();
        work.run();
        return stats.getNumberOfStartedTransactions() - before;
    }

    private static boolean createAndDelete(int times) {
        for (int i = 0; i < times; i++) {
            String id;
            try (Transaction tx = GRAPH.beginTx()) {
                Node node = tx.createNode(Label.label("Other"));
                node.setProperty("radius", 1);
                id = node.getElementId();
                tx.commit();
            }
            try (Transaction tx = GRAPH.beginTx()) {
                tx.getNodeByElementId(id).delete();
                tx.commit();
            }
        }
        return true;
    }

    /** A create and a delete are two transactions, and the plugin reads the deleted node in a third. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void commitsThatTouchNoLayerOpenNoTransactionForEach(int writers) {
        createLayers(LAYERS, 1, "background");
        createAndDelete(1);
        int times = 1000 / writers;
        long transactions = transactionsIn(() -> IntStream.range(0, writers)
                .mapToObj(writer -> inThread(() -> createAndDelete(times)))
                .toList()
                .forEach(CompletableFuture::join));
        assertThat(transactions).isBetween(3000L, 4000L);
    }

    @Test
    void loadingAllLayersTakesNoMoreThreadsThanTheSettingAllows() {
        createLayers(LAYERS, 30, "commit");
        List<OpenLayer> layers = Plugin.layersOf(DATABASE.id()).catalog().live();
        layers.forEach(OpenLayer::forget);
        Set<Thread> threads = new HashSet<>();
        Client.await("all spanners", () -> {
            Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().startsWith("disk-spanner-"))
                    .forEach(threads::add);
            return layers.stream().allMatch(layer -> layer.status().spanner() != null);
        });
        long databases = Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> thread.getName().startsWith("disk-spanner-clock"))
                        .count()
                / 2;
        assertThat(threads).hasSizeBetween(3, (int) (databases * (2 + DATABASE.threads()) + DATABASE.threads() - 1));
    }

    @Test
    void layersThatAnOpenTransactionHoldsUpLeaveTheThreadsToOthers() {
        int stuck = DATABASE.threads() + 1;
        createLayers(stuck + 1, 3, "manual");
        List<CompletableFuture<?>> awaits = new ArrayList<>();
        try (Transaction holder = GRAPH.beginTx()) {
            for (int k = 0; k < stuck; k++) {
                String name = "L" + k;
                holder.execute("MATCH (d:" + name + ") SET d.held = true").close();
                awaits.add(inThread(() -> DB.run("CALL spanner.await($name)", "name", name)));
            }
            Client.await("the jobs to be held up", JobMoments::anyJobPollsForLocks);
            BlackBox.assertReturns("CALL spanner.await('L" + stuck + "')");
            assertThat(awaits).noneMatch(CompletableFuture::isDone);
        }
        awaits.forEach(CompletableFuture::join);
        IntStream.rangeClosed(0, stuck).forEach(k -> StoredLayer.assertRight(DB, "L" + k));
    }

    /** Each caller's own transaction takes 2 MB of the half that is left to users. */
    @ParameterizedTest
    @ValueSource(strings = {"await", "rebuild"})
    void theBatchesOfManyJobsAtOnceShareHalfOfNeo4jsPool(String call) {
        int jobs = 12;
        createLayers(jobs, 600, "manual");
        set(GraphDatabaseSettings.memory_transaction_database_max_size, 80L << 20);
        AtomicLong counted = new AtomicLong();
        AtomicLong peak = new AtomicLong();
        try (Registration ignored = listen((data, tx) -> {
            if (JobMoments.isInBatch()) {
                long bytes = ((InternalTransaction) tx)
                                .kernelTransaction()
                                .memoryTracker()
                                .estimatedHeapMemory()
                        + (2 << 20);
                peak.accumulateAndGet(counted.addAndGet(bytes), Math::max);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100)); // lets the other jobs' batches pile up
                counted.addAndGet(-bytes);
            }
        })) {
            List<CompletableFuture<?>> calls = IntStream.range(0, jobs)
                    .<CompletableFuture<?>>mapToObj(
                            k -> inThread(() -> DB.run("CALL spanner." + call + "($name)", "name", "L" + k)))
                    .toList();
            while (!calls.stream().allMatch(CompletableFuture::isDone)) {
                createAndDelete(1);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
            }
            calls.forEach(CompletableFuture::join);
        }
        assertThat(peak.get()).isBetween(1L, 40L << 20);
        StoredLayer.assertRight(DB, "L0");
    }
}
