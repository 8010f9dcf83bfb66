package org.diskspanner.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.diskspanner.demo.DiskSet;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.Styler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** A layer's memory alone, by size, density and shape. JMH times the moves. */
final class StructureTables {
    private StructureTables() {}

    static void scale() {
        Table table = new Table(
                "A move in memory, by size, at degree 100",
                "Construction",
                "Disks",
                "Mean",
                "p99",
                "Ratio to the row above",
                "Heap per disk, bytes");
        XYChart chart = new XYChartBuilder()
                .width(720)
                .height(420)
                .theme(Styler.ChartTheme.Matlab)
                .title("One move in memory, at degree 100")
                .xAxisTitle("disks")
                .yAxisTitle("mean, µs")
                .build();
        chart.getStyler()
                .setXAxisLogarithmic(true)
                .setYAxisLogarithmic(true)
                .setYAxisMin(10.0)
                .setDecimalPattern("#,###");
        for (String construction : List.of("cone", "quadtree", "connectivity")) {
            List<Integer> sizes =
                    List.of(1000, 10_000, 100_000, 1_000_000).subList(0, construction.equals("quadtree") ? 3 : 4);
            List<Double> means = new ArrayList<>();
            for (int size : sizes) {
                Workload workload = Workload.uniform(size, 100);
                Statistics moves = moves(workload, construction, 0.5);
                table.row(
                        construction,
                        size,
                        micros(moves.getMean()),
                        micros(moves.getPercentile(99)),
                        means.isEmpty() ? "" : moves.getMean() / means.get(means.size() - 1),
                        heapPerDisk(workload, construction));
                means.add(moves.getMean());
            }
            chart.addSeries(construction, sizes, means);
        }
        try {
            BitmapEncoder.saveBitmap(
                    chart, Benchmarks.OUTPUT.resolve("cost.png").toString(), BitmapEncoder.BitmapFormat.PNG);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        density();
    }

    private static void density() {
        Table table = new Table(
                "A move in memory, by density, for 100,000 disks",
                "Construction",
                "Radii",
                "Degree 100",
                "p99",
                "Degree 10,000",
                "p99",
                "Ratio");
        for (String construction : List.of("cone", "connectivity")) {
            for (boolean mixed : new boolean[] {false, true}) {
                Statistics sparse = moves(new Workload(100_000, 100, mixed, false, false), construction, 0.5);
                Statistics dense = moves(new Workload(100_000, 10_000, mixed, false, false), construction, 0.5);
                table.row(
                        construction,
                        mixed ? "mixed" : "equal",
                        micros(sparse.getMean()),
                        micros(sparse.getPercentile(99)),
                        micros(dense.getMean()),
                        micros(dense.getPercentile(99)),
                        dense.getMean() / sparse.getMean());
            }
        }
    }

    static void shapes() {
        Table table = new Table(
                "Edges per disk, then mean and p99 of a move in µs, for 100,000 disks at degree 100",
                "Space / centres / radii",
                "ε = 0.1",
                "ε = 0.25",
                "ε = 0.5");
        for (int shape = 0; shape < 8; shape++) {
            Workload workload = new Workload(100_000, 100, shape % 2 == 1, shape / 2 % 2 == 1, shape / 4 == 1);
            List<Object> cells = new ArrayList<>(List.of(workload.shape()));
            for (double epsilon : new double[] {0.1, 0.25, 0.5}) {
                Statistics moves = moves(workload, "cone", epsilon);
                cells.add(Table.figure(edgesPerDisk(workload, "cone", epsilon)) + "; " + Math.round(moves.getMean())
                        + ", " + Math.round(moves.getPercentile(99)));
            }
            table.row(cells.toArray());
        }
        sizes();
    }

    private static void sizes() {
        Table table = new Table(
                "Edges per disk, for 5,000 uniform disks in the plane",
                "Radii",
                "ε",
                "All pairs",
                "Quadtree",
                "Cone",
                "Static greedy");
        for (boolean mixed : new boolean[] {false, true}) {
            Workload workload = new Workload(5000, 100, mixed, false, false);
            DiskSet set = workload.generate();
            for (double epsilon : new double[] {0.1, 0.25, 0.5}) {
                StaticGreedy greedy = new StaticGreedy(set.space(), set.disks(), epsilon);
                table.row(
                        mixed ? "mixed" : "equal",
                        epsilon,
                        (double) greedy.pairs() / workload.disks(),
                        edgesPerDisk(workload, "quadtree", epsilon),
                        edgesPerDisk(workload, "cone", epsilon),
                        (double) greedy.edges() / workload.disks());
            }
        }
    }

    private static double edgesPerDisk(Workload workload, String construction, double epsilon) {
        return (double) new MovingLayer(workload, construction, epsilon).state().edgeCount() / workload.disks();
    }

    /** What the collector finds alive, once moves have left their slack. */
    private static long heapPerDisk(Workload workload, String construction) {
        long before = usedHeap();
        MovingLayer layer = new MovingLayer(workload, construction, 0.5);
        for (int i = 0; i < workload.disks() / 10; i++) {
            layer.move();
        }
        long after = usedHeap();
        Reference.reachabilityFence(layer);
        return (after - before) / workload.disks();
    }

    private static long usedHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static Statistics moves(Workload workload, String construction, double epsilon) {
        OptionsBuilder options = new OptionsBuilder();
        options.include(MoveBenchmark.class.getName())
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true);
        Map.of("workload", workload.key(), "construction", construction, "epsilon", "" + epsilon)
                .forEach(options::param);
        try {
            return new Runner(options.build()).runSingle().getPrimaryResult().getStatistics();
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String micros(double value) {
        return Table.duration(value / 1e6);
    }
}
