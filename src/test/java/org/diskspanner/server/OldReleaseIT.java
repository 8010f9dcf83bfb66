package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OldReleaseIT {
    @Test
    void thePluginStaysOutAndSaysWhy(@TempDir Path home) throws Exception {
        try (Server server = new Server(Release.TOO_OLD, home)) {
            Client client = server.start();
            for (String statement : Files.readString(Path.of("src/test/resources/format1/layers.cypher"))
                    .strip()
                    .split(";")) {
                client.run(statement);
            }
            client.run("CREATE (:Person {name: 'x'}), (:Disk {center: [0, 0], radius: 1})");

            assertThat(client.count("(:Person)")).isEqualTo(1);
            assertThat(server.console()).contains("Disk Spanner stays out of this Neo4j, which lacks org.neo4j.");
            assertThatThrownBy(() -> client.run("CALL spanner.list()")).hasMessageContaining("It supports Neo4j 5.26");
        }
    }
}
