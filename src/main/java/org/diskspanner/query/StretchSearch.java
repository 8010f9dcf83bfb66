package org.diskspanner.query;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.diskspanner.geometry.Disk;

/** Dijkstra's search from one disk until it has reached some others. Holds scratch space for one thread. */
final class StretchSearch {
    private record Entry(int slot, double distance) {}

    private final List<SpannerCheck.Links> links;
    private final double[] distances;
    private final boolean[] wanted;
    private final IntArrayList touched = new IntArrayList();

    StretchSearch(List<SpannerCheck.Links> links) {
        this.links = links;
        this.distances = new double[links.size()];
        this.wanted = new boolean[links.size()];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
    }

    /** The length of the shortest path to each target, infinite where there is none. */
    double[] distances(Disk source, List<Disk> targets) {
        targets.forEach(target -> wanted[target.slot()] = true);
        PriorityQueue<Entry> queue = new PriorityQueue<>((a, b) -> Double.compare(a.distance(), b.distance()));
        improve(queue, source.slot(), 0);
        int left = targets.size();
        while (left > 0 && !queue.isEmpty()) {
            Entry entry = queue.remove();
            if (entry.distance() == distances[entry.slot()]) {
                left -= wanted[entry.slot()] ? 1 : 0;
                SpannerCheck.Links from = links.get(entry.slot());
                for (int i = 0; i < from.slots().size(); i++) {
                    improve(
                            queue,
                            from.slots().get(i),
                            entry.distance() + from.lengths().get(i));
                }
            }
        }
        double[] found =
                targets.stream().mapToDouble(target -> distances[target.slot()]).toArray();
        targets.forEach(target -> wanted[target.slot()] = false);
        for (int i = 0; i < touched.size(); i++) {
            distances[touched.get(i)] = Double.POSITIVE_INFINITY;
        }
        touched.clear();
        return found;
    }

    private void improve(PriorityQueue<Entry> queue, int slot, double distance) {
        if (distance < distances[slot]) {
            touched.add(slot);
            distances[slot] = distance;
            queue.add(new Entry(slot, distance));
        }
    }
}
