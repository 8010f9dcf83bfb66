package org.diskspanner.paper.connectivity;

import org.diskspanner.geometry.Box;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.query.ComponentIds;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/** A node of the {@link GarrisonTree}: a storing cell, or a cell in which the paths to storing cells fork. */
final class GarrisonNode implements Box {
    static final GarrisonNode[] NONE = {};

    final Cell cell;

    @Nullable
    GarrisonNode parent;

    GarrisonNode[] children = NONE;

    @Nullable
    Garrison garrison;

    /** The largest radius of the disks stored here or below, or 0 if there are none. */
    double maxRadius;

    /** The marks on this node, those of the highest garrisons first. Kept by {@link MarkedAncestors}. */
    CoverMark[] marks = CoverMark.NONE;

    WaitingCount[] waitingCounts = WaitingCount.NONE;

    /**
     * How many proxy components have their leader here or below, with no mark in between. See {@link ProxyComponents}.
     */
    int components;

    /** How many disks the {@link #components} of this node stand for. */
    int disks;

    /** The change to {@link #components} that has been reported here and not passed on yet. Zero between updates. */
    int pendingComponents;

    /** The change to {@link #disks} that has been reported here and not passed on yet. Zero between updates. */
    int pendingDisks;

    /** Whether {@link ProxyComponents} starts here to list components. */
    boolean listed;

    /** The id of the garrisons here and below, if this node could be marked. Kept by {@link GarrisonIds}. */
    long id = ComponentIds.NONE;

    /** The node before this one in the list that starts at {@link Garrison#firstCovered}. */
    @Nullable
    GarrisonNode previousCovered;

    /** The node after this one in the list that starts at {@link Garrison#firstCovered}. */
    @Nullable
    GarrisonNode nextCovered;

    GarrisonNode(Cell cell) {
        this.cell = cell;
    }

    static long bytes(int dimensions) {
        return HeapSizes.instance(GarrisonNode.class) + Cell.bytes(dimensions);
    }

    int level() {
        return cell.level();
    }

    boolean isMarked() {
        return marks.length > 0;
    }

    boolean isMarkedBy(Garrison cover) {
        for (CoverMark mark : marks) {
            if (mark.cover == cover) {
                return true;
            }
        }
        return false;
    }

    @Override
    public double low(int axis) {
        return cell.low(axis);
    }

    @Override
    public double high(int axis) {
        return cell.high(axis);
    }

    @Override
    public double maxRadius() {
        return maxRadius;
    }
}
