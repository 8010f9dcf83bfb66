package org.diskspanner.neo4j.calls;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.diskspanner.config.SearchConfig;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Disk;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.query.Restrictions;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/** The nodes and labels that a search is given. */
final class SearchArguments {
    private SearchArguments() {}

    /** One node, or those of a list. A null is no node, as in what an {@code OPTIONAL MATCH} leaves. */
    static Node[] nodes(String name, @Nullable Object value) {
        List<?> list = value instanceof List<?> given ? given : value == null ? List.of() : List.of(value);
        if (!list.stream().allMatch(element -> element == null || element instanceof Node)) {
            throw new BadInputException(name + " is a node or a list of nodes, not " + Text.show(value) + ".");
        }
        return list.stream().filter(Objects::nonNull).toArray(Node[]::new);
    }

    static Restrictions restrictions(Tx tx, SearchConfig config) {
        LongHashSet avoided = new LongHashSet();
        for (Node node : nodes("avoid", config.avoid())) {
            avoided.add(tx.idOfOwn(node));
        }
        return new Restrictions(
                config.via() == null ? Restrictions.NONE.relays() : labelled(tx, config.via()),
                avoided.isEmpty() ? Restrictions.NONE.avoided() : disk -> avoided.contains(disk.id()),
                config.maxStep());
    }

    /** Memory knows no labels, so this asks the store, as the caller sees it. */
    private static Predicate<Disk> labelled(Tx tx, String name) {
        Spelling.checkLabel(tx, name);
        Label label = Label.label(name);
        return disk -> {
            try {
                return tx.node(disk.id()).hasLabel(label);
            } catch (NotFoundException e) {
                return false; // deleted since the snapshot
            }
        };
    }
}
