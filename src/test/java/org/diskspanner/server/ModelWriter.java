package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BinaryOperator;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.testing.Client;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.ServiceUnavailableException;
import org.neo4j.driver.exceptions.TransientException;

/**
 * One client of the model test, and what its nodes must be. Half of its disks lie in a field that all writers share.
 * The others lie in a field of its own, where it knows the answers to its questions whatever the others do.
 */
final class ModelWriter {
    static final int NODES = 48;
    static final Space PLANE = new Balls(2);
    private static final double OWN_FIELD = 1000;
    private static final String ROWS = "UNWIND $rows AS row ";
    private static final String NODE = ROWS + "MATCH (d:Thing {key: row.key}) ";

    enum Fate {
        COMMIT,
        ROLLBACK,
        VETO,
        /** After the plugin's listener. */
        TERMINATE,
        /** From another client, at a random moment of the commit. */
        INTERRUPT,
        TIMEOUT,
        BAD_VALUE
    }

    /** A null radius makes it incomplete. */
    record Thing(boolean labelled, List<Double> center, Double radius) {}

    /** A way to write, and what it makes of a node, given a random disk. Null stands for no node. */
    private record Way(String cypher, boolean needsNode, BinaryOperator<Thing> effect) {}

    private static final List<Way> WAYS = List.of(
            new Way(
                    ROWS + "CREATE (:Thing:Disk {key: row.key, center: row.center, radius: row.radius})",
                    false,
                    (old, any) -> any),
            new Way(
                    ROWS + "CALL spanner.insert(row.center, row.radius, {key: row.key}) YIELD node SET node:Thing",
                    false,
                    (old, any) -> any),
            new Way(ROWS + "MERGE (d:Thing {key: row.key}) SET d:Disk, d += row", false, (old, any) -> any),
            new Way(
                    NODE + "SET d.center = row.center",
                    true,
                    (old, any) -> new Thing(old.labelled(), any.center(), old.radius())),
            new Way(
                    NODE + "SET d.radius = toString(row.radius)",
                    true,
                    (old, any) -> new Thing(old.labelled(), old.center(), any.radius())),
            new Way(NODE + "SET d = row, d:Disk", true, (old, any) -> any),
            new Way(
                    NODE + "SET d += row, d:Disk WITH d MATCH (d)-[r]->() SET r.distance = 0, r.note = 1",
                    true,
                    (old, any) -> any),
            new Way(NODE + "SET d += row, d:Disk WITH d MATCH (d)-[r]-() DELETE r", true, (old, any) -> any),
            new Way(NODE + "SET d += row, d:Disk CREATE (d)-[:SECOND]->(d)", true, (old, any) -> any),
            new Way(
                    NODE + "SET d += row, d:Disk WITH count(*) AS n MATCH (m:SpannerLayer) WHERE n = 7 DELETE m",
                    true,
                    (old, any) -> any),
            new Way(NODE + "REMOVE d.radius", true, (old, any) -> new Thing(old.labelled(), old.center(), null)),
            new Way(NODE + "REMOVE d:Disk", true, (old, any) -> new Thing(false, old.center(), old.radius())),
            new Way(NODE + "SET d:Disk WITH d CALL spanner.delete(d)", true, (old, any) -> null),
            new Way(NODE + "DETACH DELETE d", true, (old, any) -> null));

    private final int id;
    private final Random random;
    private final ObjLongConsumer<String> tally;

    /** The disks in its own field, by the number of its commits. The last entry may be of one that never happens. */
    private final Map<Long, List<Disk>> history = new ConcurrentHashMap<>(Map.of(0L, List.of()));

    private Map<Long, Thing> things = new HashMap<>();
    private long commits;

    /** What the nodes are if a commit whose answer was lost did happen. */
    private Map<Long, Thing> inDoubt;

    private int updatesInDoubt;

    ModelWriter(int id, long seed, ObjLongConsumer<String> tally) {
        this.id = id;
        this.random = new Random(seed * 100 + id);
        this.tally = tally;
    }

