package org.diskspanner.paper.spanner;

import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.Tolerances;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.grid.Grid;

/**
 * The tiers of a {@link QuadtreeSpanner}, the size of their ε-cells, and which ε-cells have a matching.
 *
 * <p>A <em>tier</em> is a level of storing cells, counted from 0. Its <em>ε-cells</em> are a finer grid. An ε-cell's
 * <em>subpopulation</em> is the disks of exactly that tier with their centre in it, and its <em>population</em> also
 * has those of higher tiers. ε-cells are as large as they can be while all type-i edges, which serve the pairs too
 * close for ε-cells, are no longer than two of the tier's smallest radii, and so join disks that meet.
 */
final class Scales {
    /** What the subpopulation of one ε-cell is matched with in another. */
    enum MatchedSet {
        NOTHING,
        SUBPOPULATION,
        POPULATION
    }

    private final Grid grid;
    private final Separation separation;
    private final int tiers;
    private final int firstCellLevel;

    Scales(Space space, double epsilon, double minRadius, double maxRadius) {
        this.grid = new Grid(space, minRadius, maxRadius);
        this.separation = new Separation(space.dimensions(), epsilon);
        this.tiers = grid.maxLevel() - grid.minLevel() + 1;
        this.firstCellLevel =
                1 + Math.getExponent(2 * minRadius * (1 - Tolerances.GENEROUS) / separation.longestEdge());
    }

    Separation separation() {
        return separation;
    }

    int tiers() {
        return tiers;
    }

    int tierOf(Disk disk) {
        return grid.storingLevel(disk.radius()) - grid.minLevel();
    }

    /** No disk stored at the tier is larger. */
    double maxRadius(int tier) {
        return grid.maxRadiusAt(grid.minLevel() + tier);
    }

    /** The level of a tier's ε-cells. Its Euclidean spanner works on the levels below. */
    int cellLevel(int tier) {
        return firstCellLevel + tier;
    }

    int tierOf(Cell epsilonCell) {
        return epsilonCell.level() - firstCellLevel;
    }

    /** The ε-cells that hold a disk's centre, by tier, up to the disk's own tier. */
    Cell[] family(Disk disk) {
        Cell[] family = new Cell[tierOf(disk) + 1];
        for (int tier = 0; tier < family.length; tier++) {
            family[tier] = Cell.containing(disk, cellLevel(tier));
        }
        return family;
    }

    /** The ε-cell through which a disk is matched with {@code cell}: the largest in its family that is far enough. */
    Cell matchedCell(Cell cell, Cell[] family) {
        int tier = family.length - 1;
        while (tier > tierOf(cell) && !separation.separated(cell, family[tier])) {
            tier--;
        }
        return family[tier];
    }

    /**
     * What the subpopulation of {@code cell} is matched with in {@code other}, which is as large or larger. Where the
     * parent of {@code other} is far enough too, the disks of higher tiers are left to it.
     */
    MatchedSet matchedSet(Cell cell, Cell other) {
        boolean sameTier = cell.level() == other.level();
        if (!(sameTier ? separation.farEnough(cell, other) : separation.separated(cell, other))) {
            return MatchedSet.NOTHING;
        }
        if (takesPopulation(cell, other)) {
            return MatchedSet.POPULATION;
        }
        boolean mirrored = sameTier && (cell.compareTo(other) > 0 || takesPopulation(other, cell));
        return mirrored ? MatchedSet.NOTHING : MatchedSet.SUBPOPULATION;
    }

    private boolean takesPopulation(Cell from, Cell to) {
        return tierOf(to) < tiers - 1 && !separation.separated(from, to.parent());
    }
}
