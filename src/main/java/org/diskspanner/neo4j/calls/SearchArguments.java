package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.diskspanner.config.SearchConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.DiskReader;
import org.diskspanner.query.SearchOptions;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/** Converts the arguments of searches that hold Neo4j's own types, which the package {@code config} cannot read. */
final class SearchArguments {
    private SearchArguments() {}

    /** Reads an argument that is a node or a list of nodes. Nulls, as an {@code OPTIONAL MATCH} leaves, are skipped. */
    static Node[] nodes(String name, @Nullable Object value) {
        List<?> list = value instanceof List<?> given ? given : value == null ? List.of() : List.of(value);
        if (!list.stream().allMatch(element -> element == null || element instanceof Node)) {
            throw new BadInputException(name + " is a node or a list of nodes, not " + Text.show(value) + ".");
        }
        return list.stream().filter(Objects::nonNull).toArray(Node[]::new);
    }

    /** Turns the settings that describe the graph into the form in which a search applies them. */
    static SearchOptions options(Tx tx, SearchConfig config) {
        LongHashSet avoided = new LongHashSet();
        for (Node node : nodes("avoid", config.avoid())) {
            avoided.add(tx.idOfOwn(node));
        }
        return new SearchOptions(
                config.via() == null ? SearchOptions.NONE.relays() : hasAnyLabel(tx, config.via()),
                avoided.isEmpty() ? SearchOptions.NONE.avoided() : disk -> avoided.contains(disk.id()),
                config.maxStep(),
                config.maxGap(),
                config.direction(),
                config.hopCost());
    }

    /** Converts the points among a map's values to the plugin's own. Returns any other argument as it is. */
    static @Nullable Object withPlainPoints(@Nullable Object argument) {
        if (!(argument instanceof Map<?, ?> given)) {
            return argument;
        }
        Map<Object, @Nullable Object> map = new HashMap<>();
        given.forEach((key, value) -> map.put(key, DiskReader.plain(value)));
        return map;
    }

    /** Tests whether a disk has any of some labels. Labels are not kept in memory, so the test reads the store. */
    private static Predicate<Disk> hasAnyLabel(Tx tx, List<String> names) {
        names.forEach(name -> Spelling.checkVia(tx, name));
        List<Label> labels = names.stream().map(Label::label).toList();
        return disk -> {
            try {
                Node node = tx.node(disk.id());
                for (Label label : labels) {
                    if (node.hasLabel(label)) {
                        return true;
                    }
                }
                return false;
            } catch (NotFoundException e) {
                return false; // the node was deleted after the search took its snapshot
            }
        };
    }
}
