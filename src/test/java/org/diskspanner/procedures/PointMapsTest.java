package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PointMapsTest extends OnHarness {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{x: 1, y: 2.5}",
                "{x: 1, y: 2, z: 3, crs: 'cartesian-3D'}",
                "{longitude: 11.5, latitude: 48.1}",
                "{x: 11.5, y: 48.1, crs: 'WGS-84'}",
                "{x: 11.5, y: 48.1, srid: 4326}"
            })
    void aMapDoesWhatItsPointDoes(String map) {
        String with = "WITH " + map + " AS m ";
        assertThat(DB.value(with + "CALL spanner.insert(m, 1) YIELD node RETURN node.center = point(m)")
                        .asBoolean())
                .isTrue();
        assertThat(DB.value(with + "CALL spanner.at(m) YIELD distance RETURN distance")
                        .asDouble())
                .isZero();
        assertThat(DB.value(with + "CALL spanner.route(m, m) YIELD nodes RETURN size(nodes)")
                        .asInt())
                .isEqualTo(1);
    }

    @Test
    void aMapFillsTheAxesOfALayerAndFramesAPicture() {
        DB.run("CALL spanner.create({center: {longitude: 'lon', latitude: 'lat'}})");
        assertThat(DB.value("CALL spanner.insert({latitude: 48.1, longitude: 11.5}, 900) YIELD node"
                                + " RETURN [node.lon, node.lat]")
                        .asList())
                .containsExactly(11.5, 48.1);
        String picture = "CALL spanner.svg({window: [%s, %s]})";
        assertThat(DB.value(picture.formatted("{longitude: 11, latitude: 48}", "{latitude: 49, longitude: 12}")))
                .isEqualTo(DB.value(picture.formatted("[11, 48]", "[12, 49]")));
        assertThat(DB.refusal("CALL spanner.at({x: 1, y: 2})")).contains("longitude, latitude");
    }

    @Test
    void aWrongMapIsRefusedWithItsCause() {
        DB.run("CALL spanner.insert([0, 0], 1)");
        List<List<String>> cases = List.of(
                List.of("{}", "it takes x and y (and z), or longitude and latitude"),
                List.of("{x: 1, latitude: 2}", "it takes x and y"),
                List.of("{x: 1, y: 2, radius: 3}", "it takes x and y"),
                List.of("{longitude: 1, lattitude: 2}", "Did you mean 'latitude'?"),
                List.of("{x: 1, y: null}", "y must be a number, not null"),
                List.of("{x: 'east', y: 1}", "x must be a number, not 'east'"),
                List.of("{x: 1, y: 2, srid: 3857}", "must name one of 'cartesian' (7203)"),
                List.of("{x: 1, y: 2, crs: 'wgs-84', srid: 7203}", "must name one of"),
                List.of("{x: 1, y: 2, crs: 'cartesian-3d'}", "a point in cartesian-3d does not have x, y"),
                List.of("{longitude: 1, latitude: 2, crs: 'cartesian'}", "does not have longitude, latitude"));
        for (List<String> wrong : cases) {
            for (String call : List.of("at(%s)", "route([0, 0], %s)", "insert(%s, 1)", "svg({window: [%s, [5, 5]]})")) {
                assertThat(DB.refusal("CALL spanner." + call.formatted(wrong.get(0))))
                        .contains("is no point", wrong.get(1));
            }
        }
        assertThat(DB.refusal("CALL spanner.at({longitude: 1, latitude: 2, height: 3})"))
                .contains("drop the height");
    }
}
