package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Script;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs with {@code -Pgds}. GDS brings another release of a library that the jar has shaded. */
@Tag("gds")
class GdsIT {
    @Test
    void gdsFindsOurComponentsAndOurRoute(@TempDir Path home) throws Exception {
        try (Server server = new Server(Release.LTS_WITH_GDS, home)) {
            Client client = server.start("dbms.security.procedures.unrestricted=gds.*");
            assertThat(new Script(Path.of("cypher/gds.cypher")).run(client)).hasSize(1);
        }
    }
}
