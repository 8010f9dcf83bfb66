package org.diskspanner.geometry;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import org.diskspanner.work.BadInputException;

/**
 * The most by which the times of two disks may differ if they are to meet. It makes the {@link Moment moments} of its
 * layer, which are either all numbers or all instants.
 *
 * <p>Instants and integers are compared exactly. For floats, the test is Cypher's {@code abs(a - b) <= window}. Either
 * way it is monotonic: if two times are within the window, so are any two between them.
 *
 * @param isDuration whether the times are instants
 * @param major the window if it is a number, and else its whole seconds
 * @param nanos the rest of a duration, from 0 to 999,999,999
 */
public record TimeWindow(boolean isDuration, double major, int nanos) {
    /** The longest window, as a number or in seconds. Differences of integers are exact floats up to well beyond it. */
    public static final double LONGEST = 1e15;

    private static final Instant EARLIEST = Instant.parse("-9999-01-01T00:00:00Z");
    private static final Instant END = Instant.parse("+10000-01-01T00:00:00Z");
    private static final double NANOS_PER_SECOND = 1e9;

    /** A window for times that are numbers. It must be from 0 to {@link #LONGEST}. */
    public static TimeWindow of(double length) {
        return new TimeWindow(false, length + 0.0, 0); // the sum turns -0.0 into 0.0
    }

    /** A window for times that are instants. It must be from 0 to {@link #LONGEST} seconds. */
    public static TimeWindow of(Duration length) {
        return new TimeWindow(true, (double) length.getSeconds(), length.getNano());
    }

    /** The length of a window that {@link #isDuration is a duration}. */
    public Duration duration() {
        return Duration.ofSeconds((long) major, nanos);
    }

    /** The moment of an integer, for a window that is a number. */
    public Moment at(long time) {
        double nearest = (double) time;
        // The largest integers round to 2^63, which the cast turns into one less.
        long remainder = time - (long) nearest - (nearest == 0x1p63 ? 1 : 0);
        return new Moment(this, nearest, (int) remainder, null);
    }

    /** The moment of a float, for a window that is a number. Throws {@link BadInputException} if it is out of range. */
    public Moment at(double time) {
        if (!(Math.abs(time) <= Space.LIMIT)) {
            throw new BadInputException("a time is a finite number from -1e150 to 1e150, not " + time);
        }
        return new Moment(this, time + 0.0, 0, null);
    }

    /** The moment of an instant, for a duration. Throws {@link BadInputException} if it is out of range. */
    public Moment at(Instant time) {
        if (time.isBefore(EARLIEST) || !time.isBefore(END)) {
            throw new BadInputException("a time lies in the years -9999 to 9999 in UTC, not at " + time);
        }
        return new Moment(this, (double) time.getEpochSecond(), time.getNano(), null);
    }

    /** A moment that is within the window of no time. */
    public Moment never() {
        return new Moment(this, Double.MAX_VALUE, 0, null);
    }

    /** Whether a difference of two times, given by the differences of their two parts, is more than this window. */
    boolean isExceededBy(double majors, int minors) {
        return isDuration ? (majors - major) * NANOS_PER_SECOND > nanos - minors : majors + minors > major;
    }

    /** The length, rounded, in the unit of {@link Moment#age}. */
    double length() {
        return rounded(major, nanos);
    }

    /** The two parts of a time as one float, which never falls when the time rises. */
    double rounded(double majorPart, int minorPart) {
        return isDuration ? majorPart + minorPart / NANOS_PER_SECOND : majorPart;
    }

    /** The two parts of a time as text. */
    String describe(double majorPart, int minorPart) {
        return isDuration
                ? Instant.ofEpochSecond((long) majorPart, minorPart).toString()
                : minorPart == 0
                        ? Double.toString(majorPart)
                        : new BigDecimal(majorPart)
                                .add(BigDecimal.valueOf(minorPart))
                                .toString();
    }
}
