package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.diskspanner.testing.OnHarness;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each refusal is a client error that names its cause, and leaves database and memory as they were. */
@Tag("quick")
class BadInputTest extends OnHarness {
    private static void twoDisks() {
        DB.run("CREATE (:Disk {name: 'a', center: [0, 0], radius: 1}), (:Disk {name: 'b', center: [1, 0], radius: 1})");
    }

    private static String refusedWithoutTrace(String cypher) {
        Set<Object> before = StoredLayer.everything(DB);
        Object layers = DB.run("CALL spanner.list() YIELD layer, state, disks, incomplete, components");
        String message = DB.refusal(cypher);
        assertThat(StoredLayer.everything(DB)).isEqualTo(before);
        assertThat((Object) DB.run("CALL spanner.list() YIELD layer, state, disks, incomplete, components"))
                .isEqualTo(layers);
        return message;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            [5, 5]              | -1      | 'radius' = -1: a radius is a finite number from 0
            [5, 5]              | 0.0/0   | 'radius' = NaN
            [5, 5]              | 1.0/0   | 'radius' = Infinity
            [5, 5]              | '2 km'  | '2 km' is not a number
            [5, 5]              | '1,5'   | '1,5' is not a number
            [5, 5]              | '1f'    | '1f' is not a number
            [5, 5]              | true    | true is not a number
            [0.0/0, 5.0]        | 1       | 'center' = [NaN, 5.0]: a coordinate is a finite number
            [5.0, -1.0/0]       | 1       | not -Infinity
            [1e200, 0.0]        | 1       | from -1e150 to 1e150
            'here\\nand there'  | 1       | 'here\\u000aand there': a centre is a point or a list of numbers
            ['5', 'north']      | 1       | 'north' is not a number
            [5]                 | 1       | 2 or 3 coordinates, not 1
            [5, 5, 5]           | 1       | fixed its space as cartesian, 2 dimensions
            point({longitude: 5, latitude: 5})            | 1 | and this is wgs-84
            point({longitude: 5, latitude: 5, height: 5}) | 1 | drop the height
            """)
    void malformedDisks(String center, String radius, String message) {
        twoDisks();
        DB.run("CALL spanner.create()");
        long a = DB.value("MATCH (a {name: 'a'}) RETURN id(a)").asLong();

        assertThat(refusedWithoutTrace("CALL spanner.insert(%s, %s)".formatted(center, radius)))
                .contains("A new disk of layer 'default'", message);
        assertThat(refusedWithoutTrace("CREATE (:Disk {center: %s, radius: %s})".formatted(center, radius)))
                .contains(message);
        assertThat(refusedWithoutTrace(
                        "MATCH (a {name: 'a'}), (b {name: 'b'}) SET a.center = %s, a.radius = %s DELETE b"
                                .formatted(center, radius)))
                .contains("Node " + a + " of layer 'default'", message);
        assertRight();
    }

    /** Neo4j 5.26 uses the message of most errors in a call as a format string. */
    @Test
    void aPercentSignInAMessageStaysText() {
        DB.run("CALL spanner.create()");
        for (String text : new String[] {"5%", "%s", "%n", "%%"}) {
            for (String cypher : new String[] {
                "CALL spanner.insert([0, 0], '%s')",
                "CREATE (n) RETURN spanner.componentId(n, '%s')",
                "CREATE (:Disk {center: [0, 0], radius: '%s'})",
                "CALL () { CREATE (:Disk {center: [0, 0], radius: '%s'}) } IN TRANSACTIONS"
            }) {
                assertThat(DB.refusal(cypher.formatted(text))).contains("'" + text + "'");
            }
        }
    }

    @Test
    void convertingAllCentresIsRefusedWithAWayThatWorks() {
        twoDisks();
        DB.run("CALL spanner.create()");
        String convert = "MATCH (d:Disk) SET d.center = point({longitude: d.center[0], latitude: d.center[1]})";
        assertThat(refusedWithoutTrace(convert)).contains("after spanner.drop, and before spanner.create");

        DB.run("CALL spanner.drop()");
        DB.run(convert);
        assertThat(DB.row("CALL spanner.create()").get("components").asInt()).isEqualTo(2);
        assertRight();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {epsilon: 0}                    | epsilon must be a number from 0.01 to 1.0, not 0
            {epsilon: 1.5}                  | not 1.5
            {epsilon: 0.0/0}                | not NaN
            {epsilom: 0.5}                  | Did you mean 'epsilon'?
            {centre: 'c'}                   | Did you mean 'center'?
            {construction: 'quad tree'}     | Did you mean 'quadtree'?
            {shape: 'cubes'}                | Did you mean 'cube'?
            {center: ['x', 'y']}            | or a map of names such as {x: 'x', y: 'y'}
            {radius: [1]}                   | or one number for all disks
            {label: ''}                     | label must be a name
            {label: 'SpannerLayer'}         | belongs to the plugin's metadata nodes
            {label: 'disk'}                 | No node has the label 'disk'. Did you mean 'Disk'?
            {label: 'Dsik'}                 | Did you mean 'Disk'?
            {center: 'centre'}              | has the property 'centre'. Did you mean 'center'?
            {radius: 'raduis'}              | Did you mean 'radius'?
            {radius: -1}                    | radius must be a number from 0.0
            {radius: 'center'}              | name a property twice
            {center: {lon: 'x', latitude: 'y'}}   | Did you mean 'longitude'?
            {center: {lat: 'x', longitude: 'y'}}  | Did you mean 'latitude'?
            {center: {x: 'x'}}              | Add y
            {construction: 'quadtree'}      | set minRadius (above 0) and maxRadius
            {minRadius: 2, maxRadius: 1}    | larger than maxRadius
            {construction: 'connectivity', minRadius: 1e-9, maxRadius: 10}   | Narrow the range
            {construction: 'quadtree', radius: 1e-200}                       | minRadius of at least 1e-150
            {construction: 'quadtree', minRadius: 2, maxRadius: 4}           | give the layer a wider range
            {construction: 'quadtree', radius: 1, center: {longitude: 'x', latitude: 'y'}} | use construction 'cone'
            """)
    void wrongConfigs(String config, String message) {
        twoDisks();
        assertThat(refusedWithoutTrace("CALL spanner.create(" + config + ")")).contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            CALL spanner.create()                                 | There is a layer 'default' already
            CALL spanner.create({name: 'two'})                    | 'SPANNER' is in use by layer 'default'
            CALL spanner.create({name: 'two', relationshipType: 'OWNS'}) | a layer must own its type
            CREATE () WITH 1 AS x CALL spanner.drop()             | Commit first
            CALL spanner.drop('defualt')                          | There is no layer 'defualt'. Did you mean 'default'?
            MATCH (m:Mast) CALL spanner.neighbors(m) YIELD node FINISH | it lacks the label 'Disk'
            MATCH (d:Disk) DETACH DELETE d WITH d CALL spanner.neighbors(d) YIELD node FINISH | it was deleted
            MATCH (m:Mast) CALL spanner.delete(m)                 | is no disk of any layer
            CALL spanner.insert(null, 1)                          | needs a center
            CALL spanner.insert([0, 0], 1, {radius: 2})           | cannot set 'radius'
            CALL spanner.insert([0, 0], 1, {deep: {a: 1}})        | 'deep' cannot hold
            MATCH (m:SpannerLayer) SET m.spannerVersion = 77      | cannot be edited
            MATCH (m:SpannerLayer) SET m = {}                     | cannot be edited
            MATCH (m:SpannerLayer) REMOVE m:SpannerLayer          | cannot be edited
            """)
    void wrongCalls(String cypher, String message) {
        twoDisks();
        DB.run("CREATE (:Mast)-[:OWNS]->(:Mast)");
        DB.run("CALL spanner.create()");

        assertThat(refusedWithoutTrace(cypher)).contains(message);
        assertRight();
    }

    @Test
    void aHintNamesOnlyWhatIsNearOrOfTheRightType() {
        for (String config : List.of("{banana: 3}", "{period: 3}", "{shape: 'ring'}", "{center: {a: 'x', b: 'y'}}")) {
            assertThat(DB.refusal("CALL spanner.create(" + config + ")")).doesNotContain("Did you mean");
        }
        assertThat(DB.refusal("CALL spanner.create({eps: 1})")).contains("Did you mean 'epsilon'?");
        assertThat(DB.refusal("CALL spanner.create({type: 'T'})")).contains("Did you mean 'relationshipType'?");

        DB.run("CREATE (:Tower {name: 'a', location: point({x: 0, y: 0})})");
        assertThat(DB.row("CALL spanner.create({label: 'Tower'})")
                        .get("warning")
                        .asString())
                .contains("lacks the property 'center'. Did you mean 'location'?")
                .containsOnlyOnce("Did you mean");
        DB.run("MATCH (t:Tower) SET t.depot = t.location");
        assertThat(DB.layer("default").get("warning").asString()).doesNotContain("Did you mean");
    }

    @Test
    void createCountsBadNodesAndShowsTheFirstFew() {
        DB.run("UNWIND range(1, 30) AS i CREATE (:Disk {lon: 49.25, lat: -123.06, radius: 1})");

        assertThat(refusedWithoutTrace("CALL spanner.create({center: {longitude: 'lon', latitude: 'lat'}})"))
                .contains("30 nodes are malformed", "'lat' = -123.06", "may be swapped", "And 25 more.");
    }

    @Test
    void thePapersConstructionsSayWhatToChange() {
        DB.run("CALL spanner.create($c)", "c", Map.of("construction", "quadtree", "minRadius", 1, "maxRadius", 4));

        assertThat(refusedWithoutTrace("CALL spanner.insert([0, 0], 5)")).contains("maxRadius 4.0", "wider range");
        assertThat(refusedWithoutTrace("CREATE (:Disk {center: point({longitude: 1, latitude: 1}), radius: 1})"))
                .contains("project the coordinates, or use construction 'cone'");
    }

    @Test
    void aRefusalInOneLayerUndoesTheOthers() {
        twoDisks();
        DB.run("CALL spanner.create()");
        DB.run("CALL spanner.create({name: 'small', relationshipType: 'NEAR', maxRadius: 2})");

        assertThat(refusedWithoutTrace("CREATE (:Disk {center: [0, 1], radius: 3})"))
                .contains("layer 'small'");
        DB.run("CREATE (:Disk {center: [0, 2], radius: 2})");
        assertRight();
        StoredLayer.assertRight(DB, "small");
    }
}
