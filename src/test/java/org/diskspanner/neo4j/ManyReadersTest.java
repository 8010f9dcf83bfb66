package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.diskspanner.neo4j.commit.LayerLock;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.procedures.QueryProcedures;
import org.diskspanner.testing.Stacks;
import org.diskspanner.work.StepCounter;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.exceptions.TransientException;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.TransactionTerminatedException;

/** Long questions beside commits. A commit or a termination comes at the moment that a search checks for one. */
class ManyReadersTest extends OnEmbeddedDatabase {
    private static final int ROW = 9000;
    private static final String PATH = "MATCH (a:Disk {name: $a}), (b:Disk {name: $b})"
            + " CALL spanner.shortestPath(a, b) YIELD path RETURN [d IN nodes(path) | d.name]";

    /** With its answer for a row of disks. */
    private record Question(String name, Function<QueryProcedures, Object> ask, Object answer) {}

    private static Node disk(QueryProcedures calls, int number) {
        return calls.transaction.findNode(Label.label("Disk"), "name", String.valueOf(number));
    }

    private static Question route(String by) {
        return new Question(
                "route by " + by,
                calls -> calls.route(disk(calls, 0), List.of(2 * ROW - 2, 0), Map.of("by", by), null)
                        .toList()
                        .get(0)
                        .hops(),
                ROW - 1L);
    }

    private static List<Question> questions() {
        return List.of(
                new Question("at", calls -> calls.at(List.of(0, 0), 1e9, null).count(), (long) ROW),
                route("hops"),
                route("distance"),
                new Question(
                        "reach",
                        calls -> calls.reach(disk(calls, 0), 99_999L, null).count(),
                        ROW - 1L),
                new Question(
                        "members", calls -> calls.members(disk(calls, 0), null).count(), (long) ROW),
                new Question("critical", calls -> calls.critical(null, null).count(), ROW - 2L),
                route("gap"),
                new Question(
                        "clusters",
                        calls -> calls.clusters(Map.of("minPoints", 3), null).count(),
                        (long) ROW),
                new Question(
                        "spanningTree", calls -> calls.spanningTree(null, null).count(), ROW - 1L),
                new Question(
                        "svg",
                        calls -> calls.svg(null, null)
                                .toList()
                                .get(0)
                                .svg()
                                .contains("9,000 disks, 8,999 relationships"),
                        true),
                new Question(
                        "geojson",
                        calls -> calls.geojson(null, null)
                                .toList()
                                .get(0)
                                .geojson()
                                .contains("\"totalDisks\":9000,\"totalRelationships\":8999"),
                        true));
    }

    /** Runs the action when a search checks for termination for the first time, and says whether it did. */
    private static boolean midSearch(Transaction tx, Question question, Runnable action) {
        AtomicBoolean done = new AtomicBoolean();
        QueryProcedures calls = new QueryProcedures();
        calls.transaction = new FaultInjector(FaultInjector.Fault.THROW, 1, method -> {
                    if (method.equals("checkInTransaction") && !done.get() && Stacks.isIn(StepCounter.class)) {
                        done.set(true);
                        action.run();
                    }
                    return false;
                })
                .across(tx);
        assertThat(question.ask().apply(calls)).as(question.name()).isEqualTo(question.answer());
        return done.get();
    }

    private static void assertLetsThrough(Question question, String commit) {
        try (Transaction tx = GRAPH.beginTx()) {
            assertThat(midSearch(
                            tx,
                            question,
                            () -> inThread(() -> DB.run(commit))
                                    .orTimeout(60, TimeUnit.SECONDS)
                                    .join()))
                    .as(question.name())
                    .isTrue();
        }
    }

    private static void assertEnds(Question question) {
        try (Transaction tx = GRAPH.beginTx()) {
            assertThatThrownBy(() -> midSearch(tx, question, tx::terminate))
                    .isInstanceOf(TransactionTerminatedException.class)
                    .matches(error -> Stacks.wasThrownIn(error, StepCounter.class), "thrown in a search");
        }
    }

