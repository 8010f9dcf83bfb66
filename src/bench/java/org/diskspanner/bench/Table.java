package org.diskspanner.bench;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Markdown table, printed as its rows come. */
final class Table {
    Table(String title, String... columns) {
        System.out.println("\n### " + title + "\n");
        row((Object[]) columns);
        System.out.println("|---".repeat(columns.length) + "|");
    }

    void row(Object... cells) {
        System.out.println(Stream.of(cells)
                .map(cell -> cell instanceof Number number ? figure(number) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    /** Whole numbers in full, others to about three digits. */
    static String figure(Number number) {
        double value = number.doubleValue();
        int decimals = !(number instanceof Double) || value >= 100 ? 0 : value >= 10 ? 1 : 2;
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }

    static String exact(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }

    static String duration(double seconds) {
        if (seconds >= 1) {
            return figure(seconds) + " s";
        }
        return seconds >= 1e-3 ? figure(seconds * 1e3) + " ms" : figure(seconds * 1e6) + " µs";
    }
}
