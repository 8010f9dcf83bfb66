package org.diskspanner.layer.components;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.BfsVisitor;
import org.diskspanner.query.DualTreeBfs;
import org.diskspanner.work.StepCounter;
import org.diskspanner.work.UnionFind;

/**
 * Finds the pieces into which a component splits when one disk is removed.
 *
 * <p>The neighbours of that disk form <em>groups</em> that are known to be connected. Usually the neighbours meet each
 * other or have a neighbour in common, so that a local test leaves one group. Otherwise the groups take turns at a
 * breadth-first search whose limit doubles, as in Even and Shiloach's decremental connectivity. Groups that find each
 * other merge, and the last group is not searched to its end. So the cost depends on the number of neighbours and on
 * the smaller pieces, or on the shortest detour if nothing is cut off, and not on the size of the component.
 */
final class SplitSearch {
    /** At most this many of the neighbours are tested directly against all others. */
    private static final int TESTED_DIRECTLY = 32;

    /** How many disks the first search of each group may visit. */
    private static final int FIRST_LIMIT = 16;

    /** Looking a disk up in a hash table takes about as long as this many tests of a box. */
    private static final int STEPS_PER_LOOKUP = 2;

    private final Space space;
    private final KdTree tree;
    private final List<Disk> neighbors;
    private final StepCounter localSteps;
    private final StepCounter bfsSteps;

    /** The groups, as sets of indices into {@link #neighbors}. */
    private final UnionFind groups = new UnionFind();

    /** For the id of each disk found so far, the index of a neighbour to which it is connected. */
    private final LongIntHashMap foundFrom = new LongIntHashMap();

    /** How many groups have not been searched to their end. */
    private int openGroups;

    /**
     * @param tree the disks without the removed one
     * @param localSteps counts the local tests
     * @param bfsSteps counts the breadth-first searches
     */
    SplitSearch(Space space, KdTree tree, List<Disk> neighbors, StepCounter localSteps, StepCounter bfsSteps) {
        this.space = space;
        this.tree = tree;
        this.neighbors = neighbors;
        this.localSteps = localSteps;
        this.bfsSteps = bfsSteps;
        this.openGroups = neighbors.size();
        neighbors.forEach(neighbor -> groups.add(1));
    }

    /** The disks of each piece that the neighbours now lie in, except for one piece, which keeps the old label. */
    List<List<Disk>> piecesCutOff() {
        mergeMeeting();
        mergeByCommonNeighbor();
        List<List<Disk>> pieces = new ArrayList<>();
        boolean[] finished = new boolean[neighbors.size()];
        for (long limit = FIRST_LIMIT; openGroups > 1; limit *= 2) {
            for (int i = 0; i < neighbors.size() && openGroups > 1; i++) {
                if (groups.find(i) == i && !finished[i]) {
                    List<Disk> reached = searchFrom(i, limit);
                    if (reached.size() < limit && openGroups > 1) {
                        pieces.add(reached);
                        finished[groups.find(i)] = true;
                        openGroups--;
                    }
                }
            }
        }
        return pieces;
    }

    /**
     * Merges the groups of neighbours that meet each other. Only the first neighbour and those outside its group are
     * tested against all others. Near neighbours come together in the list, so the limited tests would otherwise all be
     * spent on one side of the removed disk.
     */
    private void mergeMeeting() {
        int tested = 0;
        for (int i = 0; i < neighbors.size() && tested < TESTED_DIRECTLY && openGroups > 1; i++) {
            if (i > 0 && groups.find(i) == groups.find(0)) {
                continue;
            }
            tested++;
            for (int j = 0; j < neighbors.size(); j++) {
                localSteps.add(1);
                if (space.meets(neighbors.get(i), neighbors.get(j))) {
                    merge(i, j);
                }
            }
        }
    }

    /** Merges the groups of neighbours that meet a common disk. */
    private void mergeByCommonNeighbor() {
        for (int i = 0; i < neighbors.size() && openGroups > 1; i++) {
            markFound(neighbors.get(i), i, localSteps);
        }
        for (int i = 0; i < neighbors.size() && openGroups > 1; i++) {
            for (Disk next : tree.someMeeting(neighbors.get(i), localSteps)) {
                markFound(next, i, localSteps);
            }
        }
    }

    /** Returns the whole piece of a neighbour, unless the search reaches the limit first or leaves only one group. */
    private List<Disk> searchFrom(int neighbor, long limit) {
        List<Disk> reached = new ArrayList<>();
        BfsVisitor visitor = new BfsVisitor() {
            @Override
            public boolean visit(Disk disk, int index, int parent) {
                markFound(disk, neighbor, bfsSteps);
                return reached.add(disk);
            }

            @Override
            public boolean isDone() {
                return reached.size() >= limit || openGroups == 1;
            }
        };
        DualTreeBfs search = new DualTreeBfs(tree.snapshot(), visitor, bfsSteps);
        search.start(neighbors.get(neighbor));
        search.finish();
        return reached;
    }

    /** Records that a disk is connected to a neighbour. If another group found it before, the two groups merge. */
    private void markFound(Disk disk, int neighbor, StepCounter steps) {
        steps.add(STEPS_PER_LOOKUP);
        if (!foundFrom.putIfAbsent(disk.id(), neighbor)) {
            merge(neighbor, foundFrom.get(disk.id()));
        }
    }

    private void merge(int a, int b) {
        openGroups -= groups.unite(a, b) ? 1 : 0;
    }
}
