package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diskspanner.testing.OnHarness;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

/** How calls fit into the statement and the transaction around them. */
class StatementsTest extends OnHarness {
    private static void row(int disks) {
        DB.run("UNWIND range(0, $n - 1) AS i CREATE (:Disk {id: i, center: [3 * i, 0], radius: 2})", "n", disks);
    }

    private static void rowInLayer(int disks) {
        row(disks);
        DB.run("CALL spanner.create()");
    }

    @Test
    void theVersionIsThatOfTheBuildAndNeedsNoLayer() throws IOException {
        String version = DB.value("RETURN spanner.version()").asString();
        assertThat(Files.readString(Path.of("pom.xml")))
                .containsPattern("<artifactId>disk-spanner</artifactId>\\s*<version>\\Q" + version + "\\E</version>");
    }

    @Test
    void insertAndDeleteAreEager() {
        rowInLayer(3);
        assertThat(DB.value(
                                "UNWIND [1, 2, 3] AS i MATCH (d:Disk) CALL spanner.insert(d.center, 1) YIELD node RETURN count(*)")
                        .asInt())
                .isEqualTo(9);
        assertThat(DB.value("UNWIND [1, 2] AS i MATCH (d:Disk) CALL spanner.delete(d) RETURN count(*)")
                        .asInt())
                .isEqualTo(24);
        assertThat(DB.count("(:Disk)")).isZero();
    }

    @Test
    void aQuerySeesEveryWriteSinceTheLastOne() {
        rowInLayer(3);
        try (Session session = DB.driver().session();
                Transaction tx = session.beginTransaction()) {
            String bare =
                    tx.run("CREATE (n) RETURN elementId(n)").single().get(0).asString();
            Function<String, Object> sizeAfter = write -> {
                tx.run(write, Map.of("bare", bare)).consume();
                return tx.run(
                                "MATCH (n) WHERE elementId(n) = $bare RETURN spanner.componentSize(n)",
                                Map.of("bare", bare))
                        .single()
                        .get(0)
                        .asObject();
            };
            assertThat(sizeAfter.apply("RETURN 1")).isNull();
            assertThat(sizeAfter.apply("""
                    MATCH (n), (d:Disk {id: 1}) WHERE elementId(n) = $bare
                    SET n:Disk, n.center = [9, 0], n.radius = 2, d.center = [3, 99]""")).isEqualTo(2L);
            assertThat(sizeAfter.apply("MATCH (d:Disk {id: 1}) SET d.center = [3, 0]"))
                    .isEqualTo(4L);
            assertThat(sizeAfter.apply("MATCH (d:Disk {id: 0}) REMOVE d.radius"))
                    .isEqualTo(3L);
            assertThat(sizeAfter.apply("MATCH (d:Disk {id: 1}) REMOVE d:Disk")).isEqualTo(2L);
            assertThat(sizeAfter.apply("MATCH (d {id: 1}) SET d:Disk")).isEqualTo(3L);
            assertThat(sizeAfter.apply("MATCH (d:Disk {id: 2}) DELETE d")).isEqualTo(1L);
            tx.commit();
        }
        assertRight();
    }

    @Test
    void theFirstDisksOfATransactionMayChangeTheirSpace() {
        DB.run("CALL spanner.create()");
        assertThat(DB.value("""
                CREATE (d:Disk {center: [0, 0], radius: 1}) WITH d, spanner.componentSize(d) AS flat
                SET d.center = [0, 0, 0] RETURN flat + spanner.componentSize(d)""").asInt()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "create({name: 'two', relationshipType: 'TWO'})",
                "drop()",
                "rebuild()",
                "alter({epsilon: 1})",
                "await()"
            })
    void aCallerWhoHoldsLocksIsRefusedAtOnce(String call) {
        rowInLayer(3);
        for (String locking : List.of(
                "MATCH (d:Disk) SET d:Disk",
                "MATCH ()-[r]->() SET r.distance = r.distance",
                "CALL spanner.lock()",
                "CREATE ()")) {
            try (Session session = DB.driver().session();
                    Transaction tx = session.beginTransaction()) {
                tx.run(locking).consume();
                assertThatThrownBy(() -> tx.run("CALL spanner." + call).consume())
                        .as(locking)
                        .hasMessageContaining("Commit first");
            }
        }
        assertThat(DB.run("CALL spanner.list()")).hasSize(1);
    }

