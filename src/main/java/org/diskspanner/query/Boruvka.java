package org.diskspanner.query;

import static org.diskspanner.query.SearchNode.larger;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.sorting.IndirectSort;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Gaps;
import org.diskspanner.query.Searches.TreeEdge;
import org.diskspanner.work.StepCounter;
import org.diskspanner.work.UnionFind;

/**
 * A minimum spanning forest by gap over all pairs of disks, by Borůvka's algorithm on the k-d tree.
 *
 * <p>In each round, every component finds its least gap to another, and is united with that one. So there are at most
 * log n rounds. A disk searches only for a gap below its component's best so far, and skips the boxes whose disks all
 * lie in its own component. It does not search at all if an earlier round has proved that it cannot do better. Gaps
 * that tie with the best are skipped too, which keeps stacks of disks cheap. Ties may then close a cycle of equal gaps,
 * and the union-find drops one of its edges. Disks are named by their index in the snapshot.
 */
final class Boruvka {
    /** The label of a subtree whose members lie in several components, and of one that has no members. */
    private static final int MIXED = -1;

    private static final int EMPTY = -2;

    private final List<Disk> disks;
    private final SubsetNode present;
    private final HopRule rule;
    private final Gaps gaps;
    private final StepCounter steps;

    /** The component of each disk in this round. Components are numbered from 0 anew in each round. */
    private final int[] componentOf;

    /** For each disk, a lower bound on its gaps to the disks of other components. */
    private final double[] proved;

    /** For each component, its least gap to another so far in this round, and the disks inside and outside it. */
    private final double[] bestGap;

    private final int[] bestInside;
    private final int[] bestOutside;

    /** The edges of the forest, in the order in which they were found. */
    private final IntArrayList firstEnds = new IntArrayList();

    private final IntArrayList secondEnds = new IntArrayList();
    private final DoubleArrayList edgeGaps = new DoubleArrayList();

    /** No disk that is searching from the current leaf has a larger best gap than this. */
    private double leafLimit;

    Boruvka(List<Disk> disks, SubsetNode present, HopRule rule, StepCounter steps) {
        int size = disks.size();
        this.disks = disks;
        this.present = present;
        this.rule = rule;
        this.gaps = rule.gaps();
        this.steps = steps;
        this.componentOf = IntStream.range(0, size).toArray();
        this.proved = new double[size];
        this.bestGap = new double[size];
        this.bestInside = new int[size];
        this.bestOutside = new int[size];
        Arrays.fill(proved, Double.NEGATIVE_INFINITY);
    }

    /** Finds the forest, and returns its edges, smallest gap first. The stream must be read in order. */
    Stream<TreeEdge> find() {
        List<SubsetNode> leaves = present.leaves();
        int components = disks.size();
        int edgesBefore = -1;
        while (edgeGaps.size() > edgesBefore && edgeGaps.size() < present.count - 1) {
            edgesBefore = edgeGaps.size();
            Arrays.fill(bestGap, 0, components, rule.gapLimit());
            label(present);
            leaves.forEach(this::searchFrom);
            components = unite(components);
        }
        return inOrder();
    }

    /** Labels each subtree with the component that holds all its members, if there is one. */
    private int label(SubsetNode node) {
        steps.take(1);
        int label = EMPTY;
        if (node.box.isLeaf()) {
            for (int rest = node.members; rest != 0; rest &= rest - 1) {
                label = common(label, componentOf[node.firstIndex + Integer.numberOfTrailingZeros(rest)]);
            }
        } else if (node.count > 0) {
            label = common(label(node.left()), label(node.right()));
        }
        node.label = label;
        return label;
    }

    private static int common(int a, int b) {
        return a == EMPTY ? b : b == EMPTY || a == b ? a : MIXED;
    }

    private void searchFrom(SubsetNode leaf) {
        steps.take(leaf.count);
        int searching = mayImprove(leaf);
        if (searching == 0) {
            return;
        }
        leafLimit = Double.POSITIVE_INFINITY;
        leaf.outwards(node -> {
            searchFrom(leaf, searching, node);
            return true;
        });
        for (int rest = searching; rest != 0; rest &= rest - 1) {
            int index = leaf.firstIndex + Integer.numberOfTrailingZeros(rest);
            proved[index] = larger(proved[index], bestGap[componentOf[index]]);
        }
    }

    /** The members of a leaf that may have a gap below the best of their component. */
    private int mayImprove(SubsetNode leaf) {
        int mask = 0;
        for (int rest = leaf.members; rest != 0; rest &= rest - 1) {
            int index = leaf.firstIndex + Integer.numberOfTrailingZeros(rest);
            mask |= proved[index] < bestGap[componentOf[index]] ? Integer.lowestOneBit(rest) : 0;
        }
        return mask;
    }

