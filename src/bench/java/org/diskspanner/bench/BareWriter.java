package org.diskspanner.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.neo4j.kernel.Tx;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** Writes relationships without the plugin: on one thread, through the Java API, with nothing to compute. */
final class BareWriter {
    /** As large as the plugin's own batches. */
    static final int BATCH = 5000;

    /** A relationship, by the ids of its nodes. */
    record Link(long start, long end, double distance) {}

    private final DiskDatabase db;
    private final List<Link> links;

    BareWriter(DiskDatabase db, List<Link> links) {
        this.db = db;
        this.links = links;
    }

    /** The relationships of a fresh database in the order of their ids, which is the order in which they were written. */
    static List<Link> linksOf(DiskDatabase db) {
        try (Transaction tx = db.begin()) {
            return tx.getAllRelationships().stream()
                    .sorted(Comparator.comparingLong(Tx::idOf))
                    .map(link -> new Link(Tx.idOf(link.getStartNode()), Tx.idOf(link.getEndNode()), (Double)
                            link.getProperty("distance")))
                    .toList();
        }
    }

    /** A link for each pair of disks that meet. */
    static List<Link> allPairsOf(DiskSet set) {
        KdTree tree = new KdTree(set.space(), set.disks());
        List<Link> links = new ArrayList<>();
        for (Disk disk : tree.disks()) {
            tree.forEachMeeting(disk, other -> {
                if (other.outranks(disk)) {
                    links.add(new Link(disk.slot(), other.slot(), set.space().distance(disk, other)));
                }
            });
        }
        return links;
    }

    void createAll(String typeName) {
        RelationshipType type = RelationshipType.withName(typeName);
        for (int from = 0; from < links.size(); from += BATCH) {
            try (Transaction transaction = db.begin()) {
                Tx tx = Tx.of(transaction);
                for (Link link : links.subList(from, Math.min(links.size(), from + BATCH))) {
                    tx.node(link.start())
                            .createRelationshipTo(tx.node(link.end()), type)
                            .setProperty("distance", link.distance());
                }
                transaction.commit();
            }
        }
    }
}
