package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import org.diskspanner.layer.index.DiskIndex;
import org.diskspanner.testing.Member;
import org.junit.jupiter.api.Test;

/** Members with this release follow a leader that writes format 2, and then one of them takes over. */
class RollingUpgradeTest extends OnCluster {
    private static final long ID = 7;

    private long version = 1;

    /** What an earlier release stores for a background layer whose relationships are yet to be written. */
    private void createInFormatTwo() {
        unseen("""
                CREATE (:SpannerLayer {spannerId: 7, spannerState: 'online', spannerVersion: 1, spannerWriter: 99,
                  spannerSpace: 'balls-2', spannerJournal0: [1, 0], `spannerConfig.name`: 'default',
                  `spannerConfig.label`: 'Disk', `spannerConfig.center`: 'center', `spannerConfig.radius`: 'radius',
                  `spannerConfig.epsilon`: 0.5, `spannerConfig.relationshipType`: 'SPANNER',
                  `spannerConfig.weightProperty`: 'distance', `spannerConfig.shape`: 'disk',
                  `spannerConfig.construction`: 'cone', `spannerConfig.meet`: 'overlap', `spannerConfig.sync`: 'background'})""");
        long node = leader().value("MATCH (m:SpannerLayer) RETURN id(m)").asLong();
        long seal = (CLUSTER.leader().database().storeNumber() ^ ID) + 0x9E3779B97F4A7C15L * (node + 1);
        unseen("MATCH (m:SpannerLayer) SET m.spannerFormat = 2, m.spannerSeal = " + seal);
    }

    /** Two entries fill a page here, so that the ring goes round. */
    private void moveInFormatTwo(int disk, int y) {
        version++;
        unseen("""
                MATCH (m:SpannerLayer), (d:Disk {i: %1$d})
                SET d.center = [d.center[0], %2$d], m.spannerVersion = %3$d, m.spannerJournalPage = %4$d,
                    m.spannerJournal%4$d = %5$s + [%3$d, 1, id(d)]""".formatted(
                disk, y, version, version / 2 % 16, version % 2 == 0 ? "[]" : "m.spannerJournal" + version / 2 % 16));
    }

    @Test
    void followersGoFirstAndTheNewLeaderRaisesTheFormat() {
        Member old = CLUSTER.leader();
        Member follower = follower();
        chain(5);
        old.layers().jobLocks().tryLock(ID); // so that this release does nothing there
        try {
            createInFormatTwo();
            CLUSTER.ship();
            CLUSTER.followers()
                    .forEach(member -> assertThat(connected(member, 0, 4)).isTrue());
            DiskIndex loaded = layer(follower).status().index();
            for (int round = 0; round < 12; round++) {
                for (int disk = 0; disk < 3; disk++) {
                    moveInFormatTwo(disk, round % 2 == 0 ? 9 : 0);
                }
                CLUSTER.ship();
                assertThat(connected(follower, 0, 2)).isTrue();
                assertThat(connected(follower, 0, 4)).isEqualTo(round % 2 == 1);
            }
            assertThat(layer(follower).status().index()).isSameAs(loaded);

            unseen("""
                    MATCH (m:SpannerLayer)
                    SET m.spannerVersion = m.spannerVersion + 1, m.spannerConfigVersion = 1, m.`spannerConfig.epsilon` = 1.0""");
            CLUSTER.ship();
            assertThat(follower.client()
                            .layer("default")
                            .get("config")
                            .get("epsilon")
                            .asDouble())
                    .isEqualTo(1);
            assertThat(follower.client().count("(:SpannerLayer {spannerFormat: 2})"))
                    .isEqualTo(1);
            CLUSTER.failOver(follower);
        } finally {
            old.layers().jobLocks().unlock(ID);
        }
        CLUSTER.restart(old);
        leader().run("MATCH (d:Disk {i: 1}) SET d.center = [2, 9]");

        assertAllRight();
        assertThat(old.client().count("(:SpannerLayer {spannerFormat: 3})")).isEqualTo(1);
    }
}
