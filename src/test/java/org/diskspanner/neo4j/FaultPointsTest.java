package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.carrotsearch.hppc.LongHashSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diskspanner.layer.live.LiveSpanner;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.budget.BudgetCheck;
import org.diskspanner.neo4j.budget.HeapBudget;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.neo4j.calls.Caller;
import org.diskspanner.neo4j.calls.Management;
import org.diskspanner.neo4j.calls.Waiting;
import org.diskspanner.neo4j.commit.CommitListener;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.TransactionTerminatedException;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;

/** Every point at which a commit or a job can fail or be stopped, one after the other. */
class FaultPointsTest extends OnEmbeddedDatabase {
    private static final String COMMIT = """
            MATCH (moved:Disk {name: '1'}), (gone:Disk {name: 'spare'})
            SET moved.center = [4, 5 - moved.center[1]] DELETE gone
            CREATE (:Disk {name: 'spare', center: [6, moved.center[1] / 5], radius: 2})""";

    private static final OpenLayers LAYERS = Plugin.layersOf(DATABASE.id());

    private volatile FaultInjector injector;

    static Stream<Map<String, Object>> layers() {
        return Stream.concat(constructions(), Stream.of(Map.of("sync", "background"), Map.of("sync", "manual")));
    }

    /** The plugin's listener, with the injector watching the transaction, for commits on this thread. */
    private Registration listenWithInjector() {
        Thread own = Thread.currentThread();
        CommitListener real = new CommitListener(LAYERS, () -> {});
        TransactionEventListener<Object> injecting = new TransactionEventListener<>() {
            @Override
            public Object beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService db) {
                return injector == null || Thread.currentThread() != own
                        ? null
                        : real.beforeCommit(data, injector.across(tx), db);
            }

            @Override
            public void afterCommit(TransactionData data, Object state, GraphDatabaseService db) {
                real.afterCommit(data, state, db);
            }

            @Override
            public void afterRollback(TransactionData data, Object state, GraphDatabaseService db) {
                real.afterRollback(data, state, db);
            }
        };
        DATABASE.register(injecting);
        // The registered listener moves behind one that writes after it, and then finds the work done.
        try (Registration ignored = listen((data, tx) -> tx.createNode().delete())) {
            DB.run("MATCH (d:Disk {name: '0'}) SET d.seen = true");
        }
        return () -> DATABASE.unregister(injecting);
    }

    @ParameterizedTest
    @MethodSource("layers")
    void aCommitLeavesNoTraceAndLaterOnesAreRight(Map<String, Object> config) {
        chain(4);
        DB.run("CREATE (:Disk {name: 'spare', center: [6, 1], radius: 2})");
        DB.run("CALL spanner.create($config)", "config", config);
        try (Registration ignored = listenWithInjector()) {
            int points = 0;
            for (boolean struck = true; struck; points++) {
                struck = false;
                for (FaultInjector.Fault fault : FaultInjector.Fault.values()) {
                    struck |= commitWith(new FaultInjector(fault, points + 1, name -> true));
                }
                GRAPH.executeTransactionally("MATCH (d:Disk {name: '2'}) SET d.center = [4, 1 - d.center[1]]");
                assertRight();
            }
            assertThat(points).isGreaterThan(30);
        }
    }

    private boolean commitWith(FaultInjector next) {
        List<Object> before = disks();
        injector = next;
        Throwable thrown = catchThrowable(() -> GRAPH.executeTransactionally(COMMIT));
        injector = null;
        assertThat(thrown != null).as("%s", thrown).isEqualTo(next.hasStruck());
        assertThat(disks().equals(before)).isEqualTo(next.hasStruck());
        assertThat(layer().status().failure()).isNull();
        return next.hasStruck();
    }

    private static List<Object> disks() {
        return GRAPH.executeTransactionally(
                "MATCH (d:Disk) RETURN elementId(d) + toString(d.center[1]) AS disk ORDER BY disk",
                Map.of(),
                result -> result.columnAs("disk").stream().toList());
    }

    @Test
    void aFirstInsertLeavesNoLayer() {
        chain(1);
        DB.run("CALL spanner.create()");
        try (Registration ignored = listenWithInjector()) {
            wipe();
            for (int k = 1; DB.count("()") == 0; k++) {
                injector = new FaultInjector(FaultInjector.Fault.values()[k % 2], k / 2 + 1, name -> true);
                Throwable thrown = catchThrowable(() -> GRAPH.executeTransactionally(
                        "UNWIND [0, 1] AS x CALL spanner.insert([x, 0], 1) YIELD node FINISH"));
                assertThat(thrown != null).as("%s", thrown).isEqualTo(injector.hasStruck());
                assertThat(LAYERS.listening()).hasSize(thrown == null ? 1 : 0);
                injector = null;
            }
        }
        assertThat(DB.count("()")).isEqualTo(3);
        assertRight();
    }

    /** Stops the job at its k-th look at the caller, or vetoes its k-th commit, for every k. */
    private static void atEveryPoint(Consumer<Caller> job, Consumer<Boolean> check) {
        int faults = 0;
        for (boolean vetoes : List.of(false, true)) {
            for (int k = 1; ; k++, faults++) {
                AtomicInteger commits = new AtomicInteger(vetoes ? k : 0);
                FaultInjector stop =
                        new FaultInjector(FaultInjector.Fault.TERMINATE, vetoes ? 0 : k, "checkInTransaction"::equals);
                Thread own = Thread.currentThread();
                Throwable thrown;
                try (Transaction tx = GRAPH.beginTx();
                        Registration ignored = listen((data, batch) -> {
                            if (Thread.currentThread() == own && commits.decrementAndGet() == 0) {
                                throw new IllegalStateException("vetoed");
                            }
                        })) {
                    thrown = catchThrowable(() -> job.accept(new Caller(Tx.of(stop.across(tx)), LAYERS)));
                }
                check.accept(thrown == null);
                if (vetoes ? commits.get() > 0 : !stop.hasStruck()) {
                    assertThat(thrown).isNull();
                    break;
                }
            }
        }
        assertThat(faults).isGreaterThan(2);
    }

    @ParameterizedTest
    @MethodSource("layers")
    void aCreateLeavesNothingOrAWholeLayer(Map<String, Object> config) {
        chain(4);
        Set<Object> before = StoredLayer.everything(DB);
        atEveryPoint(caller -> new Management(caller).create(config), done -> {
            if (done) {
                assertRight();
                DB.run("CALL spanner.drop()");
            }
            Client.await("the layer to go", () -> DB.count("(:SpannerLayer)") == 0);
            assertThat(StoredLayer.everything(DB)).isEqualTo(before);
        });
    }

    @Test
    void aDropLeavesAWholeLayerOrNothing() {
        chain(4);
        DB.run("CALL spanner.create()");
        atEveryPoint(caller -> new Management(caller).drop(null), done -> {
            Client.await(
                    "a drop that has begun to end", () -> DB.count("(:SpannerLayer {spannerState: 'dropping'})") == 0);
            if (DB.count("(:SpannerLayer)") == 0) {
                assertThat(DB.count("()-->()")).isZero();
                DB.run("CALL spanner.create()");
            }
            assertRight();
        });
    }

    @Test
    void anAwaitThatIsCutShortLeavesTheRestToTheNext() {
        chain(4);
        DB.run("CALL spanner.create({sync: 'manual'})");
        for (int k = 1; k <= 6; k++) {
            FaultInjector stop = new FaultInjector(FaultInjector.Fault.TERMINATE, k, "checkInTransaction"::equals);
            Background.without(layer().metadataNode().id(), () -> {
                DB.run("MATCH (d:Disk {name: '1'}) SET d.center = [2, 9 - d.center[1]]");
                layer().forget();
                try (Transaction tx = GRAPH.beginTx()) {
                    assertThatThrownBy(() -> new Waiting(new Caller(Tx.of(stop.across(tx)), LAYERS)).await(null))
                            .isInstanceOf(TransactionTerminatedException.class);
                }
            });
            assertThat(layer().status().failure()).isNull();
            assertThat(layer().activity().requests().anyWaiting()).isFalse();
            assertRight();
        }
    }

    @ParameterizedTest
    @MethodSource("layers")
    void anAlterLeavesOneConfigOrTheOther(Map<String, Object> target) {
        DB.run("UNWIND range(0, 15) AS i CREATE (:Disk {i: i, center: [i * 1.7 % 5, i * 0.4], radius: 2})");
        Map<String, Object> first = Map.of("epsilon", 0.1, "construction", "cone", "sync", "commit");
        DB.run("CALL spanner.create($config)", "config", first);
        Map<String, Object> change = new HashMap<>(target);
        change.put("epsilon", 1);
        atEveryPoint(caller -> new Management(caller).alter(change, null), done -> {
            DB.run("MATCH (d:Disk {i: 7}) SET d.center = [2, 9 - d.center[1]]");
            Client.await("the sweep", () -> DB.count("(m:SpannerLayer WHERE m.spannerSweeping)") == 0);
            assertRight();
            assertThat(DB.row("CALL spanner.rebuild()").get("removed").asInt() == 0 || target.containsValue("quadtree"))
                    .isTrue();
            boolean changed = DB.layer("default").get("config").get("epsilon").asDouble() == 1;
            assertThat(changed || !done).isTrue();
            DB.run("CALL spanner.alter($config)", "config", first);
        });
    }

    /** As after a kill, nothing commits from the k-th batch on, not even a taking back, and memory is lost. */
    @ParameterizedTest
    @ValueSource(strings = {"cone", "connectivity"})
    void anAlterThatIsCutShortAfterAnyBatchResumes(String construction) {
        DB.run("UNWIND range(0, 15) AS i CREATE (:Disk {i: i, center: [i * 1.7 % 5, i * 0.4], radius: 2})");
        DB.run("CALL spanner.create({epsilon: 0.1, minRadius: 2, maxRadius: 2})");
        int k = 1;
        for (boolean cut = true; cut; k++) {
            AtomicInteger left = new AtomicInteger(k);
            try (Registration ignored = listen((data, tx) -> {
                if (left.decrementAndGet() < 0) {
                    throw new IllegalStateException("killed");
                }
            })) {
                cut = catchThrowable(
                                () -> DB.run("CALL spanner.alter({epsilon: 1, construction: $c})", "c", construction))
                        != null;
                layer().forget();
                assertThat(verified()).isTrue();
            }
            Client.await("the alteration to end", () -> DB.count("(m:SpannerLayer WHERE m.spannerSweeping)") == 0);
            assertThat(DB.layer("default").get("config").asMap())
                    .containsEntry("epsilon", 1.0)
                    .containsEntry("construction", construction);
            assertThat(DB.count("()-->()"))
                    .isEqualTo(DB.row(
                                    "CALL spanner.estimate({epsilon: 1, construction: $c, radius: 2})",
                                    "c",
                                    construction)
                            .get("relationships")
                            .asLong());
            assertRight();
            DB.run("CALL spanner.alter({epsilon: 0.1, construction: 'cone'})");
        }
        assertThat(k).isGreaterThan(3);
    }

    /** It stops at the first look after the termination. If that costs the edges, the next commit has new ones. */
    @Test
    void aLongUpdateStopsWhenItsTransactionIsTerminated() {
        DB.run(
                "UNWIND range(0, 4999) AS i CREATE (:Disk {i: i, center: [i * 0.7548776662 % 1 * 150, i * 0.03], radius: 1})");
        DB.run("CALL spanner.create({construction: 'quadtree', radius: 1})");
        LiveSpanner spanner = layer().status().spanner();
        LongHashSet moved = new LongHashSet();
        try (Tx tx = DATABASE.begin();
                Reservation room = HeapBudget.open(DATABASE, layer().config())) {
            tx.api()
                    .execute("MATCH (d:Disk) SET d.center = [d.center[1], d.center[0]] RETURN id(d) AS id")
                    .<Long>columnAs("id")
                    .forEachRemaining(moved::add);
            LayerMetadata metadata = layer().metadataNode().lock(tx);
            AtomicInteger reports = new AtomicInteger();
            Progress terminating = Progress.checking(() -> {
                if (reports.incrementAndGet() == 2) {
                    tx.api().terminate();
                }
                tx.checkRunning();
            });
            assertThatThrownBy(() -> layer().planner()
                            .plan(
                                    tx,
                                    metadata,
                                    false,
                                    memory -> memory.planCommit(
                                            tx, metadata, moved, new LongHashSet(), room, terminating)))
                    .isInstanceOf(TransactionTerminatedException.class);
            assertThat(reports.get()).isEqualTo(2);
        }
        assertThat(layer().status().spanner() == spanner).isEqualTo(!spanner.isBroken());
        DB.run("MATCH (d:Disk {i: 4000}) SET d.center = [1, 1]");
        assertThat(verified()).isTrue();
    }

    /** The case at its real size, through the server's own termination. */
    @Test
    void aLargeCommitThatIsTerminatedWhileChoosingEdges() {
        DB.run(
                "UNWIND range(0, 4999) AS i CREATE (:Disk {i: i, center: [i * 0.7548776662 % 1 * 60, i * 0.012], radius: 1})");
        DB.run("CALL spanner.create()");
        try (Transaction tx = GRAPH.beginTx()) {
            tx.execute("MATCH (d:Disk) WHERE d.i < 3000 SET d.center = [d.center[1], d.center[0]]")
                    .close();
            CompletableFuture<Throwable> commit = inThread(() -> catchThrowable(tx::commit));
            while (layer().activity().progress() == null && !commit.isDone()) {
                Thread.onSpinWait();
            }
            tx.terminate();
            commit.join();
        }
        DB.run("MATCH (d:Disk {i: 4000}) SET d.center = [1, 1]");
        assertThat(DB.value("CALL spanner.verify() YIELD problems RETURN problems")
                        .asList())
                .isEmpty();
    }

    /** No fault may leave heap reserved. */
    @AfterEach
    @Override
    protected void wipe() {
        super.wipe();
        BudgetCheck.awaitAllFree();
    }
}
