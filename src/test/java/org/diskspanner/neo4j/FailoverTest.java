package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Lease;
import org.diskspanner.testing.Member;
import org.diskspanner.testing.StoredLayer;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.exceptions.Neo4jException;

/** What a new leader makes of whatever the old one has left, and what the members that follow it answer. */
class FailoverTest extends OnCluster {
    private static final String BRIDGE = "CREATE (:Disk {center: [1.5, 0], radius: 1})";
    private static final String SCATTER = """
            MATCH (d:Disk) WHERE d.i % 3 = $k % 3
            SET d.center = [(d.i * 7 + $k) % 11 * 0.9, (d.i * 5 + $k * 3) % 13 * 0.8]""";

    /** A user's steps, of which most take several transactions. In parts, since each failover begins its part anew. */
    static Stream<List<String>> scenario() {
        return Stream.of(
                List.of(
                        "CALL spanner.create({epsilon: 0.1, minRadius: 1, maxRadius: 2})",
                        SCATTER,
                        "CREATE (:Late)",
                        SCATTER + " WITH count(*) AS n CREATE (:After)",
                        "CALL spanner.alter({epsilon: 1, construction: 'quadtree'})",
                        "MATCH (m:SpannerLayer), (d:Disk {i: 7}) DELETE m, d",
                        "CALL spanner.alter({sync: 'background', construction: 'greedy'})"),
                List.of(
                        "CALL spanner.create({sync: 'background', minRadius: 1, maxRadius: 2})",
                        SCATTER,
                        "CREATE (:Late)",
                        "MATCH (d:Disk {i: 8}) REMOVE d:Disk",
                        "CALL spanner.alter({sync: 'manual'})",
                        SCATTER,
                        "CALL spanner.await()",
                        "CALL spanner.alter({sync: 'commit', construction: 'connectivity'})",
                        "CALL spanner.alter({construction: 'cone'})",
                        "CALL spanner.drop()"));
    }

    /** Spares the wait for the plugin's own check, which {@link #aNewLeaderNeedsNoCallToTakeOver} covers. */
    private static void failOver(Member next) {
        CLUSTER.failOver(next);
        next.layers().catalog().live().forEach(layer -> layer.checkRole(Progress.NONE));
    }

    @ParameterizedTest(name = "part {index}")
    @MethodSource("scenario")
    void theLeaderMayBeLostAfterAnyTransaction(List<String> steps) {
        runScenario(steps, Integer.MAX_VALUE); // after this, no name needs a transaction of its own
        CLUSTER.wipe();
        int commits = 1;
        while (!runScenario(steps, commits)) {
            CLUSTER.wipe();
            commits++;
        }
        assertThat(commits).isGreaterThan(steps.size());
        System.out.println("Failed over after each of " + (commits - 1) + " transactions.");
    }

    /** Returns whether it got to its end with so many transactions. */
    private boolean runScenario(List<String> steps, int commits) {
        leader().run("UNWIND range(0, 24) AS i CREATE (:Disk {i: i, center: [i % 5 * 1.3, i / 5 * 1.7], radius: 1})");
        Lease lease = CLUSTER.leader().lease();
        int step = 0;
        try (Registration late = lateListener("MATCH (d:Disk {i: 3}) SET d.center = [-2, 0], d.radius = 2");
                Registration after = afterCommitListener("CREATE (:Disk {center: [-1, 3], radius: 2})")) {
            for (lease.endAfter(commits); step < steps.size() && lease.isValid(); step++) {
                loadFollowers();
                leader().run(steps.get(step), "k", step);
                Client.await("the background", () -> !lease.isValid() || isAtRest());
            }
        } catch (Neo4jException e) {
            if (lease.isValid()) {
                throw e;
            }
        }
        boolean ended = lease.isValid();
        failOver(CLUSTER.followers().get(commits % 2));
        try {
            assertTakenOver();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("After " + commits + " transactions, near step " + step, e);
        }
        return ended;
    }

