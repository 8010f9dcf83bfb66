package org.diskspanner.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import org.diskspanner.paper.index.CountedRun;
import org.diskspanner.paper.index.IndexTuning;
import org.diskspanner.paper.spanner.NearMissFamily;

/**
 * Measures each {@link NearMissFamily} in memory, at two sizes of which one is ten times the other. {@code -Dfamilies}
 * picks families by name, and {@code -Ddisks} sets the larger size. Every figure is the mean over one whole run.
 */
final class NearMissTimes {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /**
     * What one update of a run costs.
     *
     * @param steps as the family counts them
     * @param cpuMicros of the calling thread, so without the garbage collector and the threads that prune a quadtree
     * @param bytes of the fallback indexes at the end of the run, for each disk
     */
    private record UpdateCost(double steps, double micros, double cpuMicros, long bytes) {}

    private NearMissTimes() {}

    static void run() {
        int many = Inputs.disks(200_000);
        int few = many / 10;
        List<NearMissFamily> families = chosenFamilies();
        Table table = new Table(
                "One update among near misses, with " + Table.figure(few) + " disks (few) and " + Table.figure(many)
                        + " (many)",
                "Family",
                "Steps, few",
                "Steps, many",
                "Growth",
                "µs, few",
                "µs, many",
                "Growth",
                "CPU µs, few",
                "CPU µs, many",
                "Growth",
                "Bytes a disk, few",
                "Bytes a disk, many");
        for (NearMissFamily family : families) {
            measure(family, few); // lets the compiler finish
            UpdateCost small = measure(family, few);
            UpdateCost large = measure(family, many);
            table.row(
                    family,
                    small.steps(),
                    large.steps(),
                    large.steps() / small.steps(),
                    small.micros(),
                    large.micros(),
                    large.micros() / small.micros(),
                    small.cpuMicros(),
                    large.cpuMicros(),
                    large.cpuMicros() / small.cpuMicros(),
                    small.bytes(),
                    large.bytes());
        }
    }

    private static List<NearMissFamily> chosenFamilies() {
        List<NearMissFamily> all = Arrays.asList(NearMissFamily.values());
        List<String> known = all.stream().map(NearMissFamily::toString).toList();
        List<String> names = Inputs.list("families", String.join(",", known));
        if (!known.containsAll(names)) {
            throw new IllegalArgumentException("-Dfamilies takes some of " + String.join(",", known));
        }
        return names.stream().map(name -> all.get(known.indexOf(name))).toList();
    }

    private static UpdateCost measure(NearMissFamily family, int disks) {
        CountedRun run = family.prepare(IndexTuning.DEFAULT, disks);
        System.gc();
        long steps = run.steps().getAsLong();
        long cpu = THREADS.getCurrentThreadCpuTime();
        long start = System.nanoTime();
        double updates = run.updates().getAsInt();
        return new UpdateCost(
                (run.steps().getAsLong() - steps) / updates,
                (System.nanoTime() - start) / 1e3 / updates,
                (THREADS.getCurrentThreadCpuTime() - cpu) / 1e3 / updates,
                run.fallbackBytes().getAsLong() / disks);
    }
}
