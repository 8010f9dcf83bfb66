package org.diskspanner.demo;

import java.util.Comparator;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.ListedEdgeSearch;
import org.diskspanner.work.Progress;

/**
 * The graph of all meeting pairs, against which the demo compares the spanner. Its edges are found in a k-d tree and
 * never stored. The disks must have no partitions.
 */
public final class DiskGraph {
    private final Space space;
    private final KdTree tree;

    public DiskGraph(DiskSet set) {
        this.space = set.space();
        this.tree = new KdTree(space, set.disks());
    }

    public long pairs() {
        return tree.disks().parallelStream()
                .mapToLong(disk -> pairsBelow(disk, tree.root()))
                .sum();
    }

    /** Counts the disks of a subtree that this disk meets and outranks, so that each pair is counted once. */
    private long pairsBelow(Disk disk, KdNode box) {
        if (space.separation(disk, box) > space.meet().range(disk.radius(), Math.min(disk.radius(), box.maxRadius()))
                || !disk.outranks(box.lowest())) {
            return 0;
        }
        if (disk.outranks(box.highest())
                && space.surelyWithin(box.farthest(disk), space.meet().range(disk.radius(), box.minRadius()))) {
            return box.size();
        }
        if (!box.isLeaf()) {
            return pairsBelow(disk, box.left()) + pairsBelow(disk, box.right());
        }
        int count = 0;
        for (int i = 0; i < box.size(); i++) {
            count += space.meets(disk, box.disk(i)) && disk.outranks(box.disk(i)) ? 1 : 0;
        }
        return count;
    }

    /** Returns the length of the shortest path between two disks, which must be connected. */
    public double distance(Disk from, Disk to) {
        return ListedEdgeSearch.shortest(space, tree::forEachMeeting, from, to, Progress.NONE)
                .orElseThrow()
                .distance();
    }

    static Disk farthest(Disk from, List<Disk> disks) {
        return disks.stream().max(Comparator.comparingDouble(from::chord)).orElseThrow();
    }
}
