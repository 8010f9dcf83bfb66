package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.config.Construction;
import org.diskspanner.config.Sync;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;

/**
 * The clients of a model test: writers that mix all ways of writing, asking and failing, while the layer is altered at
 * random, awaited and checked. Meanwhile a {@link DiskWritingTrigger} writes in every transaction, a
 * {@link TerminatedReader} has its calls terminated, two {@link HubWriter}s keep hubs busy, and a {@link HeapFiller}
 * uses up the heap. Each client's choices follow from the seed; how they interleave does not.
 */
final class Model {
    /** The layers of the writers' disks. */
    static final List<String> LAYERS = List.of("default", "second");

    /**
     * More layers on the writers' label, by their names, with the rest of their configs. The property {@code key} is
     * another for each node, and only some ways of writing set {@code hour}. Their relationships lag, so that they make no
     * commit slow.
     */
    private static final Map<String, String> MORE_LAYERS = new TreeMap<>(Map.of(
            "partitioned", "sync: 'background', partition: 'key'",
            "timed", "sync: 'background', time: 'hour', timeWindow: 2",
            "mutual", "sync: 'manual', meet: 'mutual'",
            "cubes", "sync: 'manual', shape: 'cube'",
            "greedy", "sync: 'manual', construction: 'greedy'",
            "bounded", "sync: 'manual', minRadius: 1, maxRadius: 3"));

    static final List<String> ALL_LAYERS = Stream.concat(
                    Stream.of("default", "second", "beacons"), MORE_LAYERS.keySet().stream())
            .toList();
    static final long SEED = Long.getLong("model.seed", 1);

    private final Map<String, AtomicLong> tally = new ConcurrentHashMap<>(Map.of("updates", new AtomicLong()));
    private final List<ModelWriter> writers;
    private final Random random = new Random(SEED);
    private final List<CompletableFuture<Void>> clients = new ArrayList<>();

    /** The configs that have not had their turn since all did. */
    private final List<Map<String, Object>> deck = new ArrayList<>();

    private final HeapFiller heap = new HeapFiller();
    private final boolean fillsHeap;

    /** The calls of {@code await} and {@code alter} that have not returned yet. */
    private final Set<Object> runningJobs = ConcurrentHashMap.newKeySet();

    private int terms;
    private volatile boolean struck;
    private volatile boolean over;

    /** The configs before and after the latest alteration. */
    private volatile List<Map<String, Object>> configs = List.of(config(Construction.CONE, Sync.COMMIT, 0.5));

    Model(int writerCount, boolean fillsHeap) {
        this.fillsHeap = fillsHeap;
        this.writers = IntStream.range(0, Integer.getInteger("model.writers", writerCount))
                .mapToObj(id -> new ModelWriter(id, SEED, this::count))
                .toList();
    }

    private static Map<String, Object> config(Construction construction, Sync sync, double epsilon) {
        return Map.of("construction", construction.toString(), "sync", sync.toString(), "epsilon", epsilon);
    }

    List<ModelWriter> writers() {
        return writers;
    }

    void count(String what, long times) {
        tally.computeIfAbsent(what, key -> new AtomicLong()).addAndGet(times);
    }

    /** How often each thing has happened. */
    Map<String, AtomicLong> tally() {
        return new TreeMap<>(tally);
    }

    static void createIndex(Client client) {
        client.run("CREATE INDEX things IF NOT EXISTS FOR (n:Thing) ON n.key");
        client.run("CALL db.awaitIndexes()");
    }

    void create(Client client) {
        client.run("UNWIND range(0, $n - 1) AS id CREATE (:Writer {id: id, commits: 0})", "n", writers.size());
        client.run("CALL spanner.create({minRadius: 1, maxRadius: 3})");
        client.run("CALL spanner.create({name: 'second', relationshipType: 'SECOND', epsilon: 1})");
        MORE_LAYERS.forEach((name, config) -> client.run(
                "CALL spanner.create({name: $name, relationshipType: $name, " + config + "})", "name", name));
        HubWriter.createHubs(client);
        client.run(
                "UNWIND range(1, $n) AS i"
                        + " CREATE (:Disk:Beacon {center: [50000.0 + 10 * i, 0.0], spot: [0, 0], radius: 1})",
                "n",
                DiskWritingTrigger.BEACONS);
        client.run("CALL spanner.create({name: 'beacons', label: 'Beacon', center: 'spot', relationshipType: 'BEACON',"
                + " sync: 'manual'})");
    }

