package org.diskspanner.query;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.work.Chunks;
import org.diskspanner.work.Progress;

/**
 * Checks stored relationships against the definition of a spanner. It knows nothing of the construction, and shares no
 * search with it but that of the k-d tree. It visits every meeting pair, but each thread holds only the pairs of one
 * disk at a time.
 */
public final class SpannerCheck {
    /** The valid relationships of one disk: the slots of their other ends, and their lengths. */
    record StoredEdges(IntArrayList slots, DoubleArrayList lengths) {}

    private final Space space;
    private final Findings findings;
    private final List<Disk> disks = new ArrayList<>();
    private final LongObjectHashMap<Disk> byId = new LongObjectHashMap<>();
    private final List<StoredEdges> edges = new ArrayList<>();
    private final LongHashSet pairs = new LongHashSet();
    private final KdTree tree;

    public SpannerCheck(Space space, List<Disk> stored, Findings findings) {
        this.space = space;
        this.findings = findings;
        for (Disk disk : new KdTree(space, stored).disks()) {
            Disk placed = disk.inSlot(disks.size());
            disks.add(placed);
            byId.put(placed.id(), placed);
            edges.add(new StoredEdges(new IntArrayList(), new DoubleArrayList()));
        }
        this.tree = new KdTree(space, disks);
    }

    /** An estimate of the heap that a check of this size needs. */
    public static long heapBytes(long disks, long relationships) {
        return 400 * disks + 50 * relationships;
    }

    /** Checks one stored relationship. Pass NaN for a weight that is missing or is not a float. */
    public void relationship(long startNode, long endNode, double weight) {
        Disk a = byId.get(startNode);
        Disk b = byId.get(endNode);
        Consumer<String> report = what ->
                findings.add(() -> "The relationship between nodes " + startNode + " and " + endNode + what + ".");
        if (a == null || b == null) {
            report.accept(" is false: node " + (a == null ? startNode : endNode) + " is no disk");
        } else if (startNode == endNode || !space.meets(a, b)) {
            report.accept(" is false: " + (startNode == endNode ? "it is a loop" : "the disks do not meet"));
        } else if (!pairs.add(a.slotPair(b))) {
            report.accept(" is there twice");
        } else {
            double distance = space.distance(a, b);
            if (!space.isDistance(weight, a, b)) {
                report.accept(" has the wrong weight " + weight + ": the distance is " + distance);
            }
            addArc(a, b, distance);
            addArc(b, a, distance);
        }
    }

    private void addArc(Disk from, Disk to, double distance) {
        edges.get(from.slot()).slots().add(to.slot());
        edges.get(from.slot()).lengths().add(distance);
    }

    /** Checks the path of every meeting pair, and returns the largest stretch. Call it after the last relationship. */
    public double stretch(double epsilon, Progress progress) {
        int[] storedComponent = components(
                (disk, visitor) -> {
                    IntArrayList slots = edges.get(disk.slot()).slots();
                    for (int i = 0; i < slots.size(); i++) {
                        visitor.accept(disks.get(slots.get(i)));
                    }
                },
                Progress.NONE);
        DoubleAccumulator largest = new DoubleAccumulator(Math::max, 1);
        progress.begin("measuring stretch", disks.size());
        Chunks.inParallel(disks.size(), progress, () -> {
            StretchSearch search = new StretchSearch(edges);
            return slot -> {
                Disk from = disks.get(slot);
                List<Disk> targets = new ArrayList<>();
                tree.forEachMeeting(from, to -> {
                    if (from.outranks(to) && storedComponent[slot] == storedComponent[to.slot()]) {
                        targets.add(to);
                    } else if (from.outranks(to)) {
                        largest.accumulate(checkPair(from, to, Double.POSITIVE_INFINITY, epsilon));
                    }
                });
                double[] found = search.distances(from, targets);
                for (int i = 0; i < found.length; i++) {
                    largest.accumulate(checkPair(from, targets.get(i), found[i], epsilon));
                }
                progress.checkCancelled();
            };
        });
        return largest.get();
    }

    /** Reports a meeting pair whose shortest path is too long, and returns the stretch of the pair. */
    private double checkPair(Disk from, Disk to, double path, double epsilon) {
        double distance = space.distance(from, to);
        double rounding = space.distanceError();
        if (path > (1 + epsilon) * distance * (1 + Tolerances.SUM_OF_DISTANCES) + rounding) {
            findings.add(() -> "A relationship is missing: nodes " + from.id() + " and " + to.id()
                    + " meet at distance " + distance + ", but "
                    + (Double.isInfinite(path) ? "no path joins them." : "their path is " + path + "."));
        }
        return path <= distance + rounding ? 1 : path / distance;
    }

    /** The disks of each component of the disk graph. */
    public List<List<Disk>> trueComponents(Progress progress) {
        progress.begin("finding components", disks.size());
        int[] labels = components(tree::forEachMeeting, progress);
        List<List<Disk>> components = new ArrayList<>();
        for (Disk disk : disks) {
            if (labels[disk.slot()] > components.size()) {
                components.add(new ArrayList<>());
            }
            components.get(labels[disk.slot()] - 1).add(disk);
        }
        return components;
    }

    /** Labels the components of a graph, by slot. Labels count from 1, in the order of each component's first slot. */
    private int[] components(BiConsumer<Disk, Consumer<Disk>> adjacent, Progress progress) {
        int[] labels = new int[disks.size()];
        Deque<Disk> queue = new ArrayDeque<>();
        int count = 0;
        for (Disk start : disks) {
            if (labels[start.slot()] != 0) {
                continue;
            }
            int label = ++count;
            Consumer<Disk> reach = disk -> {
                if (labels[disk.slot()] == 0) {
                    labels[disk.slot()] = label;
                    queue.add(disk);
                }
            };
            reach.accept(start);
            while (!queue.isEmpty()) {
                adjacent.accept(queue.remove(), reach);
                progress.advance(1);
            }
        }
        return labels;
    }
}
