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

/** Quotes users' names and values for messages and logs, and suggests the name that a misspelt one may mean. */
public final class Text {
    private static final int MAX_LENGTH = 120;
    private static final DamerauLevenshteinDistance EDIT_DISTANCE = new DamerauLevenshteinDistance();

    private Text() {}

    /** Formats a value much as Cypher would, on one line and cut to a bounded length, so that it is safe to log. */
    public static String show(@Nullable Object value) {
        if (value instanceof String text) {
            return "'" + oneLine(text.replace("\\", "\\\\").replace("'", "\\'")) + "'";
        }
        List<?> list = asList(value);
        return oneLine(
                list == null
                        ? String.valueOf(value)
                        : list.stream().limit(MAX_LENGTH).map(Text::show).collect(Collectors.joining(", ", "[", "]")));
    }

    /** The elements of a list or an array, or null for any other value. */
    public static @Nullable List<?> asList(@Nullable Object value) {
        if (value != null && value.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(value))
                    .mapToObj(i -> Array.get(value, i))
                    .toList();
        }
        return value instanceof List<?> list ? list : null;
    }

    private static String oneLine(String text) {
        StringBuilder line = new StringBuilder();
        text.codePoints().limit(MAX_LENGTH).forEach(c -> {
            if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
                line.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                line.appendCodePoint(c);
            }
        });
        return text.codePointCount(0, text.length()) > MAX_LENGTH ? line + "..." : line.toString();
    }

    /** Returns " Did you mean 'name'?" for the name that {@link #near} finds, or an empty string if it finds none. */
    public static String didYouMean(String wrong, Collection<String> names) {
        return near(wrong, names).map(Text::offer).orElse("");
    }

    /** Returns " Did you mean 'name'?", with the leading space, to append to a message. */
    public static String offer(String name) {
        return " Did you mean " + show(name) + "?";
    }

    /**
     * Returns the most similar of the names that {@code wrong} may stand for, ignoring case. A name qualifies if at
     * most one letter in three differs, or if one of the two begins or ends with the other, which has three letters or
     * more. This generous test is for hints in an error that is raised anyway.
     */
    public static Optional<String> near(String wrong, Collection<String> names) {
        return nearest(wrong, names.stream().filter(name -> isNear(wrong, name)).toList());
    }

    private static boolean isNear(String a, String b) {
        String shorter = (a.length() <= b.length() ? a : b).toLowerCase(Locale.ROOT);
        String longer = (a.length() <= b.length() ? b : a).toLowerCase(Locale.ROOT);
        return 3 * editDistance(a, b) <= longer.length()
                || (shorter.length() >= 3 && (longer.startsWith(shorter) || longer.endsWith(shorter)));
    }

    /**
     * Returns the name of which {@code wrong} looks like a misspelling, ignoring case: one edit away, or two for a long
     * name, and with the same digits. This test is stricter than {@link #near}, so it may decide whether input is
     * refused.
     */
    public static Optional<String> misspellingOf(String wrong, Collection<String> names) {
        int allowed = wrong.length() >= 7 ? 2 : wrong.length() >= 3 ? 1 : 0;
        return nearest(wrong, names)
                .filter(name ->
                        editDistance(wrong, name) <= allowed && digits(name).equals(digits(wrong)));
    }

    private static Optional<String> nearest(String wrong, Collection<String> names) {
        return names.stream().sorted().min(Comparator.comparingInt(name -> editDistance(wrong, name)));
    }

    private static int editDistance(String a, String b) {
        return EDIT_DISTANCE.apply(a.toLowerCase(Locale.ROOT), b.toLowerCase(Locale.ROOT));
    }

    private static String digits(String name) {
        return name.replaceAll("\\D", "");
    }
}
