package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Set;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Value;

/** {@code neo4j-admin}, which no listener hears. */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AdminToolIT {
    @Test
    void aDumpOpensOnlineElsewhereAndAnImportDetached(@TempDir Path first, @TempDir Path second) throws Exception {
        Set<Object> stored;
        Value metadata;
        try (Server server = new Server(Release.LTS, first)) {
            Client client = server.start();
            Fields.scatter(client, "Disk", 100, 15);
            client.run("CALL spanner.create()");
            stored = StoredLayer.everything(client);
            metadata = client.value("MATCH (m:SpannerLayer) RETURN m {.spannerId, .spannerSeal}");
            server.stop();
            server.admin("dump", "neo4j", "--to-path=" + second);
        }
        try (Server server = new Server(Release.LTS, second)) {
            server.admin("load", "neo4j", "--from-path=" + second);
            Client client = server.start();
            StoredLayer.assertRight(client, "default");
            assertThat(client.count("()") + client.count("()-->()")).isEqualTo(stored.size());
            server.stop();

            Path nodes =
                    server.offer("nodes.csv", """
                    :ID,:LABEL,center:double[],radius:double,spannerFormat:long,spannerId:long,spannerSeal:long,\
                    spannerState,spannerVersion:long,spannerWriter:long,spannerConfig.name
                    m,SpannerLayer,,,1,%s,%s,online,1,0,default
                    a,Disk,0;0,1,,,,,,,
                    b,Disk,1;0,1,,,,,,,
                    """.formatted(metadata.get("spannerId"), metadata.get("spannerSeal")));
            server.admin(
                    "import",
                    "full",
                    "neo4j",
                    "--overwrite-destination",
                    "--nodes=" + nodes,
                    "--report-file=" + second.resolve("report"));
            client = server.start();
            assertThat(client.layer("default").get("state").asString()).isEqualTo("detached");
            assertThat(client.row("CALL spanner.rebuild()").get("added").asInt())
                    .isEqualTo(1);
            StoredLayer.assertRight(client, "default");
        }
    }
}
