package org.diskspanner.connectivity.proxy;

/**
 * Counts disks of one garrison that cover a cell and not its parent. It sits on the highest node inside that cell.
 *
 * <p>Counting the disks that came before the mark would take a search. So it counts only its founder, and those that
 * came after it was made. A disk is known by its time of arrival.
 */
final class Mark {
    static final Mark[] NONE = {};
    static final int BYTES = 40;

    final Garrison cover;

    /** That of the cell, which is the node's own or lies between the node and its parent. */
    final int level;

    int disks = 1;

    private final long founder;
    private final long made;

    Mark(Garrison cover, int level, long founder, long made) {
        this.cover = cover;
        this.level = level;
        this.founder = founder;
        this.made = made;
    }

    boolean counts(long arrival) {
        return arrival == founder || arrival > made;
    }
}
