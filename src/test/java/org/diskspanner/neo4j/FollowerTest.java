package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.diskspanner.layer.LayerState;
import org.diskspanner.neo4j.calls.Caller;
import org.diskspanner.neo4j.calls.Paths;
import org.diskspanner.neo4j.calls.Queries;
import org.diskspanner.neo4j.commit.LayerCommit;
import org.diskspanner.neo4j.jobs.Batches;
import org.diskspanner.neo4j.jobs.Upkeep;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/** A second copy of the layers that hears no listener, as on another member of a cluster. */
class FollowerTest extends BehindTheScenes {
    private static final String MOVE = "MATCH (d:Disk {i: $i}) SET d.center = $at";

    private final OpenLayers follower = new OpenLayers(DATABASE);
    private final Random random = new Random(8);

    @AfterEach
    void closeFollower() {
        follower.close();
    }

    private void create(Map<String, Object> config) {
        DB.run("UNWIND range(0, 99) AS i CREATE (:Disk {i: i, center: [i / 10 * 2.3, i % 10 * 1.9], radius: 1})");
        DB.run("CALL spanner.create($config)", "config", config);
    }

    /** Half of the moves go to two tight clusters, where the quadtree construction has a choice of witnesses. */
    private Map<String, Object> move() {
        List<Double> at = random.nextBoolean()
                ? List.of(random.nextDouble(22), random.nextDouble(22))
                : List.of(random.nextInt(2) * 1.9 + random.nextDouble(0.01), random.nextDouble(0.01));
        return Map.of("i", random.nextInt(100), "at", at);
    }

    private LayerState memory() {
        return follower.catalog().named("default").state();
    }

    private void assertFollows() {
        try (Tx tx = DATABASE.begin()) {
            Caller caller = new Caller(tx, follower);
            List<Node> disks = tx.api().findNodes(Label.label("Disk")).stream().toList();
            List<Long> sizes = disks.stream()
                    .map(disk -> new Queries(caller, null).componentSize(disk))
                    .toList();
            assertThat(sizes)
                    .isEqualTo(DB.value("MATCH (d:Disk) RETURN collect(spanner.componentSize(d))")
                            .asList());
            if (layer().config().construction().hasRelationships()) {
                assertThat(new Paths(caller, null)
                                .shortest(disks.get(0), disks.get(1))
                                .map(Paths.Found::distance))
                        .isEqualTo(DB.run("""
                                MATCH (d:Disk) WITH collect(d) AS all
                                CALL apoc.algo.dijkstra(all[0], all[1], 'SPANNER', 'distance') YIELD weight RETURN weight""").stream()
                                .map(row -> row.get(0).asDouble())
                                .findFirst());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void catchesUpFromTheJournalAndReloadsWhenThatIsTooShort(Map<String, Object> config) {
        create(config);
        assertFollows();
        LayerState loaded = memory();
        for (int round = 1; round <= 12; round++) {
            for (int i = 0; i < round * round; i++) {
                GRAPH.executeTransactionally(MOVE, move());
            }
            DB.run("MATCH (d:Disk {i: $i}) DELETE d CREATE (:Disk {i: $i, center: [$i, 3], radius: 2})", "i", round);
            assertFollows();
        }
        assertThat(memory()).isSameAs(loaded);

        for (int i = 0; i < 20; i++) {
            DB.run("MATCH (d:Disk) SET d.radius = $r", "r", 1 + i % 2 / 10.0);
        }
        assertFollows();
        assertThat(memory()).isNotSameAs(loaded);
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void theLeaderMayChangeAtAnyCommit(Map<String, Object> config) {
        create(config);
        for (int round = 0; round < 60; round++) {
            if (random.nextBoolean()) {
                GRAPH.executeTransactionally(MOVE, move());
            } else {
                commitAsFollower(move());
            }
            assertRight();
        }
        assertFollows();
    }

    private void commitAsFollower(Map<String, Object> move) {
        try (Tx tx = DATABASE.begin()) {
            tx.api().execute(MOVE, move).close();
            LayerCommit commit = new LayerCommit(
                    DATABASE, tx, tx.writes(), follower.catalog().named("default"));
            commit.write();
            Batches.commit(tx, true);
            commit.settle(true);
        }
    }

    @Test
    void noticesADropAndANewLayerOfTheSameName() {
        create(Map.of());
        assertFollows();
        DB.run("CALL spanner.drop()");
        assertThatThrownBy(this::memory).hasMessageContaining("no layer");

        DB.run("CALL spanner.create({radius: 3})");
        assertFollows();
    }

    @Test
    void neverWritesOnAReadOnlyDatabase() {
        create(Map.of());
        unseen("MATCH ({i: 5})-[r]-() DELETE r");
        long last = DATABASE.lastClosed();
        set(GraphDatabaseSettings.read_only_databases, Set.of(GRAPH.databaseName()));
        try {
            new Upkeep(follower, Runnable::run, () -> false).run();
            assertThat(follower.catalog().named("default").backlog()).isPositive();
            assertThat(follower.catalog().named("default").failure()).isNull();
            assertThat(DATABASE.lastClosed()).isEqualTo(last);
            assertThat(verified()).isFalse();
        } finally {
            set(GraphDatabaseSettings.read_only_databases, Set.of());
        }
        new Upkeep(follower, Runnable::run, () -> false).run();
        assertRight();
    }
}
