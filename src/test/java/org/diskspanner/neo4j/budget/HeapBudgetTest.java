package org.diskspanner.neo4j.budget;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Cluster;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.openjdk.jol.info.GraphLayout;

/** A server whose layers may take a hundredth of the heap. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HeapBudgetTest {
    private static final double FRACTION = 0.01;
    private static final long SHARE = HeapBudget.partOfHeap(FRACTION);
    private static final String REFUSAL = "The heap is too small";

    /** Disks in rows of 1,000, in which each meets the next. Each has a partition value of so many characters. */
    private static final String INSERT = "UNWIND range($from, $from + $count - 1) AS i CREATE (:%s {i: i, radius: 1,"
            + " center: [1.5 * (i %% 1000), 3.0 * (i / 1000)], slot: toString(i) + $padding})";

    private static Cluster cluster;
    private static Client client;

    @BeforeAll
    static void start() {
        cluster = new Cluster(1, Map.of("server.spanner.heap_fraction", String.valueOf(FRACTION)));
        client = cluster.leader().client();
    }

    @AfterAll
    static void stop() {
        cluster.close();
    }

    @AfterEach
    void wipe() {
        client.run("CALL spanner.list()")
                .forEach(row -> client.run("CALL spanner.drop($name)", "name", row.get("layer")));
        cluster.wipe();
        BudgetCheck.awaitAllFree();
    }

    private static void create(String name, String label, String more) {
        client.run(
                "CALL spanner.create({name: $name, label: $label, relationshipType: $name, " + more + "})",
                "name",
                name,
                "label",
                label);
    }

    private static void insert(String label, int from, int count, int padding) {
        client.run(INSERT.formatted(label), "from", from, "count", count, "padding", "x".repeat(padding));
    }

    /** Inserts ever smaller batches until the smallest is refused, and returns how many disks were admitted. */
    private static int fill(String label, int batch, int padding) {
        int disks = 0;
        for (int count = batch; count >= batch / 16; ) {
            try {
                insert(label, disks, count, padding);
                disks += count;
                assertThat(disks).isLessThan((int) (SHARE / 50));
            } catch (ClientException e) {
                assertThat(e).hasMessageContaining(REFUSAL);
                count /= 4;
            }
        }
        return disks;
    }

    private static long heldBytes() {
        return client.value("CALL spanner.list() YIELD heapBytes RETURN sum(heapBytes)")
                .asLong();
    }

    private static void assertAllLoadAgain(int disks) {
        cluster.restartLeader();
        Client.await(
                "all layers to load",
                () -> client.run("CALL spanner.list() YIELD state WHERE state = 'loading' RETURN state")
                        .isEmpty());
        assertThat(client.run("CALL spanner.list()"))
                .isNotEmpty()
                .allSatisfy(row ->
                        assertThat(row.asMap()).containsEntry("state", "online").containsEntry("disks", (long) disks));
    }

    @ParameterizedTest
    @ValueSource(strings = {"manual", "background", "commit"})
    void oneCommitIntoManyLayersCountsForAll(String sync) {
        int layers = 30;
        for (int k = 0; k < layers; k++) {
            create("L" + k, "Disk", "sync: '" + sync + "'");
        }
        int tooMany = (int) (SHARE / 100 / layers * 3);
        assertThatThrownBy(() -> insert("Disk", 0, tooMany, 0)).hasMessageContaining(REFUSAL);
        assertThat(client.count("(:Disk)")).isZero();

        int disks = sync.equals("manual") ? fill("Disk", 2048, 0) : 50;
        if (!sync.equals("manual")) {
            insert("Disk", 0, disks, 0);
        }
        assertThat(heldBytes()).isLessThanOrEqualTo(SHARE);
        assertAllLoadAgain(disks);
    }

    @Test
    void commitsIntoDifferentLayersAtOnceDoNotShareTheSameRoom() {
        List<String> labels = List.of("A", "B", "C");
        labels.forEach(label -> create(label, label, "sync: 'manual', partition: 'slot'"));
        int overHalf = (int) (0.6 * SHARE / 10_000);
        CountDownLatch judged = new CountDownLatch(labels.size());
        // Neo4j calls this listener even for a commit that the plugin has refused.
        var afterThePlugin = new TransactionEventListenerAdapter<Object>() {
            @Override
            public Object beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService db) {
                if (data.createdNodes().iterator().hasNext()) {
                    judged.countDown();
                    Client.await("the other commits", () -> judged.getCount() == 0);
                }
                return null;
            }
        };
        cluster.leader().database().register(afterThePlugin);
        List<Throwable> errors = labels.stream()
                .map(label -> CompletableFuture.supplyAsync(
                        () -> Optional.ofNullable(catchThrowable(() -> insert(label, 0, overHalf, 10_000))),
                        task -> new Thread(task).start()))
                .toList()
                .stream()
                .flatMap(commit -> commit.join().stream())
                .toList();
        cluster.leader().database().unregister(afterThePlugin);
        assertThat(errors).hasSize(2).allSatisfy(error -> assertThat(error).hasMessageContaining(REFUSAL));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5000})
    void aPartitionForEachDiskIsCountedWithItsValue(int padding) {
        create("slots", "Disk", "sync: 'manual', partition: 'slot'");
        int disks = fill("Disk", padding == 0 ? 16_384 : 1024, padding);

        long measured = GraphLayout.parseInstance(cluster.leader()
                        .layers()
                        .catalog()
                        .named("slots")
                        .status()
                        .index()
                        .snapshot())
                .totalSize();
        assertThat(measured).isBetween(SHARE / 4, SHARE);
        assertAllLoadAgain(disks);

        client.run("CALL spanner.drop('slots')");
        insert("Disk", disks, disks / 4, padding);
        assertThatThrownBy(() -> create("slots", "Disk", "sync: 'manual', partition: 'slot'"))
                .hasMessageContaining(REFUSAL);
        assertThat(client.count("(:SpannerLayer)")).isZero();
    }

    /** Release 0.3.0 counted 184 bytes for every node, so it may have admitted more than this release would. */
    @ParameterizedTest
    @CsvSource({"1.4, online", "1.6, failed"})
    void aStartLoadsUpToHalfAsMuchAgainAsTheShare(double multiple, String state) {
        create("slots", "Disk", "sync: 'manual', partition: 'slot'");
        int disks = (int) (multiple * SHARE / 50_400);
        try (Tx tx = cluster.leader().database().begin()) {
            tx.api()
                    .execute(INSERT.formatted("Disk"), Map.of("from", 0, "count", disks, "padding", "x".repeat(50_000)))
                    .close();
            OwnCommits.commit(tx, false);
        }
        cluster.restartLeader();
        Client.await(
                "the load", () -> !client.layer("slots").get("state").asString().equals("loading"));
        assertThat(client.layer("slots").get("state").asString()).isEqualTo(state);
        client.run("MATCH (d:Disk) WHERE d.i > 0 DELETE d");
        client.run("CALL spanner.rebuild('slots')");
        assertThat(client.layer("slots").get("disks").asInt()).isEqualTo(1);
    }

    @Test
    void aPartitionCountsOnceHoweverManyDisksItHas() {
        create("slots", "Disk", "sync: 'manual', partition: 'slot'");
        int disks = (int) (3 * SHARE / 50_000);
        client.run(
                "UNWIND range(1, $n) AS i CREATE (:Disk {center: [i, 0], radius: 1, slot: $slot})",
                "n",
                disks,
                "slot",
                "x".repeat(50_000));
        assertAllLoadAgain(disks);
    }

    @Test
    void theSpannerThatAManualLayerKeepsIsFreedForAnotherLayer() {
        insert("Kept", 0, 5000, 0);
        create("kept", "Kept", "sync: 'manual', construction: 'quadtree', radius: 1");
        create("other", "Other", "sync: 'manual', partition: 'slot'");
        client.run("CALL spanner.await('kept')");
        OpenLayer kept = cluster.leader().layers().catalog().named("kept");
        long spanner = kept.status().spanner().heapBytes();
        long left = SHARE - heldBytes();

        insert("Other", 0, (int) ((left + spanner / 4) / 50_000), 50_000);

        assertThat(kept.status().spanner()).isNull();
        assertThat(heldBytes()).isLessThanOrEqualTo(SHARE);
    }

    @ParameterizedTest
    @ValueSource(longs = {100, 10 << 20})
    void aRefusalNeverShowsEqualAmounts(long left) {
        try (Reservation most = HeapBudget.open(cluster.leader().database(), LayerConfig.DEFAULT);
                Reservation rest = HeapBudget.open(cluster.leader().database(), LayerConfig.DEFAULT)) {
            most.reserve(SHARE - left);
            assertThatThrownBy(() -> rest.reserve(left + 1))
                    .hasMessageContaining(
                            left == 100
                                    ? "at least 1 KB more, and 0 KB is left"
                                    : "at least 11 MB more, and 10 MB is left");
            rest.reserve(left);
        }
    }

    @Test
    void longWorkWaitsForOtherLongWorkAndIsRefusedForAnythingElse() {
        Database database = cluster.leader().database();
        AtomicInteger waits = new AtomicInteger();
        Reservation first = HeapBudget.openForLongWork(database, LayerConfig.DEFAULT, Progress.NONE);
        first.reserve(SHARE / 2);
        Progress endsTheFirst = Progress.checking(() -> {
            waits.incrementAndGet();
            first.close();
        });
        try (Reservation commit = HeapBudget.open(database, LayerConfig.DEFAULT);
                Reservation second = HeapBudget.openForLongWork(database, LayerConfig.DEFAULT, endsTheFirst)) {
            commit.reserve(SHARE / 4);
            assertThatThrownBy(() -> second.reserve(SHARE)).hasMessageContaining(REFUSAL);
            assertThat(waits).hasValue(0);
            second.reserve(SHARE / 2);
            assertThat(waits).hasValue(1);
        }
    }
}
