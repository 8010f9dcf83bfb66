package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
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
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.TransientException;

/** A server's life with the plugin. A start takes long, so one test goes through several stages. */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ServerLifecycleIT {
    private static final String STILL =
            "MATCH (a)-[r:STILL]->(b) RETURN id(a), id(b), id(r), r.distance ORDER BY id(r)";
    private static final String VERSION =
            "MATCH (m:SpannerLayer) WHERE m.spannerConfig CONTAINS 'still' RETURN m.spannerVersion";

    @TempDir
    Path home;

    @ParameterizedTest
    @EnumSource(names = {"LTS", "NEWEST"})
    void restartsServesTheManualAndSurvivesAKill(Release release) throws Exception {
        try (Server server = new Server(release, home)) {
            Client client = restartAfterWritesWithoutThePlugin(release, server);
            client.run("MATCH (n) DETACH DELETE n");
            serveTheManual(release, client);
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

    /** The layer 'still' has moved from the plane to the Earth, and nobody writes to it behind its back. */
    private static Client restartAfterWritesWithoutThePlugin(Release release, Server server) throws IOException {
        Client client = server.start(
                "dbms.security.procedures.allowlist=spanner.*",
                "server.spanner.threads=3",
                "db.memory.transaction.max=56m");
        deleteLargeValues(release, client);
        assertThat(client.value("SHOW SETTINGS YIELD name, value WHERE name STARTS WITH 'server.spanner.'"
                                + " RETURN collect(name + '=' + value)")
                        .asList())
                .containsExactlyInAnyOrder("server.spanner.heap_fraction=0.6", "server.spanner.threads=3");
        assertThat(Server.PLUGIN)
                .hasFileName("disk-spanner-%s.jar"
                        .formatted(client.value("RETURN spanner.version()").asString()));
        Fields.scatter(client, "Disk", 300, 30);
        Fields.createLayers(client);
        client.run("MATCH (d:Disk) WHERE d.i % 7 = 0 SET d.radius = 2.5");
        Fields.scatter(client, "Still", 5, 3);
        client.run("CALL spanner.create({name: 'still', label: 'Still', relationshipType: 'STILL'})");
        client.run("MATCH (d:Still) DELETE d");
        client.run("UNWIND range(1, 100) AS i WITH i, " + Fields.place("i", 0.01)
                + " AS p CREATE (:Still {center: point({longitude: p.x, latitude: p.y}), radius: 90 + i})");
        client.run("MATCH (d:Still) WHERE d.radius % 7 = 0 SET d.radius = 250");
        Object still = client.run(STILL);
        long version = client.value(VERSION).asLong();
        server.stop();

        server.uninstall();
        client = server.start("server.spanner.threads=3", "server.config.strict_validation.enabled=false");
        assertThat(server.console()).containsPattern("WARN .*Unrecognized setting.*server.spanner.threads");
        client.run("MATCH (d:Disk) WHERE d.i % 5 = 0 SET d.center = " + Fields.place("d.i + 500", 30));
        client.run("MATCH (d:Disk) WHERE d.i % 11 = 1 DETACH DELETE d");
        client.run("MATCH (d:Disk) WHERE d.i % 11 = 2 REMOVE d:Disk");
        Fields.scatter(client, "Disk", 20, 25);
        Set<Object> stale = StoredLayer.everything(client);
        server.stop();

        server.install();
        readOnly(server, stale);

        Client again = server.start();
        Fields.awaitRight(again);
        again.run("CALL spanner.await('still')");
        Client.await("the writer's first commit", () -> again.value(VERSION).asLong() > version);
        StoredLayer.assertRight(again, "still");
        assertThat((Object) again.run(STILL)).isEqualTo(still);
        assertThat(again.value(VERSION).asLong()).as("a start commits once").isEqualTo(version + 1);
        return again;
    }

    /** The deletion takes about 48 MB of transaction memory, and 64 MB where Neo4j copies the values for a listener. */
    private static void deleteLargeValues(Release release, Client client) {
        for (int i = 0; i < 16; i++) {
            client.run("CREATE (:Large {text: $text})", "text", "x".repeat(1 << 20));
        }
        if (release == Release.LTS) {
            assertThatThrownBy(() -> client.run("MATCH (n:Large) DELETE n"))
                    .hasMessageContaining("db.memory.transaction.max");
            client.run("MATCH (n:Large) WITH n LIMIT 8 DELETE n");
        }
        client.run("MATCH (n:Large) DELETE n");
        assertThat(client.count("(:Large)")).isZero();
    }

    private static void readOnly(Server server, Set<Object> stale) throws IOException {
        Client client = server.start("server.databases.default_to_read_only=true");
        assertThat(client.value("CALL spanner.components('cone') YIELD size RETURN sum(size)")
                        .asLong())
                .isEqualTo(client.count("(:Disk)"));
        assertThat(Fields.verified(client, "connectivity")).isTrue();
        assertThat(Fields.verified(client, "cone")).isFalse();
        assertThat(client.refusal("CALL spanner.rebuild('cone')")).containsIgnoringCase("read");
        assertThat(StoredLayer.everything(client)).isEqualTo(stale);
        assertThat(server.console()).doesNotContain("ERROR");
        server.stop();
    }

    private static void serveTheManual(Release release, Client client) throws IOException {
        for (Script script : Script.all().toList()) {
            if (!script.calls("gds")
                    && !script.needsAllOfApoc()
                    && !(script.calls("apoc") && release == Release.NEWEST)) {
                script.run(client);
                client.run("MATCH (n) DETACH DELETE n");
            }
        }
        GqlStatusChecks.run(release, client);
        assertThatThrownBy(() -> client.run("USE system CALL spanner.list()")).isInstanceOf(Neo4jException.class);
        Fields.scatter(client, "Disk", 300, 30);
        Fields.createLayers(client);
        assertThat(client.refusal("MATCH (d:Disk {i: 1}) SET d.radius = -1")).contains("'radius' = -1");
        assertThat(client.refusal(
                        "UNWIND ['n/a'] AS r CALL (r) { CREATE (:Disk {center: [0, 0], radius: r}) } IN TRANSACTIONS"))
                .contains("'radius' = 'n/a'");
        Fields.askWhileWriting(client);
        client.run("CALL spanner.alter({sync: 'manual'}, 'row')");
        client.run("CREATE (:Row {center: [9, 0], radius: 2})");
        StoredLayer.assertRight(client, "row");
        client.run("MATCH (d:Disk) SET d.radius = d.radius, d.size = spanner.componentSize(d, 'cone')");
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

    private static String state(Client client, String layer) {
        return client.layer(layer).get("state").asString();
    }

    private static CompletableFuture<Void> inThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }
}
