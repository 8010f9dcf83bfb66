package org.diskspanner.bench;

import static org.diskspanner.bench.CellStructure.CONNECTIVITY;
import static org.diskspanner.bench.CellStructure.QUADTREE;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.diskspanner.cells.Indexes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.spanner.quadtree.NearMisses;

/** Times both of the paper's constructions, in memory and at ε = 1, on the inputs of {@link NearMisses}. */
final class NearMissTimes {
    private static final int FEW = 2000;
    private static final int MANY = 200_000;
    private static final double EPSILON = 1;

    /** A round is one insertion and one deletion of each probe. */
    private static final int ROUNDS = 31;

    /**
     * The seconds for one insertion or deletion.
     *
     * @param usual the mean of a round at the lower quartile, since one pause outweighs so short a round
     * @param slowest of all, the first ones included, which pay for what the later ones use
     */
    private record Cost(double usual, double slowest) {}

    private NearMissTimes() {}

    static void run() {
        updates();
        builds();
        depth();
    }

    private static void builds() {
        Table table = new Table(
                "Build time per disk: an arc of n disks, and n/2 more at its centre",
                "Construction",
                "n = 2,000",
                "n = 20,000",
                "n = 200,000");
        for (CellStructure structure : CellStructure.values()) {
            secondsPerDisk(structure, 20_000);
            List<Object> row = new ArrayList<>(List.of(structure));
            for (int count = FEW; count <= MANY; count *= 10) {
                row.add(Table.duration(secondsPerDisk(structure, count)));
            }
            table.row(row.toArray());
        }
    }

    private static void updates() {
        Table table = new Table(
                "One insertion or deletion beside disks that nearly meet it",
                "Construction",
                "Input",
                "2,000 disks",
                "200,000 disks",
                "Ratio",
                "Slowest at 200,000");
        for (int degrees : new int[] {0, 20, 45, 110, 225}) {
            row(table, CONNECTIVITY, "arc at " + degrees + "°", n -> NearMisses.arc(n, Math.toRadians(degrees)));
        }
        row(table, CONNECTIVITY, "arc, every other disk meets it but is matched", NearMisses::matchedArc);
        row(table, CONNECTIVITY, "arc, radii 1 to 2", NearMisses::unequalArc);
        row(table, CONNECTIVITY, "row of growing disks, probed from both sides", NearMisses::row);
        row(table, CONNECTIVITY, "cap of balls, radii 1 to 2", NearMisses::cap);
        row(table, CONNECTIVITY, "squares", NearMisses::squares);
        row(table, CONNECTIVITY, "large disks that nearly cover it", NearMisses::covers);
        row(table, CONNECTIVITY, "diagonal, grazed at ever new places", NearMisses::grazed);
        row(table, QUADTREE, "arc at 45°", n -> NearMisses.arc(n, Math.PI / 4));
        row(table, QUADTREE, "squares", NearMisses::squares);
        row(table, CONNECTIVITY, "linear: the matched arc with unequal radii", NearMisses::unequalMatchedArc, 4);
        row(table, CONNECTIVITY, "linear: the row as balls, probed from all sides", NearMisses::rowOfBalls, 4);
    }

    private static void row(Table table, CellStructure structure, String name, IntFunction<NearMisses> input) {
        row(table, structure, name, input, 1000);
    }

    private static void row(
            Table table, CellStructure structure, String name, IntFunction<NearMisses> input, int probes) {
        cost(structure, input.apply(FEW), probes, 2 * ROUNDS);
        Cost few = cost(structure, input.apply(FEW), probes, ROUNDS);
        Cost many = cost(structure, input.apply(MANY), probes, ROUNDS);
        table.row(
                structure,
                name,
                Table.duration(few.usual()),
                Table.duration(many.usual()),
                many.usual() / few.usual(),
                Table.duration(many.slowest()));
    }

    private static void depth() {
        Table table = new Table(
                "One insertion or deletion at the small end of unit disks at (2^i, 2^i), for |i| up to h",
                "Construction",
                "h = 120",
                "h = 240",
                "h = 480");
        for (CellStructure structure : CellStructure.values()) {
            cost(structure, NearMisses.deep(120), 25, ROUNDS);
            List<Object> row = new ArrayList<>(List.of(structure));
            for (int depth = 120; depth <= 480; depth *= 2) {
                row.add(Table.duration(
                        cost(structure, NearMisses.deep(depth), 10, ROUNDS).usual()));
            }
            table.row(row.toArray());
        }
    }

    private static Cost cost(CellStructure structure, NearMisses input, int probes, int rounds) {
        BiConsumer<List<Disk>, List<Disk>> update = structure.build(
                new Indexes(input.space()),
                EPSILON,
                input.maxRadius(),
                input.scene().disks());
        System.gc();
        Times each = new Times();
        Times all = new Times();
        for (int round = 0; round < rounds; round++) {
            all.run(() -> {
                for (Disk probe : input.probes().subList(0, probes)) {
                    each.run(() -> update.accept(List.of(), List.of(probe)));
                    each.run(() -> update.accept(List.of(probe), List.of()));
                }
            });
        }
        return new Cost(all.quantile(0.25) / (2 * probes), each.quantile(1));
    }

    private static double secondsPerDisk(CellStructure structure, int count) {
        NearMisses arc = NearMisses.arc(count, Math.PI / 4);
        List<Disk> disks = arc.scene().scatter(count / 2, 0, 0, 1, 1).disks();
        return Times.of(() -> structure.build(new Indexes(arc.space()), EPSILON, 1, disks))
                        .mean()
                / disks.size();
    }
}
