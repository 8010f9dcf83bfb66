package org.diskspanner.neo4j.commit;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.List;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.kernel.WriteSet;
import org.diskspanner.work.BadInputException;

/**
 * Ends loops that delete a layer's relationships. Each one that is deleted comes back, and a scan in batches, or a
 * client that repeats until nothing is left, then finds it again. So this counts how often each has been deleted in a
 * run of commits without a pause.
 */
final class LoopBreaker {
    static final long PAUSE_MILLIS = 5000;

    /** A finite pass over the nodes meets each relationship from both ends. */
    private static final int FREE_DELETIONS = 2;

    /** How many deletions beyond those a run may have before its next commit is refused. */
    private static final int ALLOWANCE = 64;

    private static final int MOST_REMEMBERED = 1 << 20;

    /** By a hash of the ends. */
    private LongIntHashMap deletions = new LongIntHashMap();

    private int excess;
    private long lastMillis;

    /** Throws {@link BadInputException} if the transaction goes on with a loop. */
    synchronized void check(Tx tx, WriteSet writes, LayerConfig config, List<LayerChanges.Link> cut) {
        if (tx.startMillis() - lastMillis > PAUSE_MILLIS) {
            deletions = new LongIntHashMap();
            excess = 0;
        }
        boolean batch = Tx.isBatchOfStatement();
        LongHashSet copies = new LongHashSet();
        for (long id : batch ? writes.createdRelationships() : new long[0]) {
            copies.add(hash(LayerChanges.Link.of(tx.relationship(id))));
        }
        boolean looping = false;
        int more = 0;
        for (LayerChanges.Link link : cut) {
            long key = hash(link);
            // A mapper that saves a node may clear its relationships any number of times.
            boolean saved = !batch && (writes.editedNode(link.start()) || writes.editedNode(link.end()));
            if (!saved && (deletions.size() < MOST_REMEMBERED || deletions.containsKey(key))) {
                int times = deletions.addTo(key, 1);
                more += times > FREE_DELETIONS ? 1 : 0;
                // A loop that copies leaves rubbish with each round, so it gets no second one.
                looping |= (times > FREE_DELETIONS && excess >= ALLOWANCE) || (times > 1 && copies.contains(key));
            }
        }
        excess += more;
        lastMillis = System.currentTimeMillis();
        if (looping) {
            throw new BadInputException("Relationships of type " + Text.show(config.relationshipType()) + " belong to "
                    + config + ", and come back when they are deleted, so deleting them again and again never ends."
                    + " Leave that type out, or remove the layer with spanner.drop(" + Text.show(config.name()) + ").");
        }
    }

    /** The time that the commit took is no pause. */
    synchronized void committed() {
        lastMillis = System.currentTimeMillis();
    }

    private static long hash(LayerChanges.Link link) {
        return link.start() * 0x9E3779B97F4A7C15L + link.end();
    }
}
