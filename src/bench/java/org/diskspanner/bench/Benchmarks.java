package org.diskspanner.bench;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code mvn -q -Pbench} runs. Each part prints Markdown tables, from a JVM of its own. */
public final class Benchmarks {
    private static final Path OUTPUT = Path.of("target", "bench");

    private static final String FORKED = "forked";
    private static final Map<String, Runnable> PARTS = new LinkedHashMap<>();

    static {
        PARTS.put("pairs", AgainstAllPairs::run);
        PARTS.put("sizes", SpannerSizes::run);
        PARTS.put("create", AgainstBareWrites::run);
        PARTS.put("fleet", FleetRounds::run);
        PARTS.put("writers", ManyWriters::run);
        PARTS.put("busy-server", BusyServer::run);
        PARTS.put("starts", FleetStarts::run);
        PARTS.put("in-turn", MoveThenAsk::run);
        PARTS.put("ids", ComponentIdTimes::run);
        PARTS.put("cluster", ClusterTimes::run);
        PARTS.put("peers", AgainstPeers::run);
        PARTS.put("searches", SearchesInCypher::run);
        PARTS.put("any-range", AnyRangeTimes::run);
        PARTS.put("map", MapTimes::run);
        PARTS.put("lookups", LookupBenchmark::run);
        PARTS.put("layouts", Layouts::run);
        PARTS.put("hard-queries", HardQueries::run);
        PARTS.put("slots", AtInPartition::run);
        PARTS.put("time-windows", TimeWindows::run);
        PARTS.put("near-misses", NearMissTimes::run);
        PARTS.put("fallbacks", FallbackOverhead::run);
        PARTS.put("quadtree", QuadtreeCounts::run);
        PARTS.put("connectivity", () -> {
            ConnectivityTimes.run();
            ConnectivityCounts.run();
        });
    }

    private Benchmarks() {}

    /** Takes {@code all}, or names of parts with commas between them. */
    public static void main(String[] args) throws IOException, InterruptedException {
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8));
        if (Boolean.getBoolean(FORKED)) {
            PARTS.get(args[0]).run();
            System.exit(0);
        }
        List<String> names = args[0].equals("all") ? List.copyOf(PARTS.keySet()) : List.of(args[0].split(",", -1));
        if (!PARTS.keySet().containsAll(names)) {
            throw new IllegalArgumentException("-Donly takes some of " + String.join(",", PARTS.keySet()));
        }
        System.out.printf(
                "Java %s on %d cores%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
        for (String name : names) {
            fork(name);
        }
    }

    private static void fork(String name) throws IOException, InterruptedException {
        // GDS needs an older HPPC than the plugin's, which is not shaded here.
        String first =
                name.equals("peers") ? OUTPUT.resolve("for-gds") + File.separator + "*" + File.pathSeparator : "";
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-D" + FORKED + "=true", "-cp", first + System.getProperty("java.class.path")));
        command.addAll(List.of(Benchmarks.class.getName(), name));
        if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
            throw new IllegalStateException("The part " + name + " failed.");
        }
    }
}
