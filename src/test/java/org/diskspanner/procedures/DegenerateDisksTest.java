package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DegenerateDisksTest extends OnHarness {
    @ParameterizedTest
    @MethodSource("constructions")
    void disksThatOnlyTouchMeet(Map<String, Object> config) {
        DB.run("CALL spanner.create($config)", "config", config);
        DB.run(
                "UNWIND range(0, 99) AS i CREATE (:Disk {center: point({x: 2 * (i / 10), y: 2 * (i % 10)}), radius: 1})");

        assertThat(DB.layer("default").get("components").asInt()).isEqualTo(1);
        assertRight();
    }

    @Test
    void radiusZero() {
        DB.run("CALL spanner.create()");
        DB.run("""
                CREATE (:Disk {name: 'a', center: [0, 0], radius: 0}), (:Disk {name: 'twin', center: [0, 0], radius: 0}),
                       (:Disk {name: 'near', center: [1e-9, 0], radius: 0})""");
        assertThat(connected("a", "twin")).isTrue();
        assertThat(connected("a", "near")).isFalse();

        DB.run("CREATE (:Disk {center: [3, 4], radius: 5})");
        assertThat(connected("a", "near")).isTrue();
        assertRight();
    }

    @Test
    void identicalDisksMakeAChain() {
        DB.run("UNWIND range(0, 100) AS i CALL spanner.insert(point({x: 1, y: 1}), 2, {i: i}) YIELD node FINISH");
        assertThat(DB.count("()-->()")).isEqualTo(100);
        assertRight();

        DB.run("MATCH (d:Disk) WHERE d.i <> 50 DELETE d");
        assertThat(DB.count("()-->()")).isZero();
        assertRight();
    }

    @ParameterizedTest
    @CsvSource({
        "11.5, 48.1, 11.5000002, 48.1, 0.01, true",
        "11.5, 48.1, 11.5000002, 48.1, 0.007, false",
        "179.999, 0, -179.999, 0, 200, true",
        "179.999, 0, -179.999, 0, 100, false",
        "0, 90, 123, 90, 0.001, true",
        "0, -89.999, 180, -89.999, 112, true",
        "0, -89.999, 180, -89.999, 111, false",
        "0, 90, 0, -90, 12000000, true",
        "10, 20, -171, -20, 12000000, true",
        "10, 20, -171, -20, 9000000, false"
    })
    void onTheEarthCypherAgrees(double lon1, double lat1, double lon2, double lat2, double radius, boolean meet) {
        String insert = "CALL spanner.insert(point({longitude: $lon, latitude: $lat}), $r, {name: $name})";
        DB.run(insert, "lon", lon1, "lat", lat1, "r", radius, "name", "a");
        DB.run(insert, "lon", lon2, "lat", lat2, "r", radius, "name", "b");

        assertThat(connected("a", "b")).isEqualTo(meet);
        assertThat(DB.count(
                        "(a {name: 'a'}), (b {name: 'b'}) WHERE point.distance(a.center, b.center) <= 2 * a.radius"))
                .isEqualTo(DB.count("(a)-[r]->(b) WHERE r.distance = point.distance(a.center, b.center)"))
                .isEqualTo(meet ? 1 : 0);
        assertRight();
    }

    @Test
    void aDiskThatKeepsMovingLeavesNoDuplicate() {
        DB.run("UNWIND range(0, 49) AS i CREATE (:Disk {i: i, center: [i / 7, i % 7], radius: 1.5})");
        DB.run("CALL spanner.create()");
        for (int move = 0; move < 100; move++) {
            DB.run("MATCH (d:Disk {i: 0}) SET d.center = [3 + 3 * cos($t), 3 + 3 * sin($t)]", "t", move / 9.0);
            assertThat(DB.count("(a)-[r]-(b)-[s]-(a)")).isZero();
        }
        assertRight();
    }
}
