package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.diskspanner.neo4j.kernel.Database;

/**
 * Notices the transactions of one database that the commit listener has not dealt with, as after a restore, on a
 * cluster follower and on a new leader. Each such transaction starts a new <em>epoch</em>, and whatever was read from
 * the store in an earlier epoch must be checked again. An epoch is named by the id of the last transaction that was
 * visible when it began.
 *
 * <p>Neo4j makes a commit visible a moment before the listener learns its id. So while any commit is between the
 * listener's two calls, a transaction that has not been reported may yet be. Any thread may call any method.
 */
public final class Epochs {
    private final Database database;

    /** How many commits have passed the listener and have not been reported as ended. */
    private final AtomicInteger committing = new AtomicInteger();

    private final AtomicLong possible = new AtomicLong();
    private volatile long certain;

    /** Every transaction up to this one has been reported, or belongs to the epoch {@link #certain}. */
    private volatile long accounted = -1;

    /** The reported transactions after {@link #accounted}, since commits can end in any order. */
    @GuardedBy("this")
    private final LongHashSet reportedAhead = new LongHashSet();

    Epochs(Database database) {
        this.database = database;
    }

    /**
     * The epoch if no further transaction is reported. It is for a query, which must see every visible commit and checks
     * only its own layer. Costs a few memory reads.
     */
    long possible() {
        long closed = database.lastClosed();
        return closed > accounted ? possible.accumulateAndGet(closed, Math::max) : possible.get();
    }

    /**
     * Like {@link #possible}, but it does not rise while a commit may yet report the transaction in question. It is for
     * work on all layers, which concurrent commits would otherwise cause all the time. Under such commits it lags
     * until {@link #settle}.
     */
    long certain() {
        long closed = database.lastClosed();
        if (closed > accounted && committing.get() == 0) {
            startAt(closed);
        }
        return certain;
    }

    /** Starts a new epoch if any visible transaction has not been reported, and returns the epoch. */
    long settle() {
        startAt(database.lastClosed());
        return certain;
    }

    private synchronized void startAt(long closed) {
        if (closed > accounted) {
            possible.accumulateAndGet(closed, Math::max);
            certain = closed;
            reportedAhead.removeAll((long reported) -> reported <= closed);
            accountFrom(closed);
        }
    }

    @GuardedBy("this")
    private void accountFrom(long transaction) {
        long last = transaction;
        while (reportedAhead.remove(last + 1)) {
            last++;
        }
        accounted = last;
    }

    /** Notes that a commit has passed the listener. {@link #commitEnded} must follow. */
    public void commitBegun() {
        committing.incrementAndGet();
    }

    /** Notes that the listener has dealt with a transaction in full, so that it starts no new epoch. */
    public synchronized void report(long transaction) {
        if (transaction > accounted) {
            reportedAhead.add(transaction);
            accountFrom(accounted);
        }
    }

    /** Notes that a commit has failed, or has succeeded and will make no further {@link #report}. */
    public void commitEnded() {
        committing.decrementAndGet();
    }
}
