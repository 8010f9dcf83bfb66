package org.diskspanner.demo;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.diskspanner.demo.Sheet.Row;

/** The columns of a file that hold neither the centre nor the radius. Their cells become properties, as text. */
final class OtherColumns {
    private static final Pattern OUTER_SPACE = Pattern.compile("^\\h+|(?<!\\h)\\h+$");

    private final Map<Integer, String> propertyByColumn = new LinkedHashMap<>();

    /**
     * Names each column but the used ones after its header, or {@code column} if that is empty. A name that the demo or
     * an earlier column has taken gets a number, as in {@code id_2}.
     */
    OtherColumns(Header header, List<Integer> used) {
        Set<String> taken = new HashSet<>(DiskSet.OWN_PROPERTIES);
        for (int column = 0; column < header.names().size(); column++) {
            if (!used.contains(column)) {
                String given = header.names().get(column);
                String base = given.isEmpty() ? "column" : given;
                String name = base;
                for (int number = 2; !taken.add(name); number++) {
                    name = base + "_" + number;
                }
                propertyByColumn.put(column, name);
            }
        }
    }

    /** The properties of a row, without the spaces around them. An empty cell gives none. */
    Map<String, String> of(Row row) {
        Map<String, String> properties = new HashMap<>();
        propertyByColumn.forEach((column, name) -> {
            String text = OUTER_SPACE.matcher(row.cell(column)).replaceAll("");
            if (!text.isEmpty()) {
                properties.put(name, text);
            }
        });
        return Map.copyOf(properties);
    }
}