    /** Where its own field begins on the x axis. */
    double field() {
        return OWN_FIELD * (id + 1);
    }

    long anyKey(Random choices) {
        return id * 100L + choices.nextInt(NODES);
    }

    /** The disks in its own field, with their keys for ids. Safe for any thread. */
    List<Disk> ownDisksAfter(long commitCount) {
        return history.get(commitCount);
    }

    /** One transaction. Throws what the driver throws when the server is gone, and errors that nothing excuses. */
    void transact(Client client, Predicate<RuntimeException> heapIsFull) {
        Fate fate = random.nextInt(4) > 0 ? Fate.COMMIT : Fate.values()[random.nextInt(Fate.values().length)];
        TransactionConfig.Builder config = TransactionConfig.builder().withMetadata(Map.of("writer", id));
        if (fate == Fate.TIMEOUT) {
            config.withTimeout(Duration.ofMillis(1 + random.nextInt(200)));
        }
        CompletableFuture<?> interruption = CompletableFuture.completedFuture(null);
        try (Session session = client.driver().session();
                Transaction tx = session.beginTransaction(config.build())) {
            Map<Long, Thing> next = new HashMap<>(things);
            int updates = change(tx, next, fate);
            if (fate == Fate.ROLLBACK) {
                tally.accept("ROLLBACK", 1);
                return;
            }
            inDoubt = next;
            history.put(commits + 1, ownDisks(next));
            updatesInDoubt = updates;
            interruption = fate == Fate.INTERRUPT ? interrupt(client) : interruption;
            tx.commit();
            assertThat(fate).isIn(Fate.COMMIT, Fate.INTERRUPT, Fate.TIMEOUT);
            accept();
        } catch (ServiceUnavailableException e) {
            throw e;
        } catch (Neo4jException e) {
            if (heapIsFull.test(e)) {
                tally.accept("commits refused for the heap", 1);
            } else {
                expect(fate, e);
            }
            resolve(client);
            assertThat(inDoubt).isNull();
        } finally {
            interruption.exceptionally(lost -> null).join();
        }
    }

