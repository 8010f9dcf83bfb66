package org.diskspanner.neo4j.memory;

import com.carrotsearch.hppc.LongHashSet;
import java.util.function.Function;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.LayerMetadata;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The part of an {@link OpenLayer} that commits use. A transaction that has the layer's lock gets a {@link CommitPlan}
 * from it, and reports afterwards whether it has committed. Any thread may call any method.
 */
public final class CommitPlanner {
    private final LayerLifecycle lifecycle;
    private final Mutex mutex;

    CommitPlanner(LayerLifecycle lifecycle, Mutex mutex) {
        this.lifecycle = lifecycle;
        this.mutex = mutex;
    }

    /**
     * Catches up to the metadata that a transaction has read under the layer's lock, which may be shared or exclusive.
     * It also settles a planned commit that was terminated and so lost that lock. No commit is pending afterwards. Does
     * nothing on a follower.
     */
    public void syncUnderLock(Tx tx, LayerMetadata locked) {
        Progress progress = Progress.checking(tx::checkRunning);
        mutex.run(progress, () -> {
            tx.checkRunning(); // if not terminated, it still holds the lock, so the metadata is current
            if (lifecycle.memory() instanceof WriterMemory) {
                lifecycle.syncTo(tx, locked, true, progress);
            }
        });
    }

    /**
     * Plans a commit for a transaction that has the layer's lock and found this metadata under it. {@link #settle} must
     * follow, unless this throws or returns null.
     *
     * @param needsSpanner whether to return null, with nothing done, while the spanner is yet to be built
     */
    public @Nullable CommitPlan plan(
            Tx tx, LayerMetadata locked, boolean needsSpanner, Function<WriterMemory, CommitPlan> how) {
        return mutex.<@Nullable CommitPlan>get(Progress.checking(tx::checkRunning), () -> {
            syncUnderLock(tx, locked);
            WriterMemory writer = lifecycle.becomeWriter();
            if (needsSpanner && lifecycle.status().awaitsSpanner()) {
                return null;
            }
            try {
                return how.apply(writer);
            } catch (OutOfMemoryError e) {
                throw new BadInputException("The transaction is too large for the heap. Write the disks of "
                        + locked.config() + " in smaller batches.");
            }
        });
    }

    /** Tells memory how a planned commit has ended. Never throws, since the transaction is over. */
    public void settle(CommitPlan plan, boolean committed) {
        mutex.run(Progress.NONE, () -> {
            try {
                if (lifecycle.memory() instanceof WriterMemory writer) {
                    writer.settle(plan, committed);
                }
            } catch (RuntimeException | Error e) {
                lifecycle.reloadAfter(e);
            }
            if (committed) {
                lifecycle.noteCommitted(plan.metadata());
            }
        });
    }

    /** Records nodes committed here that the listener did not see. This member then takes the role of the writer. */
    public void recordMissed(LongHashSet nodes) {
        mutex.run(Progress.NONE, () -> {
            if (!lifecycle.isGone()) {
                lifecycle.becomeWriter().recordMissed(nodes);
            }
        });
    }
}
