package org.diskspanner.bench;

import java.util.IntSummaryStatistics;
import java.util.List;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.spanner.PrunedSpanner;
import org.diskspanner.paper.spanner.Scene;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;

/**
 * Counts the relationships, their changes and the heap of the quadtree and the cone spanner. Seeded, and nothing is
 * timed.
 */
final class QuadtreeCounts {
    private static final Space PLANE = new Balls(2);
    private static final double EPSILON = 0.5;
    private static final int DISKS = 10_000;

    private QuadtreeCounts() {}

    static void run() {
        edgesAndHeap();
        changesOnARing();
    }

    private static void edgesAndHeap() {
        Table table = new Table(
                "Relationships and heap per disk: uniform centres, log-uniform radii from 1 up, ε = 0.5",
                "Disks",
                "Largest radius",
                "Side of the square",
                "All pairs",
                "Quadtree",
                "Cone",
                "Quadtree, bytes",
                "Cone, bytes");
        for (double[] input : new double[][] {{1, 116}, {1, 17.7}, {1, 6}, {4, 77}, {16, 284}}) {
            Scene scene = new Scene(PLANE).scatter(DISKS, 0, input[1], 1, input[0]);
            Spanner quadtree = scene.fill(new PrunedSpanner(PLANE, EPSILON, 1, input[0]));
            Spanner cone = scene.fill(new ConeSpanner(PLANE, EPSILON));
            table.row(
                    DISKS,
                    (int) input[0],
                    input[1],
                    pairsPerDisk(scene),
                    (double) quadtree.edgeCount() / DISKS,
                    (double) cone.edgeCount() / DISKS,
                    quadtree.heapBytes() / DISKS,
                    cone.heapBytes() / DISKS);
        }
    }

    private static void changesOnARing() {
        Table table = new Table(
                "Relationships that one insertion or deletion changes: radius 1 on a circle of radius 4, around one"
                        + " disk of radius 4, ε = 0.5",
                "Disks on the ring",
                "Centre, quadtree",
                "Centre, cone",
                "Ring disk, quadtree, mean",
                "most",
                "Ring disk, cone, mean",
                "most");
        for (int count : new int[] {2000, 8000, 20_000}) {
            Scene scene = new Scene(PLANE).ring(count, 0.01, 0.02, 4);
            // An eighth of the ring has every slope that the grid can tell apart.
            List<Disk> sample = List.copyOf(scene.disks().subList(0, count / 8));
            Disk centre = scene.add(4, 0.01, 0.02);
            Spanner quadtree = scene.fill(new PrunedSpanner(PLANE, EPSILON, 1, 4));
            Spanner cone = scene.fill(new ConeSpanner(PLANE, EPSILON));
            int quadtreeCentre = Scene.toggle(quadtree, centre);
            int coneCentre = Scene.toggle(cone, centre);
            IntSummaryStatistics quadtreeRing = toggleEach(quadtree, sample);
            IntSummaryStatistics coneRing = toggleEach(cone, sample);
            table.row(
                    count,
                    quadtreeCentre,
                    coneCentre,
                    quadtreeRing.getAverage(),
                    quadtreeRing.getMax(),
                    coneRing.getAverage(),
                    coneRing.getMax());
        }
    }

    private static IntSummaryStatistics toggleEach(Spanner spanner, List<Disk> disks) {
        return disks.stream().mapToInt(disk -> Scene.toggle(spanner, disk)).summaryStatistics();
    }

    private static double pairsPerDisk(Scene scene) {
        KdTree tree = new KdTree(PLANE, scene.disks());
        long[] ends = {0};
        scene.disks().forEach(disk -> tree.forEachMeeting(disk, other -> ends[0]++));
        return ends[0] / 2.0 / tree.size();
    }
}
