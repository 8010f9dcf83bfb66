package org.diskspanner.neo4j.jobs;

import com.carrotsearch.hppc.LongLongHashMap;
import java.lang.ref.WeakReference;
import org.diskspanner.layer.live.LiveSpanner;

/**
 * What the rounds of a {@link RelationshipWriter} have left unwritten, and since when. A background job that gives way
 * passes this on to the next, which so goes on where it has stopped. One job at a time uses it.
 */
final class WriteRounds {
    private final BlockedNodes blocked = new BlockedNodes();

    /** Held weakly, so that a spanner which is discarded between two jobs is freed. */
    private WeakReference<LiveSpanner> spanner = new WeakReference<>(null);

    private long lastComplete;

    /** For each unwritten node, the last complete round before it was first left unwritten. */
    private LongLongHashMap leftOver = new LongLongHashMap();

    BlockedNodes blocked() {
        return blocked;
    }

    /**
     * Records a round that has tried all dirty nodes of a spanner. Returns the last round of which all nodes are written
     * by now, or 0.
     */
    @SuppressWarnings("ReferenceEquality") // a spanner that was built anew has dirty nodes of its own
    long complete(long round, LiveSpanner written, long[] unwritten) {
        if (spanner.get() != written) {
            spanner = new WeakReference<>(written);
            lastComplete = 0;
            leftOver.clear();
        }
        long writtenUpTo = round;
        LongLongHashMap before = leftOver;
        leftOver = new LongLongHashMap();
        for (long node : unwritten) {
            leftOver.put(node, before.getOrDefault(node, lastComplete));
            writtenUpTo = Math.min(writtenUpTo, leftOver.get(node));
        }
        lastComplete = round;
        return writtenUpTo;
    }
}
