package org.diskspanner.connectivity;

import java.util.Arrays;
import org.diskspanner.work.HeapSizes;

/** An unbounded int array in which most entries have a default value. Only pages that ever held another take heap. */
final class SparseIntArray {
    private static final int SHIFT = 8;
    private static final int PAGE = 1 << SHIFT;

    private final int defaultValue;
    private int[][] pages = {};
    private int pagesMade;

    SparseIntArray(int defaultValue) {
        this.defaultValue = defaultValue;
    }

    int get(int index) {
        int page = index >>> SHIFT;
        return page < pages.length && pages[page] != null ? pages[page][index & (PAGE - 1)] : defaultValue;
    }

    void set(int index, int value) {
        if (get(index) == value) {
            return;
        }
        int page = index >>> SHIFT;
        if (page >= pages.length) {
            pages = Arrays.copyOf(pages, 2 * page + 1);
        }
        if (pages[page] == null) {
            pages[page] = new int[PAGE];
            Arrays.fill(pages[page], defaultValue);
            pagesMade++;
        }
        pages[page][index & (PAGE - 1)] = value;
    }

    long heapBytes() {
        return HeapSizes.instance(SparseIntArray.class)
                + HeapSizes.array(pages.length, HeapSizes.REFERENCE)
                + pagesMade * HeapSizes.array(PAGE, Integer.BYTES);
    }

    /** The heap of an array whose first entries, so many of them, all differ from the default. */
    static long heapBytes(long entries) {
        return (entries + PAGE - 1) / PAGE * HeapSizes.array(PAGE, Integer.BYTES);
    }
}
