package org.diskspanner.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diskspanner.testing.OnHarness;
import org.diskspanner.testing.Script;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Values;
import org.neo4j.driver.summary.ProfiledPlan;

/** Checks what the recipes claim beyond the rows that they show, by running their statements on other data. */
class RecipesTest extends OnHarness {
    private static final int WGS_84 = 4326;

    /** Times and places lie on lattices, so that there are shared centres and gaps of exactly 600 s. */
    @Test
    void theContactsAreThoseOfACrossProduct() {
        Random random = new Random(1);
        List<Map<String, Object>> pings = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            // The times lie around 1970, where epochSeconds changes its sign.
            Instant at = Instant.ofEpochSecond(60L * (random.nextInt(80) - 30) + random.nextInt(2));
            double longitude = 179.98 + 0.004 * random.nextInt(11);
            pings.add(Map.of(
                    "ship", "ship " + random.nextInt(40),
                    "at", at.atZone(ZoneOffset.ofHours(random.nextInt(5) - 2)),
                    "center", Values.point(WGS_84, longitude, 54 + 0.003 * random.nextInt(11))));
        }
        DB.run("UNWIND $pings AS row CREATE (ping:Ping) SET ping = row", "pings", pings);
        Script recipe = new Script(Path.of("cypher/contacts-in-time.cypher"));

        DB.run(recipe.statementWith("spanner.create"));

        List<Record> expected = DB.run("""
                MATCH (a:Ping), (b:Ping) WHERE a.ship < b.ship
                WITH a, b, point.distance(a.center, b.center) AS distance,
                     abs(duration.inSeconds(a.at, b.at).seconds) AS seconds
                WHERE distance <= 1000 AND seconds <= 600
                RETURN a.ship, b.ship, round(distance), seconds""");
        assertThat(expected).hasSizeGreaterThan(1000).anyMatch(row -> row.get(3).asInt() == 600);
        assertThat(contacts(DB.run(recipe.statementWith("spanner.neighbors")))).isEqualTo(contacts(expected));
    }

    private static List<String> contacts(List<Record> rows) {
        return rows.stream()
                .map(row -> row.values().stream().map(String::valueOf).sorted().toList())
                .map(String::valueOf)
                .sorted()
                .toList();
    }

    @Test
    void theDispatchReadsOnlyTheNearestVehiclesWhereAnOuterLimitReadsAll() {
        Script recipe = new Script(Path.of("cypher/moving-fleet.cypher"));
        DB.run("UNWIND range(1, 500) AS id CREATE (:Vehicle {id: id, position: point({x: 200 * id, y: 0})})");
        DB.run(recipe.statementWith("spanner.create"));

        for (int busy = 0; busy < 3; busy++) {
            assertThat(mostRows(recipe.statementWith("spanner.lock"))).isEqualTo(busy + 1);
        }
        assertThat(DB.value("MATCH (v:Vehicle {job: 'pickup'}) WITH v ORDER BY v.id RETURN collect(v.id)")
                        .asList())
                .containsExactly(6L, 7L, 8L);
        assertThat(mostRows("CALL spanner.lock('fleet') CALL spanner.at([0, 0], Inf, 'fleet') YIELD node"
                        + " RETURN node LIMIT 1"))
                .isEqualTo(500);
    }

    /** Runs a statement, and returns the most rows that one operator of its plan has produced. */
    private static long mostRows(String cypher) {
        try (Session session = DB.driver().session()) {
            return mostRows(session.run("PROFILE " + cypher).consume().profile());
        }
    }

    private static long mostRows(ProfiledPlan plan) {
        long own = plan.arguments().get("Rows").asLong(); // records() is 0 for a procedure call
        return plan.children().stream().mapToLong(RecipesTest::mostRows).reduce(own, Math::max);
    }

    @Test
    void aRecipeThatNeedsAnotherPluginSaysSoAndAsksForItFirst() throws IOException {
        for (String plugin : List.of("apoc", "gds")) {
            assertThat(Script.all().filter(script -> script.calls(plugin)))
                    .isNotEmpty()
                    .allSatisfy(script -> assertThat(script.text())
                            .containsIgnoringCase("needs the " + plugin + " plugin")
                            .matches("(?s)(//[^\\n]*\\n)+RETURN " + plugin + "\\.version\\(\\);.*"));
        }
    }
}
