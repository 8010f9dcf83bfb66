package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class PicturesTest extends OnHarness {
    private static Document draw(String cypher, Object... parameters) throws Exception {
        String svg = DB.value(cypher + " YIELD svg RETURN svg", parameters).asString();
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(svg)));
    }

    private static List<String> find(Document svg, String path) throws Exception {
        NodeList nodes =
                (NodeList) XPathFactory.newDefaultInstance().newXPath().evaluate(path, svg, XPathConstants.NODESET);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> nodes.item(i).getTextContent())
                .toList();
    }

    private static List<String> lines(Document svg, String name) throws Exception {
        return List.of(find(svg, "//path[@class='" + name + "']/@d").get(0).split("(?=M)"));
    }

    /** Ten disks in a row that touch, and one apart. */
    private static void row() {
        DB.run("UNWIND range(0, 9) + 20 AS i CREATE (:Disk {i: i, center: [2 * i, 0], radius: 1})");
        DB.run("CALL spanner.create()");
    }

    @Test
    void componentsHaveColoursAndTheRouteLiesOnTop() throws Exception {
        row();
        Document svg = draw("MATCH (a {i: 2}), (b {i: 5}) CALL spanner.shortestPath(a, b) YIELD path"
                + " CALL spanner.svg({route: path, window: [[0, -5], [50, 5]], width: 500})");
        assertThat(find(svg, "//title")).containsExactly("default: 11 disks, 9 relationships");
        assertThat(find(svg, "//g[@class='disks']/g/@fill")).hasSize(2).doesNotHaveDuplicates();
        assertThat(find(svg, "//g[@class='disks']/g[2]/path/@d"))
                .containsExactly("M390 50A10 10 0 0 0 410 50A10 10 0 0 0 390 50");
        assertThat(lines(svg, "edges")).hasSize(9).contains("M0 50L20 50");
        assertThat(lines(svg, "route")).containsExactly("M40 50L60 50", "M60 50L80 50", "M80 50L100 50");
    }

    @Test
    void aRouteOverAllPairsIsDrawnFromItsNodes() throws Exception {
        row();
        Document svg = draw("CALL spanner.route([4, 0.5], [8, 0.5], {by: 'hops'}) YIELD nodes"
                + " CALL spanner.svg({route: nodes, window: [[0, -5], [50, 5]], width: 500})");
        assertThat(lines(svg, "route")).containsExactly("M40 50L60 50", "M60 50L80 50");
    }

    @Test
    void aWindowKeepsTheEdgesThatLeaveIt() throws Exception {
        row();
        assertThat(find(draw("CALL spanner.svg({window: [point({x: 5.5, y: -1}), point({x: 8.5, y: 1})]})"), "//title"))
                .containsExactly("default: 2 disks, 3 relationships");
    }

    @Test
    void theStoreGivesThePictureThatMemoryGives() throws Exception {
        row();
        for (String config : List.of("{}", "{window: [[5.5, -1], [8.5, 1]]}", "{maxDisks: 4}")) {
            Document fromMemory = draw("CALL spanner.svg(" + config + ")");
            Document fromStore = draw("CREATE (:House) WITH 1 AS one CALL spanner.svg(" + config + ")");
            assertThat(find(fromStore, "//title")).isEqualTo(find(fromMemory, "//title"));
            assertThat(lines(fromStore, "edges")).containsExactlyInAnyOrderElementsOf(lines(fromMemory, "edges"));
        }
    }

    @Test
    void theCapIsKeptAndStated() throws Exception {
        row();
        Document svg = draw("CALL spanner.svg({maxDisks: 4})");
        assertThat(find(svg, "//g[@class='disks']/g/path")).hasSize(4);
        assertThat(find(svg, "//text[@class='caption']"))
                .containsExactly(
                        "default: 4 of 11 disks, " + lines(svg, "edges").size() + " of 9 relationships");

        svg = draw("CALL spanner.svg({maxDisks: 4, window: [[-1, -1], [12, 1]]})");
        assertThat(find(svg, "//text[@class='caption']"))
                .containsExactly("default: 4 of 7 disks, " + lines(svg, "edges").size() + " of their relationships");
    }

    @Test
    void aNameStaysText() throws Exception {
        String name = "</title><script>alert('&')</script>%s";
        DB.run("CALL spanner.create({name: $name})", "name", name + "\u0001");
        Document svg = draw("CALL spanner.svg($config)", "config", Map.of("layer", name + "\u0001"));
        assertThat(find(svg, "//script")).isEmpty();
        assertThat(find(svg, "//title")).containsExactly(name + ": 0 disks, 0 relationships");
    }

    @Test
    void aLabelIsAnyPropertyAsText() throws Exception {
        row();
        String name = "<b>&%s";
        DB.run("MATCH (d {i: 20}) SET d.name = $name", "name", name + "\u0001");

        assertThat(find(draw("CALL spanner.svg({label: 'name'})"), "//g[@class='labels']/text"))
                .containsExactly(name);
        assertThat(find(draw("CALL spanner.svg({label: 'i'})"), "//g[@class='labels']/text"))
                .hasSize(11)
                .contains("0", "20");
    }

    @Test
    void uncommittedDisksShowOnlyWhereThereAreNoRelationships() throws Exception {
        row();
        DB.run("CALL spanner.create({name: 'bare', construction: 'connectivity', radius: 1})");
        String more = "CREATE (:Disk {center: [0, 9], radius: 1}) WITH 1 AS one CALL spanner.svg(%s)";
        assertThat(DB.refusal(more.formatted("") + " YIELD svg RETURN svg")).contains("Commit first");
        assertThat(find(draw(more.formatted("{layer: 'bare'}")), "//title"))
                .containsExactly("bare: 12 disks, 0 relationships");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {windw: 1}                       | Did you mean 'window'?
            {layer: 'defualt'}               | Did you mean 'default'?
            {window: [0, 0, 1, 1]}           | lower left and the upper right
            {window: [[0, null], [1, 1]]}    | two finite numbers
            {window: [null, [1, 1]]}         | two finite numbers
            {window: [[1, 1], [0, 0]]}       | is empty
            {width: 10.5}                    | whole number from 400 to 10000
            {maxDisks: 1e9}                  | whole number from 1 to 100000
            {label: 1}                       | label must be a name
            {route: 'a'}                     | a path or a list of nodes
            {route: [null]}                  | a path or a list of nodes
            """)
    void badSettingsAreNamed(String config, String message) {
        row();
        assertThat(DB.refusal("CALL spanner.svg(" + config + ")")).contains(message);
    }
}
