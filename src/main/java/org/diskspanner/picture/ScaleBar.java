package org.diskspanner.picture;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;

/**
 * A bar that stands for a round length: 1, 2 or 5 times a power of ten.
 *
 * @param text the length, in metres or kilometres on the Earth, and without a unit elsewhere
 */
record ScaleBar(double pixels, String text) {
    static final int MAX_PIXELS = 120;

    /** Lengths with more zeros than this are written with an exponent. */
    private static final int MAX_ZEROS = 6;

    /** The longest bar that fits. On the Earth it is true along every meridian, and along the middle latitude. */
    static ScaleBar of(Frame frame, Space space) {
        double pixelsPerUnit = frame.yLength(space.isEarth() ? Math.toDegrees(1 / Earth.RADIUS) : 1);
        // The scale of a window that is narrower than the least normal number overflows.
        double longest = Math.max(Double.MIN_NORMAL, MAX_PIXELS / pixelsPerUnit);
        BigDecimal oneDigit = BigDecimal.valueOf(longest)
                .round(new MathContext(1, RoundingMode.DOWN))
                .stripTrailingZeros();
        int digit = oneDigit.unscaledValue().intValue();
        BigDecimal length = BigDecimal.valueOf(digit >= 5 ? 5 : Math.min(digit, 2), oneDigit.scale());
        double pixels = MAX_PIXELS * length.doubleValue() / longest;
        if (!space.isEarth()) {
            return new ScaleBar(pixels, text(length));
        }
        return new ScaleBar(
                pixels, length.doubleValue() < 1000 ? text(length) + " m" : text(length.movePointLeft(3)) + " km");
    }

    private static String text(BigDecimal length) {
        BigDecimal shortest = length.stripTrailingZeros();
        return Math.abs(shortest.scale()) > MAX_ZEROS ? shortest.toString() : shortest.toPlainString();
    }
}