    /** Searches a subtree from some disks of a leaf, unless the two boxes are too far apart for all of them. */
    private void searchFrom(SubsetNode leaf, int searching, SubsetNode node) {
        steps.take(1);
        if (node.label == EMPTY || (node.label != MIXED && node.label == leaf.label)) {
            return;
        }
        double extent = gaps.leastExtent(rule.separation(leaf.box, node.box));
        if (extent - gaps.range(leaf.maxRadius, node.maxRadius) >= leafLimit) {
            return;
        }
        leafLimit = Double.NEGATIVE_INFINITY;
        for (int rest = searching; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            int index = leaf.firstIndex + i;
            int component = componentOf[index];
            if (proved[index] < bestGap[component]) {
                Disk disk = leaf.box.disk(i);
                search(disk, index, node, leastGap(disk, component, node));
                leafLimit = larger(leafLimit, bestGap[component]);
            }
        }
    }

    /** A lower bound on the gaps from a disk to those members of a subtree that lie outside its component. */
    private double leastGap(Disk from, int component, SubsetNode node) {
        return node.label == component || node.label == EMPTY
                ? Double.POSITIVE_INFINITY
                : rule.leastGap(from, node.box, node.maxRadius);
    }

    private void search(Disk from, int index, SubsetNode node, double leastGap) {
        steps.take(1);
        int component = componentOf[index];
        if (leastGap >= bestGap[component]) {
            return;
        }
        if (node.box.isLeaf()) {
            searchLeaf(from, index, node);
            return;
        }
        double toLeft = leastGap(from, component, node.left());
        double toRight = leastGap(from, component, node.right());
        boolean leftFirst = toLeft <= toRight;
        search(from, index, leftFirst ? node.left() : node.right(), leftFirst ? toLeft : toRight);
        search(from, index, leftFirst ? node.right() : node.left(), leftFirst ? toRight : toLeft);
    }

    private void searchLeaf(Disk from, int index, SubsetNode leaf) {
        steps.take(leaf.count);
        int component = componentOf[index];
        for (int rest = leaf.members; rest != 0; rest &= rest - 1) {
            int i = Integer.numberOfTrailingZeros(rest);
            int other = leaf.firstIndex + i;
            if (componentOf[other] != component) {
                double gap = rule.gapOrAbove(from, leaf.box.disk(i), bestGap[component]);
                if (gap < bestGap[component]) {
                    offer(index, other, gap);
                    offer(other, index, gap);
                }
            }
        }
    }

    private void offer(int inside, int outside, double gap) {
        int component = componentOf[inside];
        if (gap < bestGap[component]) {
            bestGap[component] = gap;
            bestInside[component] = inside;
            bestOutside[component] = outside;
        }
    }

    /** Adds each component's best edge to the forest, numbers the new components, and returns how many there are. */
    private int unite(int components) {
        UnionFind sets = singletons(components);
        for (int component = 0; component < components; component++) {
            steps.take(1);
            if (bestGap[component] < rule.gapLimit() && sets.unite(component, componentOf[bestOutside[component]])) {
                firstEnds.add(bestInside[component]);
                secondEnds.add(bestOutside[component]);
                edgeGaps.add(bestGap[component]);
            }
        }
        int[] numbers = new int[components];
        int count = 0;
        for (int component = 0; component < components; component++) {
            if (sets.find(component) == component) {
                numbers[component] = count++;
            }
        }
        for (int component = 0; component < components; component++) {
            numbers[component] = numbers[sets.find(component)];
        }
        Arrays.setAll(componentOf, index -> numbers[componentOf[index]]);
        return count;
    }

    private static UnionFind singletons(int count) {
        UnionFind sets = new UnionFind();
        for (int i = 0; i < count; i++) {
            sets.add(1);
        }
        return sets;
    }

    /** Sorts the edges, and unites their ends once more as the stream is read, to tell the sizes that they make. */
    private Stream<TreeEdge> inOrder() {
        double[] keys = edgeGaps.buffer;
        int[] order = IndirectSort.mergesort(0, edgeGaps.size(), (a, b) -> {
            steps.take(1);
            return Double.compare(keys[a], keys[b]);
        });
        UnionFind sets = singletons(disks.size());
        return IntStream.range(0, order.length).mapToObj(row -> {
            int first = firstEnds.get(order[row]);
            int second = secondEnds.get(order[row]);
            sets.unite(first, second);
            Disk a = disks.get(first);
            Disk b = disks.get(second);
            boolean aFirst = a.id() < b.id();
            return new TreeEdge(
                    aFirst ? a : b,
                    aFirst ? b : a,
                    gaps.distance(a, b),
                    keys[order[row]],
                    present.count - row - 1,
                    sets.size(first));
        });
    }
}
