package org.diskspanner.paper.connectivity;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * Marks the quadtree nodes that large disks {@link Coverage cover} (item 2 of the paper's pipeline). An inserted disk
 * counts itself in a {@link CoverMark} on each of its constituents, the highest nodes that it covers, and takes that
 * back when it is deleted. No garrison is ever searched for a disk that covers a cell.
 *
 * <p>So a marked node is covered, but a covered node need not be marked, since it may be newer than its cover. If one
 * of its disks is offered the cover as a partner in a {@link PerimeterMatching}, the mark is made then.
 */
final class MarkedAncestors {
    private final Coverage coverage;
    private final ProxyComponents proxyComponents;
    private final GarrisonIds ids;
    private final CostCounters counters;

    /** By slot, when each disk came. Only for those that are large enough to cover anything. */
    private long[] arrivals = new long[0];

    private long clock;

    MarkedAncestors(Coverage coverage, ProxyComponents proxyComponents, GarrisonIds ids, CostCounters counters) {
        this.coverage = coverage;
        this.proxyComponents = proxyComponents;
        this.ids = ids;
        this.counters = counters;
    }

    /**
     * A garrison below no mark that has a disk which contains this garrison's disks, or this garrison if it is below no
     * mark. It follows marks to their covers, each of which is on a higher level. Changes nothing.
     */
    Garrison outermost(Garrison garrison) {
        Garrison outermost = garrison;
        GarrisonNode node = garrison.node;
        while (node != null && coverage.isCoverable(node.level())) {
            if (node.isMarked()) {
                outermost = node.marks[0].cover;
                node = outermost.node;
            } else {
                node = node.parent;
            }
        }
        return outermost;
    }

    long heapBytes() {
        return HeapSizes.array(arrivals.length, Long.BYTES);
    }

    /** Counts a disk that the garrison has gained in the marks of its constituents. */
    void added(Disk disk, Garrison cover, List<GarrisonNode> constituents) {
        if (!coverage.canCover(cover.level())) {
            return;
        }
        if (disk.slot() >= arrivals.length) {
            arrivals = Arrays.copyOf(arrivals, disk.slot() + disk.slot() / 4 + 4);
        }
        arrivals[disk.slot()] = ++clock;
        for (GarrisonNode node : constituents) {
            int level = highestCovered(disk, cover, node);
            CoverMark mark = find(node, cover, level);
            if (mark == null) {
                addMark(node, new CoverMark(cover, level, clock, clock));
            } else {
                mark.disks++;
            }
        }
    }

    /**
     * Takes a disk that the garrison has lost out of the marks of its constituents.
     *
     * @param retryWaiting lets one waiting disk of a garrison, which is now below no mark of the cover, look for a
     *     partner
     */
    void removed(Disk disk, Garrison cover, List<GarrisonNode> constituents, Consumer<Garrison> retryWaiting) {
        for (GarrisonNode node : constituents) {
            CoverMark mark = find(node, cover, highestCovered(disk, cover, node));
            if (mark != null && mark.counts(arrivals[disk.slot()]) && --mark.disks == 0) {
                removeMark(node, mark);
                while (WaitingCount.at(node, cover) > 0 && !isBelowMark(node, cover)) {
                    retryWaiting.accept(Objects.requireNonNull(WaitingCount.oneBelow(node, cover).garrison));
                }
            }
        }
    }

    /** Whether a disk of {@code cover} covers a lower garrison. If it does, a mark is made unless there is one. */
    boolean markIfCovered(Disk disk, Garrison cover, Garrison lower) {
        GarrisonNode node = lower.node;
        if (!coverage.covers(disk, cover.level(), node.cell)) {
            return false;
        }
        if (!isBelowMark(node, cover)) {
            while (node.parent != null && coverage.covers(disk, cover.level(), node.parent.cell)) {
                node = node.parent;
            }
            addMark(node, new CoverMark(cover, highestCovered(disk, cover, node), arrivals[disk.slot()], clock));
        }
        return true;
    }

    /** Gives the new parent of a node the marks whose cells contain it. */
    void passUp(GarrisonNode child, GarrisonNode parent) {
        WaitingCount.inherit(parent, child, counters);
        for (CoverMark mark : child.marks) {
            if (mark.level >= parent.level()) {
                addMark(parent, mark);
                removeMark(child, mark);
            }
        }
    }

    /** Moves the marks of a node that is about to go to its one child, if it has any. */
    void passDown(GarrisonNode node) {
        for (CoverMark mark : node.marks) {
            for (GarrisonNode child : node.children) {
                addMark(child, mark);
            }
            removeMark(node, mark);
        }
        WaitingCount.forget(node, counters);
        proxyComponents.propagateReports();
    }

    /** The level of the highest cell around a constituent that the disk covers. */
    private int highestCovered(Disk disk, Garrison cover, GarrisonNode constituent) {
        int top = Math.min(Objects.requireNonNull(constituent.parent).level() - 1, cover.level() - Coverage.GAP);
        int level = constituent.level();
        while (level < top && coverage.covers(disk, cover.level(), constituent.cell.ancestor(level + 1))) {
            level++;
        }
        return level;
    }

    private boolean isBelowMark(GarrisonNode start, Garrison cover) {
        for (GarrisonNode node = start; node != null && node.level() < cover.level(); node = node.parent) {
            counters.steps.add(1);
            if (node.isMarkedBy(cover)) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable CoverMark find(GarrisonNode node, Garrison cover, int level) {
        for (CoverMark mark : node.marks) {
            if (mark.cover == cover && mark.level == level) {
                return mark;
            }
        }
        return null;
    }

    private void addMark(GarrisonNode node, CoverMark mark) {
        if (!node.isMarkedBy(mark.cover)) {
            WaitingCount.add(node.parent, mark.cover, -WaitingCount.at(node, mark.cover), counters);
        }
        int index = 0;
        while (index < node.marks.length && node.marks[index].cover.level() >= mark.cover.level()) {
            index++;
        }
        setMarks(node, counters.with(node.marks, index, mark));
        counters.bytes += CoverMark.BYTES;
    }

    private void removeMark(GarrisonNode node, CoverMark mark) {
        setMarks(node, counters.without(node.marks, mark, CoverMark.NONE));
        counters.bytes -= CoverMark.BYTES;
        if (!node.isMarkedBy(mark.cover)) {
            WaitingCount.add(node.parent, mark.cover, WaitingCount.at(node, mark.cover), counters);
        }
    }

    private void setMarks(GarrisonNode node, CoverMark[] marks) {
        counters.steps.add(1);
        boolean sameFirst = node.isMarked() && marks.length > 0 && node.marks[0].cover == marks[0].cover;
        if (!sameFirst) {
            proxyComponents.forward(node, -node.components, -node.disks);
            if (node.isMarked()) {
                ids.uncovered(node, node.marks[0].cover);
            }
        }
        node.marks = marks;
        if (!sameFirst) {
            proxyComponents.forward(node, node.components, node.disks);
            if (node.isMarked()) {
                ids.covered(node, marks[0].cover);
            }
        }
        proxyComponents.updateListing(node);
    }
}
