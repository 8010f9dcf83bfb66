package org.diskspanner.bench;

import static org.diskspanner.bench.RaceCourse.PLANE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.diskspanner.connectivity.proxy.ProxyGraph;
import org.diskspanner.geometry.Disk;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.spanner.quadtree.QuadtreeSpanner;
import org.diskspanner.work.Progress;

/** Counts, with no clock, how the work for one large disk and the heap per disk grow with Ψ, the ratio of the radii. */
final class ConnectivityCounts {
    private static final int[] PSIS = {16, 32, 64, 128, 256};
    private static final double EPSILON = 0.5;
    private static final int HEAP_DISKS = 50_000;

    private ConnectivityCounts() {}

    static void run() {
        Table toggles = table(
                "One disk of radius Ψ comes and goes over a lattice of unit disks", "Lattice", "Count", "Exponent");
        ToDoubleFunction<long[]> exponent =
                costs -> Math.log((double) costs[costs.length - 1] / costs[costs.length - 2]) / Math.log(2);
        for (double spacing : new double[] {2.5, 2}) {
            String field = spacing > 2 ? "apart" : "touching";
            row(toggles, field, "connectivity, all steps", psi -> steps(psi, spacing), exponent);
            row(toggles, field, "cone, edges", psi -> edges(new ConeSpanner(PLANE, EPSILON), psi, spacing), exponent);
            row(
                    toggles,
                    field,
                    "quadtree, edges",
                    psi -> edges(new QuadtreeSpanner(PLANE, EPSILON, 1, psi), psi, spacing),
                    exponent);
        }
        Table heaps = table("Bytes per disk in the connectivity structure", "Depth", "When", "Last ÷ first");
        ToDoubleFunction<long[]> growth = bytes -> (double) bytes[bytes.length - 1] / bytes[0];
        for (int depth : new int[] {1, 10}) {
            row(heaps, depth, "built", psi -> heap(psi, depth, false), growth);
            row(heaps, depth, "after every disk moved", psi -> heap(psi, depth, true), growth);
        }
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

    /** The depth is how many disks lie over an average point. */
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

    private static Table table(String title, String first, String second, String last) {
        List<String> columns = new ArrayList<>(List.of(first, second));
        IntStream.of(PSIS).forEach(psi -> columns.add("Ψ = " + psi));
        columns.add(last);
        return new Table(title, columns.toArray(String[]::new));
    }

    private static void row(
            Table table, Object first, String second, IntToLongFunction valueAt, ToDoubleFunction<long[]> last) {
        long[] values = IntStream.of(PSIS).mapToLong(valueAt).toArray();
        List<Object> cells = new ArrayList<>(List.of(first, second));
        LongStream.of(values).forEach(cells::add);
        cells.add(last.applyAsDouble(values));
        table.row(cells.toArray());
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
