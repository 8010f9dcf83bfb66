package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.testing.Member;
import org.diskspanner.work.Progress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cluster's secondary needs no lease, and Neo4j keeps it from writing by another gate. */
class SecondaryTest extends OnCluster {
    @ParameterizedTest
    @ValueSource(strings = {"commit", "background", "manual"})
    void aSecondaryFollowsWithoutLoadingAgainOrFailing(String sync) {
        Member secondary = follower();
        CLUSTER.restart(secondary, true);
        try {
            chain(5);
            leader().run("CALL spanner.create({sync: $sync})", "sync", sync);
            CLUSTER.ship();
            assertThat(secondary.database().isWritable()).isFalse();
            assertThat(connected(secondary, 0, 4)).isTrue();
            DiskIndex loaded = layer(secondary).status().index();

            for (int round = 1; round <= 4; round++) {
                leader().run("MATCH (d:Disk {i: 2}) SET d.center = [4, $y]", "y", round % 2 * 9);
                CLUSTER.ship();
                layer(secondary).checkRole(Progress.NONE);
                assertThat(connected(secondary, 0, 4)).isEqualTo(round % 2 == 0);
            }

            assertThat(layer(secondary).status().isWriter()).isFalse();
            assertThat(layer(secondary).status().index()).isSameAs(loaded);
            assertThat(secondary.client().layer("default").get("failure").isNull())
                    .isTrue();
            leader().run("CALL spanner.await()");
            assertAllRight();
        } finally {
            CLUSTER.restart(secondary, false);
        }
    }
}
