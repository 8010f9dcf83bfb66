package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Value;

/** Databases as earlier releases wrote them. Every later release must open these. */
class UpgradeTest extends BehindTheScenes {
    private static final List<String> LAYERS = List.of("cone", "quadtree", "connectivity");

    @BeforeEach
    void storeFormatOne() throws IOException {
        String script = Files.readString(Path.of("src/test/resources/format1/layers.cypher"));
        unseen(script.strip().split(";"));
    }

    @Test
    void formatOneOpensWithNothingToMendAndTakesWritesAtOnce() {
        Set<Object> stored = StoredLayer.everything(DB);
        for (String name : LAYERS) {
            StoredLayer.assertRight(DB, name);
            assertThat(DB.layer(name).get("pending").asInt()).isZero();
        }
        assertThat(StoredLayer.everything(DB)).isEqualTo(stored);

        DB.run("MATCH (d:Disk) WHERE d.i % 5 = 0 SET d.center = [d.i / 3.0, 4]");
        DB.run("MATCH (d:Disk) WHERE d.i % 7 = 1 DELETE d");
        LAYERS.forEach(name -> StoredLayer.assertRight(DB, name));
        assertThat(DB.value("MATCH (m:SpannerLayer) RETURN collect(m.spannerFormat)")
                        .asList())
                .containsExactly(1L, 1L, 1L);
    }

    @Test
    void aFirstWriteNeedNotWaitForAQuery() {
        DB.run("CREATE (:Disk {center: [2, 1], radius: 4})");
        LAYERS.forEach(name -> StoredLayer.assertRight(DB, name));
    }

    @Test
    void alterRaisesTheFormat() {
        DB.run("CALL spanner.alter({}, 'quadtree')");

        assertThat(DB.count("(:SpannerLayer {spannerFormat: 2})")).isEqualTo(1);
        StoredLayer.assertRight(DB, "quadtree");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {}                                    | 1
            {construction: 'connectivity'}        | 1
            {construction: 'quadtree'}            | 2
            {meet: 'mutual'}                      | 2
            {sync: 'background'}                  | 2
            """)
    void aNewLayerHasTheOldestFormatThatHoldsIt(String config, int format) {
        DB.run("WITH " + config + " AS c CALL spanner.create(c {.*, radius: 1}) YIELD layer FINISH");
        Value stored = DB.value("MATCH (m {`spannerConfig.name`: 'default'}) RETURN properties(m)");

        assertThat(stored.get("spannerFormat").asInt()).isEqualTo(format);
        assertThat(stored.containsKey("spannerConfig.sync")).isEqualTo(format == 2);
    }
}
