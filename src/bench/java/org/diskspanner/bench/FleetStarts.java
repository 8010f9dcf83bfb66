package org.diskspanner.bench;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/** What a fleet's layer costs on the heap, after a start, and for a single step that is asked about at once. */
final class FleetStarts {
    private static final int DISKS = Integer.getInteger("starts.disks", 1_000_000);
    private static final String SCAN = "MATCH (d:Disk) RETURN count(d.center), count(d.radius)";

    private FleetStarts() {}

    /** {@code -Dstarts.modes} takes other modes, with commas between them. */
    private static List<String> modes(String usual) {
        return List.of(System.getProperty("starts.modes", usual).split(",", -1));
    }

    static void run() {
        starts(DISKS, modes("manual,commit"));
    }

    static void tenMillion() {
        starts(10_000_000, List.of("manual"));
    }

    private static void starts(int disks, List<String> modes) {
        Table table = new Table(
                Table.figure(disks) + " disks in the plane",
                "Sync",
                "Create",
                "Steps, for each disk",
                "Heap per disk after them, bytes",
                "Cypher scan",
                "First answer",
                "Ratio",
                "First write");
        try (Fleet fleet = new Fleet(Fleet.workload(disks, false).generate(), Part.PLUGIN)) {
            fleet.move(50, 0);
            long before = Fleet.heap();
            String call = "create";
            for (String mode : modes) {
                String making = "CALL spanner." + call + "({sync: '" + mode + "'})";
                Times create = Times.of(() -> fleet.run(making));
                double steps = mode.equals("manual") ? fleet.round(true) : fleet.move(50, 50);
                if (!mode.equals("manual")) {
                    fleet.run("CALL spanner.await()");
                }
                long heap = (Fleet.heap() - before) / disks;
                fleet.run(SCAN);
                Times scan = Times.of(() -> fleet.run(SCAN));
                double answer = afterStart(fleet, fleet::ask);
                double write = afterStart(fleet, () -> fleet.stage.move(fleet.step(1), ""));
                table.row(
                        mode,
                        call.equals("create") ? create : "",
                        Table.duration(steps),
                        heap,
                        scan,
                        Table.duration(answer),
                        answer / scan.mean(),
                        Table.duration(write));
                call = "alter";
            }
        }
    }

    /** From the moment at which Neo4j is up. It is the median of three starts, since one varies by a fifth. */
    private static double afterStart(Fleet fleet, Runnable first) {
        Times times = new Times();
        for (int start = 0; start < 3; start++) {
            fleet.stage.database.restart();
            times.run(first);
        }
        return times.quantile(0.5);
    }

    /** One step and one question in turn: in a field, and in a chain that each step cuts in the middle or joins. */
    static void inTurn() {
        Table table = new Table(
                "One move and one `connected` in turn, among " + Table.figure(DISKS) + " disks",
                "Disks",
                "Sync",
                "Mean of the first 5,000",
                "Slowest",
                "Mean of the next 5,000",
                "Bare move");
        try (Fleet field = new Fleet(Fleet.workload(DISKS, false).generate(), Part.PLUGIN)) {
            Random random = new Random(1);
            inTurn(table, "field", field, turn -> field.step(random.nextInt(DISKS)));
        }
        Space plane = new Balls(2);
        List<Disk> row = IntStream.range(0, DISKS)
                .mapToObj(i -> plane.disk(i, i, new double[] {1.5 * i, 0}, 1))
                .toList();
        try (Fleet chain = new Fleet(new DiskSet(plane, row), Part.PLUGIN)) {
            inTurn(
                    table,
                    "chain",
                    chain,
                    turn -> plane.disk(DISKS / 2, 0, new double[] {1.5 * (DISKS / 2), turn % 2 == 0 ? 5 : 0}, 1));
        }
    }

    private static void inTurn(Table table, String name, Fleet fleet, IntFunction<Disk> moves) {
        Times bare = turns(fleet, moves, 3000, false);
        for (String mode : modes("manual,background")) {
            fleet.run("CALL spanner.create({sync: '" + mode + "'})");
            fleet.ask();
            Times first = turns(fleet, moves, 5000, true);
            Times next = turns(fleet, moves, 5000, true);
            table.row(name, mode, first, Table.duration(first.quantile(1)), next, Table.duration(bare.quantile(0.5)));
            if (mode.equals("manual")) {
                fleet.run("CALL spanner.drop()");
            }
        }
    }

    private static Times turns(Fleet fleet, IntFunction<Disk> moves, int count, boolean asks) {
        Times times = new Times();
        for (int turn = 0; turn < count; turn++) {
            Disk to = moves.apply(turn);
            times.run(() -> {
                fleet.stage.move(to, "");
                if (asks) {
                    fleet.ask();
                }
            });
        }
        return times;
    }
}
