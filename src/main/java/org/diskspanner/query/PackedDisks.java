package org.diskspanner.query;

import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Gaps;

/**
 * A copy of the radii of a snapshot's disks, and of the first three coordinates of their positions, in the order of the
 * tree. A search of all disks tests most pairs on this copy, which saves cache misses. Disks are named by their index.
 */
final class PackedDisks {
    private static final int COLUMNS = 4;

    private final double[] table;

    PackedDisks(List<Disk> disks) {
        this.table = new double[Math.multiplyExact(COLUMNS, disks.size())];
        for (int index = 0; index < disks.size(); index++) {
            Disk disk = disks.get(index);
            table[COLUMNS * index] = PathEnd.coordinate(disk, 0);
            table[COLUMNS * index + 1] = PathEnd.coordinate(disk, 1);
            table[COLUMNS * index + 2] = PathEnd.coordinate(disk, 2);
            table[COLUMNS * index + 3] = disk.radius();
        }
    }

    /**
     * The mask of a leaf's disks whose chord from a disk is below a limit, up to rounding. In over three dimensions it
     * may have more.
     */
    int withChordBelow(int from, SubsetNode leaf, double limit) {
        double squaredLimit = limit * limit;
        int mask = 0;
        for (int i = 0; i < leaf.box.size(); i++) {
            mask |= isNegative(squaredChord(from, leaf.firstIndex + i) - squaredLimit) << i;
        }
        return mask;
    }

    /** A mask that has at least those disks of a leaf whose gap from a disk is below a finite limit. */
    int mayHaveGapBelow(int from, SubsetNode leaf, Gaps gaps, double limit) {
        int mask = 0;
        for (int i = 0; i < leaf.box.size(); i++) {
            mask |= isNegative(leastGap(from, leaf.firstIndex + i, gaps) - limit) << i;
        }
        return mask;
    }

    /** A lower bound on the gap of two disks. */
    double leastGap(int from, int to, Gaps gaps) {
        return gaps.leastOf(Math.sqrt(squaredChord(from, to)), radius(from), radius(to));
    }

    /** Returns 1 or 0. It has no branch, which the processor would often mispredict in a loop over disks. */
    static int isNegative(double value) {
        return (int) (Double.doubleToRawLongBits(value) >>> 63);
    }

    /** The square of the {@link Disk#chord} of two disks. In over three dimensions it is a lower bound. */
    private double squaredChord(int a, int b) {
        double x = table[COLUMNS * a] - table[COLUMNS * b];
        double y = table[COLUMNS * a + 1] - table[COLUMNS * b + 1];
        double z = table[COLUMNS * a + 2] - table[COLUMNS * b + 2];
        return x * x + y * y + z * z;
    }

    double radius(int index) {
        return table[COLUMNS * index + 3];
    }
}
