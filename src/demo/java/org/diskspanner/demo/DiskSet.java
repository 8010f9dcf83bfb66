package org.diskspanner.demo;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.values.storable.CoordinateReferenceSystem;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.Values;

/**
 * Disks to be stored in a database. Their slots count from 0, and their ids become the property {@code id}.
 *
 * @param properties further properties, for each disk in the same order
 */
public record DiskSet(Space space, List<Disk> disks, List<Map<String, String>> properties) {
    static final List<String> OWN_PROPERTIES = List.of("id", "center", "radius");

    private static final int BATCH = 10_000;

    public DiskSet(Space space, List<Disk> disks) {
        this(space, disks, Collections.nCopies(disks.size(), Map.of()));
    }

    /** Creates the {@code :Disk} nodes. After each batch, {@code done} receives the number created so far. */
    public void store(Embedded database, IntConsumer done) {
        for (int from = 0; from < disks.size(); from += BATCH) {
            int to = Math.min(disks.size(), from + BATCH);
            try (Transaction tx = database.graph().beginTx()) {
                for (int i = from; i < to; i++) {
                    Disk disk = disks.get(i);
                    Node node = tx.createNode(Label.label("Disk"));
                    node.setProperty("id", disk.id());
                    node.setProperty("center", point(disk));
                    node.setProperty("radius", disk.radius());
                    properties.get(i).forEach(node::setProperty);
                }
                tx.commit();
            }
            done.accept(to);
        }
    }

    public PointValue point(Disk disk) {
        if (space.isEarth()) {
            return Values.pointValue(CoordinateReferenceSystem.WGS_84, disk.center(0), disk.center(1));
        }
        return space.dimensions() == 2
                ? Values.pointValue(CoordinateReferenceSystem.CARTESIAN, disk.center(0), disk.center(1))
                : Values.pointValue(
                        CoordinateReferenceSystem.CARTESIAN_3D, disk.center(0), disk.center(1), disk.center(2));
    }
}
