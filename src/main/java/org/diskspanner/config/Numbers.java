package org.diskspanner.config;

import java.math.BigInteger;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers in the forms in which users store them: integers, floats, or text from {@code LOAD CSV}. */
final class Numbers {
    /** A decimal number between optional spaces. Java's own parser would also take '1f', '0x1p3' and 'NaN'. */
    private static final Pattern DECIMAL =
            Pattern.compile("[\\h\\v]*+([+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)[\\h\\v]*+");

    /** An integer between optional spaces, with no more digits than one of 64 bits can have. */
    private static final Pattern INTEGER = Pattern.compile("[\\h\\v]*+([+-]?\\d{1,19})[\\h\\v]*+");

    private Numbers() {}

    /** Returns the number, or nothing for any other value. Only a value that is not text can be NaN. */
    static OptionalDouble read(@Nullable Object value) {
        if (value instanceof Number number) {
            return OptionalDouble.of(number.doubleValue());
        }
        if (value instanceof String text) {
            Matcher matcher = DECIMAL.matcher(text);
            if (matcher.matches()) {
                return OptionalDouble.of(Double.parseDouble(matcher.group(1)));
            }
        }
        return OptionalDouble.empty();
    }

    /** Returns an integer, or text that is one of at most 64 bits, without the rounding of {@link #read}. */
    static OptionalLong readInteger(@Nullable Object value) {
        if (value instanceof Number number && !(value instanceof Double || value instanceof Float)) {
            return OptionalLong.of(number.longValue());
        }
        Matcher matcher = value instanceof String text ? INTEGER.matcher(text) : null;
        if (matcher == null || !matcher.matches()) {
            return OptionalLong.empty();
        }
        BigInteger integer = new BigInteger(matcher.group(1));
        return integer.bitLength() < Long.SIZE ? OptionalLong.of(integer.longValue()) : OptionalLong.empty();
    }
}