    /** Keeps the clients at work on a server for as long as {@code meanwhile} runs. */
    void work(Client client, Runnable meanwhile) {
        struck = false;
        over = false;
        clients.clear();
        heap.free(client);
        boolean triggerIsOn = terms++ % 3 != 0;
        client.run(triggerIsOn ? "MATCH (b:Beacon) SET b:Live" : "MATCH (b:Beacon) REMOVE b:Live");
        writers.forEach(writer -> repeat(() -> writer.transact(client, heap.excuse())));
        Random alterations = new Random(random.nextLong());
        Random waits = new Random(random.nextLong());
        repeat(() -> alter(client, alterations));
        repeat(() -> await(client, waits));
        repeat(() -> verify(client));
        for (int i = 0; i < 2; i++) {
            HubWriter hubWriter = new HubWriter(random.nextLong());
            repeat(() -> count("links to a hub", hubWriter.link(client)));
        }
        TerminatedReader reader = new TerminatedReader(random.nextLong());
        repeat(() -> {
            count(reader.ask(client) ? "terminated reads" : "reads that failed before their timeout", 1);
            pause(300);
        });
        // A strike at a full heap excuses the relationships, so most terms must do without one.
        if (fillsHeap && (terms % 4 == 0 || !tally.containsKey("full heaps"))) {
            Random fills = new Random(random.nextLong());
            repeat(() -> fillHeap(client, fills));
        }
        try {
            meanwhile.run();
        } finally {
            over = true;
            clients.forEach(each -> Client.await("a client to end", each::isDone));
        }
        // One client's failure may cause another's, so all of them are reported.
        assertAll(clients.stream().map(each -> each::join));
    }

    /**
     * Waits for a number of updates in all, and checks progress half way there: each {@code await} and {@code alter}
     * that is running then must return while the writers go on. Returns early if a client has failed.
     */
    void awaitUpdates(long total) {
        AtomicLong updates = tally.get("updates");
        awaitCommits(updates, (updates.get() + total) / 2);
        Set<Object> running = Set.copyOf(runningJobs);
        Client.await(
                "await and alter to return beside the writers",
                () -> Collections.disjoint(running, runningJobs) || hasFailed());
        awaitCommits(updates, total);
    }

    private void awaitCommits(AtomicLong updates, long total) {
        while (updates.get() < total && !hasFailed()) {
            long before = updates.get();
            Client.await("a commit", () -> updates.get() > before || hasFailed());
        }
    }

    /** Waits until something has happened at least once. Returns early if a client has failed. */
    void awaitCount(String what) {
        Client.await(what, () -> tally.containsKey(what) || hasFailed());
    }

    private boolean hasFailed() {
        return clients.stream().anyMatch(CompletableFuture::isDone);
    }

    /** Takes the server away from the clients, at a random moment. */
    void strike(Runnable blow) {
        LockSupport.parkNanos(random.nextInt(20_000_000));
        struck = true;
        blow.run();
    }

    /** Only a strike or the full heap excuses an error. Nothing excuses a wrong answer. */
    private void repeat(Runnable step) {
        clients.add(CompletableFuture.runAsync(
                () -> {
                    try {
                        while (!over) {
                            runUnlessTheHeapIsFull(step);
                        }
                    } catch (RuntimeException e) {
                        if (!struck) {
                            throw e;
                        }
                    }
                },
                task -> new Thread(task).start()));
    }

    private void runUnlessTheHeapIsFull(Runnable step) {
        Predicate<RuntimeException> heapIsFull = heap.excuse();
        try {
            step.run();
        } catch (RuntimeException e) {
            if (!heapIsFull.test(e)) {
                throw e;
            }
            count("calls refused for the heap", 1);
            pause(200);
        }
    }

    private void runJob(Client client, String cypher, Object... parameters) {
        Object call = new Object();
        runningJobs.add(call);
        try {
            client.run(cypher, parameters);
        } finally {
            runningJobs.remove(call);
        }
    }

    /** The heap is free most of the time, since the writers get little done while it is full. */
    private void fillHeap(Client client, Random choices) {
        pause(choices.nextInt(4000));
        try {
            if (!over && heap.fill(client, () -> over)) {
                count("full heaps", 1);
                pause(500 + choices.nextInt(1500));
            }
        } finally {
            heap.free(client);
        }
        pause(15_000);
    }

    private void pause(int millis) {
        for (int left = millis; left > 0 && !over; left -= 10) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
    }

