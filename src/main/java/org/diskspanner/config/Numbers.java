package org.diskspanner.config;

import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as users store them: integers, floats, or the text that {@code LOAD CSV} leaves. */
final class Numbers {
    /** Stricter than Java, which would also read '1f', '0x1p3' and 'NaN'. */
    private static final Pattern DECIMAL =
            Pattern.compile("[\\h\\v]*+([+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)[\\h\\v]*+");

    private Numbers() {}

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
}
