package org.diskspanner.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/** The demo's own data: Wi-Fi hotspots in towns on two banks of a river along x = 0, with one on the bridge. */
final class Towns {
    private static final Space PLANE = new Balls(2);

    /** For each town: x, y, the standard deviation of its hotspots' positions, and their number. */
    private static final int[][] TOWNS = {
        {-26, 3, 6, 700},
        {-50, 14, 5, 450},
        {-48, -12, 5, 450},
        {-20, -31, 2, 80},
        {-18, 33, 2, 60},
        {25, -3, 6, 700},
        {47, 13, 5, 400},
        {56, -22, 2, 100},
        {20, 31, 2, 60}
    };

    /** The x of the hotspots on the west bank, on the bridge and on the east bank. Their ids are 0, 1 and 2. */
    private static final double[] WEST_BRIDGE_EAST = {-9, 0, 9};

    private Towns() {}

    static DiskSet generate() {
        Random random = new Random(7);
        List<Disk> disks = new ArrayList<>();
        for (double x : WEST_BRIDGE_EAST) {
            disks.add(PLANE.disk(disks.size(), disks.size(), new double[] {x, 0}, 4.6));
        }
        for (int[] town : TOWNS) {
            for (int left = town[3]; left > 0; ) {
                double[] at = {town[0] + town[2] * random.nextGaussian(), town[1] + town[2] * random.nextGaussian()};
                if (Math.abs(at[0]) > 10) {
                    disks.add(PLANE.disk(disks.size(), disks.size(), at, random.nextInt(10) == 0 ? 3 : 2));
                    left--;
                }
            }
        }
        return new DiskSet(PLANE, disks);
    }

    /** Moves and deletes some hotspots, then cuts and restores the bridge, all in plain Cypher. */
    static void rearrange(Tour tour) {
        tour.say("%nPlain Cypher keeps it up to date:");
        tour.write("MATCH (d:Disk) WHERE d.id % 10 = 5 SET d.center = point({x: d.center.x, y: d.center.y + 1})");
        tour.write("MATCH (d:Disk) WHERE d.id % 50 = 7 DELETE d");
        tour.say("%nOne disk is the bridge between the banks:");
        askAcross(tour);
        tour.write("MATCH (bridge:Disk {id: 1}) DELETE bridge");
        askAcross(tour);
        tour.write("CREATE (:Disk {id: 1, center: point({x: 0, y: 0}), radius: 4.6})");
        askAcross(tour);
    }

    private static void askAcross(Tour tour) {
        tour.ask("MATCH (west:Disk {id: 0}), (east:Disk {id: 2}) RETURN spanner.connected(west, east)");
    }
}
