package org.diskspanner.testing;

import java.util.concurrent.atomic.AtomicLong;
import org.neo4j.kernel.impl.api.LeaseClient;
import org.neo4j.kernel.impl.api.LeaseException;
import org.neo4j.kernel.impl.api.LeaseService;

/** A member's right to write. The kernel asks at a transaction's writes, and again just before it goes into the log. */
public final class Lease implements LeaseService {
    private final AtomicLong refusals = new AtomicLong();
    private final AtomicLong commitsLeft = new AtomicLong();
    private volatile int term;

    /** Transactions of earlier terms cannot commit in this one. */
    void grant(int newTerm) {
        term = newTerm;
        commitsLeft.set(Long.MAX_VALUE);
    }

    /** Lets so many more transactions commit, the plugin's own included. */
    public void endAfter(long commits) {
        commitsLeft.set(commits);
    }

    public boolean isValid() {
        return commitsLeft.get() > 0;
    }

    /** How often the member has asked in vain. */
    public long refusals() {
        return refusals.get();
    }

    @Override
    public LeaseClient newClient() {
        return new LeaseClient() {
            private int begunIn = NO_LEASE;

            @Override
            public void ensureValid() {
                begunIn = begunIn == NO_LEASE && isValid() ? term : begunIn;
                require(begunIn == term && isValid());
            }

            @Override
            public int leaseId() {
                require(begunIn == NO_LEASE || (begunIn == term && commitsLeft.getAndDecrement() > 0));
                return begunIn;
            }
        };
    }

    private void require(boolean valid) {
        if (!valid) {
            refusals.incrementAndGet();
            throw LeaseException.notOnALeader();
        }
    }
}
