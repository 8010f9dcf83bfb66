package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeoJsonTest extends OnHarness {
    private static final Gson STRICT =
            new GsonBuilder().setStrictness(Strictness.STRICT).create();

    private static JsonObject export(String cypher, Object... parameters) {
        return STRICT.fromJson(
                DB.value(cypher + " YIELD geojson RETURN geojson", parameters).asString(), JsonObject.class);
    }

    private static JsonElement json(String text) {
        return STRICT.fromJson(text, JsonElement.class);
    }

    private static List<JsonObject> features(JsonObject collection, String kind) {
        return collection.getAsJsonArray("features").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(feature -> property(feature, "kind").getAsString().equals(kind))
                .toList();
    }

    private static JsonElement property(JsonObject feature, String name) {
        return feature.getAsJsonObject("properties").get(name);
    }

    private static JsonElement coordinates(JsonObject feature) {
        return feature.getAsJsonObject("geometry").get("coordinates");
    }

    /** Ten disks in a row that touch, and one apart. */
    private static void row() {
        DB.run("UNWIND range(0, 9) + 20 AS i CREATE (:Disk {i: i, center: [2 * i, 0], radius: 1})");
        DB.run("CALL spanner.create()");
    }

    @Test
    void aLayerAcrossTheDateLineIsWrittenAsTheRfcAsks() {
        DB.run("""
                CREATE (:Disk {name: 'west', center: point({longitude: 179.5, latitude: -17}), radius: 60000}),
                       (:Disk {name: 'east', center: point({longitude: -179.5, latitude: -17}), radius: 70000})""");
        DB.run("CALL spanner.create()");
        List<Object> values = DB.value("""
                        MATCH (w {name: 'west'})-[link]-(e)
                        RETURN [elementId(w), elementId(e), spanner.componentId(w), link.distance]""").asList();

        JsonObject collection =
                export("MATCH (w {name: 'west'}), (e {name: 'east'}) CALL spanner.geojson({route: [e, w],"
                        + " window: [[179, -20], [-179, -10]], properties: ['name']})");

        assertThat(collection.remove("features").getAsJsonArray())
                .containsExactlyInAnyOrderElementsOf(
                        json("""
                [{"type": "Feature", "id": "%1$s", "geometry": {"type": "Point", "coordinates": [179.5, -17]},
                  "properties": {"kind": "disk", "radius": 60000, "componentId": %3$s, "name": "west"}},
                 {"type": "Feature", "id": "%2$s", "geometry": {"type": "Point", "coordinates": [-179.5, -17]},
                  "properties": {"kind": "disk", "radius": 70000, "componentId": %3$s, "name": "east"}},
                 {"type": "Feature", "properties": {"kind": "relationship", "distance": %4$s}, "geometry":
                  {"type": "MultiLineString", "coordinates": [[[179.5, -17], [180, -17]], [[-180, -17], [-179.5, -17]]]}},
                 {"type": "Feature", "properties": {"kind": "route", "distance": %4$s, "hops": 1}, "geometry":
                  {"type": "MultiLineString", "coordinates": [[[-179.5, -17], [-180, -17]], [[180, -17], [179.5, -17]]]}}]
                """.formatted(values.toArray())).getAsJsonArray());
        assertThat(collection).isEqualTo(json("""
                {"type": "FeatureCollection", "name": "default", "space": "earth", "totalDisks": 2,
                 "totalRelationships": 1, "bbox": [179.5, -17, -179.5, -17]}"""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit", "manual"})
    void theFeaturesAreTheStoredNodesAndRelationships(String sync) {
        DB.run(
                "UNWIND range(1, 300) AS i CREATE (:Disk {center: [i * 37 % 101, i * 53 % 97, i % 3], radius: 2 + i % 3})");
        DB.run("CALL spanner.create({shape: 'cube', sync: $sync})", "sync", sync);
        DB.run("CALL spanner.await()");

        JsonObject collection = export("CALL spanner.geojson()");

        assertThat(features(collection, "disk"))
                .map(disk -> List.<Object>of(
                        disk.get("id").getAsString(),
                        STRICT.fromJson(coordinates(disk), List.class),
                        property(disk, "radius").getAsDouble(),
                        property(disk, "componentId").getAsLong()))
                .containsExactlyInAnyOrderElementsOf(DB.value("""
                                MATCH (d:Disk) RETURN collect(
                                  [elementId(d), toFloatList(d.center[..2]), toFloat(d.radius), spanner.componentId(d)])""").asList(disk -> disk.asList()));
        List<Set<Object>> stored = DB.value(
                        "MATCH (a)-[:SPANNER]->(b) RETURN collect([d IN [a, b] | toFloatList(d.center[..2])])")
                .asList(ends -> Set.copyOf(ends.asList()));
        assertThat(features(collection, "relationship"))
                .map(line -> coordinates(line).getAsJsonArray().asList().stream()
                        .map(end -> STRICT.fromJson(end, Object.class))
                        .collect(Collectors.toSet()))
                .hasSizeGreaterThan(100)
                .containsExactlyInAnyOrderElementsOf(stored);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                                           | 11 | 11 | 9 | 9    | [0, 0, 40, 0]
            {maxDisks: 1, maxRelationships: 0}                           | 1  | 11 | 0 | 9    | [0, 0, 40, 0]
            {maxRelationships: 2}                                        | 11 | 11 | 2 | 9    | [0, 0, 40, 0]
            {window: [[5.5, -1], [8.5, 1]]}                              | 2  | 2  | 3 | 3    | [4, 0, 10, 0]
            {window: [[3, -1], [13, 1]], maxDisks: 2, maxRelationships: 0} | 2 | 7 | 0 | null | [2, 0, 14, 0]
            {window: [[0, 5], [9, 9]]}                                   | 0  | 0  | 0 | 0    |
            {disks: some + some + [null]}                                | 3  | 3  | 1 | 1    | [2, 0, 14, 0]
            {disks: some, window: [[0, -1], [2, 1]]}                     | 1  | 1  | 1 | 1    | [2, 0, 4, 0]
            {disks: some, maxDisks: 1, maxRelationships: 0}              | 1  | 3  | 0 | null | [2, 0, 14, 0]
            {disks: []}                                                  | 0  | 0  | 0 | 0    |
            """)
    void theCountsAndTheExtentAreThoseOfTheWindow(
            String config, int disks, int totalDisks, int lines, String totalLines, String bbox) {
        row();
        JsonObject collection = export(
                "MATCH (d:Disk) WHERE d.i IN [1, 2, 7] WITH collect(d) AS some CALL spanner.geojson(" + config + ")");

        assertThat(features(collection, "disk")).hasSize(disks);
        assertThat(features(collection, "relationship")).hasSize(lines);
        assertThat(collection.get("totalDisks").getAsInt()).isEqualTo(totalDisks);
        assertThat(collection.get("totalRelationships")).hasToString(totalLines);
        assertThat(collection.get("bbox")).isEqualTo(bbox == null ? null : json(bbox));
    }

    @Test
    void aPartitionAndATimeNarrowBothFormats() {
        DB.run("UNWIND [1, 2] AS floor UNWIND range(0, 9) AS i"
                + " CREATE (:Disk {center: [i + floor, 0], floor: point({x: floor, y: 0}), t: i})");
        DB.run("CALL spanner.create({radius: 0.5, partition: 'floor', time: 't', timeWindow: 1})");
        String both = "({partition: point({x: 2, y: 0}), time: 5})";

        assertThat(export("CALL spanner.geojson" + both).get("bbox")).isEqualTo(json("[6, 0, 8, 0]"));
        assertThat(DB.value("CALL spanner.svg" + both).asString()).contains("3 disks, 2 relationships");
        assertThat(features(export("CALL spanner.geojson()"), "relationship")).hasSize(18);
        assertThat(export("CALL spanner.geojson({partition: null})").getAsJsonArray("features"))
                .isEmpty();
    }

    @Test
    void everyTypeOfPropertyIsValidJson() {
        DB.run("""
                CREATE (:Disk {center: [1e150], radius: 0, big: 9007199254740993, flag: true, nan: NaN,
                  floats: [1.5, Inf, -Inf], none: [], day: date('2024-07-01'), at: datetime('2024-07-01T12:00:01+02:00'),
                  spans: [duration('P1M2DT3S')], place: point({longitude: 1, latitude: 2, height: 3}),
                  places: [point({x: 1, y: 2})], bytes: $bytes})""", "bytes", new byte[] {1, -1});
        DB.run("CALL spanner.create({shape: 'cube'})");

        JsonObject collection = export(
                "MATCH (d:Disk) CALL spanner.geojson({route: [d], properties: keys(d {.big, .flag, .nan, .floats, .none,"
                        + " .day, .at, .spans, .place, .places, .bytes, .missing, .unknown}) + 'flag'})");

        JsonObject properties = features(collection, "disk").get(0).getAsJsonObject("properties");
        properties.remove("componentId");
        assertThat(properties.remove("big")).hasToString("9007199254740993");
        assertThat(properties).isEqualTo(json("""
                {"kind": "disk", "radius": 0, "flag": true, "nan": "NaN", "floats": [1.5, "Infinity", "-Infinity"],
                 "none": [], "day": "2024-07-01", "at": "2024-07-01T12:00:01+02:00", "spans": ["P1M2DT3S"],
                 "place": [1, 2, 3], "places": [[1, 2]], "bytes": [1, -1], "missing": null, "unknown": null}"""));
        assertThat(coordinates(features(collection, "route").get(0))).isEqualTo(json("[[1e150, 0], [1e150, 0]]"));
    }

    @Test
    void namesAndValuesStayText() {
        String name = "\"},{\\ </script>\n\u0001\u2028 %s 東京 😀";
        String value = name.repeat(10_000);
        DB.run("CREATE (d:Disk {center: [0, 0], radius: 1}) SET d += $more", "more", Map.of(name, value));
        DB.run("CALL spanner.create({name: $name})", "name", name);

        JsonObject collection = export("CALL spanner.geojson({properties: [$name]}, $name)", "name", name);

        assertThat(collection.get("name").getAsString()).isEqualTo(name);
        assertThat(property(features(collection, "disk").get(0), name).getAsString())
                .isEqualTo(value);
    }

    @Test
    void ownWritesShowUnlessTheirRelationshipsWouldBeMissing() {
        row();
        String join = "CREATE (d:Disk {i: 99, center: [29, 0], radius: 10}) WITH d CALL spanner.geojson(%s)";

        assertThat(DB.refusal(join.formatted("") + " YIELD geojson RETURN geojson"))
                .contains("spanner.geojson", "Commit first");
        List<JsonObject> disks = features(export(join.formatted("{maxRelationships: 0, properties: ['i']}")), "disk");
        assertThat(disks)
                .map(disk -> property(disk, "i").getAsInt())
                .hasSize(12)
                .contains(99);
        assertThat(disks.stream().map(disk -> property(disk, "componentId")).distinct())
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {propertes: []}            | Did you mean 'properties'?
            {width: 500}               | no config key 'width'
            {properties: 'name'}       | a list of up to 1000 names
            {properties: range(0, 1000)} | a list of up to 1000 names
            {properties: [null]}       | must be a name, not null
            {properties: ['kind']}     | cannot list 'kind'
            {maxRelationships: -1}     | whole number from 0 to 1000000
            {partition: 1}             | spanner.geojson was given a partition
            {time: 1}                  | spanner.geojson was given a time
            {disks: [1]}               | disks is a node or a list of nodes
            {disks: metadata}          | is no disk
            {window: [[0, 0], [NaN, 1]]} | two finite numbers
            """)
    void badSettingsAreNamed(String config, String message) {
        row();
        assertThat(DB.refusal("MATCH (metadata:SpannerLayer) CALL spanner.geojson(" + config
                        + ") YIELD geojson RETURN geojson"))
                .contains(message);
    }
}
