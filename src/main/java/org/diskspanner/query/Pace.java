package org.diskspanner.query;

import org.diskspanner.work.Progress;

/** Counts a search's work, and reports often enough that it can be cancelled within about a millisecond. */
final class Pace {
    /** A unit is about one look at a box. Calls into the store, which the caller's functions may make, cost more. */
    static final int CALL = 16;

    private static final int REPORT_EVERY = 8192;

    private final Progress progress;
    private int unreported;

    Pace(Progress progress) {
        this.progress = progress;
    }

    void add(int units) {
        unreported += units;
        if (unreported >= REPORT_EVERY) {
            progress.advance(unreported);
            unreported = 0;
        }
    }
}
