package org.diskspanner.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Route;
import org.diskspanner.query.RouteEnd;
import org.diskspanner.query.Searches;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.spanner.greedy.GreedySpanner;
import org.diskspanner.testing.RealisticLayouts;
import org.diskspanner.work.Progress;

/**
 * Builds, moves and routes in memory, at ε = 0.5, on the shapes that real data takes. Each is also run on a tenth as
 * many disks, to show how its cost grows. {@code -Dlayouts} chooses layouts by their keys.
 */
final class Layouts {
    private static final int MANY = Inputs.disks(50_000);

    /**
     * One shape of data.
     *
     * @param key names it on the command line
     * @param disks gives any number of disks up to {@code many}
     * @param step gives a disk after one small step
     */
    private record Subject(
            String key,
            String title,
            Space space,
            int many,
            IntFunction<List<Disk>> disks,
            BiFunction<Disk, Random, Disk> step) {}

    private Layouts() {}

    static void run() {
        List<Subject> subjects =
                subjects("field,crowd,gateway,gateways,road,depot,sites,streets,stadium,dense_swarm,towers");
        subjects.forEach(subject -> millis(subject, subject.many() / 25)); // the warm-up
        Table table = new Table(
                "Layouts, with the growth of each time from a tenth of the disks",
                "Layout",
                "Disks",
                "Build (ms)",
                "Growth",
                "Move a tenth (ms)",
                "Growth",
                "Build `greedy` (ms)",
                "Growth",
                "`route` by distance (ms)",
                "Growth");
        for (Subject subject : subjects) {
            double[] few = millis(subject, subject.many() / 10);
            double[] many = millis(subject, subject.many());
            List<Object> row = new ArrayList<>(List.of(subject.title(), subject.many()));
            for (int i = 0; i < many.length; i++) {
                row.addAll(List.of(many[i], many[i] / few[i]));
            }
            table.row(row.toArray());
        }
        HardUpdates.run();
    }

    /** The times for one row of the table, in the order of its columns. The first disk, which may be a gateway, stays. */
    private static double[] millis(Subject subject, int count) {
        List<Disk> disks = subject.disks().apply(count);
        Random random = new Random(2);
        List<Disk> tenth =
                disks.stream().skip(1).filter(disk -> random.nextInt(10) == 0).toList();
        List<Disk> moved =
                tenth.stream().map(disk -> subject.step().apply(disk, random)).toList();
        Spanner cone = new ConeSpanner(subject.space(), 0.5);
        return Stream.<Runnable>of(
                        () -> cone.build(DiskSnapshot.of(subject.space(), disks), Progress.NONE),
                        () -> cone.update(tenth, moved, Progress.NONE, EdgeSink.NONE),
                        () -> new GreedySpanner(subject.space(), 0.5)
                                .build(DiskSnapshot.of(subject.space(), disks), Progress.NONE),
                        longRoute(subject.space(), disks))
                .mapToDouble(work -> Times.of(work).meanMillis())
                .toArray();
    }

    /** The search for a route between the two ends of a large component, along the first axis. */
    private static Runnable longRoute(Space space, List<Disk> disks) {
        Searches searches = new Searches(DiskSnapshot.of(space, disks), disk -> true, Progress.NONE);
        List<Disk> component = disks.stream()
                .limit(5)
                .map(searches::members)
                .max(Comparator.comparingInt(List::size))
                .orElseThrow();
        Comparator<Disk> byPosition = Comparator.comparingDouble(disk -> disk.position(0));
        RouteEnd from = RouteEnd.of(Collections.min(component, byPosition));
        RouteEnd to = RouteEnd.of(Collections.max(component, byPosition));
        return () -> searches.route(from, to, Route.By.DISTANCE);
    }

    /** The layouts of {@code -Dlayouts}, or else the usual ones. The towers are left out if their file is absent. */
    private static List<Subject> subjects(String usual) {
        return Inputs.list("layouts", usual).stream()
                .map(Layouts::subject)
                .flatMap(Optional::stream)
                .toList();
    }

    /** Takes {@code towers}, or the name of one of {@link RealisticLayouts} in lower case. */
    private static Optional<Subject> subject(String key) {
        if (key.equals("towers")) {
            return Inputs.towers().map(Layouts::towers);
        }
        RealisticLayouts layout = RealisticLayouts.valueOf(key.toUpperCase(Locale.ROOT));
        // The greedy rule takes too long over so many in 3D.
        int many = layout == RealisticLayouts.DENSE_SWARM || layout == RealisticLayouts.SWARM ? MANY / 4 : MANY;
        return Optional.of(new Subject(key, layout.toString(), layout.space(), many, layout::disks, layout::moved));
    }

    /** Fewer towers are a random sample, and a step is 10 metres. */
    private static Subject towers(DiskSet set) {
        List<Disk> shuffled = new ArrayList<>(set.disks());
        Collections.shuffle(shuffled, new Random(1));
        return new Subject(
                "towers",
                "the towers",
                set.space(),
                Math.min(MANY, shuffled.size()),
                count -> IntStream.range(0, count)
                        .mapToObj(i -> shuffled.get(i).inSlot(i))
                        .toList(),
                (disk, random) -> RealisticLayouts.stepped(set.space(), disk, 10, random));
    }
}
