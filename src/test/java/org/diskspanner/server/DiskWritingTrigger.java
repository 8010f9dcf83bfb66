package org.diskspanner.server;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import org.diskspanner.neo4j.kernel.NodeLocks;
import org.diskspanner.neo4j.kernel.Tx;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;

/**
 * The model test's trigger. In every transaction, the plugin's own included and a {@link HubWriter}'s excepted, it
 * changes one of the beacons that have the label {@code Live}.
 *
 * <p>A beacon is a disk twice over. By its {@code center} it is in the writers' layers, where it meets no other disk,
 * so that their relationships must be right although a trigger's may lag. By its {@code spot} it is in a manual layer
 * of beacons, where it meets several.
 */
final class DiskWritingTrigger extends TransactionEventListenerAdapter<Object> {
    static final int BEACONS = 24;
    private static final Label LIVE = Label.label("Live");

    /** Takes a beacon that nobody has locked, so that the trigger causes no deadlock. */
    @Override
    public Object beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService service) {
        if (data.metaData().containsKey(HubWriter.MARK)) {
            return null;
        }
        List<Node> beacons = new ArrayList<>();
        try (ResourceIterator<Node> live = tx.findNodes(LIVE)) {
            live.forEachRemaining(beacons::add);
        }
        Collections.shuffle(beacons, ThreadLocalRandom.current());
        for (Node beacon : beacons) {
            if (new NodeLocks(Tx.of(tx), "aligned").tryLock(Tx.idOf(beacon)) && beacon.hasLabel(LIVE)) {
                change(beacon, ThreadLocalRandom.current());
                break;
            }
        }
        return null;
    }

    private static void change(Node beacon, Random random) {
        double x = ((double[]) beacon.getProperty("center"))[0];
        beacon.setProperty("center", new double[] {x, random.nextInt(1000)});
        beacon.setProperty("spot", new double[] {random.nextInt(8), random.nextInt(8)});
        if (random.nextInt(4) == 0) {
            beacon.removeProperty("radius");
        } else {
            beacon.setProperty("radius", 1.0);
        }
    }
}
