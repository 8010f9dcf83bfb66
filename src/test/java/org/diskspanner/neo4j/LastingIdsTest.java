package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.diskspanner.config.Construction;
import org.diskspanner.query.ComponentIds;
import org.diskspanner.testing.Member;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.Value;

/** A component's id depends only on which nodes are in it: beside writers, in a transaction, and on every member. */
class LastingIdsTest extends OnCluster {
    private static final int PAIRS = 1000;

    /** The node ids of the resting disks, grouped by their component ids. */
    private static final String GROUPS = """
            MATCH (d:Disk) WHERE d.pair IS NOT NULL
            RETURN spanner.componentId(d) AS component, collect(id(d)) AS nodes""";

    /** It moves more than a sixteenth of the disks, so lazy components are computed anew after each. */
    private static final String MOVE = "MATCH (d:Moving) SET d.center = [rand() * 100, 1000 + rand() * 100]";

    @BeforeEach
    void createPairsAndMovers() {
        leader().run("""
                UNWIND range(0, $pairs - 1) AS pair UNWIND [0, 1] AS side
                CREATE (:Disk {pair: pair, center: [10 * pair + side, 0], radius: 1})""", "pairs", PAIRS);
        leader().run("UNWIND range(1, $n) AS i CREATE (:Disk:Moving {center: [i, 1000], radius: 1})", "n", PAIRS / 6);
    }

    private static void create(String construction, String sync) {
        leader().run(
                        "CALL spanner.create({construction: $c, sync: $s, minRadius: 1, maxRadius: 4})",
                        "c",
                        construction,
                        "s",
                        sync);
    }

    /** The groups that {@link #GROUPS} must give, from the stored pairs and the rule for ids. */
    private static Map<Long, Set<Long>> pairsById() {
        return leader().run("MATCH (d:Disk) WHERE d.pair IS NOT NULL RETURN d.pair, collect(id(d)) AS nodes").stream()
                .map(LastingIdsTest::nodes)
                .collect(Collectors.toMap(LastingIdsTest::idOf, nodes -> nodes));
    }

    private static long idOf(Set<Long> nodes) {
        return nodes.stream().reduce(ComponentIds.NONE, ComponentIds::ofUnion);
    }

    private static Set<Long> nodes(Record row) {
        return Set.copyOf(row.get("nodes").asList(Value::asLong));
    }

    private static Map<Long, Set<Long>> groups(List<Record> rows) {
        return rows.stream()
                .collect(Collectors.toMap(row -> row.get("component").asLong(), LastingIdsTest::nodes));
    }

    @ParameterizedTest
    @CsvSource({"cone, manual", "cone, background", "cone, commit", "connectivity, commit"})
    void groupingIsRightBesideAWriter(String construction, String sync) {
        create(construction, sync);
        Map<Long, Set<Long>> expected = pairsById();
        AtomicInteger commits = new AtomicInteger();
        AtomicBoolean stop = new AtomicBoolean();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(
                () -> {
                    while (!stop.get()) {
                        leader().run(MOVE);
                        commits.incrementAndGet();
                    }
                },
                task -> new Thread(task).start());
        try {
            // Only a statement during which the writer commits can mix two states.
            for (int overlapped = 0; overlapped < 10 && !writer.isDone(); ) {
                int before = commits.get();
                assertThat(groups(leader().run(GROUPS))).isEqualTo(expected);
                overlapped += commits.get() > before ? 1 : 0;
            }
        } finally {
            stop.set(true);
            writer.join();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit", "manual"})
    void aTransactionSeesTheIdsThatItWillCommit(String sync) {
        create("cone", sync);
        Map<Long, Set<Long>> before = pairsById();
        Map<Long, Set<Long>> inside;
        try (Session session = leader().driver().session();
                Transaction tx = session.beginTransaction()) {
            tx.run("MATCH (d:Disk) WHERE d.pair < 4 SET d.center = [d.center[0] / 10.0, 50], d.pair = 0");
            tx.run("MATCH (d:Disk {pair: 10}) WHERE id(d) = spanner.componentId(d) WITH d LIMIT 1 DETACH DELETE d");
            tx.run("CREATE (:Disk {pair: 11, center: [110, 1], radius: 1})");
            inside = groups(tx.run(GROUPS).list());
            assertThat(groups(leader().run(GROUPS))).isEqualTo(before);
            tx.commit();
        }
        assertThat(inside).hasSize(PAIRS - 3).isEqualTo(pairsById()).isEqualTo(groups(leader().run(GROUPS)));
    }

    @Test
    void idsOutlastAlterationsRestartsAndFailovers() {
        create("cone", "commit");
        Map<Long, Set<Long>> expected = pairsById();
        for (Construction construction : Construction.values()) {
            leader().run("CALL spanner.alter({construction: $c})", "c", construction.toString());
            leader().run(MOVE);
            CLUSTER.ship();
            assertOnAllMembers(expected);
        }
        Member restarted = follower();
        CLUSTER.restart(restarted);
        assertOnAllMembers(expected);
        CLUSTER.failOver(restarted);
        leader().run(MOVE);
        CLUSTER.ship();
        assertOnAllMembers(expected);
    }

    /** The pairs have their ids, and all members list the same components, each with the node that gives it its id. */
    private static void assertOnAllMembers(Map<Long, Set<Long>> expected) {
        String list =
                "CALL spanner.components() YIELD componentId, size, node RETURN componentId, size, id(node) AS node";
        List<Record> listed = leader().run(list);
        assertThat(listed).allMatch(row -> row.get("componentId").equals(row.get("node")));
        assertThat(listed.stream().map(row -> row.get("componentId").asLong())).containsAll(expected.keySet());
        for (Member member : CLUSTER.members()) {
            assertThat(groups(member.client().run(GROUPS))).isEqualTo(expected);
            assertThat(member.client().run(list)).isEqualTo(listed);
        }
    }
}
