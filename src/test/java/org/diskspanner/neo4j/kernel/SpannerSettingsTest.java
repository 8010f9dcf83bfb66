package org.diskspanner.neo4j.kernel;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.configuration.Config;

@Tag("quick")
class SpannerSettingsTest {
    @ParameterizedTest
    @CsvSource({
        "server.spanner.heap_fraction, 60, maximum allowed value is 0.95",
        "server.spanner.heap_fraction, 0, minimum allowed value is 0.01",
        "server.spanner.threads, 0, minimum allowed value is 1"
    })
    void neo4jRefusesAValueOutOfRange(String name, String value, String reason) {
        assertThatThrownBy(() -> Config.newBuilder().setRaw(Map.of(name, value)).build())
                .hasMessageContainingAll("'" + name + "'", reason);
    }
}
