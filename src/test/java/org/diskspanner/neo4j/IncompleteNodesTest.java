package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a layer has accepted loads again, although its space and its config change beside an incomplete node. */
class IncompleteNodesTest extends OnHarness {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {radius: 50}                                 | {minRadius: 1, maxRadius: 10}                           | {center: [0, 0]} | wider range
            {center: [1, 2, 3]}                          | {}                                                      | {radius: 1}      | fixed its space
            {center: point({longitude: 1, latitude: 2})} | {construction: 'quadtree', minRadius: 1, maxRadius: 10} | {radius: 1}      | is Cartesian
            """)
    void anIncompleteNodeIsJudgedOnceItIsComplete(String incomplete, String change, String rest, String message) {
        DB.run("CALL spanner.create()");
        DB.run("CREATE (:Disk:Late " + incomplete + ")");
        DB.run("CALL spanner.alter(" + change + ")");
        DB.run("CREATE (:Disk {center: [0, 0], radius: 1}), (:Disk {center: [1, 0], radius: 1})");

        DB.run("CALL spanner.rebuild()"); // loads the disks as a start does
        assertThat(DB.layer("default").get("incomplete").asInt()).isEqualTo(1);
        assertThat(DB.value("CALL spanner.verify() YIELD ok RETURN ok").asBoolean())
                .isTrue();
        assertThat(DB.refusal("MATCH (d:Late) SET d += " + rest)).contains(message);
        assertRight();
    }

    @ParameterizedTest
    @ValueSource(strings = {"{radius: -1}", "{radius: 'far'}", "{center: [1]}", "{center: 'here'}"})
    void itsValuesMustStillBeWellFormed(String properties) {
        DB.run("CALL spanner.create()");
        assertThat(DB.refusal("CREATE (:Disk " + properties + ")")).contains("of layer 'default' has");
    }
}
