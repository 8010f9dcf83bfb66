package org.diskspanner.spanner.greedy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.spanner.search.DistanceQueue;

/**
 * Samples disks for an estimate of a {@link GreedySpanner}. A disk's edges depend on the disks around it, so the sample
 * consists of whole neighbourhoods: the nearest disks around each of some random ones. The seed is fixed.
 */
final class NeighborhoodSample {
    private static final int NEIGHBORHOODS = 48;
    private static final int DISKS = 200;
    private static final int INNER = 24;

    /**
     * Copies of some disks, with slots from 0. Only the first {@code inner} are far enough from the border to be
     * counted.
     */
    record Neighborhood(List<Disk> disks, int inner) {}

    private NeighborhoodSample() {}

    /** Returns the sample, which is a single neighbourhood of all disks if they are few. */
    static List<Neighborhood> of(KdTree tree) {
        List<Disk> ordered = tree.disks();
        KdNode root = tree.root();
        if (root == null || ordered.size() <= NEIGHBORHOODS * DISKS) {
            return List.of(neighborhood(ordered, ordered.size()));
        }
        // Evenly spaced indexes would hit the corners of the tree's nodes, and so favour the border of the data.
        Random random = new Random(1);
        int share = ordered.size() / NEIGHBORHOODS;
        List<Neighborhood> neighborhoods = new ArrayList<>();
        for (int i = 0; i < NEIGHBORHOODS; i++) {
            List<Disk> nearest = nearest(ordered.get(i * share + random.nextInt(share)), root);
            neighborhoods.add(neighborhood(nearest, nearest.size() < DISKS ? nearest.size() : INNER));
        }
        return neighborhoods;
    }

    private static Neighborhood neighborhood(List<Disk> disks, int inner) {
        List<Disk> placed = new ArrayList<>();
        disks.forEach(disk -> placed.add(disk.inSlot(placed.size())));
        return new Neighborhood(placed, inner);
    }

    /** Returns up to {@link #DISKS} disks of the given one's partition, nearest first. */
    private static List<Disk> nearest(Disk middle, KdNode root) {
        List<Disk> nearest = new ArrayList<>();
        DistanceQueue queue = new DistanceQueue();
        queue.push(0, root);
        while (nearest.size() < DISKS && !queue.isEmpty()) {
            Object entry = queue.pop();
            if (!(entry instanceof KdNode box)) {
                nearest.add((Disk) entry);
            } else if (box.isLeaf()) {
                for (int i = 0; i < box.size(); i++) {
                    if (middle.sharesScope(box.disk(i))) {
                        queue.push(middle.chord(box.disk(i)), box.disk(i));
                    }
                }
            } else {
                for (KdNode child : List.of(box.left(), box.right())) {
                    if (child.mayShare(middle)) {
                        queue.push(child.gap(middle), child);
                    }
                }
            }
        }
        return nearest;
    }
}
