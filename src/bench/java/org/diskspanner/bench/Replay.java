package org.diskspanner.bench;

import com.carrotsearch.hppc.LongLongHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.diskspanner.neo4j.kernel.Tx;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** Repeats a layer's writes in a database without the plugin, through the Java API and with nothing to compute. */
final class Replay {
    private static final RelationshipType TYPE = RelationshipType.withName("SPANNER");
    private static final int BATCH = 10_000;

    /** A relationship of the layer. */
    record Link(long id, long start, long end, double weight) {
        static Link of(Relationship relationship) {
            return new Link(
                    Tx.idOf(relationship),
                    Tx.idOf(relationship.getStartNode()),
                    Tx.idOf(relationship.getEndNode()),
                    (Double) relationship.getProperty("distance"));
        }
    }

    private final Stage bare;
    /** From the ids of the layer's relationships to those of their copies. */
    private final LongLongHashMap copies = new LongLongHashMap();

    Replay(Stage bare) {
        this.bare = bare;
    }

    /** All relationships, in the order in which they were written. */
    static List<Link> linksOf(Stage stage) {
        try (Transaction tx = stage.database.graph().beginTx()) {
            return tx.getAllRelationships().stream()
                    .map(Link::of)
                    .sorted(Comparator.comparingLong(Link::id))
                    .toList();
        }
    }

    /** In batches as large as the plugin's. Returns the seconds that took. */
    double createAll(List<Link> links) {
        Times times = new Times();
        int batches = 0;
        for (int from = 0; from < links.size(); from += BATCH, batches++) {
            commit(times, tx -> {}, links.subList(from, Math.min(links.size(), from + BATCH)), List.of());
        }
        return times.mean() * batches;
    }

    /** Times one transaction: the user's own writes, then those of the layer. The table of ids is not timed. */
    void commit(Times times, Consumer<Tx> own, List<Link> created, List<Long> deleted) {
        long[] doomed = deleted.stream().mapToLong(copies::remove).toArray();
        List<Relationship> made = new ArrayList<>(created.size());
        times.run(() -> {
            try (Transaction transaction = bare.database.graph().beginTx()) {
                Tx tx = Tx.of(transaction);
                own.accept(tx);
                for (Link link : created) {
                    Relationship copy = tx.node(link.start()).createRelationshipTo(tx.node(link.end()), TYPE);
                    copy.setProperty("distance", link.weight());
                    made.add(copy);
                }
                for (long id : doomed) {
                    tx.relationship(id).delete();
                }
                transaction.commit();
            }
        });
        for (int i = 0; i < made.size(); i++) {
            copies.put(created.get(i).id(), Tx.idOf(made.get(i)));
        }
    }
}
