package org.diskspanner.bench;

import java.util.IntSummaryStatistics;
import java.util.List;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.spanner.quadtree.QuadtreeSpanner;
import org.diskspanner.spanner.quadtree.Scene;

/** Prints Markdown tables of the edges, edge changes and heap of both spanners. Seeded, and nothing is timed. */
final class QuadtreeCounts {
    private static final Space PLANE = new Balls(2);

    private QuadtreeCounts() {}

    static void run() {
        // JOL may print a warning when it starts, which must not land in a table.
        new Scene(PLANE).measuredBytes(new ConeSpanner(PLANE, 1));
        edgesInAFixedArea();
        edgesOnOrdinaryInputs();
        changesOnARing();
        heapByRadiusRatio();
    }

    private static void edgesInAFixedArea() {
        Table table = new Table(
                "Edges per disk: radius 1, uniform in a 3 × 3 square, ε = 1", "Disks", "All pairs", "Quadtree", "Cone");
        for (int count = 500; count <= 32_000; count *= 2) {
            Scene scene = new Scene(PLANE).scatter(count, 0, 3, 1, 1);
            table.row(
                    count,
                    pairsPerDisk(scene),
                    edgesPerDisk(scene, new QuadtreeSpanner(PLANE, 1, 1, 1)),
                    edgesPerDisk(scene, new ConeSpanner(PLANE, 1)));
        }
    }

    private static void edgesOnOrdinaryInputs() {
        Table table = new Table(
                "Edges and heap per disk: 6,000 uniform disks, log-uniform radii, ε = 0.5",
                "Largest radius",
                "Side of the square",
                "All pairs",
                "Quadtree",
                "Cone",
                "Quadtree, bytes",
                "Cone, bytes");
        for (int[] input : new int[][] {{1, 90}, {1, 30}, {4, 60}, {16, 220}}) {
            Scene scene = new Scene(PLANE).scatter(6000, 0, input[1], 1, input[0]);
            Spanner quadtree = new QuadtreeSpanner(PLANE, 0.5, 1, input[0]);
            Spanner cone = new ConeSpanner(PLANE, 0.5);
            table.row(
                    input[0],
                    input[1],
                    pairsPerDisk(scene),
                    edgesPerDisk(scene, quadtree),
                    edgesPerDisk(scene, cone),
                    bytesPerDisk(scene, quadtree),
                    bytesPerDisk(scene, cone));
        }
    }

    private static void changesOnARing() {
        Table table = new Table(
                "Edge changes per update: radius 1 on a circle of radius 4, around one disk of radius 4, ε = 0.5",
                "Disks on the ring",
                "Centre, quadtree",
                "Centre, cone",
                "Ring disk, quadtree, mean",
                "most",
                "Ring disk, cone, mean",
                "most");
        for (int count : new int[] {2000, 5000, 10_000, 20_000}) {
            Scene scene = new Scene(PLANE).ring(count, 0.01, 0.02, 4);
            List<Disk> ring = List.copyOf(scene.disks());
            Disk centre = scene.add(4, 0.01, 0.02);
            Spanner quadtree = scene.fill(new QuadtreeSpanner(PLANE, 0.5, 1, 4));
            Spanner cone = scene.fill(new ConeSpanner(PLANE, 0.5));
            int quadtreeCentre = Scene.toggle(quadtree, centre);
            int coneCentre = Scene.toggle(cone, centre);
            IntSummaryStatistics quadtreeRing = toggleEach(quadtree, ring);
            IntSummaryStatistics coneRing = toggleEach(cone, ring);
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

    private static void heapByRadiusRatio() {
        Table table = new Table(
                "Heap per disk: stacks of k disks of radius Ψ, each over k disjoint disks of radius 1, ε = 0.5",
                "Ψ",
                "k",
                "Disks",
                "Entries per disk if each matching had copies",
                "Quadtree, bytes",
                "Cone, bytes");
        for (int psi = 8; psi <= 256; psi *= 2) {
            Scene scene = new Scene(PLANE);
            int small = 0;
            for (double x = 0; scene.disks().size() < 10_000; x += 4 * psi) {
                small = scene.lattice(x, 6, psi);
                for (int i = 0; i < small; i++) {
                    scene.add(psi, x, 0);
                }
            }
            table.row(
                    psi,
                    small,
                    scene.disks().size(),
                    (small - 1) / 2.0,
                    bytesPerDisk(scene, scene.fill(new QuadtreeSpanner(PLANE, 0.5, 1, psi))),
                    bytesPerDisk(scene, scene.fill(new ConeSpanner(PLANE, 0.5))));
        }
    }

    private static IntSummaryStatistics toggleEach(Spanner spanner, List<Disk> disks) {
        return disks.stream().mapToInt(disk -> Scene.toggle(spanner, disk)).summaryStatistics();
    }

    private static double pairsPerDisk(Scene scene) {
        BoxTree tree = new BoxTree(PLANE, scene.disks());
        long[] ends = {0};
        scene.disks().forEach(disk -> tree.forEachMeeting(disk, other -> ends[0]++));
        return ends[0] / 2.0 / tree.size();
    }

    private static double edgesPerDisk(Scene scene, Spanner empty) {
        return (double) scene.fill(empty).edgeCount() / scene.disks().size();
    }

    private static long bytesPerDisk(Scene scene, Spanner spanner) {
        return scene.measuredBytes(spanner) / scene.disks().size();
    }
}
