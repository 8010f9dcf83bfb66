package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.diskspanner.query.Searches;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Cluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A server whose layers may take so little of the heap that a spanning tree does not fit beside a layer. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SearchHeapTest {
    private static final double FRACTION = 0.01;
    private static final String TREE = "CALL spanner.spanningTree() YIELD gap RETURN count(*)";

    @Test
    void aSearchWithoutRoomIsRefusedAndEverySearchGivesItsRoomBack() {
        long disks = (long) (FRACTION * Runtime.getRuntime().maxMemory()) / (Searches.SPANNING_TREE_BYTES + 40);
        try (Cluster cluster = new Cluster(1, Map.of("server.spanner.heap_fraction", String.valueOf(FRACTION)))) {
            Client client = cluster.leader().client();
            client.run("UNWIND range(1, $disks) AS i CREATE (:Disk {center: [i, 0]})", "disks", disks);
            client.run("CALL spanner.create({radius: 1, sync: 'manual'})");

            assertThat(client.refusal(TREE)).contains("The heap is too small");
            assertThat(client.refusal("CALL spanner.geojson({maxDisks: 100000})"))
                    .contains("The heap is too small", "lower maxDisks");
            assertThat(client.value("CALL spanner.geojson({maxDisks: 1000})").asString())
                    .contains("\"totalDisks\":" + disks);
            assertThat(client.value("CALL spanner.reach([1, 0], {}) YIELD node RETURN count(*)")
                            .asLong())
                    .isEqualTo(disks);

            // There is now room for one search, but not for two.
            client.run("MATCH (d:Disk) WHERE d.center[0] > $kept DELETE d", "kept", disks / 2);
            for (int round = 0; round < 3; round++) {
                assertThat(client.value(TREE).asLong()).isEqualTo(disks / 2 - 1);
            }
        }
    }
}