    private void alter(Client client, Random choices) {
        if (deck.isEmpty()) {
            for (Construction construction : Construction.values()) {
                for (Sync sync : List.of(Sync.COMMIT, Sync.COMMIT, Sync.BACKGROUND, Sync.MANUAL)) {
                    deck.add(config(construction, sync, List.of(0.25, 0.5, 1.0).get(choices.nextInt(3))));
                }
            }
        }
        Map<String, Object> next = deck.remove(choices.nextInt(deck.size()));
        configs = Stream.concat(configs.stream(), Stream.of(next)).toList();
        runJob(client, "CALL spanner.alter($config)", "config", next);
        configs = List.of(next);
        count("alterations", 1);
        pause(choices.nextInt(1500));
    }

    private void await(Client client, Random choices) {
        runJob(
                client,
                "CALL spanner.await($layer)",
                "layer",
                choices.nextBoolean() ? "default" : ALL_LAYERS.get(choices.nextInt(ALL_LAYERS.size())));
        count("awaits", 1);
        pause(choices.nextInt(800));
    }

    /** A switch may leave a few disks to the next commit, so the config must have held all the while. */
    private void verify(Client client) {
        for (String layer : LAYERS) {
            List<Map<String, Object>> before = configs;
            BooleanSupplier heapWasFull = heap.watch();
            Value problems = client.value("CALL spanner.verify($layer) YIELD problems RETURN problems", "layer", layer);
            if (!problems.isEmpty() && heapWasFull.getAsBoolean()) {
                count("verifications that a full heap excuses", 1);
            } else if (!problems.isEmpty() && struck && isDeferred(layer)) {
                count("verifications of pending relationships on a demoted leader", 1);
            } else if (layer.equals("second") || (before.size() == 1 && before == configs)) {
                assertThat(problems.asList())
                        .as("%s, %s, struck: %s", layer, before, struck)
                        .isEmpty();
                count("verifications", 1);
            }
        }
        pause(300);
    }

    /** Whether relationships may be pending, which only the writer can tell from wrong ones. */
    private boolean isDeferred(String layer) {
        return layer.equals("default")
                && configs.stream().anyMatch(config -> !config.get("sync").equals("commit"));
    }

    /** For a server that cannot write, so that the relationships are as the strike left them. */
    void checkBeforeAnyRepair(Client client) {
        assertAllOnline(client);
        if (heap.watch().getAsBoolean()) {
            LAYERS.forEach(layer ->
                    StoredLayer.assertAnswers(client, client.layer(layer).get("config")));
            count("strikes at a full heap", 1);
            return;
        }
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
            count(configs.size() == 1 ? "strikes checked unmended" : "strikes in an alteration checked unmended", 1);
        }
    }

    /** What the layers have accepted must load again, even if it has filled the heap. */
    private static void assertAllOnline(Client client) {
        Client.await(
                "all layers to load",
                () -> client.run("CALL spanner.list() YIELD state WHERE state = 'loading' RETURN state")
                        .isEmpty());
        for (Record layer : client.run("CALL spanner.list()")) {
            boolean mayBeUnfinished = !ALL_LAYERS.contains(layer.get("layer").asString());
            assertThat(layer.get("state").asString())
                    .as("%s", layer)
                    .isIn(mayBeUnfinished ? List.of("online", "building", "dropping") : List.of("online"));
        }
    }

    /** For the writer, while no client is at work. */
    void check(Client client) {
        client.run("MATCH (b:Beacon) REMOVE b:Live");
        heap.free(client);
        writers.forEach(writer -> writer.assertStored(client));
        Client.await(
                "an alteration to end",
                () -> client.count("(m:SpannerLayer WHERE m.spannerSweeping OR m.spannerTarget IS NOT NULL)") == 0);
        Map<String, Object> now = client.layer("default").get("config").asMap();
        configs = configs.stream()
                .filter(config -> now.entrySet().containsAll(config.entrySet()))
                .limit(1)
                .toList();
        assertThat(configs).as("%s", now).hasSize(1);
        client.run("CALL spanner.await()");
        ALL_LAYERS.forEach(layer -> StoredLayer.assertRight(client, layer));
        assertBeacons(client);
        assertThat(client.count("()-[:SPANNER]->()"))
                .isEqualTo(client.layer("default").get("relationships").asLong());
    }

    /** Beacons meet nothing in the writers' layers, so only their places show that the trigger was followed there. */
    static void assertBeacons(Client client) {
        for (String layer : LAYERS) {
            assertThat(client.value("""
                            MATCH (b:Beacon) WHERE b.radius IS NOT NULL
                            AND COLLECT { CALL spanner.at(b.center, 0, $layer) YIELD distance RETURN distance } <> [0.0]
                            RETURN collect(b.center)""", "layer", layer).asList())
                    .as("beacons that %s has elsewhere", layer)
                    .isEmpty();
        }
    }
}
