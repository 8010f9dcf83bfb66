package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.diskspanner.neo4j.jobs.BackgroundWork;
import org.diskspanner.neo4j.memory.MemoryMoments;
import org.diskspanner.neo4j.memory.OpenLayers;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** Layers whose relationships are written only when somebody asks, and what they share with background ones. */
class ManualTest extends OnEmbeddedDatabase {
    private static final String LINKS = "()-[:SPANNER]->()";

    /** The background has had its turn, and has written nothing. */
    private static void assertLeftAlone(Set<Object> links) {
        new BackgroundWork(Plugin.layersOf(DATABASE.id()), Runnable::run, () -> false).run();
        assertThat(links()).isEqualTo(links);
    }

    private static Set<Object> links() {
        return Set.copyOf(DB.value("MATCH ()-[r:SPANNER]->() RETURN collect([elementId(r), r.distance])")
                .asList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {}                                                     | point({x: x, y: y})
            {meet: 'mutual', construction: 'greedy'}               | [x, y]
            {construction: 'quadtree', minRadius: 1, maxRadius: 3} | [x, y]
            {shape: 'cube'}                                        | [x, y, x % 3, y % 2]
            {meet: 'mutual'}                                       | point({x: x, y: y, z: x % 2})
            {}                                                     | point({longitude: x * 1e-5, latitude: y * 1e-5})
            {meet: 'mutual'}                                       | point({longitude: x * 1e-5, latitude: y * 1e-5})
            """)
    void answersAreExactAtEachCommitAndRelationshipsAfterAwait(String config, String center) {
        String write =
                "UNWIND $rows AS row WITH row, row[1] AS x, row[2] AS y MERGE (d:Disk {i: row[0]}) SET d.center = "
                        + center + ", d.radius = row[3]";
        Random random = new Random(1);
        IntFunction<List<List<Integer>>> rows = count -> Stream.generate(() ->
                        List.of(random.nextInt(90), random.nextInt(24), random.nextInt(24), 1 + random.nextInt(3)))
                .limit(count)
                .toList();
        DB.run(write, "rows", rows.apply(100));
        assertThat(DB.value(
                                "WITH " + config
                                        + " AS c CALL spanner.create(c {.*, sync: 'manual'}) YIELD relationships RETURN relationships")
                        .asInt())
                .isZero();
        for (int round = 1; round <= 9; round++) {
            DB.run("MATCH (d:Disk {i: $i}) DELETE d", "i", random.nextInt(90));
            Set<Object> before = links();
            DB.run(write, "rows", rows.apply(round % 2 == 0 ? 2 : 25));
            StoredLayer.assertAnswers(DB, DB.layer("default").get("config"));
            assertLeftAlone(before);
            assertThat(pending()).isPositive();
            if (round % 3 == 0) {
                assertThat(verified()).isTrue();
                assertLeftAlone(before);
                assertRight();
                assertThat(pending()).isZero();
            }
        }
    }

    @Test
    void alterGoesToAndFromIt() {
        chain(5);
        DB.run("CALL spanner.create()");
        Set<Object> links = links();
        DB.run("CALL spanner.alter({sync: 'manual', epsilon: 0.1})");
        DB.run("MATCH (d:Disk {name: '2'}) SET d.center = [4, 9]");
        assertThat(connected("0", "4")).isFalse();
        assertLeftAlone(links);

        for (String sync : List.of("background", "commit")) {
            DB.run("CALL spanner.alter({sync: $sync})", "sync", sync);
            StoredLayer.assertRight(DB, DB.layer("default").get("config"), 0.1);
            DB.run("CALL spanner.alter({sync: 'manual'})");
            DB.run("MATCH (d:Disk {name: '2'}) SET d.center = [4, 9 - d.center[1]]");
        }
        DB.run("CALL spanner.alter({construction: 'connectivity', minRadius: 1, maxRadius: 1})");
        assertThat(DB.count(LINKS)).isZero();
        assertRight();
    }

    @Test
    void rebuildWritesTooAndAnAwaitAfterItRewritesNothing() {
        chain(5);
        assertThat(DB.row("CALL spanner.estimate({sync: 'manual'})")
                        .get("relationships")
                        .asInt())
                .isZero();
        DB.run("CALL spanner.create({sync: 'manual'})");
        assertThat(
                        catchThrowable(
                                () -> DB.run(
                                        "MATCH (a {name: '0'}), (b {name: '4'}) CALL spanner.shortestPath(a, b) YIELD path RETURN path")))
                .isInstanceOf(ClientException.class)
                .hasMessageContainingAll("spanner.await", "sync 'manual'");
        assertThat(DB.row("CALL spanner.rebuild()").get("added").asInt()).isEqualTo(4);
        Set<Object> links = links();

        layer().forget();
        DB.run("CALL spanner.await()");
        assertLeftAlone(links);
        assertThat(DB.value(
                                "MATCH (a {name: '0'}), (b {name: '4'}) CALL spanner.shortestPath(a, b) YIELD distance RETURN distance")
                        .asDouble())
                .isEqualTo(8);
    }

    @Test
    void relationshipsThatAreDamagedOrLeftAtFormerDisksAreMendedByTheNextAwait() {
        chain(6);
        DB.run("CALL spanner.create({sync: 'manual'})");
        DB.run("CALL spanner.await()");
        DB.run("MATCH ({name: '0'})-[r]-() SET r.distance = 7");
        DB.run("MATCH ({name: '1'})-[r]-({name: '2'}) DELETE r");
        DB.run("MATCH (d) WHERE d.name IN ['3', '5'] REMOVE d:Disk");
        DB.run("MATCH (d {name: '5'}) DELETE d");
        assertRight();
    }

    @Test
    void theSpannerIsFreedOnceMostDisksHaveMoved() {
        chain(50);
        DB.run("CALL spanner.create({sync: 'manual'})");
        DB.run("CALL spanner.await()");
        assertThat(layer().status().spanner()).isNotNull();
        DB.run("MATCH (d:Disk) SET d.center = [d.center[0], 1]");
        Client.await("the spanner to be freed", () -> layer().status().spanner() == null);
        assertThat(pending()).isEqualTo(50);
        assertRight();
    }

    private static Throwable awaitAsReader() {
        SecurityContext reader = SecurityContext.AUTH_DISABLED.withMode(AccessMode.Static.READ);
        try (Transaction tx = ((GraphDatabaseAPI) GRAPH).beginTransaction(KernelTransaction.Type.EXPLICIT, reader)) {
            return catchThrowable(() -> tx.execute("CALL spanner.await()").resultAsString());
        }
    }

    @Test
    void awaitIsAReadProcedureThatWritesOnlyForThoseWhoMay() {
        chain(3);
        DB.run("CALL spanner.create({sync: 'manual'})");
        assertThat(DB.value("SHOW PROCEDURES YIELD name, mode WHERE name = 'spanner.await' RETURN mode")
                        .asString())
                .isEqualTo("READ");
        assertThat(awaitAsReader()).hasMessageContaining("would have to write").hasMessageContaining("may only read");
        assertThat(DB.count(LINKS)).isZero();

        DB.run("CALL spanner.await()");
        assertThat(DB.count(LINKS)).isEqualTo(2);
        assertThat(awaitAsReader()).isNull();
    }

    /** Another thread commits, and sees that end, at each of the load's reports. */
    @ParameterizedTest
    @ValueSource(strings = {"manual", "background"})
    void writesGoOnAtEveryPointOfALoad(String sync) {
        chain(1200);
        DB.run("CALL spanner.create({sync: $sync})", "sync", sync);
        OpenLayers layers = Plugin.layersOf(DATABASE.id());
        AtomicInteger writes = new AtomicInteger();
        Progress writing = Progress.checking(() -> {
            // The short last step, which reads what those commits have changed, does make them wait.
            if (!MemoryMoments.isInMutex()) {
                int i = writes.incrementAndGet();
                inThread(() -> DB.run(
                                "MATCH (d:Disk {name: $name}) SET d.center = [d.center[0], 7] CREATE (:Disk {center: [$x, 8], radius: 1})",
                                "name",
                                "" + 20 * i,
                                "x",
                                40 * i))
                        .join();
            }
        });
        Client.await(
                "the background to rest",
                () -> layers.jobLocks().tryLock(layer().metadataNode().id()));
        try {
            layer().forget();
            layer().load(writing);
            assertThat(writes.get()).isGreaterThan(1);
            int before = writes.get();
            layer().buildSpanner(writing);
            assertThat(writes.get()).isGreaterThan(before);
        } finally {
            layers.jobLocks().unlock(layer().metadataNode().id());
        }
        assertRight();
    }
}
