package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.calls.Caller;
import org.diskspanner.neo4j.calls.Management;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.TransientException;
import org.neo4j.graphdb.Transaction;

/** Calls that meet at the worst moment. */
class CrossingCallsTest extends OnEmbeddedDatabase {
    private static CompletableFuture<Throwable> attempt(String statement) {
        return inThread(() -> catchThrowable(() -> DB.run(statement)));
    }

    private static CompletableFuture<Throwable> blocked(String statement) {
        CompletableFuture<Throwable> outcome = attempt(statement);
        Client.await(
                "Neo4j to see a wait",
                () -> !DB.run(
                                "SHOW TRANSACTIONS WHERE currentQuery = $query AND status STARTS WITH 'Blocked'",
                                "query",
                                statement)
                        .isEmpty());
        return outcome;
    }

    /** The index waits for the label lock of one who waits for the layer, whose holder then wants that label. */
    @Test
    void neo4jSeesACycleThroughThoseWhoWaitForTheLayer() {
        chain(3);
        DB.run("CREATE INDEX by_name FOR (d:Disk) ON d.name");
        DB.run("CALL db.awaitIndexes()");
        DB.run("CALL spanner.create()");
        List<CompletableFuture<Throwable>> all = new ArrayList<>();
        try (Session session = DB.driver().session();
                var holder = session.beginTransaction()) {
            holder.run("CALL spanner.lock()").consume();
            all.add(blocked("CALL spanner.lock()"));
            all.add(blocked("CALL spanner.lock() MATCH (d:Disk {name: '2'}) SET d.radius = 2"));
            all.add(blocked("CREATE INDEX by_radius FOR (d:Disk) ON d.radius"));
            all.add(CompletableFuture.completedFuture(catchThrowable(() -> {
                holder.run("MATCH (d:Disk {name: '1'}) SET d.radius = 2").consume();
                holder.commit();
            })));
        }
        List<Throwable> errors = all.stream()
                .map(CompletableFuture::join)
                .filter(Objects::nonNull)
                .toList();
        DB.run("DROP INDEX by_name");
        DB.run("DROP INDEX by_radius IF EXISTS");

        assertThat(errors).hasSizeLessThan(all.size()).allMatch(TransientException.class::isInstance);
        assertRight();
    }

    /** The second waits for the names while the first commits, and looks as soon as they are free. */
    @Test
    void ofTwoLayersThatAreAlteredAtOnceOneGetsTheType() {
        chain(3);
        for (String name : List.of("a", "b")) {
            DB.run(
                    "CALL spanner.create({name: $name, construction: 'connectivity', minRadius: 1, maxRadius: 1})",
                    "name",
                    name);
        }
        for (int round = 0; round < 10; round++) {
            AtomicBoolean first = new AtomicBoolean(true);
            List<Throwable> errors;
            try (Registration ignored = listen((data, tx) -> {
                if (first.getAndSet(false)) {
                    Client.await("the other alteration", OnEmbeddedDatabase::someoneWaitsForALock);
                }
            })) {
                errors = Stream.of("a", "b")
                        .map(name -> attempt("CALL spanner.alter({construction: 'cone'}, '" + name + "')"))
                        .toList()
                        .stream()
                        .map(CompletableFuture::join)
                        .toList();
            }
            String winner = errors.get(0) == null ? "a" : "b";
            assertThat(errors)
                    .filteredOn(Objects::nonNull)
                    .singleElement()
                    .asString()
                    .contains("is in use");
            StoredLayer.assertRight(DB, winner);
            DB.run("CALL spanner.alter({construction: 'connectivity'}, $name)", "name", winner);
        }
    }

    @Test
    void aDropAtAnyPointOfAnAlterationLeavesNoMemory() {
        chain(4);
        List<WeakReference<Object>> memory = new ArrayList<>();
        int point = 1;
        while (dropDuringAlteration(point, memory)) {
            assertThat(DB.count("(:SpannerLayer)") + DB.count("()-->()")).isZero();
            point++;
        }
        DB.run("CALL spanner.drop()");

        assertThat(point).isGreaterThan(5);
        Client.await("the memory to be freed", () -> {
            System.gc();
            return memory.stream().allMatch(each -> each.refersTo(null));
        });
    }

    /** Drops when the alteration looks at its caller for the k-th time. False if it ends before that. */
    private static boolean dropDuringAlteration(int k, List<WeakReference<Object>> memory) {
        DB.run("CALL spanner.create()");
        memory.add(new WeakReference<>(layer()));
        memory.add(new WeakReference<>(layer().status().index())); // all spanners refer to it
        AtomicInteger left = new AtomicInteger(k);
        List<CompletableFuture<Throwable>> drops = new ArrayList<>();
        FaultInjector watch = new FaultInjector(FaultInjector.Fault.THROW, 1, call -> {
            if (call.equals("checkInTransaction") && left.decrementAndGet() == 0) {
                CompletableFuture<Throwable> drop = attempt("CALL spanner.drop()");
                drops.add(drop);
                Client.await(
                        "the drop",
                        () -> drop.isDone()
                                || someoneWaitsForALock()
                                || DB.count("(:SpannerLayer {spannerState: 'dropping'})") > 0);
            }
            return false;
        });
        try (Transaction tx = GRAPH.beginTx()) {
            Management calls = new Management(new Caller(Tx.of(watch.across(tx)), Plugin.layersOf(DATABASE.id())));
            Throwable thrown = catchThrowable(() -> calls.alter(Map.of("epsilon", 0.1), null));
            if (thrown != null) {
                assertThat(thrown).hasMessageMatching("(?s).*(was dropped|no layer).*");
            }
        }
        drops.forEach(drop -> assertThat(drop.join()).isNull());
        return !drops.isEmpty();
    }
}
