package org.diskspanner.paper.rangetree;

import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.fallback.DiskSource;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.FallbackIndex;
import org.diskspanner.paper.fallback.FallbackIndex.BranchView;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The fallback for the cubes of one cell: a {@link RangeTree} for each orthant from which a query has come. It takes
 * the place of the paper's Lemma 7.
 *
 * <p>A branch's view has such trees of its hidden cubes, and a query subtracts their counts from the root's. So an update
 * of the root costs its branches nothing, however many there are. Every call takes O(log^(d+1) n) amortised time, unless
 * the query has near-ties.
 */
public final class RangeTreeIndex implements FallbackIndex {
    private final FallbackContext context;
    private final Space space;

    /** A cube that is or was in the index. Orthants and coordinates are taken from its centre. */
    private final Disk origin;

    private final OrthantTrees all;

    /** Holds the cubes of an index at once, and builds nothing until the first query. */
    public RangeTreeIndex(FallbackContext context, Space space, DiskSource cubes, Disk origin) {
        this.context = context;
        this.space = space;
        this.origin = origin;
        this.all = new OrthantTrees(cubes);
    }

    @Override
    public void insert(Disk disk) {
        all.forEach(tree -> tree.insert(disk));
    }

    @Override
    public void remove(Disk disk) {
        all.forEach(tree -> tree.remove(disk));
    }

    @Override
    public @Nullable Disk candidate(Disk query) {
        return search(query, null);
    }

    @Override
    public BranchView viewOf(DiskSource hidden) {
        return new HiddenCubes(hidden);
    }

    private @Nullable Disk search(Disk query, @Nullable OrthantTrees hidden) {
        Orthant orthant = Orthant.of(origin, query);
        DominanceSearch search = new DominanceSearch(
                orthant, all.facing(orthant), hidden == null ? null : hidden.facing(orthant), query);
        Disk candidate = search.candidate(space);
        context.steps().addUncancelled(search.steps());
        return candidate;
    }

    /** The trees of one set of cubes. Each is built when the first query comes from its orthant. */
    private final class OrthantTrees {
        private final DiskSource cubes;

        /** By {@link Orthant#signs}. */
        private final @Nullable RangeTree[] trees = new RangeTree[1 << space.dimensions()];

        OrthantTrees(DiskSource cubes) {
            this.cubes = cubes;
        }

        RangeTree facing(Orthant orthant) {
            RangeTree tree = trees[orthant.signs()];
            if (tree == null) {
                tree = new RangeTree(context, orthant, cubes);
                trees[orthant.signs()] = tree;
            }
            return tree;
        }

        void forEach(Consumer<RangeTree> action) {
            for (RangeTree tree : trees) {
                if (tree != null) {
                    action.accept(tree);
                }
            }
        }
    }

    /** A branch's view. */
    private final class HiddenCubes implements BranchView {
        private final OrthantTrees hiddenTrees;

        HiddenCubes(DiskSource hidden) {
            this.hiddenTrees = new OrthantTrees(hidden);
            context.addBytes(ownBytes());
        }

        @Override
        public boolean belongsTo(FallbackIndex index) {
            return index == RangeTreeIndex.this;
        }

        @Override
        public @Nullable Disk candidate(Disk query) {
            return search(query, hiddenTrees);
        }

        @Override
        public void setHidden(Disk disk, boolean hidden) {
            hiddenTrees.forEach(hidden ? tree -> tree.insert(disk) : tree -> tree.remove(disk));
        }

        @Override
        public void release() {
            hiddenTrees.forEach(RangeTree::release);
            context.addBytes(-ownBytes());
        }

        /** The heap without the trees' nodes. A branch is asked from one cell, and so as a rule from one orthant. */
        private long ownBytes() {
            return HeapSizes.instance(HiddenCubes.class)
                    + HeapSizes.instance(OrthantTrees.class)
                    + HeapSizes.array(hiddenTrees.trees.length, HeapSizes.REFERENCE)
                    + HeapSizes.instance(RangeTree.class)
                    + HeapSizes.instance(Orthant.class);
        }
    }
}