    /** So that they have a memory that could go wrong. */
    private static void loadFollowers() {
        CLUSTER.ship();
        for (Member member : CLUSTER.followers()) {
            member.layers().catalog().live().forEach(layer -> layer.load(Progress.NONE));
        }
    }

    private static void assertTakenOver() {
        awaitRest();
        if (leader().count("(:SpannerLayer)") > 0) {
            assertAllRight();
            assertNoSurplus();
            leader().run(SCATTER, "k", 100);
            assertAllRight();
        } else {
            CLUSTER.ship();
            assertThat(leader().count("()-->()")).isZero();
            CLUSTER.members()
                    .forEach(member -> assertThat(member.client().run("CALL spanner.list()"))
                            .isEmpty());
        }
    }

    private static void assertNoSurplus() {
        OpenLayer layer = layer(CLUSTER.leader());
        assertThat(leader().count("()-->()")).isEqualTo(layer.status().spanner().edgeCount());
    }

    @Test
    void aNewLeaderNeedsNoCallToTakeOver() {
        leader().run("UNWIND [0, 1] AS i CREATE (:Disk {i: i, center: [3 * i, 0], radius: 1})");
        leader().run("CALL spanner.create()");
        loadFollowers();
        try (Registration after = afterCommitListener(BRIDGE)) {
            CLUSTER.leader().lease().endAfter(2);
            leader().run("MATCH (d:Disk {i: 0}) SET d.radius = 1.1 CREATE (:After)");
        }
        CLUSTER.failOver(follower());
        assertThat(leader().count("(:Disk)")).isEqualTo(3);

        Client.await("the bridge's relationships", () -> leader().count("()-->()") == 2);
        assertAllRight();
    }

    @Test
    void aCommitOnANewLeaderNeedNotWaitForItToNotice() {
        chain(6);
        leader().run("CALL spanner.create()");
        for (int round = 0; round < 6; round++) {
            loadFollowers();
            CLUSTER.failOver(follower());
            leader().run(SCATTER, "k", round);
            StoredLayer.assertRight(leader(), "default");
        }
        assertAllRight();
    }

    @Test
    void aLeaderThatComesBackLearnsWhatTheOneBetweenHasMissed() {
        leader().run("UNWIND [0, 1] AS i CREATE (:Disk {i: i, center: [3 * i, 0], radius: 1})");
        leader().run("CALL spanner.create()");
        Member first = CLUSTER.leader();
        awaitRest();
        loadFollowers();
        Member between = follower();
        // It is lost before it has announced itself.
        withoutBackground(between, layer -> {
            CLUSTER.failOver(between);
            try (Registration late = lateListener(BRIDGE)) {
                leader().run("CREATE (:Late)");
            }
            between.demote();
        });
        CLUSTER.ship(first);
        Client.await("its background to see that commit", layer(first)::isSynced);
        CLUSTER.failOver(first);
        layer(first).checkRole(Progress.NONE);

        assertAllRight();
    }

    @Test
    void theSurplusOfAnAlterationThatWasStoppedIsSwept() {
        leader().run("UNWIND range(0, 39) AS i CREATE (:Disk {i: i, center: [i % 7 * 0.6, i / 7 * 0.7], radius: 1})");
        leader().run("CALL spanner.create({epsilon: 1})");
        long wanted = leader().count("()-->()");
        loadFollowers();
        // What an alteration leaves if it is terminated: some of its edges, and the mark.
        CLUSTER.leader().lease().endAfter(1);
        unseen("""
                MATCH (a:Disk), (b:Disk) WHERE a.i < b.i AND NOT (a)--(b)
                WITH a, b, point.distance(point({x: a.center[0], y: a.center[1]}), point({x: b.center[0], y: b.center[1]})) AS d
                WHERE d < 1.9 CREATE (a)-[:SPANNER {distance: d}]->(b)
                WITH count(*) AS n MATCH (m:SpannerLayer) SET m.spannerSweeping = true""");
        assertThat(leader().count("()-->()")).isGreaterThan(wanted);

        failOver(follower());
        awaitRest();
        assertThat(leader().count("()-->()")).isEqualTo(wanted);
        assertTakenOver();
    }
}
