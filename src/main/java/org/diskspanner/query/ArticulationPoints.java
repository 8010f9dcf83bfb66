package org.diskspanner.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.query.Searches.Critical;
import org.diskspanner.work.StepCounter;

/**
 * Finds the disks whose removal splits their component, or cuts others off from all sources. It takes two breadth-first
 * searches of all disks, and linear time after them.
 *
 * <p>The first search gives a breadth-first forest, and the second a spanning forest of the remaining edges. When any
 * one disk is removed, the union of the two has the same components as the whole graph: it is a sparse certificate,
 * after Cheriyan, Kao and Thurimella. Hopcroft and Tarjan's depth-first search then runs on those fewer than 2n edges,
 * without recursion. Sources count as the neighbours of one more vertex, at which that search starts. Disks are named by
 * their index in the snapshot.
 */
final class ArticulationPoints {
    /** Ends an adjacency list, and a chain of parents. */
    private static final int END = -1;

    private final DiskSnapshot snapshot;
    private final List<Disk> disks;
    private final HopRule rule;
    private final StepCounter steps;

    /** The parent of disk i in the first forest is at 2i, and in the second at 2i+1. That index numbers the edge. */
    private final int[] parents;

    /** Linked adjacency lists, which the search consumes. Along edge e, arc 2e leads to the parent and 2e+1 back. */
    private final int[] firstArc;

    private final int[] nextArc;

    /** Each disk's number in the order of the depth-first search, from 1. It is 0 until the disk is discovered. */
    private final int[] preorder;

    /** The lowest preorder number to which an edge leads from the subtree of each disk. */
    private final int[] low;

    private final int[] subtreeSize;

    /** For each disk, the total size of those subtrees of its children that its removal separates from the rest. */
    private final int[] separated;

    /** For each disk, the size of the largest subtree that its removal separates. */
    private final int[] largestSeparated;

    /** The disk from which the depth-first search has discovered each disk, or {@link #END}. */
    private final int[] treeParent;

    private final int[] byPreorder;
    private int count;

    /** Prepares a search of the graph on the disks with the given indices. */
    ArticulationPoints(DiskSnapshot snapshot, List<Disk> disks, BitSet vertices, HopRule rule, StepCounter steps) {
        int size = snapshot.size();
        this.snapshot = snapshot;
        this.disks = disks;
        this.rule = rule;
        this.steps = steps;
        this.parents = new int[2 * size];
        this.firstArc = new int[size];
        this.nextArc = new int[4 * size];
        this.preorder = new int[size];
        this.low = new int[size];
        this.subtreeSize = new int[size];
        this.separated = new int[size];
        this.largestSeparated = new int[size];

        this.byPreorder = new int[size];
        this.treeParent = new int[size];
        findForests(vertices);
        linkArcs();
    }

    private void findForests(BitSet vertices) {
        Arrays.fill(parents, BfsVisitor.NO_PARENT);
        BfsVisitor first = (disk, index, parent) -> {
            parents[2 * index] = parent;
            return true;
        };
        BfsVisitor second = new BfsVisitor() {
            @Override
            public boolean visit(Disk disk, int index, int parent) {
                parents[2 * index + 1] = parent;
                return true;
            }

            @Override
            public boolean mayUseEdge(int from, int to) {
                return parents[2 * from] != to && parents[2 * to] != from;
            }
        };
        for (BfsVisitor visitor : List.of(first, second)) {
            DualTreeBfs search = new DualTreeBfs(snapshot, rule, visitor, steps);
            search.restrictTo(vertices);
            search.visitAllComponents();
        }
    }

    private void linkArcs() {
        Arrays.fill(firstArc, END);
        for (int arc = 0; arc < nextArc.length; arc++) {
            steps.add(1);
            if (parents[arc / 2] >= 0) {
                int tail = head(arc ^ 1);
                nextArc[arc] = firstArc[tail];
                firstArc[tail] = arc;
            }
        }
    }

    /** The disks that cut others off from the largest piece of their component, in no particular order. */
    List<Critical> withinComponents() {
        List<Critical> found = new ArrayList<>();
        for (int root = 0; root < preorder.length; root++) {
            if (preorder[root] == 0) {
                int first = count;
                search(root, new BitSet());
                for (int i = first; i < count; i++) {
                    int disk = byPreorder[i];
                    int others = subtreeSize[root] - 1;
                    int cutOff = others - Math.max(largestSeparated[disk], others - separated[disk]);
                    if (cutOff > 0) {
                        found.add(new Critical(disks.get(disk), cutOff));
                    }
                }
            }
        }
        return found;
    }

    /**
     * The disks that cut others off from all sources, in no particular order.
     *
     * @param sources some of the vertices
     * @param terminals disks that are no vertices. Each counts if a vertex has a hop to it, but passes no route on.
     */
    List<Critical> towards(BitSet sources, BitSet terminals) {
        for (int source = sources.nextSetBit(0); source >= 0; source = sources.nextSetBit(source + 1)) {
            if (preorder[source] == 0) {
                search(source, sources);
            }
        }
        int[] cutOff = terminals.isEmpty()
                ? new int[disks.size()]
                : dominatorTree().countTerminals(snapshot, disks, terminals, rule, steps);
        List<Critical> found = new ArrayList<>();
        for (int disk = 0; disk < cutOff.length; disk++) {
            if (separated[disk] + cutOff[disk] > 0) {
                found.add(new Critical(disks.get(disk), separated[disk] + cutOff[disk]));
            }
        }
        return found;
    }

    /** A disk's parent in the search dominates it if it separates its subtree. Otherwise the two share their dominator. */
    private DominatorTree dominatorTree() {
        DominatorTree tree = new DominatorTree(disks.size(), count);
        for (int i = 0; i < count; i++) {
            int disk = byPreorder[i];
            int parent = treeParent[disk];
            int dominator = parent == END
                    ? DominatorTree.ROOT
                    : low[disk] >= preorder[parent] ? parent : tree.dominatorOf(parent);
            tree.add(disk, dominator, separated[disk]);
        }
        return tree;
    }

    /** The disk to which an arc leads. */
    private int head(int arc) {
        return arc % 2 == 0 ? parents[arc / 2] : arc / 4;
    }

    private void search(int root, BitSet sources) {
        int disk = discover(root, END, sources);
        while (disk != END) {
            steps.add(1);
            int arc = firstArc[disk];
            if (arc == END) {
                finish(disk);
                disk = treeParent[disk];
                continue;
            }
            firstArc[disk] = nextArc[arc];
            int next = head(arc);
            if (preorder[next] == 0) {
                disk = discover(next, disk, sources);
            } else {
                low[disk] = Math.min(low[disk], preorder[next]);
            }
        }
    }

    private int discover(int disk, int parent, BitSet sources) {
        treeParent[disk] = parent;
        byPreorder[count++] = disk;
        preorder[disk] = count;
        low[disk] = sources.get(disk) ? 0 : count; // the vertex that joins the sources has the number 0
        subtreeSize[disk] = 1;
        return disk;
    }

    private void finish(int child) {
        int parent = treeParent[child];
        if (parent == END) {
            return;
        }
        subtreeSize[parent] += subtreeSize[child];
        low[parent] = Math.min(low[parent], low[child]);
        if (low[child] >= preorder[parent]) {
            separated[parent] += subtreeSize[child];
            largestSeparated[parent] = Math.max(largestSeparated[parent], subtreeSize[child]);
        }
    }
}
