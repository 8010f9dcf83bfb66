package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code neo4j-admin}, which no listener hears. */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AdminToolIT {
    /** The seal is right for node 1, and the import makes it node 0. */
    private static final String NODES = """
            :ID,:LABEL,center:double[],radius:double,spannerFormat:long,spannerId:long,spannerSeal:long,\
            spannerState,spannerVersion:long,spannerWriter:long,spannerConfig
            m,SpannerLayer,,,3,7,%d,online,1,0,"{""name"": ""default""}"
            a,Disk,0;0,1,,,,,,,
            b,Disk,1;0,1,,,,,,,
            """.formatted(7 + 0x9E3779B97F4A7C15L * 2);

    private static final String STORE = "SHOW DATABASE neo4j YIELD store";
    private static final String RELATIONSHIPS = "MATCH (a)-[r]->(b) RETURN id(a), id(b), r.mine ORDER BY r.mine";

    @Test
    void anImportIsDetachedAndAMigratedDumpOpensOnlineElsewhere(@TempDir Path first, @TempDir Path second)
            throws Exception {
        Object relationships;
        try (Server server = new Server(Release.LTS, first)) {
            server.admin(
                    "import",
                    "full",
                    "neo4j",
                    "--format=standard",
                    "--nodes=" + server.offer("nodes.csv", NODES),
                    "--report-file=" + first.resolve("report"));
            Client client = server.start();
            assertThat(client.layer("default").get("state").asString()).isEqualTo("detached");
            assertThat(client.row("CALL spanner.rebuild()").get("added").asInt())
                    .isEqualTo(1);
            Fields.scatter(client, "Disk", 100, 15);
            client.run("MATCH ()-[r]->() SET r.mine = rand()");
            StoredLayer.assertRight(client, "default");
            relationships = client.run(RELATIONSHIPS);
            assertThat(client.value(STORE).asString()).contains("standard");
            server.stop();
            server.admin("migrate", "neo4j", "--to-format=aligned");
            server.admin("dump", "neo4j", "--to-path=" + second);
        }
        try (Server server = new Server(Release.LTS, second)) {
            server.admin("load", "neo4j", "--from-path=" + second);
            Client client = server.start();
            assertThat(client.value(STORE).asString()).contains("aligned");
            client.run("CALL spanner.await()");
            assertThat((Object) client.run(RELATIONSHIPS)).isEqualTo(relationships);

            client.run("MATCH (d:Disk) WHERE d.i % 5 = 0 SET d.center = " + Fields.place("d.i + 500", 15));
            StoredLayer.assertRight(client, "default");
        }
    }
}
