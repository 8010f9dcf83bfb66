package org.diskspanner.geometry;

import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Scope} of a disk in a layer with a {@link TimeWindow}, which makes it. Immutable.
 *
 * <p>The time is held exactly, in two parts. An instant has its seconds since 1970 and its nanoseconds. A number has
 * the nearest float and the remainder, which is 0 except for integers beyond 2^53.
 */
public final class Moment extends Scope {
    /** The heap of one moment. Each disk has its own. */
    static final long BYTES = HeapSizes.instance(Moment.class);

    final double major;
    final int minor;
    final TimeWindow window;
    private final @Nullable Partition partition;

    Moment(TimeWindow window, double major, int minor, @Nullable Partition partition) {
        this.window = window;
        this.major = major;
        this.minor = minor;
        this.partition = partition;
    }

    @Override
    @Nullable
    Partition partition() {
        return partition;
    }

    /** This time in another partition, or in none. */
    Moment in(@Nullable Partition other) {
        return other == partition ? this : new Moment(window, major, minor, other);
    }

    /** Whether this time is more than the window after another. */
    boolean isTooLongAfter(Moment earlier) {
        return window.isExceededBy(major - earlier.major, minor - earlier.minor);
    }

    int compareTime(Moment other) {
        return major == other.major ? Integer.compare(minor, other.minor) : major < other.major ? -1 : 1;
    }

    /**
     * The coordinate by which a k-d tree splits: the negated time, rounded. So older disks lie on the right, as those of
     * higher rank do.
     */
    double age() {
        return 0.0 - window.rounded(major, minor);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Moment moment && compareTime(moment) == 0 && partition == moment.partition;
    }

    @Override
    public int hashCode() {
        return 31 * Double.hashCode(major) + minor;
    }

    @Override
    public String toString() {
        return (partition == null ? "" : partition + " at ") + "time " + window.describe(major, minor);
    }
}
