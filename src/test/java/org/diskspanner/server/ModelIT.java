package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@link Model} on a server that is killed under its clients. */
class ModelIT {
    private static final long UPDATES = Long.getLong("model.updates", 8000);
    private static final int KILLS = Integer.getInteger("model.kills", 2);

    private final Model model = new Model(8, true);

    @Test
    void nothingIsLostAndNoRelationshipIsWrong(@TempDir Path home) throws Exception {
        try (Server server = new Server(Release.LTS, home)) {
            server.installPlugin(FaultInjectingPlugin.class, DiskWritingTrigger.class);
            Client client = start(server, false);
            server.skipBytecodeVerification();
            Model.createIndex(client);
            // Replaying the index's creation can leave it to be rebuilt, which Neo4j refuses in a read-only start.
            client.run("CALL faults.checkpoint()");
            model.create(client);
            client.run("CALL faults.begin()");
            for (int kill = 1; kill <= KILLS; kill++) {
                long updates = UPDATES * kill / (KILLS + 1);
                model.work(client, () -> {
                    awaitUpdates(server, updates);
                    model.strike(server::kill);
                });
                client = start(server, true);
                Duration toStart = server.cpuTime();
                model.checkBeforeAnyRepair(client);
                client.run("CALL faults.begin()");
                model.check(client);
                System.out.printf(
                        "After kill %d, with %d s of CPU to start and %d s to check: %s%n",
                        kill,
                        toStart.toSeconds(),
                        server.cpuTime().minus(toStart).toSeconds(),
                        model.tally());
            }
            model.work(client, () -> {
                awaitUpdates(server, UPDATES);
                model.awaitCount("full heaps");
            });
            model.check(client);
        }
        System.out.println("In the end: " + model.tally());
        assertThat(model.tally())
                .containsKeys(
                        "commits",
                        "questions",
                        "alterations",
                        "awaits",
                        "verifications",
                        "terminated reads",
                        "links to a hub",
                        "full heaps");
    }

    private static Client start(Server server, boolean readOnly) throws IOException {
        return server.start(
                "server.databases.default_to_read_only=" + readOnly,
                "dbms.security.procedures.unrestricted=faults.*",
                "server.spanner.heap_fraction=0.02",
                "db.transaction.monitor.check.interval=20ms");
    }

    private void awaitUpdates(Server server, long total) {
        model.awaitUpdates(total);
        assertThat(server.console().split("\n(?=\\d{4}-)", -1))
                .as("the entries of the log")
                .noneMatch(entry -> entry.matches("(?s).*neo4j: layer '\\w+' has failed.*"))
                .filteredOn(entry -> entry.contains("could not be") || entry.contains("Background work"))
                .allMatch(entry -> entry.contains(HeapFiller.REFUSAL));
    }
}
