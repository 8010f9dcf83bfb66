package org.diskspanner.query;

import com.carrotsearch.hppc.LongDoubleHashMap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/** Shortest paths over edges that a caller lists, such as those of a spanner. */
public final class ListedEdgeSearch {
    /** A path in the queue of {@link #shortest}. Its estimate adds the straight line to the target. */
    private record QueuedPath(PathEnd path, double estimate) implements Comparable<QueuedPath> {
        /** The disk of higher rank wins a tie, so the order in which neighbours are listed does not matter. */
        @Override
        public int compareTo(QueuedPath other) {
            return estimate == other.estimate
                    ? other.path.disk().compareTo(path.disk())
                    : Double.compare(estimate, other.estimate);
        }
    }

    private ListedEdgeSearch() {}

    /**
     * A shortest path by A*. It is empty if there is none.
     *
     * @param adjacent passes each neighbour of a disk to a consumer. An edge is as long as the distance of its ends.
     */
    public static Optional<Route> shortest(
            Space space, BiConsumer<Disk, Consumer<Disk>> adjacent, Disk source, Disk target, Progress progress) {
        StepCounter steps = new StepCounter(progress);
        LongDoubleHashMap lengths = new LongDoubleHashMap(32);
        PriorityQueue<QueuedPath> queue = new PriorityQueue<>();
        lengths.put(source.id(), 0);
        queue.add(new QueuedPath(new PathEnd(source, 0, null), 0));
        while (!queue.isEmpty()) {
            steps.add(4);
            PathEnd path = queue.remove().path();
            if (path.length() > lengths.get(path.disk().id())) {
                continue;
            }
            if (path.disk().id() == target.id()) {
                return Optional.of(new Route(path.disks(), path.length()));
            }
            adjacent.accept(path.disk(), next -> {
                steps.add(4);
                double known = lengths.getOrDefault(next.id(), Double.POSITIVE_INFINITY);
                double length = known <= path.length() ? known : path.length() + space.distance(path.disk(), next);
                if (length < known) {
                    lengths.put(next.id(), length);
                    double estimate = length + space.leastDistance(next.chord(target));
                    queue.add(new QueuedPath(new PathEnd(next, length, path), estimate));
                }
            });
        }
        return Optional.empty();
    }

    /**
     * Joins {@link #shortest} paths from each stop to the next, and cuts out the loops. It is empty if one of those
     * paths does not exist. If the stops are what is left of an earlier route, this is far faster than a new search.
     */
    public static Optional<Route> through(
            Space space, BiConsumer<Disk, Consumer<Disk>> adjacent, List<Disk> stops, Progress progress) {
        List<Disk> disks = new ArrayList<>(List.of(stops.get(0)));
        Set<Disk> passed = new HashSet<>(disks);
        for (Disk stop : stops.subList(1, stops.size())) {
            Optional<Route> leg = shortest(space, adjacent, disks.get(disks.size() - 1), stop, progress);
            if (leg.isEmpty()) {
                return leg;
            }
            for (Disk disk : leg.get().disks()) {
                while (passed.contains(disk)) {
                    passed.remove(disks.remove(disks.size() - 1));
                }
                passed.add(disk);
                disks.add(disk);
            }
        }
        double distance = 0;
        for (int i = 1; i < disks.size(); i++) {
            distance += space.distance(disks.get(i - 1), disks.get(i));
        }
        return Optional.of(new Route(disks, distance));
    }
}
