package org.diskspanner.paper.connectivity;

import org.diskspanner.geometry.Disk;
import org.diskspanner.query.ComponentIds;

/**
 * Keeps the {@link ComponentIds ids} of the components of a {@link ProxyGraph}, which the paper does not have.
 *
 * <p>A garrison's id is that of its own disks and of the nodes on which it has the first mark. A node's id is that of
 * the garrisons in its subtree. So the id of a covered disk reaches the vertex of its outermost cover, and the dynamic
 * graph unites the ids of the vertices. A disk may be counted twice, which does no harm to a minimum.
 *
 * <p>A garrison that loses the node which gave it its id looks at all its disks and marked nodes. Among k disks that
 * happens with probability 1/k, so a change is expected to cost a constant for each garrison whose id it changes.
 */
final class GarrisonIds {
    private final Coverage coverage;
    private final ProxyComponents proxyComponents;
    private final CostCounters counters;

    GarrisonIds(Coverage coverage, ProxyComponents proxyComponents, CostCounters counters) {
        this.coverage = coverage;
        this.proxyComponents = proxyComponents;
        this.counters = counters;
    }

    /** Is called once a disk is in its garrison's index. */
    void added(Disk disk, Garrison home) {
        replace(home, ComponentIds.NONE, disk.id());
    }

    /** Is called once a disk has left its garrison's index. */
    void removed(Disk disk, Garrison home) {
        replace(home, disk.id(), ComponentIds.NONE);
    }

    /** Is called once a garrison has got the first mark on a node. */
    void covered(GarrisonNode node, Garrison cover) {
        GarrisonNode next = cover.firstCovered;
        node.nextCovered = next;
        if (next != null) {
            next.previousCovered = node;
        }
        cover.firstCovered = node;
        replace(cover, ComponentIds.NONE, node.id);
    }

    /** Is called when a garrison loses the first mark on a node. */
    void uncovered(GarrisonNode node, Garrison cover) {
        GarrisonNode previous = node.previousCovered;
        GarrisonNode next = node.nextCovered;
        if (previous == null) {
            cover.firstCovered = next;
        } else {
            previous.nextCovered = next;
        }
        if (next != null) {
            next.previousCovered = previous;
        }
        node.previousCovered = null;
        node.nextCovered = null;
        replace(cover, node.id, ComponentIds.NONE);
    }

    /** Corrects a garrison's id after one of its parts has changed its id, or has come or gone. */
    private void replace(Garrison garrison, long before, long after) {
        boolean isLost = before == garrison.id && ComponentIds.ofUnion(before, after) != after;
        long id = isLost ? idOfParts(garrison) : ComponentIds.ofUnion(garrison.id, after);
        if (id != garrison.id) {
            proxyComponents.setId(garrison, id);
            updateUpwards(garrison.node);
        }
    }

    private long idOfParts(Garrison garrison) {
        long[] id = {ComponentIds.NONE};
        counters.steps.add(garrison.index.size());
        garrison.index.forEach(disk -> id[0] = ComponentIds.ofUnion(id[0], disk.id()));
        for (GarrisonNode node = garrison.firstCovered; node != null; node = node.nextCovered) {
            counters.steps.add(1);
            id[0] = ComponentIds.ofUnion(id[0], node.id);
        }
        return id[0];
    }

    /** Corrects the ids of a node, of those of its ancestors that could be marked, and of their covers. */
    private void updateUpwards(GarrisonNode start) {
        for (GarrisonNode node = start; node != null && coverage.isCoverable(node.level()); node = node.parent) {
            counters.steps.add(1);
            long before = node.id;
            node.id = node.garrison == null ? ComponentIds.NONE : node.garrison.id;
            for (GarrisonNode child : node.children) {
                node.id = ComponentIds.ofUnion(node.id, child.id);
            }
            if (node.id == before) {
                return;
            }
            if (node.isMarked()) {
                replace(node.marks[0].cover, before, node.id);
            }
        }
    }
}
