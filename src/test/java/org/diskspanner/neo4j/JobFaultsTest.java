package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.budget.BudgetCheck;
import org.diskspanner.neo4j.calls.Caller;
import org.diskspanner.neo4j.calls.Management;
import org.diskspanner.neo4j.jobs.BackgroundWork;
import org.diskspanner.neo4j.jobs.JobMoments;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.memory.WriteRequests;
import org.diskspanner.testing.Client;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.graphdb.Transaction;

/** Faults at every point of the background's work on a spanner, and of batches that run on several threads. */
class JobFaultsTest extends OnEmbeddedDatabase {
    private static final OpenLayers LAYERS = Plugin.layersOf(DATABASE.id());

    /** Enough for two workers. */
    private static final int MANY = 2100;

    /** Throws at the k-th time that a job asks whether the database is stopping, which it does at each report. */
    private static final class Fault implements BooleanSupplier {
        private final AtomicInteger left = new AtomicInteger(Integer.MAX_VALUE);
        private volatile boolean isError;

        @Override
        public boolean getAsBoolean() {
            if (left.decrementAndGet() != 0) {
                return false;
            } else if (isError) {
                throw new OutOfMemoryError("injected");
            }
            throw new IllegalStateException("injected");
        }
    }

    /** A background job that already holds the layer, and so keeps the real background out until it has run. */
    private static Runnable backgroundJob(Fault fault) {
        List<Runnable> jobs = new ArrayList<>();
        BackgroundWork background = new BackgroundWork(LAYERS, jobs::add, fault);
        Client.await("the layer", () -> {
            background.run();
            return !jobs.isEmpty();
        });
        return jobs.get(0);
    }

    /** The job builds the spanner and compares it with the store, or else catches up. Then it writes. */
    @ParameterizedTest
    @CsvSource({
        "cone, commit, true",
        "connectivity, commit, true",
        "greedy, background, true",
        "cone, background, false",
        "quadtree, manual, true",
        "quadtree, manual, false"
    })
    void aFaultInTheBackgroundLeavesTheAnswersRight(String construction, String sync, boolean builds) {
        chain(6);
        DB.run(
                "CALL spanner.create({construction: $c, sync: $s, minRadius: 1, maxRadius: 1})",
                "c",
                construction,
                "s",
                sync);
        DB.run("CALL spanner.await()");
        DiskIndex index = layer().status().index();
        int k = 1;
        for (boolean struck = true; struck; k++) {
            Fault fault = new Fault();
            Runnable job = backgroundJob(fault);
            DB.run("MATCH (d:Disk {name: '2'}) SET d.center = [4, $y]", "y", k % 2 * 9);
            if (builds) {
                layer().spanners().discard(layer().status().spanner());
            }
            fault.isError = k % 3 == 0;
            fault.left.set(k);
            try (WriteRequests.Request request = layer().activity().requests().open()) {
                job.run();
                struck = fault.left.get() <= 0;
                assertThat(request.failure() != null).isEqualTo(struck);
            }

            assertThat(layer().status().index()).isSameAs(index);
            assertThat(DB.layer("default").get("state").asString()).isEqualTo("online");
            assertThat(connected("0", "5")).isEqualTo(k % 2 == 0);
            DB.run("CALL spanner.await()");
            assertThat(verified()).isTrue();
            assertThat(pending()).isZero();
        }
        assertThat(k).isGreaterThan(5);
        assertRight();
    }

    @Test
    void whileTheSpannerCannotBeBuiltCommitsAndQueriesGoOn() {
        chain(6);
        DB.run("CALL spanner.create()");
        Background.without(layer().metadataNode().id(), () -> {
            layer().spanners().discard(layer().status().spanner());
            layer().tryBuildSpanner(Progress.checking(() -> {
                throw new IllegalStateException("injected");
            }));

            DB.run("MATCH (d:Disk {name: '2'}) SET d.center = [4, 9]");

            assertThat(connected("0", "5")).isFalse();
            assertThat(DB.layer("default").get("state").asString()).isEqualTo("online");
            assertThat(DB.layer("default").get("failure").asString()).contains("injected");
            assertThat(pending()).isPositive();
            assertThat(
                            DB.refusal(
                                    "MATCH (a {name: '0'}), (b {name: '1'}) CALL spanner.shortestPath(a, b) YIELD path RETURN path"))
                    .contains("do not follow its disks", "injected");
        });

        Client.await("the background", () -> pending() == 0);
        assertRight();
        assertThat(DB.layer("default").get("failure").isNull()).isTrue();
    }

    /** Terminates the caller at its k-th check by any worker, or vetoes the k-th batch of any, for every k. */
    private static void atEveryBatch(Consumer<Management> job, Consumer<Boolean> check) {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        for (boolean vetoes : List.of(false, true)) {
            boolean struck = true;
            for (int k = 1; struck; k++) {
                AtomicInteger batches = new AtomicInteger(vetoes ? k : 0);
                FaultInjector stop = new FaultInjector(
                        FaultInjector.Fault.TERMINATE,
                        vetoes ? 0 : k,
                        call -> call.equals("checkInTransaction") && JobMoments.isInBatch());
                Throwable thrown;
                try (Transaction tx = GRAPH.beginTx();
                        Registration ignored = listen((data, batch) -> {
                            if (JobMoments.isInBatch()) {
                                threads.add(Thread.currentThread());
                                if (batches.decrementAndGet() == 0) {
                                    throw new IllegalStateException("vetoed");
                                }
                            }
                        })) {
                    thrown = catchThrowable(
                            () -> job.accept(new Management(new Caller(Tx.of(stop.across(tx)), LAYERS))));
                }
                struck = vetoes ? batches.get() <= 0 : stop.hasStruck();
                assertThat(thrown != null).as("%s", thrown).isEqualTo(struck);
                check.accept(thrown == null);
            }
        }
        assertThat(threads.stream().anyMatch(thread -> thread.getName().equals("disk-spanner-helper")))
                .as("a second worker")
                .isEqualTo(DATABASE.threads() > 1);
    }

    private static void awaitNoLayer() {
        Client.await("the layer to go", () -> DB.count("(:SpannerLayer)") == 0);
        assertThat(DB.count("()-->()")).isZero();
    }

    @Test
    void aCreateOnSeveralThreadsLeavesNothingOrAWholeLayer() {
        chain(MANY);
        atEveryBatch(calls -> calls.create(Map.of()), done -> {
            if (done) {
                assertThat(verified()).isTrue();
                DB.run("CALL spanner.drop()");
            }
            awaitNoLayer();
        });
    }

    @Test
    void aDropOnSeveralThreadsIsFinishedByTheBackground() {
        chain(MANY);
        DB.run("CALL spanner.create()");
        atEveryBatch(calls -> calls.drop(null), done -> {
            awaitNoLayer();
            DB.run("CALL spanner.create()");
        });
        assertThat(verified()).isTrue();
    }

    /** Every relationship needs the lock of the one large disk, so the workers take turns. */
    @Test
    void workersGetPastAGateway() {
        gateway(2 * MANY);

        assertThat(DB.row("CALL spanner.create()").get("relationships").asInt()).isEqualTo(2 * MANY);
        assertThat(verified()).isTrue();

        DB.run("CALL spanner.drop()");
        awaitNoLayer();
    }

    /** No fault may leave heap reserved. */
    @AfterEach
    @Override
    protected void wipe() {
        super.wipe();
        BudgetCheck.awaitAllFree();
    }
}
