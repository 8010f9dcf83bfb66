package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.diskspanner.config.Construction;
import org.diskspanner.layer.index.CommittedView;
import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.Journal;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Member;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** What a member answers that gets a layer's commits from another's log. */
class FollowerTest extends OnCluster {
    private static final String SHIFT = "MATCH (d:Disk) WHERE d.i < $n SET d.center = [d.center[0], $y]";
    private static final String SWAP = "MATCH (d:Moving) SET d.center = [d.center[0], 9 - d.center[1]]";
    private static final String PATH =
            "MATCH (a:Disk {i: 0}), (b:Disk {i: $b}) CALL spanner.shortestPath(a, b) YIELD distance RETURN distance";

    private final Member follower = follower();
    private final Client asked = follower.client();
    private final Random random = new Random(8);

    private void create(int disks, Map<String, Object> config) {
        chain(disks);
        leader().run("CALL spanner.create($config)", "config", config);
        CLUSTER.ship();
        assertThat(connected(follower, 0, disks - 1)).isTrue();
    }

    /** Half of the moves go to two tight clusters. */
    private void move(int disks) {
        List<Double> at = random.nextBoolean()
                ? List.of(random.nextDouble(14), random.nextDouble(14))
                : List.of(random.nextInt(2) * 1.9 + random.nextDouble(0.01), random.nextDouble(0.01));
        leader().run("MATCH (d:Disk {i: $i}) SET d.center = $at", "i", random.nextInt(disks), "at", at);
    }

    private DiskIndex answers() {
        return layer(follower).status().index();
    }

    @Test
    void followsChangesOfTime() {
        leader().run("UNWIND range(0, 59) AS i CREATE (:Disk {i: i, center: [i % 3, 0], radius: 1 + i % 2, t: i})");
        leader().run("CALL spanner.create({time: 't', timeWindow: 2})");
        for (int round = 0; round < 4; round++) {
            assertAllRight();
            leader().run(
                            "MATCH (d:Disk) WHERE d.i % 5 = $round SET d.t = $t + d.i / 10",
                            "round", round, "t", random.nextInt(60));
            leader().run("MATCH (d:Disk {i: $round}) REMOVE d.t", "round", round);
        }
        assertAllRight();
    }

    @Test
    void followsCommitsAndAlterationsWithoutLoadingAgain() {
        create(50, Map.of("minRadius", 1, "maxRadius", 4));
        DiskIndex loaded = answers();
        for (int round = 1; round <= 4; round++) {
            for (int i = 0; i < round * round; i++) {
                move(50);
            }
            leader().run(
                            "MATCH (d:Disk {i: $i}) DELETE d CREATE (:Disk {i: $i, center: [$i, 3], radius: 2})",
                            "i",
                            round);
            leader().run("CALL spanner.alter({construction: $c})", "c", Construction.values()[round % 4].toString());
            assertAllRight();
        }
        assertThat(answers()).isSameAs(loaded);
        assertThat(layer(follower).status().spanner()).isNull();
    }

    @Test
    void seesEachTransactionOfACreateAnAlterAndADrop() {
        chain(5);
        leader().run("CALL spanner.create()");
        leader().run("CALL spanner.alter({epsilon: 1})");
        leader().run("CALL spanner.drop()");
        leader().run("CALL spanner.create({radius: 0.5})");

        Set<String> seen = new LinkedHashSet<>();
        while (follower.position() < CLUSTER.leader().position()) {
            CLUSTER.ship(follower, 1);
            Throwable refusal = catchThrowable(() -> {
                boolean connected = connected(follower, 0, 4);
                seen.add(connected + " at "
                        + asked.layer("default").get("config").get("epsilon"));
            });
            if (refusal != null && asked.count("(:Disk)") > 0) {
                seen.add(refusal.getMessage().replaceAll(".*(no layer|is building|was dropped).*", "$1"));
            }
        }
        assertThat(seen)
                .containsExactly(
                        "no layer", "is building", "true at 0.5", "true at 1.0", "was dropped", "false at 0.5");
    }

