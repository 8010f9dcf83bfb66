package org.diskspanner.bench;

import static org.diskspanner.bench.RaceCourse.PLANE;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntToLongFunction;
import org.diskspanner.connectivity.proxy.ProxyGraph;
import org.diskspanner.geometry.Disk;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.spanner.quadtree.QuadtreeSpanner;
import org.diskspanner.work.Progress;

/** Counts, with no clock, how the work for one large disk and the heap per disk grow with Ψ, the ratio of the radii. */
public final class ConnectivityCounts {
    private static final int[] PSIS = {16, 32, 64, 128, 256};
    private static final double EPSILON = 0.5;
    private static final int HEAP_DISKS = 50_000;

    private ConnectivityCounts() {}

    public static void main(String[] args) {
        System.out.printf("""
                One disk of radius Ψ is inserted over a lattice of unit disks, and deleted again. The proxy graph
                counts all its steps. The spanners, at ε = %s, count only the edges that they change. The exponent
                is the slope of log cost against log Ψ over the last doubling.%n%n""", EPSILON);
        header("Lattice", "Count", "Exponent");
        for (double spacing : new double[] {2.5, 2}) {
            String field = spacing > 2 ? "apart" : "touching";
            toggleRow(field, "proxy graph, steps", psi -> steps(psi, spacing));
            toggleRow(field, "cone rule, edges", psi -> edges(new ConeSpanner(PLANE, EPSILON), psi, spacing));
            toggleRow(
                    field,
                    "quadtree spanner, edges",
                    psi -> edges(new QuadtreeSpanner(PLANE, EPSILON, 1, psi), psi, spacing));
        }
        System.out.printf(Locale.ROOT, """
                %nBytes of heap per disk in the proxy graph, for %,d uniform centres with equally many radii in each
                doubling from 1 to Ψ. The depth is how many disks lie over an average point. The disks themselves
                are not counted.%n%n""", HEAP_DISKS);
        header("Depth", "When", "Last ÷ first (log Ψ: 2)");
        for (int depth : new int[] {1, 10}) {
            heapRow(depth, false);
            heapRow(depth, true);
        }
    }

    private static void toggleRow(String field, String what, IntToLongFunction cost) {
        long[] costs = cells(field, what, cost);
        double last = (double) costs[costs.length - 1] / costs[costs.length - 2];
        System.out.printf(Locale.ROOT, " %.2f |%n", Math.log(last) / Math.log(2));
    }

    private static void heapRow(int depth, boolean moved) {
        long[] bytes = cells("" + depth, moved ? "after every disk moved" : "built", psi -> heap(psi, depth, moved));
        System.out.printf(Locale.ROOT, " %.2f |%n", (double) bytes[bytes.length - 1] / bytes[0]);
    }

    private static long steps(int psi, double spacing) {
        List<Disk> field = lattice(psi, spacing);
        ProxyGraph graph = new ProxyGraph(PLANE, 1, psi);
        graph.build(field, Progress.NONE);
        long before = graph.steps();
        graph.update(List.of(), large(field, psi));
        graph.update(large(field, psi), List.of());
        return graph.steps() - before;
    }

    private static long edges(Spanner spanner, int psi, double spacing) {
        List<Disk> field = lattice(psi, spacing);
        spanner.build(field, Progress.NONE);
        EdgeCounter counter = new EdgeCounter();
        spanner.update(List.of(), large(field, psi), counter);
        spanner.update(large(field, psi), List.of(), counter);
        return counter.changes;
    }

    private static long heap(int psi, int depth, boolean moved) {
        double meanArea = Math.PI * (psi * psi - 1) / (2 * Math.log(psi));
        double side = Math.sqrt(HEAP_DISKS * meanArea / depth);
        Random random = new Random(1);
        List<Disk> disks = new ArrayList<>();
        for (int slot = 0; slot < HEAP_DISKS; slot++) {
            disks.add(anywhere(slot, side, Math.pow(psi, random.nextDouble()), random));
        }
        ProxyGraph graph = new ProxyGraph(PLANE, 1, psi);
        graph.build(disks, Progress.NONE);
        if (moved) {
            for (Disk disk : disks) {
                graph.update(List.of(disk), List.of(anywhere(disk.slot(), side, disk.radius(), random)));
            }
        }
        return graph.heapBytes() / HEAP_DISKS;
    }

    private static Disk anywhere(int slot, double side, double radius, Random random) {
        return RaceCourse.disk(slot, side * random.nextDouble(), side * random.nextDouble(), radius);
    }

    private static List<Disk> large(List<Disk> field, int psi) {
        return List.of(RaceCourse.disk(field.size(), 0.3, 0.4, psi));
    }

    /** Reaches a little beyond the large disk on all sides. */
    private static List<Disk> lattice(int psi, double spacing) {
        int width = 2 * (int) (psi / spacing) + 9;
        List<Disk> disks = new ArrayList<>();
        for (int slot = 0; slot < width * width; slot++) {
            int column = slot / width - width / 2;
            int row = slot % width - width / 2;
            disks.add(RaceCourse.disk(slot, column * spacing, row * spacing, 1));
        }
        return disks;
    }

    private static void header(String first, String second, String last) {
        System.out.printf("| %s | %s |", first, second);
        for (int psi : PSIS) {
            System.out.print(" Ψ = " + psi + " |");
        }
        System.out.printf(" %s |%n|---|---|%s%n", last, "--:|".repeat(PSIS.length + 1));
    }

    /** Prints a row but for its last cell. */
    private static long[] cells(String first, String second, IntToLongFunction valueAt) {
        System.out.printf("| %s | %s |", first, second);
        long[] values = new long[PSIS.length];
        for (int i = 0; i < PSIS.length; i++) {
            values[i] = valueAt.applyAsLong(PSIS[i]);
            System.out.printf(Locale.ROOT, " %,d |", values[i]);
        }
        return values;
    }

    private static final class EdgeCounter implements EdgeSink {
        long changes;

        @Override
        public void added(Disk owner, Disk target) {
            changes++;
        }

        @Override
        public void removed(Disk owner, Disk target) {
            changes++;
        }
    }
}
