package org.diskspanner.layer.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diskspanner.layer.index.LayerFixture.PLANE;
import static org.diskspanner.layer.index.LayerFixture.assertComponents;
import static org.diskspanner.layer.index.LayerFixture.changes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.query.SearchChecks;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("cpu-bound")
class OverlayTest {
    private static Disk disk(long id, double x, double y) {
        return PLANE.disk(id, 0, new double[] {x, y}, 2);
    }

    private static List<Disk> disks(String shape, int size) {
        Random random = new Random(1);
        return IntStream.range(0, size)
                .mapToObj(i -> switch (shape) {
                    case "row" -> disk(i, 3.0 * i, 0);
                    case "stacks" -> disk(i, 3.0 * (i % 4), 0);
                    default -> disk(i, 20 * random.nextDouble(), 20 * random.nextDouble());
                })
                .toList();
    }

    private static Disk move(Overlay overlay, Disk disk, double east, double north) {
        Disk moved = disk(disk.id(), disk.center(0) + east, disk.center(1) + north);
        write(overlay, List.of(new NodeChange(disk.id(), true, moved)));
        return moved;
    }

    /** Writes, and then asks. */
    private static void write(Overlay overlay, List<NodeChange> changes) {
        overlay.apply(changes);
        overlay.updateComponents(Progress.NONE);
    }

    @ParameterizedTest
    @EnumSource
    void searchesAndComponentsSeeTheOwnWrites(Layout layout) {
        RandomDisks random =
                new RandomDisks(new Field(PLANE, layout, 0, layout == Layout.LINE ? 150 : 28, 0, 4), 4, 110);
        List<Disk> committed = random.disks();
        LayerFixture layer = new LayerFixture(committed);
        Overlay overlay = layer.overlay();
        List<Runnable> later = new ArrayList<>();
        for (int round = 0; round < 40; round++) {
            write(overlay, changes(random.step(1 + round % 8)));
            List<Disk> disks = random.disks();
            assertComponents(overlay, disks);
            if (round % 15 == 0) {
                DiskSnapshot snapshot = overlay.snapshot();
                later.add(() -> new SearchChecks(snapshot, disks, disk -> true).run(new Random(1), 4));
            }
        }
        later.forEach(Runnable::run);
        layer.index.read(Progress.NONE, base -> {
            assertComponents(base, committed);
            return assertThat(base.snapshot().disks()).containsExactlyInAnyOrderElementsOf(committed);
        });
    }

    @Test
    void smallMovesAgreeWithBruteForce() {
        Random random = new Random(2);
        List<Disk> disks = new ArrayList<>();
        IntStream.range(0, 80).forEach(i -> disks.add(disk(i, random.nextInt(32), random.nextInt(32))));
        Overlay overlay = new LayerFixture(disks).overlay();
        for (int i = 0; i < 400; i++) {
            disks.set(i % 80, move(overlay, disks.get(i % 80), random.nextInt(5) - 2, random.nextInt(5) - 2));
            assertComponents(overlay, disks);
        }
    }

    /** The last two cut the row in the middle at every move, and join it at the next. */
    @ParameterizedTest
    @CsvSource({
        "row, 0.1, 0, false",
        "row, 0.1, 0, true",
        "row, 0, 100, false",
        "row, 0, 100, true",
        "stacks, 0.1, 0, true",
        "stacks, 0, 100, true",
        "field, 0.1, 0, true",
        "field, 0, 100, true",
        "row, -1.5, 0, false",
        "row, -1.5, 0, true"
    })
    void movingEveryDiskIsLinear(String shape, double east, double north, boolean shuffled) {
        assertThat(stepsToMoveAll(disks(shape, 4000), east, north, shuffled))
                .isLessThan(6 * stepsToMoveAll(disks(shape, 1000), east, north, shuffled));
    }

    /** In the denser field, a disk that leaves has many more neighbours than can be tested against all others. */
    @Test
    void emptyingACrowdIsLinear() {
        assertThat(stepsToMoveAll(disks("field", 16_000), 0, 100, true))
                .isLessThan(6 * stepsToMoveAll(disks("field", 4000), 0, 100, true));
    }

    /** Moves each disk once, asks for the components after each move, and returns the steps that this took. */
    private static long stepsToMoveAll(List<Disk> disks, double east, double north, boolean shuffled) {
        // Cuts in a random order need no spanner. One that took over at some sizes only would hide its steps.
        Overlay overlay = new LayerFixture(disks).overlay(shuffled && east < 0 ? SpareHeap.NONE : SpareHeap.UNLIMITED);
        List<Disk> order = new ArrayList<>(disks);
        if (shuffled) {
            Collections.shuffle(order, new Random(1));
        }
        order.forEach(disk -> move(overlay, disk, east, north));
        assertThat(overlay.componentCount()).isEqualTo(1);
        assertThat(overlay.lazy().hasSpanner() && east >= 0).isFalse();
        return overlay.lazy().searchSteps();
    }

    @Test
    void aSpannerTakesOverFromRepeatedCuts() {
        List<Disk> row = new ArrayList<>();
        disks("row", 400).forEach(disk -> row.add(disk(1000 + disk.id(), disk.center(0) - 600, 0)));
        Overlay overlay = new LayerFixture(row).overlay();
        for (int i = 0; i < 50; i++) {
            move(overlay, move(overlay, row.get(200), 0, 50), 0, -50);
        }
        assertThat(overlay.lazy().hasSpanner()).isTrue();

        RandomDisks random = new RandomDisks(new Field(PLANE, Layout.LATTICE, 0, 20, 0, 4), 4, 0);
        for (int round = 0; round < 25; round++) {
            write(overlay, changes(random.step(1 + round % 8)));
            write(overlay, List.of(NodeChange.gone(row.remove(180 + round).id())));
            List<Disk> all = new ArrayList<>(row);
            all.addAll(random.disks());
            assertComponents(overlay, all);
        }
    }
}
