package org.diskspanner.demo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.diskspanner.config.Text;
import org.diskspanner.work.BadInputException;

/** The table in a CSV text, without any title above it, empty rows, comments and repeats of the header. */
record Sheet(char delimiter, Header header, List<Row> rows) {
    private static final String DELIMITERS = ",;\t|";
    private static final int LINES_TO_SEARCH = 100;

    /** The cells of a row, and the line on which it starts, counted from 1. */
    record Row(long line, List<String> cells) {
        /** A cell's text, which is empty if the row ends before it. */
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    /** Parses a text. The header is the first line that names the coordinates, and it determines the delimiter. */
    static Sheet of(String text) {
        List<String> lines = text.lines().toList();
        for (int at = 0; at < Math.min(LINES_TO_SEARCH, lines.size()); at++) {
            for (char delimiter : DELIMITERS.toCharArray()) {
                Optional<Header> header = header(lines.get(at), delimiter);
                if (header.isPresent()) {
                    String below = String.join("\n", lines.subList(at + 1, lines.size()));
                    return new Sheet(delimiter, header.get(), rows(below, at + 1, delimiter, header.get()));
                }
            }
        }
        throw new BadInputException(lines.stream()
                .filter(line -> !line.isBlank())
                .findFirst()
                .map(first -> "No header names the columns " + Header.WANTED + ", with commas, semicolons, tabs or"
                        + " bars between them. The first line is " + Text.show(first) + ".")
                .orElse("The file is empty."));
    }

    private static Optional<Header> header(String line, char delimiter) {
        try (CSVParser parser = parser(line, delimiter)) {
            return parser.stream().findFirst().flatMap(record -> Header.of(record.toList()));
        } catch (IOException | UncheckedIOException e) {
            return Optional.empty(); // a title with quotes, or another delimiter
        }
    }

    private static List<Row> rows(String text, long linesAbove, char delimiter, Header header) {
        List<Row> rows = new ArrayList<>();
        long line = linesAbove + 1;
        try (CSVParser parser = parser(text, delimiter)) {
            for (Iterator<CSVRecord> records = parser.iterator(); records.hasNext(); ) {
                List<String> cells = records.next().toList();
                if (holdsData(cells, header)) {
                    rows.add(new Row(line, cells));
                }
                line = linesAbove + parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(
                    "Line " + line + " has a quote that is not closed, or text after a closing one.");
        }
        return rows;
    }

    /**
     * Returns false for an empty row, a repeated header and a comment. A comment starts with # and has fewer cells than
     * the header, since a value such as '#12' may start a row of data.
     */
    private static boolean holdsData(List<String> cells, Header header) {
        boolean comment =
                cells.get(0).startsWith("#") && cells.size() < header.names().size();
        boolean repeat = cells.get(0).equalsIgnoreCase(header.names().get(0))
                && Header.of(cells).filter(header::equals).isPresent();
        return !comment && !repeat && !cells.stream().allMatch(String::isBlank);
    }

    private static CSVParser parser(String text, char delimiter) throws IOException {
        return CSVParser.parse(
                text,
                CSVFormat.DEFAULT
                        .builder()
                        .setDelimiter(delimiter)
                        .setIgnoreEmptyLines(false)
                        .setIgnoreSurroundingSpaces(true)
                        .get());
    }
}
