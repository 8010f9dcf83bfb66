package org.diskspanner.layer.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.diskspanner.connectivity.Components;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.DiskChange;
import org.diskspanner.layer.DiskUpdate;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.layer.components.BfsComponents;
import org.diskspanner.layer.components.LazyComponents;
import org.diskspanner.testing.RealisticLayouts;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What an update of the components costs, in counted steps against a breadth-first search (BFS) of all disks. */
@Tag("cpu-bound")
class LazyComponentsTest {
    private static final Space PLANE = new Balls(2);
    private static final int DISKS = 20_000;

    /** One search for the budget, one for recomputing, and a margin for what the counters overshoot. */
    private static final double MOST_SEARCHES = 2.3;

    private KdTree tree = new KdTree(PLANE, List.of());
    private final LazyComponents lazy = new LazyComponents(tree.fork(), null, SpareHeap.UNLIMITED);

    private long lastBfsSteps;

    private static Disk disk(int id, double x, double y, double radius) {
        return PLANE.disk(id, id, new double[] {x, y}, radius);
    }

    /** Like cell towers: most disks are small, and a few cover much of the field. Largest first. */
    private static List<Disk> paretoRadii() {
        Random random = new Random(1);
        return IntStream.range(0, DISKS)
                .mapToObj(id -> disk(
                        id,
                        300 * random.nextDouble(),
                        300 * random.nextDouble(),
                        Math.min(100, 0.5 * Math.pow(1 - random.nextDouble(), -1 / 1.5))))
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    private void insert(List<Disk> disks) {
        searchesFor(disks.stream().map(disk -> new DiskChange(null, disk)).toList());
    }

    private static List<DiskChange> smallMoves(List<Disk> disks) {
        Random random = new Random(2);
        return disks.stream()
                .map(disk -> new DiskChange(disk, RealisticLayouts.stepped(PLANE, disk, 0.1, random)))
                .toList();
    }

    /**
     * Applies the changes and checks the components. Returns the cost as a multiple of a BFS of all disks, before or
     * after the changes, whichever takes longer.
     */
    private double searchesFor(List<DiskChange> changes) {
        tree = tree.fork();
        tree.update(DiskUpdate.removed(changes), DiskUpdate.added(changes));
        AtomicLong reports = new AtomicLong();
        Components found = lazy.update(changes, tree.fork(), DISKS + 1, Progress.checking(reports::incrementAndGet));

        StepCounter bfs = new StepCounter(Progress.NONE);
        Components expected = new BfsComponents(tree.snapshot(), DISKS + 1, bfs);
        assertThat(found.count()).isEqualTo(expected.count());
        Map<Integer, Integer> ids = new HashMap<>();
        assertThat(tree.disks().stream().map(Disk::slot))
                .allMatch(slot -> found.sizeOf(slot) == expected.sizeOf(slot)
                        && found.idOf(slot) == expected.idOf(slot)
                        && ids.computeIfAbsent(expected.componentOf(slot), id -> found.componentOf(slot))
                                == found.componentOf(slot));
        long oneSearch = Math.max(lastBfsSteps, bfs.total());
        lastBfsSteps = bfs.total();
        return (double) reports.get() * StepCounter.BETWEEN_REPORTS / oneSearch;
    }

    @Test
    void deletingTheLargestDisksIsBoundedAndBuildsNoSpanner() {
        List<Disk> disks = paretoRadii();
        insert(disks);
        for (Disk large : disks.subList(0, 20)) {
            assertThat(searchesFor(List.of(new DiskChange(large, null)))).isLessThan(MOST_SEARCHES);
        }
        assertThat(lazy.hasSpanner()).isFalse();
    }

    @Test
    void movingAnyShareOfTheDisksIsBounded() {
        List<Disk> disks = new ArrayList<>(paretoRadii());
        disks.sort(Comparator.comparingLong(Disk::id));
        insert(disks);
        int from = 0;
        for (int count : new int[] {DISKS / 100, DISKS / 50, DISKS / 20, DISKS / 10}) {
            assertThat(searchesFor(smallMoves(disks.subList(from, from + count))))
                    .isLessThan(MOST_SEARCHES);
            from += count;
        }
    }

    @Test
    void aFewSmallMovesCostFarLessThanRecomputing() {
        List<Disk> disks = RealisticLayouts.FIELD.disks(DISKS);
        insert(disks);
        assertThat(searchesFor(smallMoves(disks.subList(0, 50)))).isLessThan(0.1);
    }

    @Test
    void repeatedCutsBuildASpannerWhoseUpdatesAreBoundedToo() {
        int size = DISKS / 4;
        List<Disk> row = IntStream.range(0, size)
                .mapToObj(id -> disk(id, 3.0 * id, 0, 2))
                .toList();
        insert(row);
        DiskChange cut = new DiskChange(row.get(size / 2), null);
        for (int round = 0; round < 40 && !lazy.hasSpanner(); round++) {
            double searches = searchesFor(List.of(cut));
            assertThat(lazy.hasSpanner() || searches < MOST_SEARCHES).isTrue();
            searchesFor(List.of(cut.reversed()));
        }
        assertThat(searchesFor(List.of(cut))).isLessThan(0.1);
        assertThat(lazy.hasSpanner()).isTrue();

        Disk coveringAll = disk(DISKS, 0, 1000, 4.0 * size);
        assertThat(searchesFor(List.of(new DiskChange(null, coveringAll)))).isLessThan(MOST_SEARCHES);
        assertThat(lazy.hasSpanner()).isFalse();
    }

    /** The oldest disk has the least id, so a rule by the least id would search the whole field at every turn. */
    @Test
    void aWindowThatDeletesItsOldestDiskSearchesLittle() {
        List<Disk> disks = RealisticLayouts.FIELD.disks(DISKS);
        int turns = 40;
        insert(disks.subList(0, DISKS - turns));
        long before = lazy.searchSteps();
        for (int turn = 0; turn < turns; turn++) {
            searchesFor(List.of(
                    new DiskChange(disks.get(turn), null), new DiskChange(null, disks.get(DISKS - turns + turn))));
        }
        assertThat(lazy.searchSteps() - before).isLessThan(lastBfsSteps / 2);
    }

    @Test
    void losingTheNodeThatGivesTheIdIsBounded() {
        List<Disk> disks = RealisticLayouts.FIELD.disks(DISKS);
        insert(disks);
        for (int turn = 0; turn < 3; turn++) {
            Disk holder = disks.get((int) lazy.components().idOf(0));
            assertThat(lazy.components().sizeOf(holder.slot())).isGreaterThan(DISKS / 2);
            assertThat(searchesFor(smallMoves(List.of(holder)))).isLessThan(0.1);
            Disk moved = smallMoves(List.of(holder)).get(0).after();
            assertThat(searchesFor(List.of(new DiskChange(moved, null)))).isLessThan(MOST_SEARCHES);
        }
    }
}
