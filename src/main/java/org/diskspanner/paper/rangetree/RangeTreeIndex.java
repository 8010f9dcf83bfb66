package org.diskspanner.paper.rangetree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.fallback.DiskSource;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.FallbackIndex;
import org.diskspanner.paper.fallback.FallbackIndex.BranchView;
import org.jspecify.annotations.Nullable;

/**
 * The fallback for the cubes of one cell: a {@link RangeTree} for each orthant from which a query has come. It takes
 * the place of the paper's Lemma 7. Every call takes O(log^(d+2) n) amortised time.
 */
public final class RangeTreeIndex implements FallbackIndex {
    private final FallbackContext context;
    private final DiskSource cubes;

    /** A cube that is or was in the index. Orthants and coordinates are taken from its centre. */
    private final Disk origin;

    private final Space space;

    private final Map<Orthant, RangeTree> treesByOrthant = new HashMap<>();

    /** Holds the cubes of an index at once, and builds nothing until the first query. */
    public RangeTreeIndex(FallbackContext context, Space space, DiskSource cubes, Disk origin) {
        this.context = context;
        this.space = space;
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
    public BranchView viewOf(DiskSource hiddenCubes) {
        return new TreeCopies(hiddenCubes);
    }

    private RangeTree treeFacing(Disk query) {
        return treesByOrthant.computeIfAbsent(
                Orthant.of(origin, query), orthant -> new RangeTree(context, space, orthant, cubes));
    }

    /** A branch's copies of the trees that it has queried. */
    private final class TreeCopies implements BranchView {
        private final DiskSource hiddenCubes;
        private final List<RangeTreeCopy> copies = new ArrayList<>();

        TreeCopies(DiskSource hiddenCubes) {
            this.hiddenCubes = hiddenCubes;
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
            hiddenCubes.forEach(disk -> copy.set(disk, true));
            copies.add(copy);
            return copy;
        }
    }
}
