package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Record;
import org.neo4j.driver.exceptions.Neo4jException;

/** What fits in a heap of 512 MB, and how the rest is refused. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SmallHeapIT {
    private static Server server;
    private static Client client;

    @BeforeAll
    static void start(@TempDir Path home) throws Exception {
        server = new Server(Release.LTS, home);
        server.useG1();
        client = server.start();
    }

    @AfterAll
    static void stop() {
        server.close();
        assertThat(server.console()).doesNotContain("OutOfMemoryError");
    }

    @Test
    void disksThatAllMeetBuild() {
        Fields.scatter(client, "Crowd", 20_000, 1);
        Record built = client.row("CALL spanner.create({name: 'crowd', label: 'Crowd', relationshipType: 'CROWD'})");
        assertThat(built.get("components").asInt()).isEqualTo(1);
        assertThat(built.get("relationships").asInt()).isBetween(19_999, 6 * 20_000);
        assertThat(client.value("MATCH (d:Crowd {i: 0}) CALL spanner.neighbors(d, 'crowd') YIELD node RETURN count(*)")
                        .asInt())
                .isEqualTo(19_999);
    }

    @Test
    void aLayerThatCannotFitIsRefusedBeforeItWrites() {
        Fields.scatter(client, "Dense", 100_000, 40);
        String config =
                "{name: 'dense', label: 'Dense', relationshipType: 'DENSE', construction: 'quadtree', radius: 1}";
        assertThat(client.row("CALL spanner.estimate(" + config + ")")
                        .get("heapBytes")
                        .asLong())
                .isGreaterThan(512L << 20);
        assertThat(client.refusal("CALL spanner.create(" + config + ")"))
                .contains("The heap is too small", "construction 'cone'");
        assertThat(client.count("()-[:DENSE]->()")).isZero();
        assertThat(client.count("(m:SpannerLayer WHERE m.spannerConfig CONTAINS 'dense')"))
                .isZero();
    }

    @Test
    void aTransactionThatCannotFitFailsAndLeavesNothing() {
        for (String construction : new String[] {"cone", "quadtree"}) {
            client.run(
                    "CALL spanner.create({name: $c, label: $c, relationshipType: $c, construction: $c, radius: 1})",
                    "c",
                    construction);
            String insert = "UNWIND range(1, $count) AS i CREATE (:" + construction + " {center: "
                    + Fields.place("i", 60) + "})";
            assertThatThrownBy(() -> client.run(insert, "count", 150_000))
                    .isInstanceOf(Neo4jException.class)
                    .hasMessageMatching("(?s).*(too large for the heap|heap is too small).*");
            assertThat(client.count("(:" + construction + ")")).isZero();
            client.run(insert, "count", 2000);
            assertThat(client.layer(construction).get("disks").asInt()).isEqualTo(2000);
            assertThat(Fields.verified(client, construction)).isTrue();
        }
    }
}
