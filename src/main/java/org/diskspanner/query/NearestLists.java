package org.diskspanner.query;

import java.util.Arrays;

/**
 * For each disk, the few disks to which its gaps are least, in the order of those gaps. The lists are filled for the
 * disks of one leaf at a time, and only then are their gaps kept. Disks are named by their index in the snapshot.
 */
final class NearestLists {
    static final int NONE = -1;

    /** Among evenly spread disks in the plane, lists of this length hold nearly all edges of a spanning tree. */
    static final int LENGTH = 7;

    /** More than a leaf has disks, so that the disks of one leaf have different remainders. */
    private static final int OPEN_LISTS = Integer.SIZE;

    private final int[] entries;

    /** The gaps of the lists that are being filled, and how many entries each of them may have. */
    private final double[] gaps = new double[LENGTH * OPEN_LISTS];

    private final int[] lengths = new int[OPEN_LISTS];

    NearestLists(int disks) {
        this.entries = new int[Math.multiplyExact(LENGTH, disks)];
        Arrays.fill(entries, NONE);
    }

    /** Begins a disk's list, which will have at most {@code length} entries, all with a gap below the limit. */
    void open(int disk, int length, double limit) {
        int row = disk % OPEN_LISTS;
        lengths[row] = length;
        Arrays.fill(gaps, LENGTH * row, LENGTH * row + length, limit);
    }

    /** Adds an entry whose gap is below the list's limit, and returns the limit for the next one. */
    double add(int disk, int other, double gap) {
        int row = disk % OPEN_LISTS;
        int last = lengths[row] - 1;
        int at = last;
        for (; at > 0 && gaps[LENGTH * row + at - 1] > gap; at--) {
            gaps[LENGTH * row + at] = gaps[LENGTH * row + at - 1];
            entries[LENGTH * disk + at] = entries[LENGTH * disk + at - 1];
        }
        gaps[LENGTH * row + at] = gap;
        entries[LENGTH * disk + at] = other;
        return gaps[LENGTH * row + last];
    }

    /**
     * The first entry of a disk's list that has another label than the disk, or {@link #NONE}. Equal labels must stay
     * equal, because a list without such an entry is emptied.
     */
    int firstOutside(int disk, int[] labels) {
        for (int at = LENGTH * disk; at < LENGTH * (disk + 1) && entries[at] != NONE; at++) {
            if (labels[entries[at]] != labels[disk]) {
                return entries[at];
            }
        }
        entries[LENGTH * disk] = NONE;
        return NONE;
    }
}
