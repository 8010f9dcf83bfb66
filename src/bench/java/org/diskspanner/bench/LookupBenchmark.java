package org.diskspanner.bench;

import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.diskspanner.demo.Embedded.Part;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Questions with small answers, one to a statement, against a scan and a point index. The disks have radii from 1 to 4.
 * JMH does not fork here, so that all methods share one database, which takes longer to fill than to measure.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(0)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 3, time = 1)
public class LookupBenchmark {
    private static final Workload FIELD = new Workload(Inputs.disks(1_000_000), 2.5, true, false, false);
    private static final String SUM = " LIMIT 3 RETURN sum(distance)";
    private static final String NEAREST = "CALL spanner.at($place, Inf) YIELD distance WITH distance" + SUM;
    private static final String NEAREST_BY_SCAN =
            "MATCH (d:Disk) WITH point.distance(d.center, $place) AS distance ORDER BY distance" + SUM;
    private static final String AT = "CALL spanner.at($place) YIELD node RETURN count(*)";
    private static final String AT_BY_INDEX = "MATCH (d:Disk) WHERE point.distance(d.center, $place) <= 4"
            + " AND point.distance(d.center, $place) <= d.radius RETURN count(*)";

    private static DiskDatabase db;

    private final Random random = new Random(2);

    static void run() {
        try (DiskDatabase opened = new DiskDatabase(FIELD.generate(), Part.PLUGIN)) {
            db = opened;
            db.create(Map.of());
            db.run(
                    "CREATE POINT INDEX FOR (d:Disk) ON d.center OPTIONS {indexConfig:"
                            + " {`spatial.cartesian.min`: [0.0, 0.0], `spatial.cartesian.max`: [$side, $side]}}",
                    "side",
                    FIELD.side());
            db.run("CALL db.awaitIndexes(3600)");
            checkSame(NEAREST, NEAREST_BY_SCAN, 5);
            checkSame(AT, AT_BY_INDEX, 500);
            Table table = new Table(
                    "Look-ups among " + Table.figure(FIELD.disks()) + " disks, with the same answers",
                    "Question",
                    "Plugin (µs)",
                    "Without it (µs)",
                    "Times as fast");
            row(table, "the nearest three, against a scan", "nearest", "nearestByScan");
            row(table, "`at`, against a point index with a filter", "at", "atByIndex");
        }
    }

    private static void checkSame(String ours, String theirs, int places) {
        for (long seed : new Random(1).longs(places).toArray()) {
            SearchesInCypher.checkSame(ours, ask(ours, new Random(seed)), ask(theirs, new Random(seed)));
        }
    }

    private static void row(Table table, String name, String ours, String theirs) {
        double plugin = Jmh.score(LookupBenchmark.class, ours);
        double without = Jmh.score(LookupBenchmark.class, theirs);
        table.row(name, plugin, without, without / plugin);
    }

    private static double ask(String query, Random random) {
        return ((Number) db.value(query, "place", db.set.point(FIELD.anywhere(0, 0, random)))).doubleValue();
    }

    @Benchmark
    public double nearest() {
        return ask(NEAREST, random);
    }

    @Benchmark
    public double nearestByScan() {
        return ask(NEAREST_BY_SCAN, random);
    }

    @Benchmark
    public double at() {
        return ask(AT, random);
    }

    @Benchmark
    public double atByIndex() {
        return ask(AT_BY_INDEX, random);
    }
}
