package org.diskspanner.connectivity;

import java.util.Arrays;

/** An int for each index, most of which have the same one. Only pages that ever held another take memory. */
final class SparseInts {
    private static final int SHIFT = 8;
    private static final int PAGE = 1 << SHIFT;

    private final int usual;
    private int[][] pages = {};
    private int pagesMade;

    SparseInts(int usual) {
        this.usual = usual;
    }

    int get(int index) {
        int page = index >>> SHIFT;
        return page < pages.length && pages[page] != null ? pages[page][index & (PAGE - 1)] : usual;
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
            Arrays.fill(pages[page], usual);
            pagesMade++;
        }
        pages[page][index & (PAGE - 1)] = value;
    }

    long heapBytes() {
        return 40 + 4L * pages.length + (16 + 4L * PAGE) * pagesMade;
    }
}
