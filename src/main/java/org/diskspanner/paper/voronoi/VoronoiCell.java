package org.diskspanner.paper.voronoi;

import org.diskspanner.work.HeapSizes;

/** The cell of one sampled point in one level of a {@link VoronoiHierarchy}, reduced to what a query needs. */
final class VoronoiCell {
    static final VoronoiCell[] NONE = {};

    final WeightedPoint owner;

    /** One for each sector, counterclockwise. */
    final ConflictList[] lists;

    VoronoiCell(WeightedPoint owner, ConflictList[] lists) {
        this.owner = owner;
        this.lists = lists;
    }

    /** The list of the sector in whose direction the query lies, by binary search. */
    ConflictList listFor(NearestQuery query) {
        double angle = Sector.angle(query.x - owner.x, query.y - owner.y);
        int low = 0;
        int high = lists.length - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (lists[middle].from <= angle) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return lists[low];
    }

    /** The heap of the cell with its lists. */
    long heapBytes() {
        long bytes = HeapSizes.instance(VoronoiCell.class) + HeapSizes.array(lists.length, HeapSizes.REFERENCE);
        for (ConflictList list : lists) {
            bytes += list.heapBytes();
        }
        return bytes;
    }
}
