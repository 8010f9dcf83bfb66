package org.diskspanner.spanner.quadtree;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.diskspanner.cells.Cell;
import org.diskspanner.geometry.Disk;
import org.diskspanner.spanner.quadtree.SiteTree.Node;

/**
 * Reads a quadtree of sites as one <em>net</em> for each level: the occupied cells that are not absorbed, each with its
 * representative. Every site is within {@link Separation#SLACK} sides of a cell of each net.
 *
 * <p>Without absorption, a lone site next to a major grid line would represent its cell at every level, and get edges at
 * all of them from sites that crowd the other side. So a cell whose sites all lie in one <em>speck</em>, a far smaller
 * cell, gives way to a neighbour with a larger node: if the speck touches that neighbour's speck, or touches the
 * neighbour and that has none. Then a node has edges at O(log(1/ε)) levels; docs/paper.md has the proof.
 */
final class Nets {
    /** A cell of a net, with its representative. */
    record Member(Cell cell, Disk disk) {}

    private final SiteTree<Site>.Region sites;
    private final Separation separation;

    /** A cell gives way fewer than 2^d times in a row, each by one speck, which together stay within the slack. */
    private final int speckDepth;

    /** Good until the tree changes. */
    Nets(SiteTree<Site>.Region sites, Separation separation, int dimensions) {
        this.sites = sites;
        this.separation = separation;
        this.speckDepth = dimensions - Math.getExponent(Separation.SLACK);
    }

    /**
     * The part of these nets that is needed for the members {@link #around} a cell and for their partners, at that level
     * or inside the cell at lower ones. A walk down the levels narrows it at each, and so never returns to the root.
     */
    Nets near(Cell cell) {
        // A neighbour's partner's neighbour is less than five sides further away than the longest edge.
        int level = cell.level() + 1 + Math.getExponent(separation.longestEdge() + 5);
        return level >= Cell.TOP_LEVEL
                ? this
                : new Nets(sites.around(cell.ancestor(level)), separation, cell.dimensions());
    }

    /** The members that an update inside this cell can affect: the cell and those that touch it. */
    List<Member> around(Cell cell) {
        List<Member> members = new ArrayList<>();
        sites.forEach(cell.level(), cell::touches, (other, node) -> ifMember(other, node, members::add));
        return members;
    }

    /** Visits the members that a member in this cell has an edge to. */
    void forEachPartner(Cell cell, Consumer<Member> visitor) {
        Predicate<Cell> inRange = region -> separation.withinReach(cell, region)
                && (cell.level() == Site.LEVEL || separation.mayBeFarEnough(cell, region));
        sites.forEach(cell.level(), inRange, (other, node) -> {
            if (arePartners(cell, other)) {
                ifMember(other, node, visitor);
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

    void ifMember(Cell cell, Node<Site> node, Consumer<Member> visitor) {
        if (!isAbsorbed(cell, node)) {
            visitor.accept(new Member(cell, node.representative().first()));
        }
    }

    private boolean arePartners(Cell cell, Cell other) {
        return cell.level() == Site.LEVEL ? !cell.equals(other) : separation.farEnough(cell, other);
    }

    private boolean isAbsorbed(Cell cell, Node<Site> node) {
        int speckLevel = cell.level() - speckDepth;
        if (node.cell().level() > speckLevel || !nearFace(cell, node.cell())) {
            return false;
        }
        Cell speck = node.cell().ancestor(speckLevel);
        return sites.any(cell.level(), speck::touches, (neighbour, other) -> {
            Cell content = other.cell();
            return content.compareTo(node.cell()) > 0
                    && (content.level() > speckLevel || speck.touches(content.ancestor(speckLevel)));
        });
    }

    /** A fast filter: false only if the speck around the content touches no other cell. */
    private boolean nearFace(Cell cell, Cell content) {
        double speck = cell.side() / (1 << speckDepth);
        for (int axis = 0; axis < cell.dimensions(); axis++) {
            double offset = content.low(axis) - cell.low(axis);
            if (offset <= speck || offset >= cell.side() - speck) {
                return true;
            }
        }
        return false;
    }
}
