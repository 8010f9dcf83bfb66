package org.diskspanner.connectivity;

import static org.diskspanner.connectivity.Records.NONE;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Puts a whole graph on level 0 in linear time. Its spanning trees are breadth-first trees, since most of their subtrees
 * are small, and most cuts have a replacement right beside them.
 */
final class BulkLoad {
    private final Adjacency adjacency;
    private final Forests forests;
    private final int[] queue;
    /** The arc by which each vertex was reached, or {@code NONE}. */
    private final int[] arcTo;

    private final IntArrayList tour = new IntArrayList();
    private final IntStack path = new IntStack();

    private BulkLoad(Adjacency adjacency, Forests forests, int vertices) {
        this.adjacency = adjacency;
        this.forests = forests;
        this.queue = new int[vertices];
        this.arcTo = new int[vertices];
        Arrays.fill(arcTo, NONE);
    }

    /** Fills empty structures, and names one slot of each component once it is complete. */
    static void load(Adjacency adjacency, Forests forests, int vertices, long[] edges, IntConsumer components) {
        int[] degrees = new int[vertices];
        for (long edge : edges) {
            int a = (int) (edge >>> 32);
            int b = (int) edge;
            if (a == b || Math.min(a, b) < 0 || Math.max(a, b) >= vertices) {
                throw new IllegalArgumentException(
                        "an edge joins two different slots below " + vertices + ", not " + a + " and " + b);
            }
            degrees[a]++;
            degrees[b]++;
        }
        for (int slot = 0; slot < vertices; slot++) {
            adjacency.addVertex(slot, degrees[slot]);
            forests.addVertex(slot);
        }
        for (long edge : edges) {
            int a = (int) (edge >>> 32);
            int b = (int) edge;
            adjacency.requireNoEdge(a, b);
            adjacency.add(a, b, 0);
            adjacency.add(b, a, 0);
        }
        BulkLoad load = new BulkLoad(adjacency, forests, vertices);
        for (int slot = 0; slot < vertices; slot++) {
            if (load.arcTo[slot] == NONE) {
                if (degrees[slot] > 0) {
                    load.growTree(slot);
                    load.walkTree(slot);
                }
                components.accept(slot);
            }
        }
    }

    private void growTree(int root) {
        queue[0] = root;
        for (int head = 0, tail = 1; head < tail; head++) {
            int slot = queue[head];
            for (int index = 0; index < adjacency.degree(slot); index++) {
                int neighbor = adjacency.neighbor(slot, index);
                if (neighbor != root && arcTo[neighbor] == NONE) {
                    int arc = forests.newArc(slot, neighbor);
                    arcTo[neighbor] = arc;
                    adjacency.promote(slot, index, ~arc);
                    adjacency.promote(neighbor, adjacency.indexOf(neighbor, slot), ~arc);
                    queue[tail++] = neighbor;
                }
            }
        }
    }

    /** Lists the tour depth first. The path holds each vertex on it, and the index of the next edge to follow there. */
    private void walkTree(int root) {
        tour.elementsCount = 0;
        tour.add(Elements.base(root));
        path.push(root, 0);
        while (!path.isEmpty()) {
            int index = path.pop();
            int slot = path.pop();
            if (index < adjacency.degree(slot) && adjacency.tag(slot, index) < 0) {
                path.push(slot, index + 1);
                int arc = ~adjacency.tag(slot, index);
                if (arc != arcTo[slot]) {
                    tour.add(arc, Elements.base(adjacency.neighbor(slot, index)));
                    path.push(adjacency.neighbor(slot, index), 0);
                }
            } else if (slot != root) {
                tour.add(Elements.twin(arcTo[slot]));
            }
        }
        forests.buildTour(tour, 0);
    }
}
