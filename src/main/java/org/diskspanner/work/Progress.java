package org.diskspanner.work;

/** Where long work reports, and where it is stopped: either method may throw to cancel. Safe for several threads. */
public interface Progress {
    /** Reports nowhere and never cancels. */
    Progress NONE = new Progress() {
        @Override
        public void begin(String step, long total) {}

        @Override
        public void advance(long done) {}
    };

    /** Starts a step of {@code total} units, named like "choosing edges". */
    void begin(String step, long total);

    /** Adds finished units to the step. Call it every few milliseconds, not for each unit. */
    void advance(long done);
}
