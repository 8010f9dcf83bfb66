package org.diskspanner.bench;

import java.util.Map;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;

/**
 * What a large layer costs on the heap, and after a start. {@code -Dmodes} chooses the values of
 * {@code sync}, and {@code -Dstarts} of how many starts the median is taken.
 */
final class FleetStarts {
    private static final int DISKS = Inputs.disks(1_000_000);
    private static final int STARTS = Integer.getInteger("starts", 3);
    private static final String SCAN = "MATCH (d:Disk) RETURN count(d.center), count(d.radius)";

    private FleetStarts() {}

    static void run() {
        Table table = new Table(
                "Large layers in the plane",
                "Disks",
                "`sync`",
                "Heap per disk (bytes)",
                "A Cypher scan (s)",
                "First answer (s)",
                "First write (s)",
                "First write against the scan");
        DiskSet set = Fleet.workload(DISKS, false).generate();
        for (String mode : Inputs.list("modes", "manual,commit")) {
            try (Fleet fleet = new Fleet(set, Part.PLUGIN)) {
                measure(table, fleet, mode);
            }
        }
    }

    private static void measure(Table table, Fleet fleet, String mode) {
        int batches = Math.min(50, fleet.batchesInRound());
        fleet.move(batches, 0);
        long before = Fleet.heap();
        fleet.db.create(Map.of("sync", mode));
        if (mode.equals("manual")) {
            fleet.round();
        } else {
            fleet.move(batches, batches);
            fleet.db.run("CALL spanner.await()");
        }
        long heap = (Fleet.heap() - before) / DISKS;
        fleet.db.run(SCAN);
        double scan = Times.of(() -> fleet.db.run(SCAN)).mean();
        double answer = afterStart(fleet, fleet::ask);
        double write = afterStart(fleet, () -> fleet.db.move(fleet.step(1), ""));
        table.row(DISKS, mode, heap, scan, answer, write, write / scan);
    }

    /** The median of the seconds that some work takes if it begins as soon as Neo4j is up. */
    private static double afterStart(Fleet fleet, Runnable first) {
        Times times = new Times();
        for (int start = 0; start < STARTS; start++) {
            fleet.db.restart();
            times.run(first);
        }
        return times.quantile(0.5);
    }
}