    @Test
    void searchesLetCommitsThroughAndCanBeTerminated() {
        chain(ROW);
        DB.run("CALL spanner.create()");
        String move = "MATCH (d:Disk {name: '8000'}) SET d.center = [16000, %d]";
        for (Question question : questions()) {
            assertLetsThrough(question, move.formatted(50));
            assertThat(connected("0", "8999")).isFalse();
            DB.run(move.formatted(0));
            assertEnds(question);
        }

        // This commit takes two hops of the path away, and gives it others.
        Question path = new Question(
                "shortestPath",
                calls -> calls.shortestPath(disk(calls, 0), disk(calls, ROW - 1), null)
                        .toList()
                        .get(0)
                        .distance(),
                2.0 * ROW - 6 + 2 * 2.5);
        assertLetsThrough(path, "MATCH (d:Disk {name: '8000'}) SET d.center = [16000, 1.5], d.radius = 1.5");
        assertEnds(path);

        DB.run(
                "CREATE (:Disk {name: '-1', center: [0, 1e6], radius: 1}), (:Disk {name: '-2', center: [0, 1e5], radius: 9e4})");
        for (Object apart : List.of(List.of(0, 1e6), List.of(0, -9))) {
            Question none = new Question(
                    "route",
                    calls -> calls.route(List.of(0, 0), apart, null, null).count(),
                    0L);
            try (Transaction tx = GRAPH.beginTx()) {
                assertThat(midSearch(tx, none, () -> {})).isFalse();
            }
        }
        DB.run("MATCH (d:Disk {name: '-2'}) SET d.radius = 2e5");
        Question neighbors = new Question(
                "neighbors", calls -> calls.neighbors(disk(calls, -2), null).count(), (long) ROW);
        assertEnds(neighbors);
        assertLetsThrough(neighbors, move.formatted(-900_000));
    }

    /** The lattice stays put and keeps the corners within 1.1 times the straight line. All between it jumps about. */
    @Test
    void shortestPathKeepsItsBoundBesideABusyWriter() {
        DB.run("""
                UNWIND range(0, 899) AS i
                CREATE (:Disk {name: toString(i), center: [i % 30, i / 30], radius: 0.75}),
                       (:Disk:Mover {i: i, center: [i % 30 + 0.5, i / 30 + 0.4], radius: 0.75})""");
        DB.run("CALL spanner.create({epsilon: 0.1})");
        AtomicBoolean done = new AtomicBoolean();
        AtomicInteger commits = new AtomicInteger();
        CompletableFuture<Object> writer = inThread(() -> {
            for (Random random = new Random(1); !done.get(); commits.incrementAndGet()) {
                DB.run(
                        "MATCH (d:Mover) WHERE d.i % 45 = $k SET d.center = [d.i % 30 + $x, d.i / 30 + $x * $x]",
                        "k", random.nextInt(45), "x", random.nextDouble());
            }
            return true;
        });
        try {
            String both = "MATCH (a:Disk {name: '0'}), (b:Disk {name: '889'}) CALL spanner.shortestPath(a, b)"
                    + " YIELD distance RETURN distance";
            double straight = Math.hypot(19, 29);
            double overLattice = 19 * Math.sqrt(2) + 10;
            while (commits.get() < 25 && !writer.isDone()) {
                assertThat(DB.value(both).asDouble()).isBetween(straight, 1.1 * overLattice);
            }
        } finally {
            done.set(true);
        }
        writer.join();
    }

    @Test
    void relationshipsThatLagAreNeitherWalkedNorDrawn() {
        chain(5);
        DB.run("UNWIND [[0, 2], [2, 2.5], [4, 2]] AS c CREATE (:Disk {name: 'by', center: c, radius: 1.1})");
        DB.run("CALL spanner.create({sync: 'background'})");
        try (Tx paused = DATABASE.begin()) {
            LayerLock.excludeBatches(paused, layer());
            String move = "MATCH (d:Disk {name: '1'}) SET d.center = [2, $y], d.radius = 1.01";
            DB.run(move, "y", -0.1);
            assertThat(DB.value(PATH, "a", "2", "b", "4").asList()).containsExactly("2", "3", "4");
            assertThat(DB.value(PATH, "a", "0", "b", "2").asList()).containsExactly("0", "by", "by", "by", "2");
            assertThatThrownBy(() -> DB.run(PATH, "a", "0", "b", "1"))
                    .isInstanceOf(TransientException.class)
                    .hasMessageContaining("spanner.await");

            DB.run(move, "y", -50);
            assertThat(DB.run(PATH, "a", "0", "b", "1")).isEmpty();
            assertThat(DB.count("()-->()")).isEqualTo(8);
            assertThat(DB.value("CALL spanner.svg()").asString()).contains("8 disks, 6 relationships");
        }
    }
}
