package org.diskspanner.spanner.search;

import java.util.Arrays;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Space;
import org.diskspanner.geometry.TimeSide;
import org.diskspanner.work.HeapSizes;

/**
 * The {@link DiskCoverage} of all disks in one node of the k-d tree: for each sector, the largest of their coverage
 * distances. A new disk v beyond that distance is covered for all of them, so a {@link ReverseSearch} skips the node.
 * It is filled by one thread, and only read once it is in the {@link CoverageTree}.
 *
 * <p>The node's largest disks are outranked only by larger ones, and by equal ones that are older or to the east.
 * So they may have few edges to the west, and long coverage distances there. A second set of distances leaves them out,
 * and serves wherever v cannot outrank them.
 *
 * <p>If disks have times, all of this is kept for each {@link TimeSide}, since an edge to an earlier disk may not cover a
 * later one.
 */
final class BoxCoverage {
    private static final float[] EMPTY = {};

    private final double largest;

    /** The coverage distances by side and then by sector, over all disks of the node. */
    private final float[] ofAll;

    /** The coverage distances over the disks that are smaller than the largest. Empty if there are none. */
    private final float[] ofSmaller;

    private double maxDistance = Double.POSITIVE_INFINITY;

    /** The largest {@link DiskCoverage#rangeMargin} of the node's disks. */
    private double rangeMargin;

    /**
     * Has the bit of a side's index unless every disk of the node covers all of that side, as one does that has an
     * edge to a disk with its own centre.
     */
    private byte incompleteSides;

    /** Creates the coverage of no disks. The node's disks or children are then added to it. */
    BoxCoverage(KdNode box, int sectors) {
        this.largest = box.maxRadius();
        this.ofAll = new float[sectors * TimeSide.around(box.lowest()).size()];
        this.ofSmaller = box.minRadius() == largest ? EMPTY : new float[ofAll.length];
        Arrays.fill(ofAll, -1);
        Arrays.fill(ofSmaller, -1);
    }

    /** Returns how far from the node's disks this coverage holds. */
    double maxDistance() {
        return maxDistance;
    }

    long heapBytes() {
        return HeapSizes.instance(BoxCoverage.class)
                + HeapSizes.array(ofAll.length, Float.BYTES)
                + HeapSizes.array(ofSmaller.length, Float.BYTES);
    }

    void add(Disk u, TimeSide side, DiskCoverage coverage) {
        incompleteSides |= (byte) (1 << side.index());
        maxDistance = Math.min(maxDistance, coverage.maxDistance());
        rangeMargin = Math.max(rangeMargin, coverage.rangeMargin());
        boolean smaller = u.radius() < largest;
        int sectors = coverage.sectorCount();
        for (int sector = 0; sector < sectors; sector++) {
            float coveredFrom = Math.nextUp((float) coverage.coveredFrom(sector));
            raise(ofAll, side.index() * sectors + sector, coveredFrom);
            if (smaller) {
                raise(ofSmaller, side.index() * sectors + sector, coveredFrom);
            }
        }
    }

    void add(BoxCoverage child) {
        incompleteSides |= child.incompleteSides;
        maxDistance = Math.min(maxDistance, child.maxDistance);
        rangeMargin = Math.max(rangeMargin, child.rangeMargin);
        for (int sector = 0; sector < ofAll.length; sector++) {
            raise(ofAll, sector, child.ofAll[sector]);
        }
        float[] smaller = child.largest < largest ? child.ofAll : child.ofSmaller;
        for (int sector = 0; sector < smaller.length; sector++) {
            raise(ofSmaller, sector, smaller[sector]);
        }
    }

    private static void raise(float[] distances, int sector, float coveredFrom) {
        distances[sector] = coveredFrom > distances[sector] ? coveredFrom : distances[sector];
    }

    /**
     * Returns true only if v is covered for every disk of the node that v outranks and meets. Disks that share v's
     * centre are not considered.
     *
     * @param frame centred on v, with the node as its box
     * @param gap the distance from v to the node
     * @param farthest no disk of the node that meets v is farther from v
     */
    boolean covers(CoverRule rule, Disk v, KdNode box, LocalFrame frame, double gap, double farthest) {
        // A later disk outranks only smaller ones.
        boolean mayBeLater = TimeSide.LATER.mayHold(box, v) && v.radius() > box.minRadius();
        return (!TimeSide.EARLIER.mayHold(box, v) || coversSide(rule, v, TimeSide.EARLIER, box, frame, gap, farthest))
                && (!mayBeLater || coversSide(rule, v, TimeSide.LATER, box, frame, gap, farthest));
    }

    /** Decides {@link #covers} for the disks of the node that have v on one side of their time. */
    private boolean coversSide(
            CoverRule rule, Disk v, TimeSide side, KdNode box, LocalFrame frame, double gap, double farthest) {
        Sectors sectors = rule.sectors();
        Space space = rule.space();
        boolean complete = (incompleteSides >> side.index() & 1) == 0;
        if (complete || sectors.count == 0 || farthest > maxDistance) {
            return complete;
        }
        if (rangeMargin > 0 && !frame.isWithin(space.meet().range(v.radius(), box.minRadius()), rangeMargin)) {
            return false;
        }
        float[] eastern = mayOutrankLargest(v, side) ? ofAll : ofSmaller;
        float[] western = v.radius() > largest || mayOutrankFromWest(space, v, box) ? eastern : ofSmaller;
        frame.findReverseSectors();
        for (int sector = frame.first; ; sector = sectors.beside(sector, 1)) {
            float[] distances = sectors.isEastern(sector) ? eastern : western;
            if (distances.length > 0 && gap <= distances[side.index() * sectors.count + sector]) {
                return false;
            }
            if (sector == frame.last) {
                return true;
            }
        }
    }

    /** Returns false only if v outranks none of the node's largest disks that have it on this side of their time. */
    private boolean mayOutrankLargest(Disk v, TimeSide side) {
        return v.radius() > largest || (v.radius() == largest && side == TimeSide.EARLIER);
    }

    /**
     * Returns false only if v outranks no disk of its own radius in the box that lies to the east of it. It can if it is
     * older, or if its longitude exceeds that disk's by more than 180°.
     */
    private static boolean mayOutrankFromWest(Space space, Disk v, KdNode box) {
        if (TimeSide.LATER.mayHold(v, box)) {
            return true;
        }
        return space.isEarth() && v.center(0) > 0 && box.low(1) <= 0 && (v.position(0) <= 0 || box.low(0) <= 0);
    }
}
