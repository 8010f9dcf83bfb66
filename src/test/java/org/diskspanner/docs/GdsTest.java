package org.diskspanner.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import org.diskspanner.demo.Embedded;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Script;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.configuration.connectors.ConnectorType;

/** Runs with {@code mvn -Pgds test}. */
@Tag("gds")
class GdsTest {
    @Test
    void gdsFindsOurComponentsAndOurRoute() {
        var bolt = Map.of("server.bolt.enabled", "true", "server.bolt.listen_address", "127.0.0.1:0");
        try (Embedded database = new Embedded(bolt, Part.PLUGIN, Part.GDS);
                Client client = new Client(URI.create("bolt://127.0.0.1:" + database.port(ConnectorType.BOLT)))) {
            assertThat(new Script(Path.of("cypher/gds.cypher")).run(client)).hasSize(1);
        }
    }
}
