package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.config.Construction;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Value;

/**
 * Writers that mix all ways of writing, asking and failing, on a server that is killed under them, while the layer is
 * altered at random and checked. Each client's choices follow from the seed; how they interleave does not.
 */
class ModelIT {
    private static final long UPDATES = Long.getLong("model.updates", 8000);
    private static final int KILLS = Integer.getInteger("model.kills", 2);
    private static final int WRITERS = Integer.getInteger("model.writers", 8);
    private static final long SEED = Long.getLong("model.seed", 1);
    private static final String RANGE = "minRadius: 1, maxRadius: 3";

    private final Map<String, AtomicLong> tally = new ConcurrentHashMap<>(Map.of("updates", new AtomicLong()));
    private final List<ModelWriter> writers = IntStream.range(0, WRITERS)
            .mapToObj(id -> new ModelWriter(id, SEED, tally))
            .toList();
    private final Random random = new Random(SEED);
    private volatile boolean killed;
    private volatile boolean over;

    /** The configs before and after the latest alteration. */
    private volatile List<Map<String, Object>> configs = List.of(config("cone", "commit", 0.5));

    private static Map<String, Object> config(String construction, String sync, double epsilon) {
        return Map.of("construction", construction, "sync", sync, "epsilon", epsilon);
    }

    @Test
    void nothingIsLostAndNoRelationshipIsWrong(@TempDir Path home) throws Exception {
        try (Server server = new Server(Release.LTS, home)) {
            server.install(Saboteur.class);
            Client client = start(server, false);
            client.run("CALL saboteur.begin()");
            client.run("CREATE INDEX FOR (n:Thing) ON n.key");
            client.run("CALL db.awaitIndexes()");
            client.run("UNWIND range(0, $n - 1) AS id CREATE (:Writer {id: id, commits: 0})", "n", WRITERS);
            client.run("CALL spanner.create({" + RANGE + "})");
            client.run("CALL spanner.create({name: 'second', relationshipType: 'SECOND', epsilon: 1})");
            for (int kill = 1; kill <= KILLS; kill++) {
                work(server, client, UPDATES * kill / (KILLS + 1), true);
                client = start(server, true);
                checkBeforeAnyMending(client);
                client.run("CALL saboteur.begin()");
                check(client);
                System.out.println("After kill " + kill + ": " + new TreeMap<>(tally));
            }
            work(server, client, UPDATES, false);
            check(client);
        }
        System.out.println("In the end: " + new TreeMap<>(tally));
        assertThat(tally).containsKeys("commits", "questions", "alterations", "verifications");
    }

    private static Client start(Server server, boolean readOnly) throws IOException {
        return server.start(
                "server.databases.default_to_read_only=" + readOnly,
                "dbms.security.procedures.unrestricted=saboteur.*",
                "dbms.cypher.min_replan_interval=1h",
                "db.transaction.monitor.check.interval=20ms");
    }

    private void work(Server server, Client client, long untilUpdates, boolean kill) {
        killed = false;
        over = false;
        List<CompletableFuture<Void>> clients = new ArrayList<>();
        writers.forEach(writer -> clients.add(repeat(() -> writer.transact(client))));
        Random choices = new Random(random.nextLong());
        clients.add(repeat(() -> alter(client, choices)));
        clients.add(repeat(() -> verify(client)));
        for (long seen = -1; seen < untilUpdates && clients.stream().noneMatch(CompletableFuture::isDone); ) {
            long before = seen;
            Client.await(
                    "a commit",
                    () -> tally.get("updates").get() > before
                            || clients.stream().anyMatch(CompletableFuture::isDone));
            seen = tally.get("updates").get();
        }
        assertThat(server.console())
                .doesNotContain(
                        "Disk Spanner in database neo4j: layer 'default' has failed",
                        "could not be",
                        "Background work");
        if (kill) {
            LockSupport.parkNanos(random.nextInt(20_000_000));
            killed = true;
            server.kill();
        }
        over = true;
        clients.forEach(each -> Client.await("a client to end", each::isDone));
        clients.forEach(CompletableFuture::join);
    }

    /** Only the kill excuses an error. Nothing excuses a wrong answer. */
    private CompletableFuture<Void> repeat(Runnable step) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        while (!over) {
                            step.run();
                        }
                    } catch (RuntimeException e) {
                        if (!killed) {
                            throw e;
                        }
                    }
                },
                task -> new Thread(task).start());
    }

    private void alter(Client client, Random choices) {
        Map<String, Object> next = config(
                Construction.values()[choices.nextInt(Construction.values().length)].toString(),
                choices.nextInt(3) == 0 ? "background" : "commit",
                List.of(0.25, 0.5, 1.0).get(choices.nextInt(3)));
        configs = Stream.concat(configs.stream(), Stream.of(next)).toList();
        client.run("CALL spanner.alter($config)", "config", next);
        configs = List.of(next);
        tally.computeIfAbsent("alterations", key -> new AtomicLong()).incrementAndGet();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(choices.nextInt(1500)));
    }

    /** A switch may leave a few disks to the next commit, so the config must have held all the while. */
    private void verify(Client client) {
        for (String layer : List.of("default", "second")) {
            List<Map<String, Object>> before = configs;
            Value problems = client.value("CALL spanner.verify($layer) YIELD problems RETURN problems", "layer", layer);
            if (layer.equals("second") || (before.size() == 1 && before == configs)) {
                assertThat(problems.asList()).as("%s, %s", layer, before).isEmpty();
                tally.computeIfAbsent("verifications", key -> new AtomicLong()).incrementAndGet();
            }
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(300));
    }

    /** The database is read-only, so the relationships are as the kill left them. */
    private void checkBeforeAnyMending(Client client) {
        StoredLayer.assertRight(client, "second");
        boolean promised = configs.stream()
                .allMatch(config -> config.get("sync").equals("commit")
                        && (configs.size() == 1 || !config.get("construction").equals("connectivity")));
        if (promised) {
            double epsilon = configs.stream()
                    .mapToDouble(config -> (Double) config.get("epsilon"))
                    .max()
                    .orElseThrow();
            StoredLayer.assertRight(client, client.layer("default").get("config"), epsilon);
            tally.computeIfAbsent(
                            configs.size() == 1 ? "kills checked unmended" : "kills in an alteration checked unmended",
                            key -> new AtomicLong())
                    .incrementAndGet();
        }
    }

    private void check(Client client) {
        writers.forEach(writer -> writer.assertStored(client));
        Client.await(
                "an alteration to end",
                () -> client.count("(m:SpannerLayer WHERE m.spannerSweeping OR m.spannerAltering)") == 0);
        Map<String, Object> now = client.layer("default").get("config").asMap();
        configs = configs.stream()
                .filter(config -> now.entrySet().containsAll(config.entrySet()))
                .limit(1)
                .toList();
        assertThat(configs).as("%s", now).hasSize(1);
        client.run("CALL spanner.await()");
        StoredLayer.assertRight(client, "default");
        StoredLayer.assertRight(client, "second");
        assertThat(client.count("()-[:SPANNER]->()"))
                .isEqualTo(client.layer("default").get("relationships").asLong());
    }
}
