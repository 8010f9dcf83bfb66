package org.diskspanner.bench;

import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.demo.DiskSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Random;
import org.diskspanner.geometry.Space;
import org.diskspanner.demo.Embedded.Part;

/** What a fleet's layer costs on the heap, after a start, and for a single step that is asked about at once. */
final class FleetStarts {
    private static final int DISKS = Integer.getInteger("starts.disks", 1_000_000);
    private static final String SCAN = "MATCH (d:Disk) RETURN count(d.center), count(d.radius)";

    private FleetStarts() {}

    /** {@code -Dstarts.modes} takes some of the modes, with commas between them. */
    private static List<String> modes() {
        return List.of(System.getProperty("starts.modes", "manual,background,commit").split(",", -1));
    }

    static void run() {
        starts(DISKS, modes());
    }

    /** It takes 12 GB. */
    static void tenMillion() {
        starts(10_000_000, List.of("manual"));
    }

    private static void starts(int disks, List<String> modes) {
        Table table = new Table(
                Table.figure(disks) + " disks in the plane",
                "Sync", "Create", "Steps, for each disk", "Heap per disk after them, bytes", "Cypher scan", "First answer", "Ratio", "First write");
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
                Times answer = afterStarts(fleet, fleet::ask);
                Times write = afterStarts(fleet, () -> fleet.stage.move(fleet.step(1), ""));
                table.row(mode, call.equals("create") ? create : "", Table.duration(steps), heap, scan, answer, answer.over(scan), write);
                call = "alter";
            }
        }
    }

    /** From the moment at which Neo4j is up. */
    private static Times afterStarts(Fleet fleet, Runnable first) {
        Times times = new Times();
        for (int i = 0; i < (fleet.size() > DISKS ? 1 : 2); i++) {
            fleet.stage.database.restart();
            times.run(first);
        }
        return times;
    }

    /** One step and one question in turn: in a field, and in a chain that each step cuts in the middle or joins. */
    static void inTurn() {
        Table table = new Table(
                "One move and one `connected` in turn, among " + Table.figure(DISKS) + " disks",
                "Disks", "Sync", "Mean of the first 20,000", "Slowest", "Mean of the next 10,000", "Bare move");
        try (Fleet field = new Fleet(Fleet.workload(DISKS, false).generate(), Part.PLUGIN)) {
            Random random = new Random(1);
            inTurn(table, "field", field, turn -> field.step(random.nextInt(DISKS)));
        }
        Space plane = new Balls(2);
        List<Disk> row = IntStream.range(0, DISKS).mapToObj(i -> plane.disk(i, i, new double[] {1.9 * i, 0}, 1)).toList();
        try (Fleet chain = new Fleet(new DiskSet(plane, row), Part.PLUGIN)) {
            inTurn(table, "chain", chain, turn -> plane.disk(DISKS / 2, 0, new double[] {1.9 * (DISKS / 2), turn % 2 == 0 ? 5 : 0}, 1));
        }
    }

    private static void inTurn(Table table, String name, Fleet fleet, IntFunction<Disk> moves) {
        Times bare = turns(fleet, moves, 10_000, false);
        String call = "create";
        for (String mode : modes().stream().filter(each -> !each.equals("commit")).toList()) {
            fleet.run("CALL spanner." + call + "({sync: '" + mode + "'})");
            // From a start, so that nothing is left of what the last mode's questions have built.
            fleet.stage.database.restart();
            fleet.ask();
            if (!mode.equals("manual")) {
                fleet.run("CALL spanner.await()");
            }
            Times first = turns(fleet, moves, 20_000, true);
            Times next = turns(fleet, moves, 10_000, true);
            table.row(name, mode, first, Table.duration(first.quantile(1)), next, Table.duration(bare.quantile(0.5)));
            call = "alter";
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
