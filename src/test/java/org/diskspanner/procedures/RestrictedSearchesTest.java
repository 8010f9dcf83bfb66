package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code via}, {@code avoid} and {@code maxStep} on three disks in a row that touch, of which the first relays. */
class RestrictedSearchesTest extends OnHarness {
    private static final String NODES = "MATCH (a {name: 'a'}), (m {name: 'm'}), (b {name: 'b'}), (house:House) ";

    @BeforeAll
    static void row() {
        DB.run("""
                CREATE (:Disk:Relay {name: 'a', center: [0, 0], radius: 1}),
                       (:Disk {name: 'm', center: [2, 0], radius: 1}),
                       (:Disk {name: 'b', center: [4, 0], radius: 1}), (:House:`R&D`)""");
        DB.run("CALL spanner.create()");
    }

    /** No test leaves a change behind, so they share the layer. */
    @Override
    protected void wipe() {}

    @AfterAll
    static void wipeAtLast() {
        DB.run("MATCH (n) DETACH DELETE n");
    }

    private static String text(String cypher) {
        return String.join(
                " ",
                DB.run(NODES + cypher).stream()
                        .map(row -> row.get(0).asString())
                        .toList());
    }

    private static String route(String before, String arguments) {
        return text(before + " CALL spanner.route(" + arguments + ") YIELD nodes UNWIND nodes AS d RETURN d.name");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a, b             | via: null, avoid: null, maxStep: null | a m b
            a, b             | via: 'Relay'                | ""
            a, m             | via: 'Relay'                | a m
            m, b             | via: 'Relay'                | m b
            a, b             | via: 'Nobody'               | ""
            a, b             | via: ['Relay', 'Nobody']    | ""
            a, b             | via: ['Relay', 'Disk']      | a m b
            a, b             | via: ['Disk', 'Relay']      | a m b
            a, b             | via: []                     | ""
            a, m             | via: []                     | a m
            a, m             | via: 'R&D'                  | a m
            [-1, 0], m       | via: 'Relay'                | a m
            [2, 1], a        | via: 'Relay'                | ""
            [2, 1], m        | via: 'Relay'                | m
            [2, 1], [2, -1]  | via: 'Relay'                | ""
            a, b             | avoid: [m]                  | ""
            a, b             | avoid: m                    | ""
            a, a             | avoid: [a]                  | ""
            a, m             | avoid: [b, b, null, house]  | a m
            a, b             | maxStep: 1.5                | ""
            a, b             | maxStep: 2                  | a m b
            a, b             | maxStep: Inf                | a m b
            [-1, 0], [1, 0]  | maxStep: 0                  | a
            """)
    void routes(String ends, String settings, String names) {
        for (String by : List.of("distance", "hops")) {
            assertThat(route("", "%s, {by: '%s', %s}".formatted(ends, by, settings)))
                    .isEqualTo(names);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a, 1                         | m1a
            a, {}                        | m1a b2a
            a, {hops: 0}                 | ""
            b, {via: 'Relay'}            | m1b
            b, {via: ['House', 'Disk']}  | m1b a2b
            a, {avoid: [m]}              | ""
            a, {maxStep: 1.5}            | ""
            [a, m, a, null], 9           | b1m
            [a, m], {avoid: [m]}         | ""
            [], 9                        | ""
            """)
    void reaches(String arguments, String rows) {
        assertThat(text("CALL spanner.reach(" + arguments + ") YIELD node, hops, source"
                        + " RETURN node.name + hops + source.name"))
                .isEqualTo(rows);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Relay|House", "!House", "Relay&Disk", ":Relay", "Disk:Relay", "%", "`Relay`", "Relay, House"})
    void aLabelExpressionIsRefused(String via) {
        for (String call : List.of("route(a, b, {via: $via})", "reach(a, {via: ['Relay', $via]})")) {
            assertThat(DB.refusal(NODES + "CALL spanner." + call + " YIELD hops RETURN hops", "via", via))
                    .contains("via takes no label expressions", "['Router', 'Repeater']");
        }
    }

    /** Before {@code within} could be a map, it was declared as a float, which took all of these. */
    @Test
    void atTakesItsDistanceInEveryForm() {
        String at = "CALL spanner.at([-2, 0]%s) YIELD node RETURN node.name";
        Map.of(
                        "", List.of("", ", null", ", 0", ", -0.0", ", {}", ", {within: null}", ", null, null"),
                        "a", List.of(", 1", ", 1.0", ", size([a])", ", {within: 1}"),
                        "a m b", List.of(", Inf", ", 9223372036854775807", ", {within: Inf}"))
                .forEach((names, forms) -> forms.forEach(
                        form -> assertThat(text(at.formatted(form))).as(form).isEqualTo(names)));
        assertThat(DB.run("CALL spanner.at", "location", List.of(-2, 0), "within", 3))
                .hasSize(2);
        assertThat(DB.run("CALL spanner.at", "location", List.of(0, 0))).hasSize(1);
    }

    @Test
    void viaSeesTheCallersOwnLabels() {
        assertThat(route("SET m:Relay WITH a, b", "a, b, {via: 'Relay'}")).isEqualTo("a m b");
        assertThat(route("REMOVE m:Relay WITH a, b", "a, b, {via: 'Relay'}")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            route(a, b, {via: 3})          | via must be a name, not 3
            route(a, b, {via: 'Relays'})   | No node has the label 'Relays'. Did you mean 'Relay'?
            route(a, b, {via: ['Relays']}) | No node has the label 'Relays'. Did you mean 'Relay'?
            route(a, b, {via: [null]})     | Each label of via must be a name, not null
            route(a, b, {avoid: ['m']})    | avoid is a node or a list of nodes, not ['m']
            route(a, b, {maxStep: -1})     | maxStep is a distance of 0 or more, not -1
            route(a, b, {maxStep: 0.0/0})  | maxStep is a distance of 0 or more, not NaN
            route(a, b, {hops: 2})         | does not take the key 'hops', which is for reach
            reach(a, {maxstep: 1})         | Did you mean 'maxStep'?
            reach(a, {layer: 'masts'})     | There is no layer 'masts'
            reach(a, 1.5)                  | hops is a count of 0 or more, not 1.5
            reach(a, 'masts')              | as in spanner.reach(node, {}, 'masts')
            reach([a, 0], 1)               | node is a node or a list of nodes, not [
            reach([a, house], 1)           | lacks the label 'Disk'
            """)
    void badInputIsNamed(String call, String message) {
        assertThat(DB.refusal(NODES + "CALL spanner." + call + " YIELD hops RETURN hops"))
                .contains(message);
    }
}