    /** Has the follower load afresh, and runs the commits while its first scan stands still. Returns its scans. */
    private int loadDuring(Runnable commits) {
        AtomicInteger scans = new AtomicInteger();
        AtomicBoolean paused = new AtomicBoolean();
        withoutBackground(follower, layer -> {
            layer.forget();
            layer.load(new Progress() {
                @Override
                public void begin(String step, long total) {
                    scans.incrementAndGet();
                }

                @Override
                public void advance(long done) {
                    if (done > 0 && !paused.getAndSet(true)) {
                        commits.run();
                    }
                }
            });
        });
        assertThat(paused).isTrue();
        return scans.get();
    }

    @Test
    void aLoadOutlastsMoreCommitsThanTheJournalHolds() {
        create(1100, Map.of("sync", "manual"));

        int scans = loadDuring(() -> {
            for (int y = 1; y <= 40; y++) {
                leader().run(SHIFT, "n", 1100, "y", y);
                CLUSTER.ship(follower);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(30));
            }
        });

        assertThat(scans).isEqualTo(1);
        assertThat(disksAround(0, 40)).isEqualTo(1);
        assertThat(connected(follower, 0, 1099)).isTrue();
    }

    private int disksAround(int x, int y) {
        return asked.value("CALL spanner.at([$x, $y]) YIELD node RETURN count(*)", "x", x, "y", y)
                .asInt();
    }

    @Test
    void isOnlineAfterLargeCommitsDuringItsLoad() {
        create(1100, Map.of());

        int scans = loadDuring(() -> {
            for (int from = 1100; from < 33_100; from += 8000) {
                leader().run(
                                "UNWIND range($from, $from + 7999) AS i CREATE (:Disk {i: i, center: [2 * i, 0], radius: 1})",
                                "from",
                                from);
                CLUSTER.ship(follower);
            }
        });

        assertThat(scans).isEqualTo(1);
        assertThat(asked.layer("default").asMap())
                .containsAllEntriesOf(Map.of("state", "online", "disks", 33_100L, "pending", 0L));
        assertThat(asked.value(PATH, "b", 33_099).asDouble()).isEqualTo(2 * 33_099.0);
    }

    @Test
    void loadsAgainIfTheJournalWasOverrun() {
        create(1100, Map.of("sync", "manual"));
        DiskIndex loaded = answers();
        // The overrun happens in one transaction, since a follower that is fed with commits keeps up.
        leader().run(SHIFT, "n", 10, "y", 9);
        OpenLayer onLeader = layer(CLUSTER.leader());
        try (Tx tx = CLUSTER.leader().database().begin()) {
            LayerMetadata metadata = onLeader.metadataNode().lock(tx);
            long[] nodes = LongStream.range(0, 1100).map(i -> 1_000_000 + i).toArray();
            for (int i = 0; i < 17; i++) {
                LayerMetadata next = metadata.next(metadata.writer(), null);
                onLeader.metadataNode().write(tx, metadata, next);
                Journal.append(tx.node(next.node()), next.version(), nodes);
                metadata = next;
            }
            OwnCommits.commit(tx, true);
        }
        CLUSTER.ship(follower);

        assertThat(connected(follower, 0, 1099)).isFalse();
        assertThat(disksAround(0, 9)).isEqualTo(1);
        assertThat(answers()).isNotSameAs(loaded);
    }

    @Test
    void loadsAgainAfterACommitTooLargeForTheJournal() {
        create(20_002, Map.of("sync", "manual"));
        DiskIndex loaded = answers();
        leader().run(SHIFT, "n", 20_000, "y", 5);
        CLUSTER.ship(follower);
        assertThat(connected(follower, 0, 20_000)).isFalse();
        assertThat(answers()).isSameAs(loaded);

        leader().run(SHIFT, "n", 20_001, "y", 9);
        CLUSTER.ship(follower);
        assertThat(connected(follower, 0, 20_000)).isTrue();
        assertThat(answers()).isNotSameAs(loaded);
    }

    @Test
    void followsALayerIntoAnotherSpace() {
        create(5, Map.of());
        for (String center : List.of("[i, i, 0]", "point({longitude: i * 1e-5, latitude: 0})", "[i, 0]")) {
            leader().run("CREATE (:Mast) WITH 1 AS one MATCH (d:Disk) DELETE d");
            leader().run("UNWIND [0, 1, 5] AS i CREATE (:Disk {i: i, center: " + center + ", radius: 1})");
            assertAllRight();
        }
    }

    @Test
    void aRebuildOnTheLeaderEndsItsFailure() {
        create(5, Map.of());
        try (Registration listener = lateListener("MATCH (d:Disk {i: 2}) SET d.radius = -1")) {
            leader().run("MATCH (d:Disk {i: 2}) SET d.radius = 2 CREATE (:Late)");
        }
        CLUSTER.ship();
        for (Member member : CLUSTER.members()) {
            assertThatThrownBy(() -> connected(member, 0, 4)).hasMessageContainingAll("has failed", "-1");
        }

        leader().run("MATCH (d:Disk {i: 2}) SET d.radius = 1");
        leader().run("CALL spanner.rebuild()");
        assertAllRight();
        CLUSTER.failOver(follower);
        leader().run(SHIFT, "n", 2, "y", 9);
        assertAllRight();
    }

    /** Disks 0 and 1 are joined by one of two bridges, which {@link #SWAP} exchanges. Others are read between the two. */
    private void createBridges(int others) {
        leader().run("""
                CREATE (:Disk {i: 0, center: [0, 0], radius: 1}), (:Disk {i: 1, center: [4, 0], radius: 1})
                FOREACH (x IN range(1, $n + 2) | CREATE (:Disk:Moving {center: [10 * x, 9], radius: 1}))""", "n", others);
        leader().run("""
                MATCH (d:Moving) WITH d ORDER BY id(d) WITH collect(d) AS row
                WITH row[0] AS first, row[-1] AS last SET first.center = [2, 0], last.center = [2, 9]""");
        leader().run("CALL spanner.create({sync: 'manual'})");
        CLUSTER.ship();
        assertThat(connected(follower, 0, 1)).isTrue();
    }

    @Test
    void aCommitThatArrivesWhileItReadsTheLastIsNotShownInPart() {
        createBridges(0);
        leader().run(SWAP);
        leader().run(SWAP);
        long last = CLUSTER.leader().position();

        withoutBackground(follower, layer -> {
            CLUSTER.ship(follower, 1);
            layer.sync(Progress.checking(() -> CLUSTER.ship(follower))); // which it calls after the first disk
            assertThat(answers().read(Progress.NONE, CommittedView::componentCount))
                    .isEqualTo(2);
        });

        assertThat(follower.position()).isEqualTo(last);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " WITH count(*) AS n MATCH (m:SpannerLayer) DELETE m"})
    void answersOnlyForStatesThatThereWere(String more) {
        createBridges(200);
        for (int i = 0; i < 100; i++) {
            CLUSTER.leader().server().run(SWAP + more);
        }
        String ask = """
                MATCH (a:Disk {i: 0}), (b:Disk {i: 1}) UNWIND range(1, 100) AS k
                RETURN collect(DISTINCT spanner.connected(a, b))""";
        follower.server().run(ask);

        CompletableFuture<Void> applied = CompletableFuture.runAsync(
                () -> {
                    while (follower.position() < CLUSTER.leader().position()) {
                        CLUSTER.ship(follower, 1 + random.nextInt(2));
                        LockSupport.parkNanos(random.nextInt(1_000_000));
                    }
                },
                task -> new Thread(task).start());
        try {
            do {
                assertThat(follower.server().value(ask)).isEqualTo(List.of(true));
            } while (!applied.isDone());
        } finally {
            applied.join();
        }
    }

    @ParameterizedTest
    @CsvSource({"background, cone", "manual, greedy", "manual, quadtree"})
    void awaitReturnsOnlyIfNothingIsUnwritten(String sync, String construction) {
        create(30, Map.of("sync", sync, "construction", construction, "minRadius", 1, "maxRadius", 1));
        for (int i = 0; i < 30; i++) {
            if (i % 5 == 1) {
                leader().run("CALL spanner.await()");
            }
            move(30);
        }
        leader().run("CALL spanner.await()");
        CLUSTER.ship();
        asked.run("CALL spanner.await()");
        assertThat(asked.layer("default").get("pending").isNull()).isTrue();

        leader().run("CREATE (:Disk {i: 30, center: [-9, 0], radius: 1}), (:Disk {i: 31, center: [-9, 1], radius: 1})");
        CLUSTER.ship(follower, 1);
        assertThat(connected(follower, 30, 31)).isTrue();
        assertThat(asked.refusal("CALL spanner.await()")).contains("Call spanner.await there");
        assertAllRight();
        asked.run("CALL spanner.await()");
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit", "manual"})
    void pathsAndPicturesAreTheLeaders(String sync) {
        create(40, Map.of("sync", sync));
        for (int i = 0; i < 20; i++) {
            move(40);
        }
        assertAllRight();

        String paths = """
                MATCH (a:Disk), (b:Disk) WHERE a.i < 4 AND a <> b CALL spanner.shortestPath(a, b) YIELD distance
                RETURN a.i, b.i, round(distance, 9) ORDER BY a.i, b.i""";
        assertThat(asked.run(paths)).isNotEmpty().isEqualTo(leader().run(paths));
        String picture = "CALL spanner.svg() YIELD svg RETURN svg";
        assertThat(asked.value(picture).asString().lines().filter(line -> line.contains("relationships")))
                .isNotEmpty()
                .containsExactlyElementsOf(leader().value(picture)
                        .asString()
                        .lines()
                        .filter(line -> line.contains("relationships"))
                        .toList());
        assertThat(asked.value("CALL spanner.verify() YIELD ok RETURN ok").asBoolean())
                .isTrue();
    }

    @Test
    void neverWritesAndSeldomAsksIfItMay() {
        create(5, Map.of("sync", "background"));
        leader().run(SHIFT, "n", 2, "y", 9);
        CLUSTER.ship(follower, 1);
        long position = follower.position();
        long refusals = follower.lease().refusals();
        long start = System.nanoTime();

        for (int i = 0; i < 20; i++) {
            assertThat(connected(follower, 0, 4)).isFalse();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(25));
        }

        long asks = follower.lease().refusals() - refusals;
        assertThat(asks).isLessThanOrEqualTo(2 + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) / 2);
        for (String call : List.of(
                "alter({epsilon: 1})",
                "rebuild()",
                "drop()",
                "create({name: 'b', relationshipType: 'B'})",
                "insert([0, 0], 1)")) {
            assertThatThrownBy(() -> asked.run("CALL spanner." + call))
                    .as(call)
                    .hasMessageFindingMatch("leader|not the writer");
        }
        assertThat(follower.position()).isEqualTo(position);
        assertThat(asked.layer("default").get("failure").isNull()).isTrue();
        assertAllRight();
    }

    @Test
    void aReadOnlyDatabaseIsNotWrittenUntilItIsWritable() {
        create(5, Map.of());
        Member member = CLUSTER.leader();
        unseen("MATCH ({i: 2})-[r]-() DELETE r");
        long position = member.position();
        setReadOnly(member, true);
        try {
            layer(member).forget();
            assertThat(connected(member, 0, 4)).isTrue();
            assertThat(leader().value("CALL spanner.verify() YIELD ok RETURN ok")
                            .asBoolean())
                    .isFalse();
            assertThat(layer(member).status().isWriter()).isFalse();
            assertThat(leader().layer("default").get("failure").isNull()).isTrue();
            assertThat(member.position()).isEqualTo(position);
        } finally {
            setReadOnly(member, false);
        }
        assertAllRight();
    }

    private static void setReadOnly(Member member, boolean readOnly) {
        ((GraphDatabaseAPI) member.server().graph())
                .getDependencyResolver()
                .resolveDependency(org.neo4j.configuration.Config.class)
                .setDynamic(GraphDatabaseSettings.read_only_database_default, readOnly, "test");
    }
}
