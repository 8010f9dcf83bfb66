package org.diskspanner.demo;

import static org.diskspanner.config.Text.show;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.diskspanner.demo.Sheet.Row;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads disks from a CSV file as spreadsheets save them. A disk's id is its line number. A row with data is either read
 * or refused, and never skipped.
 */
public final class DiskFile {
    private final Sheet sheet;
    private final Space space;
    private final OptionalDouble radius;
    private final List<Integer> columns;

    private DiskFile(Sheet sheet, OptionalDouble radius) {
        this.sheet = sheet;
        this.space = sheet.header().space();
        this.radius = radius;
        this.columns = sheet.header().columns(radius.isEmpty());
    }

    /**
     * Reads a file, or throws {@link BadInputException} if it is wrong or ambiguous.
     *
     * @param radius one radius for all disks, in place of a column
     * @param decimal 'point' or 'comma'. If it is null, the numbers must show the decimal mark
     */
    public static DiskSet read(Path path, @Nullable String radius, @Nullable String decimal) {
        OptionalDouble fixed = radius == null ? OptionalDouble.empty() : DecimalMark.POINT.read(radius);
        if (radius != null && (radius.contains(",") || !(fixed.orElse(-1) >= 0))) {
            throw new BadInputException("-Dradius is a number such as 250 or 1.5, not " + show(radius) + ".");
        }
        if (decimal != null && !List.of("point", "comma").contains(decimal)) {
            throw new BadInputException("-Ddecimal is point or comma, not " + show(decimal) + ".");
        }
        DiskFile file = new DiskFile(Sheet.of(TextFile.read(path)), fixed);
        file.checkShape();
        return file.disks(decimal == null ? file.findMark() : DecimalMark.valueOf(decimal.toUpperCase(Locale.ROOT)));
    }

    private void checkShape() {
        if (sheet.rows().isEmpty()) {
            throw new BadInputException("There are no rows below the header.");
        }
        Row last = sheet.rows().get(sheet.rows().size() - 1);
        if (last.cells().stream().anyMatch(cell -> cell.matches("(?i)(grand )?(totals?|sum):?"))) {
            throw new BadInputException(
                    "Line " + last.line() + " looks like a row of totals. Delete it, or rename it.");
        }
        int width = sheet.header().names().size();
        for (Row row : sheet.rows()) {
            if (row.cells().stream().skip(width).anyMatch(cell -> !cell.isBlank())) {
                throw new BadInputException(
                        "Line " + row.line() + " has " + row.cells().size() + " values, and the"
                                + " header has " + width + ". A value that holds " + show("" + sheet.delimiter())
                                + " needs quotes.");
            }
        }
    }

    /**
     * Infers the decimal mark from the first number that can be read in only one way. If there is none, a point in a
     * comma-separated file is decimal, and any other ambiguous number is refused.
     */
    private DecimalMark findMark() {
        String ambiguity = null;
        for (Row row : sheet.rows()) {
            for (int column : columns) {
                OptionalDouble point = DecimalMark.POINT.read(row.cell(column));
                OptionalDouble comma = DecimalMark.COMMA.read(row.cell(column));
                if (point.isPresent() != comma.isPresent()) {
                    return point.isPresent() ? DecimalMark.POINT : DecimalMark.COMMA;
                }
                boolean usual = sheet.delimiter() == ',' && row.cell(column).contains(".");
                if (ambiguity == null && !point.equals(comma) && !usual) {
                    ambiguity = where(row, column) + ", which could be " + point.orElseThrow() + " or "
                            + comma.orElseThrow();
                }
            }
        }
        if (ambiguity != null) {
            throw new BadInputException(ambiguity + ". Name the decimal mark with -Ddecimal=point or -Ddecimal=comma.");
        }
        return DecimalMark.POINT;
    }

    private DiskSet disks(DecimalMark mark) {
        List<Disk> disks = new ArrayList<>();
        for (Row row : sheet.rows()) {
            double[] values = columns.stream()
                    .mapToDouble(column -> number(row, column, mark))
                    .toArray();
            double[] center = Arrays.copyOf(values, values.length - (radius.isEmpty() ? 1 : 0));
            try {
                disks.add(space.disk(row.line(), disks.size(), center, radius.orElse(values[values.length - 1])));
            } catch (BadInputException e) {
                throw new BadInputException("Line " + row.line() + ": " + e.getMessage() + ".");
            }
        }
        OtherColumns others = new OtherColumns(sheet.header(), columns);
        return new DiskSet(space, disks, sheet.rows().stream().map(others::of).toList());
    }

    private double number(Row row, int column, DecimalMark mark) {
        if (row.cell(column).contains(TextFile.UNREADABLE)) {
            throw new BadInputException(
                    where(row, column) + ", with a character that is not UTF-8. " + TextFile.REMEDY);
        }
        return mark.read(row.cell(column))
                .orElseThrow(() -> new BadInputException(where(row, column) + ", which is not a number with a decimal "
                        + mark.name().toLowerCase(Locale.ROOT) + ". Correct the value, or delete the line."));
    }

    private String where(Row row, int column) {
        return "Line " + row.line() + " has " + sheet.header().names().get(column) + " = " + show(row.cell(column));
    }
}
