package org.diskspanner.query;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.work.StepCounter;

/**
 * The tree in which the parent of a disk is the last disk through which every route to it from a source must pass. It
 * tells on which disks the <em>terminals</em> depend, which are the disks that pass no route on.
 *
 * <p>A terminal depends on the lowest common ancestor of its neighbours, and on all disks above that. Disks have their
 * positions in a preorder of the tree, so that is the ancestor of the first and the last neighbour alone, and no other
 * neighbour has to be listed. Disks are named by their index in the snapshot.
 */
final class DominatorTree {
    /** The dominator of a disk that no other disk can cut off. */
    static final int ROOT = -1;

    private final int[] dominator;

    /** The disk at each position of the preorder. */
    private final int[] atPosition;

    /** The position after those of each disk's descendants that have been added. */
    private final int[] end;

    private int endOfRoot;

    /** Prepares a tree that will have {@code size} of a snapshot's {@code disks} disks. */
    DominatorTree(int disks, int size) {
        this.dominator = new int[disks];
        this.end = new int[disks];
        this.atPosition = new int[size];
    }

    /** Adds a disk, after its dominator. It is going to have the given number of descendants. */
    void add(int disk, int parent, int descendants) {
        int position = parent == ROOT ? endOfRoot : end[parent];
        if (parent == ROOT) {
            endOfRoot += descendants + 1;
        } else {
            end[parent] += descendants + 1;
        }
        dominator[disk] = parent;
        atPosition[position] = disk;
        end[disk] = position + 1;
    }

    int dominatorOf(int disk) {
        return dominator[disk];
    }

    /** For each disk, how many terminals have a route from a source, and none without that disk. */
    int[] countTerminals(DiskSnapshot snapshot, List<Disk> disks, BitSet terminals, HopRule rule, StepCounter steps) {
        // Each search visits a terminal once, from the first disk that asks for its neighbours.
        IntArrayList visited = new IntArrayList();
        BfsVisitor collector = (terminal, index, parent) -> {
            visited.add(index);
            return false;
        };
        int[] lastNeighbor = new int[disks.size()];
        DualTreeBfs backwards = new DualTreeBfs(snapshot, rule, collector, steps);
        backwards.restrictTo(terminals);
        for (int position = atPosition.length - 1; position >= 0; position--) {
            backwards.visitNeighbors(disks.get(atPosition[position]));
            while (!visited.isEmpty()) {
                lastNeighbor[visited.removeLast()] = position;
            }
        }
        int[] counts = new int[disks.size()];
        IntArrayList ancestors = new IntArrayList();
        DualTreeBfs forwards = new DualTreeBfs(snapshot, rule, collector, steps);
        forwards.restrictTo(terminals);
        for (int disk : atPosition) {
            while (!ancestors.isEmpty() && ancestors.get(ancestors.size() - 1) != dominator[disk]) {
                ancestors.removeLast();
            }
            ancestors.add(disk);
            forwards.visitNeighbors(disks.get(disk));
            while (!visited.isEmpty()) {
                int common = lowestAbove(ancestors, lastNeighbor[visited.removeLast()]);
                if (common != ROOT) {
                    counts[common]++;
                }
            }
        }
        addToAncestors(counts);
        return counts;
    }

    /** The last disk on a path from the root whose subtree extends to a position, by binary search, or {@link #ROOT}. */
    private int lowestAbove(IntArrayList path, int position) {
        int low = 0;
        int high = path.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (end[path.get(middle)] > position) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low == 0 ? ROOT : path.get(low - 1);
    }

    private void addToAncestors(int[] counts) {
        for (int position = atPosition.length - 1; position >= 0; position--) {
            int disk = atPosition[position];
            if (dominator[disk] != ROOT) {
                counts[dominator[disk]] += counts[disk];
            }
        }
    }
}
