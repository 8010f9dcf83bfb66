package org.diskspanner.config;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Users' names and values in messages and logs. */
public final class Text {
    private static final int LONGEST = 120;
    private static final DamerauLevenshteinDistance EDITS = new DamerauLevenshteinDistance();

    private Text() {}

    /** A value much as Cypher writes it, on one line and of bounded length. */
    public static String show(@Nullable Object value) {
        if (value instanceof String text) {
            return "'" + oneLine(text.replace("\\", "\\\\").replace("'", "\\'")) + "'";
        }
        List<?> list = asList(value);
        return oneLine(
                list == null
                        ? String.valueOf(value)
                        : list.stream().limit(LONGEST).map(Text::show).collect(Collectors.joining(", ", "[", "]")));
    }

    /** The elements of a list or an array, or null for any other value. */
    static @Nullable List<?> asList(@Nullable Object value) {
        if (value != null && value.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(value))
                    .mapToObj(i -> Array.get(value, i))
                    .toList();
        }
        return value instanceof List<?> list ? list : null;
    }

    private static String oneLine(String text) {
        StringBuilder line = new StringBuilder();
        text.codePoints().limit(LONGEST).forEach(c -> {
            if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
                line.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                line.appendCodePoint(c);
            }
        });
        return text.codePointCount(0, text.length()) > LONGEST ? line + "..." : line.toString();
    }

    /** A sentence that offers the name that is {@link #near}, with a space before it. Empty if none is. */
    public static String didYouMean(String wrong, Collection<String> names) {
        return near(wrong, names).map(Text::offer).orElse("");
    }

    /** A sentence that offers a name, with a space before it. */
    public static String offer(String name) {
        return " Did you mean " + show(name) + "?";
    }

    /**
     * The nearest of the names that {@code wrong} may stand for: at most one letter in three differs, or one begins or
     * ends with the other, which has at least three letters. Case does not count.
     */
    public static Optional<String> near(String wrong, Collection<String> names) {
        return nearest(wrong, names.stream().filter(name -> isNear(wrong, name)).toList());
    }

    private static boolean isNear(String a, String b) {
        String shorter = (a.length() <= b.length() ? a : b).toLowerCase(Locale.ROOT);
        String longer = (a.length() <= b.length() ? b : a).toLowerCase(Locale.ROOT);
        return 3 * edits(a, b) <= longer.length()
                || (shorter.length() >= 3 && (longer.startsWith(shorter) || longer.endsWith(shorter)));
    }

    /** The name of which {@code wrong} looks like a misspelling. Names that differ in a digit are different names. */
    public static Optional<String> misspellingOf(String wrong, Collection<String> names) {
        int allowed = wrong.length() >= 7 ? 2 : wrong.length() >= 3 ? 1 : 0;
        return nearest(wrong, names)
                .filter(name -> edits(wrong, name) <= allowed && digits(name).equals(digits(wrong)));
    }

    private static Optional<String> nearest(String wrong, Collection<String> names) {
        return names.stream().sorted().min(Comparator.comparingInt(name -> edits(wrong, name)));
    }

    private static int edits(String a, String b) {
        return EDITS.apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
    }

    private static String digits(String name) {
        return name.replaceAll("\\D", "");
    }
}
