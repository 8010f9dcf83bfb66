package org.diskspanner.layer.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diskspanner.layer.index.LayerFixture.PLANE;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.query.SearchChecks;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Snapshots and pinned edges answer for their commit while others follow. */
@Tag("cpu-bound")
class LongReadsTest {
    private static final Executor NEW_THREAD = task -> new Thread(task).start();

    private record Read(DiskSnapshot snapshot, PinnedCommit pin, Map<Disk, Set<Disk>> edges) {}

    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "LATTICE", "COINCIDENT"})
    void laterCommitsChangeNothing(Layout layout) {
        RandomDisks random = new RandomDisks(new Field(PLANE, layout, 0, 30, 0, 4), 5, 130);
        LayerFixture layer = new LayerFixture(random.disks());
        Semaphore commits = new Semaphore(0);
        Runnable reader = () -> {
            for (int round = 0; round < 3; round++) {
                check(layer.index, commits);
            }
        };
        CompletableFuture<Void> readers = CompletableFuture.allOf(
                CompletableFuture.runAsync(reader, NEW_THREAD), CompletableFuture.runAsync(reader, NEW_THREAD));
        while (!readers.isDone()) {
            if (commits.availablePermits() < 20) {
                layer.commit(random.step(3));
                commits.release();
            } else {
                Thread.yield();
            }
        }
        readers.join();
        assertThat(layer.index.snapshot().disks()).containsExactlyInAnyOrderElementsOf(random.disks());
    }

    /** Each step of the pin lets the writer commit once more. */
    private static void check(DiskIndex index, Semaphore commits) {
        Read read = index.read(Progress.NONE, committed -> {
            PinnedCommit pin = committed.pin();
            return new Read(
                    committed.snapshot(), pin, edges(committed.snapshot().disks(), pin::forEachAdjacent));
        });
        List<Disk> disks = List.copyOf(read.edges().keySet());
        try (PinnedCommit pin = read.pin()) {
            assertThat(edges(disks, (disk, visitor) -> {
                        commits.acquireUninterruptibly();
                        pin.forEachAdjacent(disk, visitor);
                    }))
                    .isEqualTo(read.edges());
            for (Disk now : index.snapshot().disks()) {
                assertThat(pin.disk(now.id()))
                        .isEqualTo(disks.stream()
                                .filter(disk -> disk.id() == now.id())
                                .findAny()
                                .orElse(null));
            }
            assertThat(disks).allMatch(disk -> disk.equals(pin.disk(disk.id())));
        }
        assertThatThrownBy(() -> read.pin().disk(0)).isInstanceOf(IllegalStateException.class);
        new SearchChecks(read.snapshot(), disks, disk -> true).run(new Random(1), 2);
    }

    private static Map<Disk, Set<Disk>> edges(List<Disk> disks, BiConsumer<Disk, Consumer<Disk>> adjacent) {
        Map<Disk, Set<Disk>> edges = new HashMap<>();
        for (Disk disk : disks) {
            edges.put(disk, new HashSet<>());
            adjacent.accept(disk, edges.get(disk)::add);
        }
        return edges;
    }
}