    @Test
    void createAfterASetThatChangesNothingIsRefusedAndAfterAReadIsNot() {
        row(3);
        String create = " WITH count(*) AS n CALL spanner.create() YIELD disks RETURN disks";
        assertThat(DB.refusal("MATCH (d:Disk) SET d:Disk" + create)).contains("holds locks");
        assertThat(DB.value("MATCH (d:Disk)" + create).asInt()).isEqualTo(3);
    }

    @Test
    void functionsGiveNullForWhatIsNoDisk() {
        rowInLayer(2);
        DB.run("CREATE (:Disk {id: 9}), (:Car)");

        assertThat(DB.value("""
                MATCH (n), (d:Disk {id: 0}) WHERE n:Car OR n.id = 9
                UNWIND [spanner.componentId(n), spanner.componentSize(n), spanner.connected(n, d), spanner.connected(d, n)] AS answer
                RETURN [count(*), count(answer)]""").asList()).containsExactly(8L, 0L);
        assertThat(DB.value("MATCH (d:Disk {id: 1}) DELETE d RETURN spanner.componentId(d)")
                        .isNull())
                .isTrue();
    }

    @Test
    void createMayRunTwice() {
        row(3);
        String create =
                "CALL spanner.create({ifNotExists: true, epsilon: 0.25}) YIELD layer, disks, relationships RETURN *";
        Object first = DB.row(create);
        Set<Object> stored = StoredLayer.everything(DB);

        assertThat((Object) DB.row(create)).isEqualTo(first);
        assertThat(DB.refusal("CALL spanner.create({ifNotExists: true})"))
                .contains("epsilon is 0.25, not 0.5", "spanner.alter");
        assertThat(DB.refusal("CALL spanner.create({ifNotExists: true, epsilon: 0.25, radius: 2})"))
                .contains("radius is 'radius', not 2.0", "Drop it");
        assertThat(DB.refusal("CALL spanner.create({ifNotExists: 'yes'})")).contains("true or false");
        assertThat(StoredLayer.everything(DB)).isEqualTo(stored);
    }

    @Test
    void createsAtOnceMakeOneLayer() {
        row(500);
        List<Integer> disks = IntStream.range(0, 4)
                .mapToObj(i -> inThread(() -> DB.row("CALL spanner.create({ifNotExists: true})")
                        .get("disks")
                        .asInt()))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();

        assertThat(disks).containsOnly(500);
        assertThat(DB.count("(:SpannerLayer)")).isEqualTo(1);
    }

    @Test
    void aLayerWithoutDisksSaysWhy() {
        assertThat(DB.row("CALL spanner.create()").get("warning").isNull()).isTrue();
        row(3);
        assertThat(DB.layer("default").get("warning").isNull()).isTrue();
        assertThat(DB.row("CALL spanner.create({name: 'km', relationshipType: 'KM', radius: 'radius*1000'})")
                        .get("warning")
                        .asString())
                .contains("None of the 3 nodes", "lacks the property 'radius*1000'", "Did you mean 'radius'?");

        DB.run("MATCH (d:Disk) SET d.range = d.radius REMOVE d.radius");
        assertThat(DB.layer("default").get("warning").asString()).contains("lacks the property 'radius'");
        DB.run("MATCH (d:Disk) SET d:Mast REMOVE d:Disk");
        assertThat(DB.layer("default").get("warning").asString()).contains("No node has the label 'Disk' any more");
    }
}
