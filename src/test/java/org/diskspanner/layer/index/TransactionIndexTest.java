package org.diskspanner.layer.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A transaction's own changes over an index that other transactions commit to, against brute force. */
@Tag("cpu-bound")
class TransactionIndexTest {
    /** Ids from here on are the transaction's own new disks. */
    private static final long OWN = 1_000_000;

    private static void assertSees(
            TransactionIndex view, List<Disk> committed, Map<Long, NodeChange> own, Progress progress) {
        Map<Long, Disk> expected = new HashMap<>();
        committed.forEach(disk -> expected.put(disk.id(), disk));
        own.forEach((id, change) -> expected.compute(id, (key, old) -> change.disk()));
        view.read(LayerFixture.PLANE, true, progress, seen -> {
            LayerFixture.assertComponents(seen, List.copyOf(expected.values()));
            return seen;
        });
    }

    /** Both sides move, delete and insert, also the same nodes, and the transaction's changes win. */
    @ParameterizedTest
    @CsvSource({"UNIFORM, commit", "LATTICE, commit", "COINCIDENT, manual", "LINE, manual"})
    void itSeesEveryCommitAttachedAndDetached(Layout layout, String sync) {
        RandomDisks.Field field =
                new RandomDisks.Field(LayerFixture.PLANE, layout, 0, layout == Layout.LINE ? 150 : 28, 0, 4);
        RandomDisks committed = new RandomDisks(field, 1, 110);
        List<Disk> places = new RandomDisks(field, 2, 200).disks();
        LayerFixture layer = new LayerFixture(LayerConfig.of(Map.of("sync", sync)), committed.disks());
        Map<Long, NodeChange> own = new HashMap<>();
        Random random = new Random(3);
        try (TransactionIndex view = new TransactionIndex(layer.index)) {
            for (int round = 0; round < 60; round++) {
                long id = random.nextBoolean()
                        ? OWN + random.nextInt(9)
                        : committed.disks().get(random.nextInt(50)).id();
                Disk place = places.get(round);
                NodeChange change = round % 4 == 3
                        ? NodeChange.gone(id)
                        : new NodeChange(id, true, LayerFixture.PLANE.disk(id, 0, place.center(), place.radius()));
                own.put(id, change);
                view.put(change);
                for (int commits = round % 3; commits > 0; commits--) {
                    layer.commit(committed.step(3));
                }
                if (round % 5 == 4) {
                    view.read(LayerFixture.PLANE, false, Progress.NONE, LayerView::snapshot);
                } else {
                    assertSees(view, committed.disks(), own, Progress.NONE);
                }
                assertThat(view.isDetached() && round < 10).isFalse();
            }
            assertThat(view.isDetached()).isTrue();
        }
        layer.assertCommitted(committed.disks());
    }

    /** At each progress report another thread commits, and the report waits until that commit is done or held up. */
    @Test
    void aWaitingCommitMakesItDetach() {
        List<Disk> row = IntStream.range(0, 6000)
                .mapToObj(i -> LayerFixture.PLANE.disk(i, 0, new double[] {2 * i, 0}, 1))
                .toList();
        LayerFixture layer = new LayerFixture(row);
        TransactionIndex view = new TransactionIndex(layer.index);
        for (int i = 0; i < 300; i++) {
            view.put(NodeChange.gone(i));
        }
        List<Thread> commits = new ArrayList<>();
        Progress committing = Progress.checking(() -> {
            if (!commits.isEmpty()) {
                Client.await(
                        "the last commit",
                        () -> !commits.get(commits.size() - 1).isAlive());
            }
            NodeChange last = NodeChange.gone(5999 - commits.size());
            Thread commit = new Thread(() -> {
                layer.synchronous().prepare(List.of(last), null, LayerFixture.UNLIMITED, Progress.NONE);
                layer.synchronous().commit();
            });
            commits.add(commit);
            commit.start();
            Client.await(
                    "the commit",
                    () -> !commit.isAlive() || layer.index.committed().isCommitWaiting());
        });

        assertThat(view.read(null, true, committing, LayerView::componentCount)).isEqualTo(1);

        assertThat(view.isDetached()).isTrue();
        assertThat(commits).hasSizeGreaterThan(1);
        Client.await("the commits", () -> commits.stream().noneMatch(Thread::isAlive));
        assertThat(view.<Integer>read(null, true, Progress.NONE, seen -> seen.componentSize(seen.disk(300))))
                .isEqualTo(5700 - commits.size());
    }
}
