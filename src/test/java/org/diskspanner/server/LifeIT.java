package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Script;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.TransientException;
import org.neo4j.io.fs.FileUtils;

/** A server's life with the plugin. A start takes long, so each test goes through several stations. */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LifeIT {
    @TempDir
    Path home;

    @ParameterizedTest
    @EnumSource(names = {"LTS", "NEWEST"})
    void servesTheManualAndSurvivesAKill(Release release) throws Exception {
        try (Server server = new Server(release, home)) {
            Client client = server.start();
            for (Script script : Script.all().toList()) {
                if (!script.calls("gds")
                        && !script.needsAllOfApoc()
                        && !(script.calls("apoc") && release == Release.NEWEST)) {
                    script.run(client);
                    client.run("MATCH (n) DETACH DELETE n");
                }
            }
            assertThatThrownBy(() -> client.run("USE system CALL spanner.list()"))
                    .isInstanceOf(Neo4jException.class);
            Fields.scatter(client, "Disk", 300, 30);
            Fields.createLayers(client);
            assertThat(client.refusal("MATCH (d:Disk {i: 1}) SET d.radius = -1"))
                    .contains("'radius' = -1");
            assertThat(
                            client.refusal(
                                    "UNWIND ['n/a'] AS r CALL (r) { CREATE (:Disk {center: [0, 0], radius: r}) } IN TRANSACTIONS"))
                    .contains("'radius' = 'n/a'");
            askWhileWriting(client);
            client.run("MATCH (d:Disk) SET d.radius = d.radius, d.size = spanner.componentSize(d, 'cone')");
            int acknowledged = killDuringWritesAndABuild(server, client);
            assertThat(server.console()).doesNotContain("ERROR");

            Client after = server.start();
            assertThat(after.count("(d:Disk WHERE d.i >= 1000)")).isBetween((long) acknowledged, acknowledged + 1L);
            Fields.awaitRight(after);
            Client.await("the build to resume", () -> state(after, "default").equals("online"));
            assertThat(after.layer("default").get("disks").asInt()).isEqualTo(30_001);
            assertThat(Fields.verified(after, "default")).isTrue();
            assertThat(server.console()).doesNotContain("ERROR");
        }
    }

    /** What depends most on how this release keeps a transaction's writes and locks. */
    private static void askWhileWriting(Client client) {
        client.run("UNWIND range(0, 5) AS i CREATE (:Row {i: i, center: [3 * i, 0], radius: 2})");
        assertThat(client.refusal("MATCH (d:Row) SET d:Row WITH count(*) AS n CALL spanner.drop('cone')"))
                .contains("holds locks");
        client.run("CALL spanner.create({name: 'row', label: 'Row', relationshipType: 'ROW', sync: 'background'})");
        client.run("MATCH (d:Row {i: 0}) CREATE (d)<-[:HAS]-(:Owner)-[:HAS]->(:Car)");
        assertThat(client.count("(:Owner)-[:HAS]->(d:Row) WHERE spanner.componentSize(d, 'row') > 1"))
                .isEqualTo(1);
        try (Session session = client.driver().session();
                Transaction tx = session.beginTransaction()) {
            List<Integer> sizes = new ArrayList<>();
            for (String write : List.of(
                    "SET d.seen = true",
                    "SET d.center = [9, 9]",
                    "SET d.center = [9, 1]",
                    "REMOVE d:Row",
                    "SET d:Row",
                    "DETACH DELETE d")) {
                tx.run("MATCH (d {i: 3, radius: 2}) " + write);
                sizes.add(tx.run("MATCH (d:Row {i: 0}) RETURN spanner.componentSize(d, 'row')")
                        .single()
                        .get(0)
                        .asInt());
            }
            assertThat(sizes).containsExactly(6, 3, 6, 3, 6, 3);
            tx.commit();
        }
        client.run("MATCH (m:SpannerLayer) DELETE m");
        StoredLayer.assertRight(client, "row");
    }

    /** Returns how many inserts the server had confirmed. A lock on one disk holds the build up half way. */
    private static int killDuringWritesAndABuild(Server server, Client client) {
        Fields.scatter(client, "Late", 30_000, 150);
        Session holder = client.driver().session();
        holder.beginTransaction()
                .run("MATCH (d:Late) WITH d ORDER BY d.center.x + d.center.y DESC LIMIT 1 SET d.held = true")
                .consume();
        List<CompletableFuture<Void>> doomed = new ArrayList<>();
        doomed.add(inThread(() -> client.run("CALL spanner.create({label: 'Late'})")));
        Client.await("the build to begin", () -> client.count("(:SpannerLayer {spannerState: 'building'})") == 1);
        client.run("CREATE (:Late {center: [-5, -5], radius: 1})");
        Client.await("some relationships", () -> client.count("()-[:SPANNER]->()") > 0);
        assertThatThrownBy(() -> client.run("CALL spanner.components()"))
                .isInstanceOf(TransientException.class)
                .hasMessageContaining("is building");

        AtomicInteger acknowledged = new AtomicInteger();
        doomed.add(inThread(() -> {
            for (int i = 1000; ; i++) {
                client.run(
                        "MATCH (d:Disk {i: $i % 300}) SET d.center = " + Fields.place("2 * $i", 30)
                                + " CREATE (:Disk {i: $i, radius: 1, center: " + Fields.place("$i", 40) + "})",
                        "i",
                        i);
                acknowledged.incrementAndGet();
            }
        }));
        Client.await("some writes", () -> acknowledged.get() >= 40);
        server.kill();
        doomed.forEach(work -> assertThatThrownBy(work::join).hasCauseInstanceOf(RuntimeException.class));
        return acknowledged.get();
    }

    @ParameterizedTest
    @EnumSource(names = {"LTS", "NEWEST"})
    void restartsRestoresAndCatchesUp(Release release, @TempDir Path backup) throws Exception {
        try (Server server = new Server(release, home)) {
            Client client = server.start("dbms.security.procedures.allowlist=spanner.*");
            Fields.scatter(client, "Disk", 300, 30);
            Fields.createLayers(client);
            client.run("MATCH (d:Disk) WHERE d.i % 7 = 0 SET d.radius = 2.5");
            Set<Object> cone = relationships(client);
            server.stop();
            FileUtils.copyDirectory(home.resolve("data"), backup.resolve("data"));

            server.uninstall();
            client = server.start();
            client.run("MATCH (d:Disk) WHERE d.i % 5 = 0 SET d.center = " + Fields.place("d.i + 500", 30));
            client.run("MATCH (d:Disk) WHERE d.i % 11 = 1 DETACH DELETE d");
            client.run("MATCH (d:Disk) WHERE d.i % 11 = 2 REMOVE d:Disk");
            Fields.scatter(client, "Disk", 20, 25);
            Set<Object> stale = StoredLayer.everything(client);
            server.stop();

            server.install();
            client = server.start("server.databases.default_to_read_only=true");
            assertThat(client.value("CALL spanner.components('cone') YIELD size RETURN sum(size)")
                            .asLong())
                    .isEqualTo(client.count("(:Disk)"));
            assertThat(Fields.verified(client, "connectivity")).isTrue();
            assertThat(Fields.verified(client, "cone")).isFalse();
            assertThat(client.refusal("CALL spanner.rebuild('cone')")).containsIgnoringCase("read");
            assertThat(StoredLayer.everything(client)).isEqualTo(stale);
            assertThat(server.console()).doesNotContain("ERROR");
            server.stop();

            Fields.awaitRight(server.start());
            server.stop();

            FileUtils.deleteDirectory(home.resolve("data"));
            FileUtils.copyDirectory(backup.resolve("data"), home.resolve("data"));
            client = server.start();
            Fields.awaitRight(client);
            assertThat(relationships(client)).isEqualTo(cone);
            assertThat(client.value("MATCH (m {`spannerConfig.name`: 'cone'}) RETURN m.spannerVersion")
                            .asInt())
                    .as("two commits for the build, one for the radii, and none since")
                    .isEqualTo(3);
        }
    }

    private static Set<Object> relationships(Client client) {
        return Set.copyOf(client.value("MATCH (a)-[r:cone]->(b) RETURN collect([elementId(r), a.i, b.i, r.distance])")
                .asList());
    }

    private static String state(Client client, String layer) {
        return client.layer(layer).get("state").asString();
    }

    private static CompletableFuture<Void> inThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }
}
