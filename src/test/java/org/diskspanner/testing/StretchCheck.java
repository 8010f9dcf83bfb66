package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.fail;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ToDoubleBiFunction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.testing.BruteForce.Edge;

/** Tries every pair of disks against some edges. Nearly all tests come here, so it works on arrays. */
public final class StretchCheck {
    private record QueuedVertex(int end, double length) {}

    private final Space space;
    private final ToDoubleBiFunction<Disk, Disk> distance;
    private final List<Disk> disks;
    private final List<IntArrayList> neighbors = new ArrayList<>();
    private final List<DoubleArrayList> weights = new ArrayList<>();

    /** The edges are a subgraph with no pair twice, and every meeting pair is within 1+ε. */
    public static void assertSpanner(Space space, List<Disk> disks, Collection<Edge> edges, double epsilon) {
        assertSpanner(space, space::distance, disks, edges, epsilon);
    }

    /** Checks a spanner as the other overload does, with edges and pairs measured by the given function. */
    public static void assertSpanner(
            Space space,
            ToDoubleBiFunction<Disk, Disk> distance,
            List<Disk> disks,
            Collection<Edge> edges,
            double epsilon) {
        new StretchCheck(space, distance, disks, edges).assertWithin(epsilon);
    }

    private StretchCheck(
            Space space, ToDoubleBiFunction<Disk, Disk> distance, List<Disk> disks, Collection<Edge> edges) {
        this.space = space;
        this.distance = distance;
        this.disks = disks;
        Map<Disk, Integer> places = new HashMap<>();
        for (Disk disk : disks) {
            places.put(disk, places.size());
            neighbors.add(new IntArrayList());
            weights.add(new DoubleArrayList());
        }
        LongHashSet pairs = new LongHashSet(edges.size());
        for (Edge edge : edges) {
            int a = places.getOrDefault(edge.owner(), -1);
            int b = places.getOrDefault(edge.target(), -1);
            if (a < 0 || b < 0 || a == b || !space.meets(edge.owner(), edge.target())) {
                fail("%s joins disks that do not meet", edge);
            }
            if (!pairs.add((long) Math.min(a, b) << 32 | Math.max(a, b))) {
                fail("%s is there twice", edge);
            }
            double weight = distance.applyAsDouble(edge.owner(), edge.target());
            neighbors.get(a).add(b);
            weights.get(a).add(weight);
            neighbors.get(b).add(a);
            weights.get(b).add(weight);
        }
    }

    private void assertWithin(double epsilon) {
        // The haversine formula itself is only good to a few nanometres.
        double rounding = space.isEarth() ? Tolerances.EARTH_DISTANCE : 0;
        for (int i = 0; i < disks.size(); i++) {
            Disk from = disks.get(i);
            Search search = new Search(i);
            for (int j = 0; j < i; j++) {
                Disk to = disks.get(j);
                if (space.meets(from, to)) {
                    double allowed = (1 + epsilon) * distance.applyAsDouble(from, to) * (1 + 1e-12) + rounding;
                    if (!search.reaches(j, allowed)) {
                        fail("from %s to %s takes more than %s", from, to, allowed);
                    }
                }
            }
        }
    }

    /** Dijkstra's, which goes on only as far as it is asked to. */
    private final class Search {
        private final double[] lengths = new double[disks.size()];
        private final PriorityQueue<QueuedVertex> queue =
                new PriorityQueue<>((a, b) -> Double.compare(a.length, b.length));

        Search(int source) {
            Arrays.fill(lengths, Double.POSITIVE_INFINITY);
            lengths[source] = 0;
            queue.add(new QueuedVertex(source, 0));
        }

        boolean reaches(int target, double allowed) {
            while (lengths[target] > allowed && !queue.isEmpty()) {
                QueuedVertex way = queue.remove();
                IntArrayList ends = neighbors.get(way.end);
                DoubleArrayList steps = weights.get(way.end);
                for (int i = 0; way.length == lengths[way.end] && i < ends.size(); i++) {
                    if (way.length + steps.get(i) < lengths[ends.get(i)]) {
                        lengths[ends.get(i)] = way.length + steps.get(i);
                        queue.add(new QueuedVertex(ends.get(i), lengths[ends.get(i)]));
                    }
                }
            }
            return lengths[target] <= allowed;
        }
    }
}
