package org.diskspanner.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("quick")
class ConfigKeyTest {
    /** The keys that release 0.3.0 stores for a layer with all defaults. It refuses a layer with a key that it lacks. */
    private static final List<String> STORED_BY_EARLIER_RELEASES = List.of(
            "name",
            "label",
            "center",
            "radius",
            "relationshipType",
            "weightProperty",
            "epsilon",
            "shape",
            "construction",
            "meet",
            "sync");

    /** Configs that give each key, at least once, a value other than its default. */
    private static final List<Map<String, Object>> EXAMPLES = List.of(
            Map.of(
                    "name",
                    "n",
                    "label",
                    "L",
                    "center",
                    "c",
                    "radius",
                    "r",
                    "relationshipType",
                    "T",
                    "weightProperty",
                    "w"),
            Map.of("center", Map.of("longitude", "lon", "latitude", "lat"), "radius", 2.0, "meet", "mutual"),
            Map.of("epsilon", 0.25, "shape", "cube", "construction", "quadtree", "minRadius", 1.0, "maxRadius", 4.0),
            Map.of("sync", "manual", "partition", "slot"),
            Map.of("time", "tick", "timeWindow", 2.5),
            Map.of("time", "seen", "timeWindow", "PT48H0.000000001S"));

    @ParameterizedTest
    @EnumSource
    void everyKeySurvivesARoundTrip(ConfigKey key) {
        List<Map<String, Object>> examples = EXAMPLES.stream()
                .filter(example -> example.containsKey(key.toString()))
                .toList();
        assertThat(examples).as("examples of %s", key).isNotEmpty();
        for (Map<String, Object> example : examples) {
            LayerConfig config = LayerConfig.of(example);
            assertThat(config.toMap().get(key.toString()))
                    .isEqualTo(example.get(key.toString()))
                    .isNotEqualTo(LayerConfig.DEFAULT.toMap().get(key.toString()));
            assertThat(LayerConfig.of(config.toMap())).isEqualTo(config).isNotEqualTo(LayerConfig.DEFAULT);
        }
    }

    @Test
    void aKeyAtItsDefaultIsNotStoredUnlessEarlierReleasesStoreIt() {
        assertThat(LayerConfig.DEFAULT.toMap().keySet()).containsExactlyElementsOf(STORED_BY_EARLIER_RELEASES);
    }
}
