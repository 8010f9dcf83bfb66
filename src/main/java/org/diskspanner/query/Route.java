package org.diskspanner.query;

import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/** A shortest path over given edges, each as long as the distance of its ends. */
public record Route(List<Disk> disks, double distance) {
    /** A way to a disk. The bound adds the chord that is left, which no path can beat. */
    private record Way(
            Disk disk,
            double distance,
            double bound,
            @Nullable Way previous) {}

    /** A* from source to target; empty if no path joins them. */
    public static Optional<Route> shortest(
            Space space, BiConsumer<Disk, Consumer<Disk>> adjacent, Disk source, Disk target, Progress progress) {
        IntObjectHashMap<Way> best = new IntObjectHashMap<>(256);
        PriorityQueue<Way> queue = new PriorityQueue<>((a, b) -> Double.compare(a.bound(), b.bound()));
        queue.add(new Way(source, 0, 0, null));
        best.put(source.slot(), queue.element());
        for (int steps = 1; !queue.isEmpty(); steps++) {
            Way way = queue.remove();
            if (way.disk().id() == target.id()) {
                return Optional.of(routeOf(way));
            }
            if (way.distance() > best.get(way.disk().slot()).distance()) {
                continue;
            }
            adjacent.accept(way.disk(), next -> {
                Way known = best.get(next.slot());
                if (known != null && known.distance() <= way.distance()) {
                    return;
                }
                double distance = way.distance() + space.distance(way.disk(), next);
                if (known == null || distance < known.distance()) {
                    Way better = new Way(next, distance, distance + next.chord(target), way);
                    best.put(next.slot(), better);
                    queue.add(better);
                }
            });
            if (steps % 4096 == 0) {
                progress.advance(4096);
            }
        }
        return Optional.empty();
    }

    private static Route routeOf(Way end) {
        List<Disk> disks = new ArrayList<>();
        for (Way way = end; way != null; way = way.previous()) {
            disks.add(way.disk());
        }
        Collections.reverse(disks);
        return new Route(disks, end.distance());
    }
}
