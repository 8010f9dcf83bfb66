package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.spanner.CompressedQuadtree.QuadtreeNode;

/**
 * Reads a quadtree of sites as one <em>net</em> for each level: the occupied cells that are not absorbed, each with a
 * representative disk. Every site is within {@link Separation#SLACK} sides of a cell of each net.
 *
 * <p>Without absorption, a lone site next to a major grid line would represent its cell at every level, and get edges
 * at all of them from sites that crowd the other side. So a cell whose sites all lie in one <em>subcell</em>, d+5
 * levels down, is <em>absorbed</em> by a neighbour with a larger node: if the subcell touches such a subcell of that
 * neighbour, or touches the neighbour and that has none. Then a node has edges at O(log(1/ε)) levels; docs/paper.md has
 * the proof.
 */
final class Nets {
    /** A cell of a net, with its representative. */
    record NetPoint(Cell cell, Disk disk) {}

    private final CompressedQuadtree<Site>.Subtrees sites;
    private final Separation separation;

    /** How many levels down a subcell is. A chain of absorptions, fewer than 2^d, then stays within the slack. */
    private final int subcellDepth;

    /** A view of these subtrees, which is valid until the tree changes. */
    Nets(CompressedQuadtree<Site>.Subtrees sites, Separation separation, int dimensions) {
        this.sites = sites;
        this.separation = separation;
        this.subcellDepth = dimensions - Math.getExponent(Separation.SLACK);
    }

    /**
     * The part of these nets that is needed for the points {@link #around} a cell and for their partners, at that level
     * or inside the cell at lower ones. A walk down the levels narrows it at each, and so never returns to the root.
     */
    Nets near(Cell cell) {
        // A neighbour's partner's neighbour is less than five sides further away than the longest edge.
        int level = cell.level() + 1 + Math.getExponent(separation.longestEdge() + 5);
        return level >= Cell.TOP_LEVEL
                ? this
                : new Nets(sites.around(cell.ancestor(level)), separation, cell.dimensions());
    }

    /** The net points that an update inside this cell can affect: the cell and those that touch it. */
    List<NetPoint> around(Cell cell) {
        List<NetPoint> members = new ArrayList<>();
        sites.forEach(cell.level(), cell::touches, (other, node) -> ifNetPoint(other, node, members::add));
        return members;
    }

    /** Visits the net points that a net point in this cell has an edge to. */
    void forEachPartner(Cell cell, Consumer<NetPoint> visitor) {
        Predicate<Cell> inRange = region -> separation.withinReach(cell, region)
                && (cell.level() == Site.LEVEL || separation.mayBeFarEnough(cell, region));
        sites.forEach(cell.level(), inRange, (other, node) -> {
            if (arePartners(cell, other)) {
                ifNetPoint(other, node, visitor);
            }
        });
    }

    /** Whether two cells of one net have an edge. The lowest net also serves the pairs that are too close for it. */
    boolean joined(Cell cell, Cell other) {
        return arePartners(cell, other) && separation.withinReach(cell, other);
    }

    /** Whether no other site is within reach of this one, at this level and so at all below. */
    boolean isAlone(Cell site, int level) {
        Cell cell = site.ancestor(level);
        return !sites.any(
                level,
                other -> separation.withinReach(cell, other),
                (other, node) -> !node.cell().equals(site));
    }

    /** Visits an occupied cell, whose sites are those of the node, unless it is absorbed. */
    void ifNetPoint(Cell cell, QuadtreeNode<Site> node, Consumer<NetPoint> visitor) {
        if (!isAbsorbed(cell, node)) {
            visitor.accept(new NetPoint(cell, node.representative().first()));
        }
    }

    private boolean arePartners(Cell cell, Cell other) {
        return cell.level() == Site.LEVEL ? !cell.equals(other) : separation.farEnough(cell, other);
    }

    private boolean isAbsorbed(Cell cell, QuadtreeNode<Site> node) {
        int subcellLevel = cell.level() - subcellDepth;
        if (node.cell().level() > subcellLevel || !nearFace(cell, node.cell())) {
            return false;
        }
        Cell subcell = node.cell().ancestor(subcellLevel);
        return sites.any(cell.level(), subcell::touches, (neighbour, other) -> {
            Cell content = other.cell();
            return content.compareTo(node.cell()) > 0
                    && (content.level() > subcellLevel || subcell.touches(content.ancestor(subcellLevel)));
        });
    }

    /** A fast filter: false only if the subcell around the content touches no other cell. */
    private boolean nearFace(Cell cell, Cell content) {
        double subcell = cell.side() / (1 << subcellDepth);
        for (int axis = 0; axis < cell.dimensions(); axis++) {
            double offset = content.low(axis) - cell.low(axis);
            if (offset <= subcell || offset >= cell.side() - subcell) {
                return true;
            }
        }
        return false;
    }
}
