package org.diskspanner.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.spanner.greedy.GreedySpanner;
import org.diskspanner.testing.Scenery;
import org.diskspanner.work.Progress;

/** The parts of {@link Layouts} that compare something other than two sizes. */
final class HardUpdates {
    private static final int PARTITIONS = 1000;
    private static final int RUNS = 3;

    private HardUpdates() {}

    static void run() {
        octaves();
        partitions();
    }

    private static Spanner spanner(String name, Space space, double epsilon) {
        return name.equals("cone") ? new ConeSpanner(space, epsilon) : new GreedySpanner(space, epsilon);
    }

    private static void octaves() {
        Table table = new Table(
                "220 balls with positions over 40 octaves, at ε = 0.01",
                "Construction",
                "Create",
                "Slowest of 10 moves");
        for (String name : List.of("cone", "greedy")) {
            Random random = new Random(1);
            List<Disk> disks = new ArrayList<>();
            while (disks.size() < 220) {
                disks.add(Scenery.overOctaves(disks.size(), random));
            }
            Spanner spanner = spanner(name, new Balls(3), 0.01);
            Times build = Times.of(() -> spanner.build(disks, Progress.NONE));
            Times moves = new Times();
            for (int slot = 0; slot < 10; slot++) {
                List<Disk> added = List.of(Scenery.overOctaves(slot, random));
                List<Disk> removed = List.of(disks.get(slot));
                moves.run(() -> spanner.update(removed, added, Progress.NONE, EdgeSink.NONE));
            }
            table.row(name, build, Table.duration(moves.quantile(1)));
        }
    }

    private static void partitions() {
        Table table = new Table(
                "1,000 partitions of 100 disks on one spot, against the same groups side by side",
                "Construction",
                "Create",
                "Ratio",
                "Move a twentieth",
                "Ratio");
        for (String name : List.of("cone", "greedy")) {
            Times[] apart = {new Times(), new Times()};
            Times[] stacked = {new Times(), new Times()};
            for (int run = 0; run < RUNS; run++) {
                buildAndMove(name, Scenery.groups(PARTITIONS, 100, false), apart);
                buildAndMove(name, Scenery.groups(PARTITIONS, 100, true), stacked);
            }
            table.row(
                    name,
                    Table.duration(stacked[0].quantile(0.5)),
                    stacked[0].quantile(0.5) / apart[0].quantile(0.5),
                    Table.duration(stacked[1].quantile(0.5)),
                    stacked[1].quantile(0.5) / apart[1].quantile(0.5));
        }
    }

    private static void buildAndMove(String name, List<Disk> disks, Times[] times) {
        Random random = new Random(2);
        List<Disk> removed =
                disks.stream().filter(disk -> random.nextInt(20) == 0).toList();
        List<Disk> added =
                removed.stream().map(disk -> Scenery.FIELD.moved(disk, random)).toList();
        Spanner spanner = spanner(name, Scenery.FIELD.space(), 0.5);
        System.gc();
        times[0].run(() -> spanner.build(disks, Progress.NONE));
        times[1].run(() -> spanner.update(removed, added, Progress.NONE, EdgeSink.NONE));
    }
}
