package org.diskspanner.paper.connectivity;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The quadtree of storing cells of a {@link ProxyGraph} (item 1 of the paper's pipeline). It is compressed, so it has
 * fewer than two nodes for each storing cell, and its root holds all of space. Its depth is at most the logarithm of
 * the spread of the centres.
 */
final class GarrisonTree {
    /**
     * What lies around a disk: O(Ψ^(d-1)) nodes and garrisons.
     *
     * @param constituents the highest nodes that the disk covers
     * @param perimeter the other garrisons that it does not cover and may meet, of any level
     */
    record ConstituentsAndPerimeter(List<GarrisonNode> constituents, List<Garrison> perimeter) {}

    private final Space space;
    private final Coverage coverage;
    private final MarkedAncestors marks;
    private final ProxyComponents proxyComponents;
    private final CostCounters counters;
    private final GarrisonNode root;

    GarrisonTree(
            Space space,
            Coverage coverage,
            MarkedAncestors marks,
            ProxyComponents proxyComponents,
            CostCounters counters) {
        this.space = space;
        this.coverage = coverage;
        this.marks = marks;
        this.proxyComponents = proxyComponents;
        this.counters = counters;
        this.root = newNode(Cell.containing(space.disk(0, 0, new double[space.dimensions()], 0), Cell.TOP_LEVEL));
    }

    /** The node of a cell. If there is none, it is made, and so is a parent where its path forks from another. */
    GarrisonNode nodeOf(Cell cell) {
        GarrisonNode node = root;
        while (node.level() > cell.level()) {
            counters.steps.add(1);
            GarrisonNode child = childTowards(node, cell);
            if (child == null) {
                return attach(node, newNode(cell));
            }
            int common = child.cell.commonLevel(cell);
            node = common == child.level() ? child : interpose(child, cell.ancestor(common));
        }
        return node;
    }

    /** Removes a node that has lost its garrison, unless paths fork there, and likewise its parent. */
    void prune(GarrisonNode node) {
        GarrisonNode parent = node.parent;
        if (parent == null || node.garrison != null || node.children.length > 1) {
            return;
        }
        marks.passDown(node);
        counters.bytes -=
                GarrisonNode.bytes(space.dimensions()) + HeapSizes.array(node.children.length, HeapSizes.REFERENCE);
        if (node.children.length == 1) {
            replace(node, node.children[0]);
            node.parent = null;
            proxyComponents.updateListing(node);
            proxyComponents.updateListing(node.children[0]);
        } else {
            parent.children = counters.without(parent.children, node, GarrisonNode.NONE);
            prune(parent);
        }
    }

    /** Corrects the largest radii from a node up, after its garrison has changed. */
    void updateMaxRadii(GarrisonNode start) {
        for (GarrisonNode node = start; node != null; node = node.parent) {
            double largest = node.garrison == null ? 0 : node.garrison.maxRadius();
            for (GarrisonNode child : node.children) {
                largest = Math.max(largest, child.maxRadius);
            }
            if (largest == node.maxRadius) {
                return;
            }
            node.maxRadius = largest;
        }
    }

    ConstituentsAndPerimeter around(Disk disk, Garrison home) {
        ConstituentsAndPerimeter found = new ConstituentsAndPerimeter(new ArrayList<>(), new ArrayList<>());
        search(root, disk, home, found);
        return found;
    }

    private void search(GarrisonNode node, Disk disk, Garrison home, ConstituentsAndPerimeter found) {
        counters.steps.add(1);
        if (!space.mayMeet(disk, node)) {
            return;
        }
        if (coverage.covers(disk, home.level(), node.cell)) {
            found.constituents().add(node);
            return;
        }
        if (node.garrison != null && node.garrison != home) {
            found.perimeter().add(node.garrison);
        }
        for (GarrisonNode child : node.children) {
            search(child, disk, home, found);
        }
    }

    private static @Nullable GarrisonNode childTowards(GarrisonNode node, Cell cell) {
        for (GarrisonNode child : node.children) {
            if (child.cell.commonLevel(cell) < node.level()) {
                return child;
            }
        }
        return null;
    }

    /** Puts a new node for the cell between a node and its parent. */
    private GarrisonNode interpose(GarrisonNode child, Cell cell) {
        GarrisonNode node = newNode(cell);
        replace(child, node);
        attach(node, child);
        node.maxRadius = child.maxRadius;
        node.id = child.id;
        if (!child.isMarked()) {
            node.components = child.components;
            node.disks = child.disks;
        }
        marks.passUp(child, node);
        proxyComponents.updateListing(child);
        proxyComponents.updateListing(node);
        return node;
    }

    private GarrisonNode attach(GarrisonNode parent, GarrisonNode child) {
        parent.children = counters.with(parent.children, parent.children.length, child);
        child.parent = parent;
        return child;
    }

    private static void replace(GarrisonNode old, GarrisonNode node) {
        GarrisonNode parent = Objects.requireNonNull(old.parent);
        parent.children[CostCounters.indexOf(parent.children, old)] = node;
        node.parent = parent;
    }

    private GarrisonNode newNode(Cell cell) {
        counters.bytes += GarrisonNode.bytes(space.dimensions());
        return new GarrisonNode(cell);
    }
}
