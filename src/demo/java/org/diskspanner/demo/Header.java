package org.diskspanner.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.BadInputException;

/** The row of a CSV file that names its columns. */
record Header(List<String> names) {
    static final String WANTED = "longitude (or lon, lng, long) and latitude (or lat), or x and y (and z)";

    private static final List<String> LONGITUDE = List.of("longitude", "lon", "lng", "long");
    private static final List<String> LATITUDE = List.of("latitude", "lat");
    private static final List<String> RADIUS = List.of("radius", "range", "r");

    /** Returns these cells as a header, or nothing if they name no pair of coordinates. */
    static Optional<Header> of(List<String> cells) {
        Header header = new Header(cells.stream()
                .map(cell -> cell.replaceAll("^[\\h#]+|\\h+$", "").toLowerCase(Locale.ROOT))
                .toList());
        return header.isGeographic() || header.isFlat() ? Optional.of(header) : Optional.empty();
    }

    private boolean isGeographic() {
        return !find(LONGITUDE).isEmpty() && !find(LATITUDE).isEmpty();
    }

    private boolean isFlat() {
        return names.contains("x") && names.contains("y");
    }

    Space space() {
        if (isGeographic() && isFlat()) {
            throw new BadInputException("The header has both longitude and latitude, and x and y. Rename one pair.");
        }
        return isGeographic() ? new Earth() : new Balls(names.contains("z") ? 3 : 2);
    }

    /** The columns of the centre, then that of the radius if it is wanted. */
    List<Integer> columns(boolean withRadius) {
        List<Integer> columns = new ArrayList<>();
        if (space().isEarth()) {
            columns.addAll(List.of(only(LONGITUDE), only(LATITUDE)));
        } else {
            List.of("x", "y", "z").subList(0, space().dimensions()).forEach(axis -> columns.add(only(List.of(axis))));
        }
        if (withRadius && find(RADIUS).isEmpty()) {
            throw new BadInputException("The header " + Text.show(names) + " has no column radius (or range, r)."
                    + " Rename one, or give all disks one radius with -Dradius=NUMBER. On the Earth it is in metres.");
        }
        if (withRadius) {
            columns.add(only(RADIUS));
        }
        return columns;
    }

    private int only(List<String> synonyms) {
        List<Integer> found = find(synonyms);
        if (found.size() > 1) {
            throw new BadInputException(
                    "The columns " + Text.show(found.stream().map(names::get).toList()) + " could each be the "
                            + synonyms.get(0) + ". Rename all but one.");
        }
        return found.get(0);
    }

    private List<Integer> find(List<String> synonyms) {
        return IntStream.range(0, names.size())
                .filter(column -> synonyms.contains(names.get(column)))
                .boxed()
                .toList();
    }
}
