package org.diskspanner.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.diskspanner.demo.Embedded;
import org.diskspanner.demo.Embedded.Part;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** What many layers cost other work, and how long jobs take at a node where writers never pause. */
final class BusyServer {
    private static final int LAYERS = Integer.getInteger("layers", 600);
    private static final int COMMITS = 1000;
    private static final int ROUNDS = 8;

    private static final String GATEWAY = "CREATE (:Disk:Gateway {center: [0, 0], radius: 2}) WITH 1 AS one"
            + " UNWIND range(1, 200) AS i CREATE (:Disk {center: [cos(i), sin(i)], radius: 0})";

    private BusyServer() {}

    static void run() {
        try (Embedded one = withLayers(1)) {
            try (Embedded many = withLayers(LAYERS)) {
                unrelatedCommits(one, many);
                start(many);
            }
            jobsAtAHub(one);
        }
    }

    private static Embedded withLayers(int count) {
        Embedded server = new Embedded(Map.of(), Part.PLUGIN);
        try (Transaction tx = server.graph().beginTx()) {
            for (int i = 0; i < 10 * count; i++) {
                Node disk = tx.createNode(Label.label("L" + i / 10));
                disk.setProperty("center", new double[] {i, 0});
                disk.setProperty("radius", 1.0);
            }
            tx.commit();
        }
        for (int k = 0; k < count; k++) {
            server.run("CALL spanner.create({name: $name, label: $name, relationshipType: $name})", "name", "L" + k);
        }
        return server;
    }

    /** The two servers take turns, and the first half of the rounds is the warm-up. */
    private static void unrelatedCommits(Embedded one, Embedded many) {
        Table table = new Table(
                "Creating and deleting a node of no layer", "Writers", "Beside 1 layer", "Beside " + LAYERS, "Ratio");
        for (int writers : List.of(1, 4)) {
            Times besideOne = new Times();
            Times besideMany = new Times();
            for (int round = 0; round < ROUNDS; round++) {
                if (round == ROUNDS / 2) {
                    besideOne.reset();
                    besideMany.reset();
                }
                besideOne.run(() -> createAndDelete(one, writers));
                besideMany.run(() -> createAndDelete(many, writers));
            }
            table.row(
                    writers,
                    Table.duration(besideOne.mean() / COMMITS),
                    Table.duration(besideMany.mean() / COMMITS),
                    besideMany.over(besideOne));
        }
    }

    private static void createAndDelete(Embedded server, int writers) {
        inThreads(writers, () -> {
                    for (int i = 0; i < COMMITS / 2 / writers; i++) {
                        Object id = server.value("CREATE (n:Other {radius: 1}) RETURN elementId(n)");
                        server.run("MATCH (n) WHERE elementId(n) = $id DELETE n", "id", id);
                    }
                })
                .join();
    }

    private static void start(Embedded server) {
        server.restart();
        AtomicLong most = new AtomicLong();
        Times times = Times.of(() -> {
            do {
                most.accumulateAndGet(pluginThreads(), Math::max);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
            } while (!server.run(
                            "CALL spanner.list() YIELD state, pending WHERE state <> 'online' OR pending > 0 RETURN state")
                    .isEmpty());
        });
        new Table("A start", "Layers", "Until all are written", "Most threads of the plugin, in both servers")
                .row(LAYERS, times, most.get());
    }

    private static long pluginThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("disk-spanner"))
                .count();
    }

    private static void jobsAtAHub(Embedded server) {
        server.run(GATEWAY);
        AtomicBoolean over = new AtomicBoolean();
        CompletableFuture<Void> writers = inThreads(4, () -> {
            while (!over.get()) {
                try (Transaction tx = server.graph().beginTx()) {
                    tx.execute("MATCH (g:Gateway) CREATE (:Reading)-[:OF]->(g)").close();
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                            ThreadLocalRandom.current().nextInt(100, 300)));
                    tx.commit();
                }
            }
        });
        Table table = new Table("Jobs beside four writers at a gateway", "Statement", "Slowest of five");
        Map<String, Times> calls = new LinkedHashMap<>();
        for (int round = 0; round < 5; round++) {
            for (String call : List.of(
                    "MATCH (g:Gateway) SET g.seen = rand()",
                    "CALL spanner.create()",
                    "CALL spanner.drop()",
                    "CALL spanner.create({sync: 'manual'})",
                    "CALL spanner.await()",
                    "CALL spanner.drop()")) {
                calls.computeIfAbsent(call, first -> new Times()).run(() -> server.run(call));
            }
        }
        over.set(true);
        writers.join();
        calls.forEach((call, times) -> table.row("`" + call + "`", Table.duration(times.quantile(1))));
    }

    private static CompletableFuture<Void> inThreads(int count, Runnable work) {
        return CompletableFuture.allOf(IntStream.range(0, count)
                .mapToObj(i -> CompletableFuture.runAsync(work, task -> new Thread(task).start()))
                .toArray(CompletableFuture<?>[]::new));
    }
}
