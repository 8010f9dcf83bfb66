package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.exceptions.ClientException;

/** Layers that grow until their share of the heap is full. It is the commit that is refused, and never the layer. */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HeapFractionIT {
    private static final double FRACTION = 0.02;
    private static final long SHARE = (long) (FRACTION * (512 << 20));
    private static final int BATCH = 1000;

    /** Disks in rows of 1,000, where each meets the next. So each commit adds one component. */
    private static final String INSERT = "UNWIND range($from, $from + $count - 1) AS i"
            + " CREATE (:Disk {i: i, center: [1.5 * (i % 1000), 3.0 * (i / 1000)], radius: 1})";

    @ParameterizedTest
    @ValueSource(strings = {"background", "manual"})
    void whatWasAdmittedStaysOnlineAndLoadsAgain(String sync, @TempDir Path home) throws Exception {
        try (Server server = new Server(Release.LTS, home)) {
            server.useG1();
            Client client = start(server);
            client.run("CALL spanner.create({sync: $sync})", "sync", sync);
            int disks = fill(client);
            if (sync.equals("background")) {
                client.run("CALL spanner.await()");
                assertThat(client.count("()-[:SPANNER]->()")).isEqualTo(disks - disks / BATCH);
            }
            Record full = assertAnswers(client, disks);
            assertThat(full.get("heapBytes").asLong()).isBetween(SHARE / 2, SHARE);
            server.stop();

            client = start(server);
            assertAnswers(client, disks);
            client.run("CALL spanner.alter({sync: 'manual', epsilon: 1})");
            if (sync.equals("manual")) {
                disks = makeRoomForTheSpanner(client, disks);
            }
            client.run("CALL spanner.rebuild()");

            assertAnswers(client, disks);
            client.run("MATCH (d:Disk) WHERE d.i < $n DETACH DELETE d", "n", 5 * BATCH);
            client.run(INSERT, "from", 0, "count", BATCH);
            assertAnswers(client, disks - 4 * BATCH);
            assertThat(server.console()).doesNotContain("ERROR");
        }
    }

    /** A manual layer is admitted without its spanner, so a full one has no room for it. Returns the disks that stay. */
    private static int makeRoomForTheSpanner(Client client, int disks) {
        assertThatThrownBy(() -> client.run("CALL spanner.rebuild()"))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining("heap is too small");
        assertAnswers(client, disks);
        int kept = disks * 3 / 4 / BATCH * BATCH;
        client.run("MATCH (d:Disk) WHERE d.i >= $kept DETACH DELETE d", "kept", kept);
        return kept;
    }

    private static Client start(Server server) throws IOException {
        return server.start("server.spanner.heap_fraction=" + FRACTION);
    }

    /** Inserts until a commit is refused, and returns how many disks were admitted. */
    private static int fill(Client client) {
        for (int disks = 0; ; disks += BATCH) {
            assertThat(disks).as("disks admitted to %d bytes", SHARE).isLessThan((int) (SHARE / 50));
            try {
                client.run(INSERT, "from", disks, "count", BATCH);
            } catch (ClientException e) {
                assertThat(e).hasMessageContaining("heap");
                assertThat(client.count("(:Disk)")).isEqualTo(disks);
                return disks;
            }
            assertThat(client.value("MATCH (d:Disk) WITH d LIMIT 1 RETURN spanner.componentSize(d)")
                            .asInt())
                    .isEqualTo(BATCH);
        }
    }

    private static Record assertAnswers(Client client, int disks) {
        Record sizes = client.row("CALL spanner.components() YIELD size RETURN count(*), sum(size)");
        assertThat(sizes.get(0).asInt()).isEqualTo(disks / BATCH);
        assertThat(sizes.get(1).asInt()).isEqualTo(disks);
        Record layer = client.layer("default");
        assertThat(layer.asMap()).containsEntry("state", "online").containsEntry("failure", null);
        return layer;
    }
}
