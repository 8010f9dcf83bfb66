package org.diskspanner.demo;

import java.util.Comparator;
import java.util.List;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Route;
import org.diskspanner.work.Progress;

/** The graph of all meeting pairs, which the spanner stands in for. It is searched, never stored. */
public final class DiskGraph {
    private final Space space;
    private final BoxTree tree;

    public DiskGraph(DiskSet set) {
        this.space = set.space();
        this.tree = new BoxTree(space, set.disks());
    }

    public long pairs() {
        return tree.disks().parallelStream().mapToLong(this::degree).sum() / 2;
    }

    private long degree(Disk disk) {
        long[] degree = {0};
        tree.forEachMeeting(disk, other -> degree[0]++);
        return degree[0];
    }

    /** Of two connected disks. */
    public double distance(Disk from, Disk to) {
        return Route.shortest(space, tree::forEachMeeting, from, to, Progress.NONE)
                .orElseThrow()
                .distance();
    }

    static Disk farthest(Disk from, List<Disk> disks) {
        return disks.stream().max(Comparator.comparingDouble(from::chord)).orElseThrow();
    }
}
