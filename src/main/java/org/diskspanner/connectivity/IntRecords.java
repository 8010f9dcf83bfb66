package org.diskspanner.connectivity;

import java.util.Arrays;
import org.diskspanner.work.HeapSizes;

/**
 * A pool of numbered records of a few ints each. They lie in pages, so growth copies little and wastes a page at most.
 */
final class IntRecords {
    /** Stands for no record, element or block. */
    static final int NONE = -1;

    /** Record numbers are below this, which leaves three bits of an int for the kind and the mark of an element. */
    static final int LIMIT = 1 << 28;

    /** A page holds at most this many ints, whatever the width of its records. */
    private static final int INTS_PER_PAGE = 1 << 13;

    private final int width;

    /** A page holds 2 to the power of this many records. */
    private final int shift;

    private int[][] pages = {new int[0]};
    private int capacity;
    private int allocated;
    /** The free records form a list through their first field. */
    private int firstFree = NONE;

    IntRecords(int width) {
        this.width = width;
        this.shift = Integer.numberOfTrailingZeros(recordsPerPage(width));
    }

    private static int recordsPerPage(int width) {
        return Integer.highestOneBit(INTS_PER_PAGE / width);
    }

    int get(int record, int field) {
        return page(record)[offset(record) + field];
    }

    void set(int record, int field, int value) {
        page(record)[offset(record) + field] = value;
    }

    void add(int record, int field, int amount) {
        page(record)[offset(record) + field] += amount;
    }

    /** The array that holds a record, from {@link #offset} on. Valid until the next record is made. */
    int[] page(int record) {
        return pages[record >>> shift];
    }

    int offset(int record) {
        return (record & ((1 << shift) - 1)) * width;
    }

    /** An unused record, whose fields may hold anything. */
    int allocate() {
        if (firstFree == NONE) {
            reserve(allocated);
            return allocated++;
        }
        int record = firstFree;
        firstFree = get(record, 0);
        return record;
    }

    void free(int record) {
        set(record, 0, firstFree);
        firstFree = record;
    }

    /** Makes room for records up to this one, for callers who number their own. */
    void reserve(int record) {
        if (record >= LIMIT) {
            throw new IllegalStateException("a connectivity structure holds at most " + LIMIT + " records of a kind");
        }
        int perPage = 1 << shift;
        while (capacity <= record) {
            if (capacity < perPage) {
                capacity = Math.max(4, 2 * capacity);
                pages[0] = Arrays.copyOf(pages[0], capacity * width);
            } else {
                int page = capacity >>> shift;
                if (page == pages.length) {
                    pages = Arrays.copyOf(pages, 2 * page);
                }
                pages[page] = new int[perPage * width];
                capacity += perPage;
            }
        }
    }

    /** The heap of the pages for so many records of this width. */
    static long heapBytes(int width, long records) {
        int perPage = recordsPerPage(width);
        long capacity = records > perPage
                ? (records + perPage - 1) / perPage * perPage
                : Long.highestOneBit(2 * Math.max(4, records) - 1);
        return capacity * width * Integer.BYTES;
    }

    long heapBytes() {
        return HeapSizes.instance(IntRecords.class)
                + HeapSizes.array(pages.length, HeapSizes.REFERENCE)
                + HeapSizes.arrays(Math.max(1, capacity >>> shift), (long) width * capacity, Integer.BYTES);
    }
}
