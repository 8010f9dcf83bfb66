package org.diskspanner.query;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.query.Searches.Cluster;
import org.diskspanner.query.Searches.Clustered;
import org.diskspanner.work.StepCounter;

/**
 * The clusters of DBSCAN, after Ester, Kriegel, Sander and Xu. A <em>core</em> disk is a relay with hops to enough
 * others. The clusters are the components of the core disks, and each other disk joins the nearest core disk to which it
 * has a hop. So unlike in the original, no cluster depends on the order of the disks. Disks are named by their index in
 * the snapshot.
 */
final class Dbscan {
    /** The cluster of a disk that has none. */
    private static final int NOISE = -1;

    private final DiskSnapshot snapshot;
    private final List<Disk> disks;
    private final HopRule rule;
    private final StepCounter steps;

    /** The number of each disk's cluster. */
    private final int[] clusterOf;

    /** The id and the size of each cluster, by its number. */
    private final LongArrayList ids = new LongArrayList();

    private final IntArrayList sizes = new IntArrayList();

    /** The snapshot must not be empty. */
    Dbscan(DiskSnapshot snapshot, List<Disk> disks, HopRule rule, StepCounter steps) {
        this.snapshot = snapshot;
        this.disks = disks;
        this.rule = rule;
        this.steps = steps;
        this.clusterOf = new int[disks.size()];
    }

    /** Finds the clusters around some core disks, and returns a row for each present disk. */
    Stream<Clustered> find(BitSet present, BitSet core) {
        Arrays.fill(clusterOf, NOISE);
        connect(core);
        attachOthers(present, core);
        return present.stream().mapToObj(index -> {
            int cluster = clusterOf[index];
            return cluster == NOISE
                    ? new Clustered(disks.get(index), null)
                    : new Clustered(disks.get(index), new Cluster(ids.get(cluster), sizes.get(cluster)));
        });
    }

    private void connect(BitSet core) {
        BfsVisitor labeller = (disk, index, parent) -> {
            if (parent == BfsVisitor.NO_PARENT) {
                ids.add(ComponentIds.NONE);
                sizes.add(0);
            }
            join(disk, index, sizes.size() - 1);
            return true;
        };
        DualTreeBfs search = new DualTreeBfs(snapshot, rule, labeller, steps);
        search.restrictTo(core);
        search.visitAllComponents();
    }

    private void attachOthers(BitSet present, BitSet core) {
        BitSet others = (BitSet) present.clone();
        others.andNot(core);
        if (others.isEmpty() || core.isEmpty()) {
            return;
        }
        KdNode root = Objects.requireNonNull(snapshot.root());
        NearestNeighbor nearestCore = new NearestNeighbor(SubsetNode.of(root, core, steps), rule, steps);
        for (SubsetNode leaf : new SubsetNode(root).leaves()) {
            int mask = leaf.maskOf(others, leaf.firstIndex);
            for (int rest = mask != 0 && nearestCore.mayExistFor(leaf.box) ? mask : 0; rest != 0; rest &= rest - 1) {
                int i = Integer.numberOfTrailingZeros(rest);
                int nearest = nearestCore.of(leaf.box.disk(i));
                if (nearest != NearestNeighbor.NONE) {
                    join(leaf.box.disk(i), leaf.firstIndex + i, clusterOf[nearest]);
                }
            }
        }
    }

    private void join(Disk disk, int index, int cluster) {
        clusterOf[index] = cluster;
        sizes.buffer[cluster]++;
        ids.buffer[cluster] = ComponentIds.ofUnion(ids.get(cluster), disk.id());
    }
}
