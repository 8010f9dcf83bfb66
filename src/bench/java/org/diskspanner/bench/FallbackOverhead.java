package org.diskspanner.bench;

import static org.diskspanner.paper.spanner.PaperConstruction.CONNECTIVITY;
import static org.diskspanner.paper.spanner.PaperConstruction.QUADTREE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.paper.spanner.PaperConstruction;

/** What clearances and fallback indexes cost on ordinary input: the same moves with them and without, turn by turn. */
final class FallbackOverhead {
    private static final int TURNS = 40;

    private FallbackOverhead() {}

    static void run() {
        Table table = new Table(
                "A move in memory on ordinary input, with clearances and fallback indexes and without",
                "Construction",
                "Disks",
                "Degree",
                "Radii",
                "Without, µs",
                "With, µs",
                "Ratio",
                "Bytes in fallback indexes");
        for (boolean mixed : new boolean[] {false, true}) {
            row(table, CONNECTIVITY, new Workload(30_000, 100, mixed, false, false), 400);
            row(table, CONNECTIVITY, new Workload(30_000, 10_000, mixed, false, false), 50);
        }
        row(table, QUADTREE, Workload.uniform(10_000, 400), 50);
        row(table, QUADTREE, new Workload(10_000, 100, true, false, false), 100);
    }

    private static void row(Table table, PaperConstruction structure, Workload workload, int movesPerTurn) {
        List<Disk> disks = new ArrayList<>(workload.generate().disks());
        Indexes withFallbacks = new Indexes(workload.space());
        List<BiConsumer<List<Disk>, List<Disk>>> sides =
                List.of(Indexes.boxesOnly(workload.space()), withFallbacks).stream()
                        .map(indexes -> structure.build(indexes, 0.5, workload.mixed() ? 4 : 1, disks))
                        .toList();
        List<Times> times = List.of(new Times(), new Times());
        Random random = new Random(3);
        System.gc();
        for (int turn = 0; turn < TURNS; turn++) {
            List<Disk> from = new ArrayList<>();
            List<Disk> to = new ArrayList<>();
            for (int i = 0; i < movesPerTurn; i++) {
                int slot = random.nextInt(disks.size());
                to.add(workload.anywhere(slot, disks.get(slot).radius(), random));
                from.add(disks.set(slot, to.get(i)));
            }
            for (int side : new int[] {turn % 2, 1 - turn % 2}) {
                times.get(side).run(() -> {
                    for (int i = 0; i < movesPerTurn; i++) {
                        sides.get(side).accept(List.of(from.get(i)), List.of(to.get(i)));
                    }
                });
            }
        }
        double without = times.get(0).quantile(0.5) / movesPerTurn;
        double with = times.get(1).quantile(0.5) / movesPerTurn;
        table.row(
                structure,
                workload.disks(),
                (int) workload.degree(),
                workload.mixed() ? "1 to 4" : "1",
                without * 1e6,
                with * 1e6,
                with / without,
                withFallbacks.heapBytes());
    }
}
