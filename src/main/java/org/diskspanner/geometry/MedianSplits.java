package org.diskspanner.geometry;

import com.carrotsearch.hppc.BitMixer;
import java.util.Arrays;
import org.diskspanner.work.Chunks;

/**
 * Builds a balanced k-d tree in O(n log n) expected time, in parallel if it is large. It splits the widest axis near
 * its median. Ties are split by rank, so disks with one centre are split too. If the disks are ordered by partition,
 * that order comes first, and a split falls between two partitions wherever the balance allows. If they are ordered by
 * time, it splits by time until a range spans about one window, and only then by position.
 *
 * <p>The pivots are pseudo-random and fixed. So the same disks in the same order give the same tree, and a search takes
 * the same number of steps in every run. The time bound assumes that the order was not made to defeat these pivots.
 */
final class MedianSplits {
    private static final int PARALLEL_FROM = 8192;

    /** The widest axis is estimated from about this many disks. */
    private static final int WIDTH_SAMPLE = 32;

    /** The target size of a leaf. It is below the capacity, so that a few insertions need no rebuild. */
    private static final int FILL = KdLeaf.CAPACITY - 2;

    /** A split may miss the median by the size of its range divided by this. */
    private static final int TOLERANCE = 20;

    /** A split between two partitions must leave this share of the disks on each side. */
    private static final double LEAST_SHARE = 0.3;

    private final DiskArray disks;

    private final boolean renumbers;

    private MedianSplits(DiskArray disks, boolean renumbers) {
        this.disks = disks;
        this.renumbers = renumbers;
    }

    /** Takes at least one disk, and reorders the array. */
    static KdNode treeOf(DiskArray disks) {
        return new MedianSplits(disks, false).build(0, disks.size(), disks.splitsByPartition());
    }

    /** Like {@link #treeOf}, but the tree holds copies of the disks, whose slots count from 0 in the tree's order. */
    static KdNode numberedTreeOf(DiskArray disks) {
        return new MedianSplits(disks, true).build(0, disks.size(), disks.splitsByPartition());
    }

    /** Builds the subtree of a range. If {@code mayMix} is false, the partitions in it need not be compared. */
    private KdNode build(int from, int to, boolean mayMix) {
        if (to - from <= KdLeaf.CAPACITY) {
            for (int index = from; renumbers && index < to; index++) {
                disks.renumber(index);
            }
            return new KdLeaf(disks, from, to);
        }
        int axis = disks.splitsByTime() && needsTimeSplit(from, to) ? KdSplit.TIME : widestAxis(from, to);
        int middle = select(from, to, axis, mayMix);
        Disk pivot = disks.disk(middle);
        double at = disks.position(middle, axis);
        Partition partition = disks.splitsByPartition() ? pivot.partition() : null;
        boolean mixed = false;
        if (mayMix) {
            int start = disks.divide(from, middle, partition, axis, Double.NEGATIVE_INFINITY, null);
            int end = disks.divide(middle, to, partition, axis, Double.POSITIVE_INFINITY, null);
            mixed = start > from || end < to;
            int smallerAtStart = Math.min(start - from, to - start);
            int smallerAtEnd = Math.min(end - from, to - end);
            if (Math.max(smallerAtStart, smallerAtEnd) >= LEAST_SHARE * (to - from)) {
                boolean before = smallerAtStart >= smallerAtEnd;
                middle = before ? start : end;
                at = before ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            }
        }
        if (to - from < PARALLEL_FROM) {
            return new KdSplit(build(from, middle, mixed), build(middle, to, mixed), partition, pivot, axis, at);
        }
        KdNode[] halves = buildInParallel(from, middle, to, mixed);
        return new KdSplit(halves[0], halves[1], partition, pivot, axis, at);
    }

    private KdNode[] buildInParallel(int from, int middle, int to, boolean mayMix) {
        KdNode[] halves = new KdNode[2];
        Chunks.inParts(
                2,
                1,
                (half, end) -> halves[half] = half == 0 ? build(from, middle, mayMix) : build(middle, to, mayMix));
        return halves;
    }

    /**
     * Whether a sample of a range spans more than the window, and its middle half over a quarter of the window. The
     * second test keeps a few disks far off in time from cutting the others into thin slices, each of which a search
     * would have to enter.
     */
    private boolean needsTimeSplit(int from, int to) {
        int stride = 1 + (to - from) / WIDTH_SAMPLE;
        double[] ages = new double[(to - from + stride - 1) / stride];
        Arrays.setAll(ages, i -> disks.position(from + i * stride, KdSplit.TIME));
        Arrays.sort(ages);
        double window = disks.disk(from).moment().window.length();
        int last = ages.length - 1;
        return ages[last] - ages[0] > window && ages[last - last / 4] - ages[last / 4] > window / 4;
    }

    private int widestAxis(int from, int to) {
        int stride = 1 + (to - from) / WIDTH_SAMPLE;
        int widest = 0;
        double width = -1;
        for (int axis = 0; axis < disks.dimensions(); axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int i = from; i < to; i += stride) {
                low = Math.min(low, disks.position(i, axis));
                high = Math.max(high, disks.position(i, axis));
            }
            if (high - low > width) {
                width = high - low;
                widest = axis;
            }
        }
        return widest;
    }

    /** Quickselect for an index that leaves about half of the leaves on each side. Smaller disks end up before it. */
    private int select(int from, int to, int axis, boolean mayMix) {
        int leaves = (to - from + FILL - 1) / FILL;
        int wanted = from + (int) ((long) (to - from) * (leaves / 2) / leaves);
        int low = from;
        int last = to - 1;
        while (true) {
            disks.swap(medianOfThree(low, last + 1, axis), last);
            Disk pivot = disks.disk(last);
            int index =
                    disks.divide(low, last, mayMix ? pivot.partition() : null, axis, disks.position(last, axis), pivot);
            disks.swap(index, last);
            if (Math.abs(index - wanted) <= (to - from) / TOLERANCE) {
                return index;
            }
            low = index < wanted ? index + 1 : low;
            last = index > wanted ? index - 1 : last;
        }
    }

    /** The median of three disks of a range. A hash of the range chooses them, so no thread needs a random generator. */
    private int medianOfThree(int from, int to, int axis) {
        long bits = BitMixer.mix64((long) from << Integer.SIZE | to);
        int a = from + (int) (((bits & 0xFFFFF) * (to - from)) >>> 20);
        int b = from + (int) (((bits >>> 20 & 0xFFFFF) * (to - from)) >>> 20);
        int c = from + (int) (((bits >>> 40 & 0xFFFFF) * (to - from)) >>> 20);
        boolean ab = precedes(a, b, axis);
        return ab == precedes(b, c, axis) ? b : ab == precedes(a, c, axis) ? c : a;
    }

    private boolean precedes(int a, int b, int axis) {
        return disks.partition(a) == disks.partition(b)
                ? disks.position(a, axis) < disks.position(b, axis)
                : disks.partition(a) < disks.partition(b);
    }
}