    private void expect(Fate fate, Neo4jException e) {
        String cause = switch (fate) {
            case VETO -> "vetoed";
            case TERMINATE, INTERRUPT, TIMEOUT -> "(?i)terminated|timed out|timeout";
            case BAD_VALUE -> "'radius' = 'n/a'";
            case COMMIT, ROLLBACK -> null;
        };
        boolean transiently = e instanceof TransientException;
        if (!transiently
                && (cause == null
                        || !Pattern.compile(cause).matcher(e.getMessage()).find())) {
            throw e;
        }
        tally.accept(transiently ? e.code() : fate.toString(), 1);
        if (transiently) {
            // Without a pause, the writers take the layer's lock in turn, and each deadlocks with the same waiting one.
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(300));
        }
    }

    private CompletableFuture<?> interrupt(Client client) {
        return CompletableFuture.runAsync(() -> client.run("""
                        SHOW TRANSACTIONS YIELD transactionId AS id, metaData WHERE metaData.writer = $writer
                        TERMINATE TRANSACTIONS id YIELD message RETURN message""", "writer", id), task -> new Thread(task).start());
    }

    private int change(Transaction tx, Map<Long, Thing> next, Fate fate) {
        if (random.nextInt(30) > 0) {
            tx.run("CALL spanner.lock()");
        }
        int updates = 0;
        for (int statements = 2 + random.nextInt(4); statements > 0; statements--) {
            Way way = WAYS.get(random.nextInt(next.size() < NODES / 2 ? 3 : WAYS.size()));
            List<Map<String, Object>> rows = new ArrayList<>();
            for (long key = id * 100L; key < id * 100L + NODES; key++) {
                if (next.containsKey(key) == way.needsNode() && random.nextInt(4) > 0) {
                    Thing any = anyDisk();
                    rows.add(Map.of(
                            "key", key, "center", any.center(), "radius", any.radius(), "hour", random.nextInt(12)));
                    next.compute(key, (same, old) -> way.effect().apply(old, any));
                }
            }
            tx.run(way.cypher(), Map.of("rows", rows));
            updates += rows.size();
            if (random.nextInt(6) == 0) {
                ask(tx, next);
            }
        }
        tx.run("MATCH (w:Writer {id: $id}) SET w.commits = $commits", Map.of("id", id, "commits", commits + 1))
                .consume();
        switch (fate) {
            case VETO, TERMINATE -> tx.run("CREATE (:" + fate + ")").consume();
            case BAD_VALUE ->
                tx.run("CREATE (:Disk {center: [0, 0], radius: 'n/a'})").consume();
            default -> {}
        }
        return updates;
    }

    /** On a lattice of halves, so that many disks touch or share a centre. */
    private Thing anyDisk() {
        boolean own = random.nextBoolean();
        int side = own ? 36 : 80;
        double x = random.nextInt(side) / 2.0 + (own ? field() : 0);
        return new Thing(true, List.of(x, random.nextInt(side) / 2.0), 1.0 + random.nextInt(2) * random.nextInt(3));
    }

    private static List<Disk> ownDisks(Map<Long, Thing> now) {
        List<Disk> own = new ArrayList<>();
        now.forEach((key, thing) -> {
            if (thing.labelled() && thing.radius() != null && thing.center().get(0) >= OWN_FIELD) {
                own.add(PLANE.disk(
                        key,
                        0,
                        new double[] {thing.center().get(0), thing.center().get(1)},
                        thing.radius()));
            }
        });
        return own;
    }

    private void ask(Transaction tx, Map<Long, Thing> now) {
        List<Disk> own = ownDisks(now);
        Map<Long, Record> answers = tx.run("""
                        MATCH (d:Thing) WHERE d.key IN $keys AND d.center[0] >= $field AND spanner.componentId(d) IS NOT NULL
                        RETURN d.key, spanner.componentId(d), spanner.componentSize(d), COUNT { CALL spanner.neighbors(d) YIELD node RETURN node }""", Map.of("keys", List.copyOf(now.keySet()), "field", OWN_FIELD)).stream()
                .collect(Collectors.toMap(row -> row.get(0).asLong(), row -> row));
        assertThat(answers.keySet())
                .containsExactlyInAnyOrderElementsOf(own.stream().map(Disk::id).toList());
        BruteForce truth = new BruteForce(PLANE, own);

        truth.assertComponents(
                disk -> answers.get(disk.id()).get(1).asLong(),
                disk -> answers.get(disk.id()).get(2).asInt(),
                truth.components().size());
        assertThat(answers.values().stream().mapToInt(row -> row.get(3).asInt()).sum())
                .isEqualTo(2 * truth.meetingPairs());
        tally.accept("questions", 1);
    }

    private void accept() {
        things = inDoubt;
        inDoubt = null;
        commits++;
        tally.accept("commits", 1);
        tally.accept("updates", updatesInDoubt);
    }

    /** Learns the fate of a commit that got no answer, or an error. No acknowledged one may be lost. */
    void resolve(Client client) {
        long stored = client.value("MATCH (w:Writer {id: $id}) RETURN w.commits", "id", id)
                .asLong();
        if (inDoubt != null && stored == commits + 1) {
            accept();
            tally.accept("commits without an acknowledgement", 1);
        }
        inDoubt = null;
        assertThat(stored).isEqualTo(commits);
    }

    void assertStored(Client client) {
        resolve(client);
        Map<Long, Thing> stored = new HashMap<>();
        for (Record row : client.run(
                "MATCH (d:Thing) WHERE d.key / 100 = $id RETURN d.key, d:Disk, d.center, toFloat(d.radius)",
                "id",
                id)) {
            Thing thing = new Thing(row.get(1).asBoolean(), row.get(2).asList(Value::asDouble), (Double)
                    row.get(3).asObject());
            assertThat(stored.put(row.get(0).asLong(), thing)).isNull();
        }
        assertThat(stored).isEqualTo(things);
    }
}
