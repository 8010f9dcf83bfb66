package org.diskspanner.query;

import static org.diskspanner.query.NearestLists.NONE;
import static org.diskspanner.query.SearchNode.larger;
import static org.diskspanner.query.SearchNode.smaller;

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
 * log n rounds. Each disk first lists the few disks to which its gaps are least, and those lists decide most of each
 * round. A disk searches again only if its component's best gap is above what its earlier searches have ruled out. Ties
 * may close a cycle of equal gaps, and the union-find then drops one of its edges. Disks are named by their index in the
 * snapshot.
 */
final class Boruvka {
    private final List<Disk> disks;
    private final PackedDisks packed;
    private final NearestLists lists;
    private final SubsetNode present;
    private final HopRule rule;
    private final Gaps gaps;
    private final StepCounter steps;

    /** The component of each disk in this round. Components are numbered from 0 anew in each round. */
    private final int[] componentOf;

    /** For each disk, a lower bound on its gaps to the disks of other components that are not in its list. */
    private final double[] proved;

    /** For each component, its least gap to another so far in this round, and the disks inside and outside it. */
    private final double[] bestGap;

    private final int[] bestInside;
    private final int[] bestOutside;

    /** The edges of the forest, in the order in which they were found. */
    private final IntArrayList firstEnds;

    private final IntArrayList secondEnds;
    private final DoubleArrayList edgeGaps;

    Boruvka(List<Disk> disks, SubsetNode present, HopRule rule, StepCounter steps) {
        int size = disks.size();
        this.disks = disks;
        this.packed = new PackedDisks(disks);
        this.lists = new NearestLists(size);
        this.present = present;
        this.rule = rule;
        this.gaps = rule.gaps();
        this.steps = steps;
        this.componentOf = IntStream.range(0, size).toArray();
        this.proved = new double[size];
        this.bestGap = new double[size];
        this.bestInside = new int[size];
        this.bestOutside = new int[size];
        this.firstEnds = new IntArrayList(size);
        this.secondEnds = new IntArrayList(size);
        this.edgeGaps = new DoubleArrayList(size);
    }

    /** Finds the forest, and returns its edges, smallest gap first. */
    Stream<TreeEdge> find() {
        List<SubsetNode> leaves = present.leaves();
        fillLists(leaves);
        int components = disks.size();
        int edgesBefore = -1;
        while (edgeGaps.size() > edgesBefore && edgeGaps.size() < present.count - 1) {
            edgesBefore = edgeGaps.size();
            Arrays.fill(bestGap, 0, components, rule.gapLimit());
            offerLists();
            searchBeyondLists(leaves);
            components = unite(components);
        }
        return inOrder();
    }

    /**
     * Fills the lists while each disk is a component of its own. A disk that overlaps a large one more deeply than any in
     * its own leaf lists only one disk, because its next gaps would be costly to find, and would lead to the same few
     * large disks. Such a large disk is most likely the one that the previous leaf has found.
     */
    private void fillLists(List<SubsetNode> leaves) {
        Arrays.fill(proved, rule.gapLimit());
        LeastGapSearch.GapConsumer toList = (disk, other, gap) -> proved[disk] = lists.add(disk, other, gap);
        LeastGapSearch search = new LeastGapSearch(present, packed, rule, componentOf, proved, toList, steps);
        int large = NONE;
        for (SubsetNode leaf : leaves) {
            double deep = smaller(-gaps.range(leaf.maxRadius, leaf.maxRadius), rule.gapLimit());
            for (int rest = leaf.members; rest != 0; rest &= rest - 1) {
                int disk = leaf.firstIndex + Integer.numberOfTrailingZeros(rest);
                double gap = large == NONE ? deep : gapOrAbove(disk, large, deep);
                lists.open(disk, gap < deep ? 1 : NearestLists.LENGTH, rule.gapLimit());
                if (gap < deep) {
                    toList.accept(disk, large, gap);
                }
            }
            search.from(leaf, leaf.members);
            large = lists.firstOutside(leaf.firstIndex + Integer.numberOfTrailingZeros(leaf.members), componentOf);
        }
    }

    private double gapOrAbove(int from, int to, double limit) {
        double least = packed.leastGap(from, to, gaps);
        return least >= limit ? least : rule.gapOrAbove(disks.get(from), disks.get(to), limit);
    }

    private void offerLists() {
        for (int disk = 0; disk < componentOf.length; disk++) {
            steps.add(1);
            int other = lists.firstOutside(disk, componentOf);
            if (other != NONE) {
                offer(disk, other, gapOrAbove(disk, other, bestGap[componentOf[disk]]));
            }
        }
    }

    private void searchBeyondLists(List<SubsetNode> leaves) {
        LeastGapSearch search = new LeastGapSearch(present, packed, rule, componentOf, bestGap, this::offer, steps);
        for (SubsetNode leaf : leaves) {
            int searching = 0;
            for (int rest = leaf.members; rest != 0; rest &= rest - 1) {
                int disk = leaf.firstIndex + Integer.numberOfTrailingZeros(rest);
                searching |= proved[disk] < bestGap[componentOf[disk]] ? Integer.lowestOneBit(rest) : 0;
            }
            if (searching != 0) {
                search.from(leaf, searching);
            }
            for (int rest = searching; rest != 0; rest &= rest - 1) {
                int disk = leaf.firstIndex + Integer.numberOfTrailingZeros(rest);
                proved[disk] = larger(proved[disk], bestGap[componentOf[disk]]);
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
            steps.add(1);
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

    /** Sorts the edges, and unites their ends once more in that order, to tell the sizes that they make. */
    private Stream<TreeEdge> inOrder() {
        double[] keys = edgeGaps.buffer;
        int[] order = IndirectSort.mergesort(0, edgeGaps.size(), (a, b) -> {
            steps.add(1);
            return Double.compare(keys[a], keys[b]);
        });
        // Each of these short loops lets the processor overlap its cache misses, which a loop over the rows would not.
        int[] firsts = IntStream.of(order).map(firstEnds::get).toArray();
        int[] seconds = IntStream.of(order).map(secondEnds::get).toArray();
        double[] sortedGaps =
                IntStream.of(order).mapToDouble(edge -> keys[edge]).toArray();
        UnionFind sets = singletons(disks.size());
        int[] sizes = new int[order.length];
        for (int row = 0; row < sizes.length; row++) {
            steps.add(1);
            sets.unite(firsts[row], seconds[row]);
            sizes[row] = sets.size(firsts[row]);
        }
        return rows(disks, gaps, firsts, seconds, sortedGaps, sizes, present.count);
    }

    /** Is static, so that the stream does not keep the state of the search in the heap. */
    private static Stream<TreeEdge> rows(
            List<Disk> disks, Gaps gaps, int[] firsts, int[] seconds, double[] sortedGaps, int[] sizes, int count) {
        return IntStream.range(0, sizes.length).mapToObj(row -> {
            Disk a = disks.get(firsts[row]);
            Disk b = disks.get(seconds[row]);
            return new TreeEdge(a, b, gaps.distance(a, b), sortedGaps[row], count - row - 1, sizes[row]);
        });
    }
}
