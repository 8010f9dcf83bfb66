package org.diskspanner.paper.cells;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.cells.FallbackIndex.BranchView;
import org.jspecify.annotations.Nullable;

/**
 * The fallback for the cubes of one cell: a {@link RangeTree} for each orthant from which a query has come. It takes
 * the place of the paper's Lemma 7. Every call takes O(log^(d+2) n) amortised time.
 */
final class RangeTreeIndex implements FallbackIndex {
    private final Indexes indexes;
    private final IntersectionIndex cubes;

    /** A cube that is or was in the index. Orthants and coordinates are taken from its centre. */
    private final Disk origin;

    private final Map<Orthant, RangeTree> treesByOrthant = new HashMap<>();

    /** Holds the cubes of an index at once, and builds nothing until the first query. */
    RangeTreeIndex(Indexes indexes, IntersectionIndex cubes, Disk origin) {
        this.indexes = indexes;
        this.cubes = cubes;
        this.origin = origin;
    }

    @Override
    public void insert(Disk disk) {
        treesByOrthant.values().forEach(tree -> tree.insert(disk));
    }

    @Override
    public void remove(Disk disk) {
        treesByOrthant.values().forEach(tree -> tree.remove(disk));
    }

    @Override
    public @Nullable Disk candidate(Disk query) {
        RangeTree tree = treeFacing(query);
        return DominanceSearch.meeting(tree, tree.top(), query);
    }

    @Override
    public BranchView viewOf(Branch branch) {
        return new TreeCopies(branch);
    }

    private RangeTree treeFacing(Disk query) {
        return treesByOrthant.computeIfAbsent(
                Orthant.of(origin, query), orthant -> new RangeTree(indexes, orthant, cubes));
    }

    /** A branch's copies of the trees that it has queried. */
    private final class TreeCopies implements BranchView {
        private final Branch branch;
        private final List<RangeTreeCopy> copies = new ArrayList<>();

        TreeCopies(Branch branch) {
            this.branch = branch;
        }

        @Override
        public boolean belongsTo(FallbackIndex index) {
            return index == RangeTreeIndex.this;
        }

        @Override
        public @Nullable Disk candidate(Disk query) {
            RangeTree tree = treeFacing(query);
            return DominanceSearch.meeting(tree, copyOf(tree).top(), query);
        }

        @Override
        public void setHidden(Disk disk, boolean hidden) {
            copies.forEach(copy -> copy.set(disk, hidden));
        }

        @Override
        public void release() {
            copies.forEach(RangeTreeCopy::release);
        }

        private RangeTreeCopy copyOf(RangeTree tree) {
            for (RangeTreeCopy copy : copies) {
                if (copy.tree == tree) {
                    return copy;
                }
            }
            RangeTreeCopy copy = new RangeTreeCopy(tree);
            branch.forEachHidden((disk, partner) -> copy.set(disk, true));
            copies.add(copy);
            return copy;
        }
    }
}
