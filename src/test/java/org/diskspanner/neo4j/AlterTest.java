package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Value;

class AlterTest extends OnEmbeddedDatabase {
    private static final String MOVE = "MATCH (d:Disk {i: $i}) SET d.center = $at";

    private static void scatter(int count, int side) {
        DB.run(
                "UNWIND range(0, $n - 1) AS i CREATE (:Disk {i: i, center: [i * 0.7548776662 % 1 * $side, i * 0.569840291 % 1 * $side], radius: 1 + i % 2})",
                "n", count, "side", side);
    }

    private static Set<Object> pairs() {
        return Set.copyOf(
                DB.value("MATCH (a)-[:SPANNER]->(b) RETURN collect([a.i, b.i])").asList());
    }

    @ParameterizedTest
    @MethodSource("constructions")
    void fromEachConstructionToEachGivesWhatCreateGives(Map<String, Object> from) {
        scatter(60, 14);
        constructions().forEach(to -> {
            DB.run("WITH $c AS c CALL spanner.create(c {.*, epsilon: 0.2}) YIELD layer FINISH", "c", from);
            Value row = DB.value(
                    "WITH $c AS c CALL spanner.alter(c {.*, epsilon: 0.7}) YIELD disks, relationships RETURN [disks, relationships]",
                    "c",
                    to);
            Set<Object> altered = pairs();
            assertThat(row.asList()).containsExactly(60L, (long) altered.size());
            assertThat(DB.layer("default").get("config").get("construction").asString())
                    .isEqualTo(to.get("construction"));
            assertRight();

            DB.run("CALL spanner.drop()");
            DB.run("WITH $c AS c CALL spanner.create(c {.*, epsilon: 0.7}) YIELD layer FINISH", "c", to);
            assertThat(pairs()).isEqualTo(altered);
            DB.run("CALL spanner.drop()");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {epsilon: 2}                 | epsilon must be a number
            {epsilom: 0.2}               | Did you mean 'epsilon'?
            {label: 'Mast'}              | label is 'Disk', not 'Mast'. For that, drop the layer
            {meet: 'mutual'}             | meet is 'overlap', not 'mutual'
            {construction: 'quadtree'}   | needs the range of the radii
            {maxRadius: 1.5}             | 5 nodes are malformed
            {sync: 'later'}              | sync must be one of
            """)
    void aRefusedChangeLeavesEverythingAsItWas(String change, String message) {
        scatter(10, 5);
        DB.run("CALL spanner.create()");
        Set<Object> before = StoredLayer.everything(DB);

        assertThat(DB.refusal("CALL spanner.alter(" + change + ")")).contains(message);
        assertThat(StoredLayer.everything(DB)).isEqualTo(before);
    }

    @Test
    void theRangeOfRadiiChangesAndTheListedConfigMayBePassedBack() {
        DB.run("CALL spanner.create({maxRadius: 1})");
        DB.run("CALL spanner.list() YIELD config CALL spanner.alter(config {.*, maxRadius: 2}) YIELD layer FINISH");
        scatter(4, 2);
        assertThat(DB.refusal("CREATE (:Disk {center: [0, 0], radius: 3})")).contains("maxRadius 2.0");
        DB.run("CALL spanner.alter({maxRadius: null})");
        DB.run("CREATE (:Disk {center: [0, 0], radius: 3})");
        assertRight();
    }

    @Test
    void aLayerOnTheEarthCannotBecomeCartesianUntilItIsEmpty() {
        DB.run("CALL spanner.insert(point({longitude: 1, latitude: 1}), 1)");
        String alter = "CALL spanner.alter({construction: 'quadtree', minRadius: 1, maxRadius: 1})";
        assertThat(DB.refusal(alter)).contains("is Cartesian");

        DB.run("MATCH (d:Disk) DELETE d");
        DB.run(alter);
        chain(3);
        assertRight();
    }

    @Test
    void aLayerWithoutRelationshipsLeavesItsTypeToOthers() {
        scatter(20, 5);
        DB.run("CALL spanner.create()");
        DB.run("CALL spanner.create({name: 'bare', construction: 'connectivity', minRadius: 1, maxRadius: 2})");
        Set<Object> before = pairs();

        assertThat(DB.refusal("CALL spanner.alter({construction: 'cone'}, 'bare')"))
                .contains("in use by layer 'default'");
        DB.run("CALL spanner.alter({maxRadius: 4}, 'bare')");
        assertThat(pairs()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"0.1, 1.0", "1.0, 0.1"})
    void writesAndQueriesGoOnAndTheStoreStaysASpanner(double from, double to) {
        scatter(5000, 110);
        DB.run("CALL spanner.create({epsilon: $e})", "e", from);
        Random random = new Random(3);
        CompletableFuture<?> alter = inThread(() -> DB.run("CALL spanner.alter({epsilon: $e})", "e", to));
        int rounds = 0;
        for (; !alter.isDone(); rounds++) {
            DB.run(
                    MOVE,
                    "i",
                    random.nextInt(5000),
                    "at",
                    random.doubles(2, 0, 110).toArray());
            assertThat(DB.value("MATCH (d:Disk {i: 1}) RETURN spanner.componentSize(d)")
                            .asInt())
                    .isPositive();
            assertThat(DB.layer("default").get("state").asString()).isEqualTo("online");
            if (rounds % 8 == 0) {
                assertThat(DB.value("CALL spanner.verify() YIELD problems RETURN problems")
                                .asList())
                        .isEmpty();
            }
        }
        alter.join();

        assertThat(rounds).isPositive();
        assertThat(DB.row("CALL spanner.rebuild()").values())
                .extracting(Value::asInt)
                .containsExactly(0, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"radius: 1", "radius: 1, maxRadius: 4", "radius: 1, minRadius: 1, maxRadius: 1"})
    void toTheQuadtreeAndBackGivesTheFirstConfigAgain(String keys) {
        String create = "CALL spanner.create({" + keys + ", ifNotExists: true})";
        DB.run(create);
        DB.run("CALL spanner.alter({construction: 'quadtree'})");
        assertThat(DB.refusal(create)).contains("construction is 'quadtree', not 'cone'. Change it");

        DB.run("CALL spanner.alter({construction: 'cone'})");
        assertThat(DB.run(create)).hasSize(1);
        assertThat(DB.refusal("CALL spanner.create({radius: 1, maxRadius: 2, ifNotExists: true})"))
                .contains("maxRadius is");
    }
}
