package org.diskspanner.testing;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diskspanner.config.Construction;
import org.diskspanner.procedures.DiskProcedures;
import org.diskspanner.procedures.LayerProcedures;
import org.diskspanner.procedures.QueryFunctions;
import org.diskspanner.procedures.QueryProcedures;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.configuration.connectors.BoltConnectorInternalSettings;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilders;

/** Tests that share one Neo4j harness with the plugin and APOC's Dijkstra, and find it empty. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public abstract class OnHarness {
    protected static final Neo4j NEO4J = Neo4jBuilders.newInProcessBuilder()
            .withDisabledServer()
            .withConfig(GraphDatabaseSettings.udc_enabled, false)
            .withConfig(GraphDatabaseSettings.cypher_min_replan_interval, Duration.ofHours(1))
            .withConfig(BoltConnectorInternalSettings.thread_pool_shutdown_wait_time, Duration.ofMillis(1))
            .withConfig(GraphDatabaseSettings.transaction_monitor_check_interval, Duration.ofMillis(50))
            .withConfig(GraphDatabaseSettings.procedure_unrestricted, List.of("apoc.*"))
            .withConfig(
                    GraphDatabaseSettings.load_csv_file_url_root,
                    Path.of("cypher").toAbsolutePath())
            .withProcedure(LayerProcedures.class)
            .withProcedure(DiskProcedures.class)
            .withProcedure(QueryProcedures.class)
            .withFunction(QueryFunctions.class)
            .withProcedure(apoc.algo.PathFinding.class)
            .withFunction(apoc.version.Version.class)
            .build();

    protected static final Client DB = new Client(NEO4J.boltURI());

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(NEO4J::close));
    }

    /** A config for each construction, for radii from 1 to 4. */
    public static Stream<Map<String, Object>> constructions() {
        return Stream.of(Construction.values())
                .map(name -> Map.of("construction", name.toString(), "minRadius", 1, "maxRadius", 4));
    }

    @AfterEach
    protected void wipe() {
        DB.run("MATCH (n) DETACH DELETE n");
    }

    protected static void assertRight() {
        StoredLayer.assertRight(DB, "default");
    }

    protected static <T> CompletableFuture<T> inThread(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
    }

    protected static boolean connected(String a, String b) {
        return DB.value("MATCH (a {name: $a}), (b {name: $b}) RETURN spanner.connected(a, b)", "a", a, "b", b)
                .asBoolean();
    }

    /** The column {@code pending} of the default layer in {@code spanner.list}. */
    protected static long pending() {
        return DB.layer("default").get("pending").asLong();
    }
}
