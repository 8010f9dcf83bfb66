package org.diskspanner.neo4j.budget;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongUnaryOperator;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.layer.live.HeapLimit;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Heap that {@link HeapBudget} has set aside for one commit, load, build or call. Close it once the layer itself counts
 * what was added, or the work has ended. A method that cannot reserve throws {@link BadInputException}, and leaves the
 * reservation as it was.
 */
public final class Reservation implements HeapLimit, AutoCloseable {
    private static final long BETWEEN_TRIES = TimeUnit.MILLISECONDS.toNanos(10);

    /** A refusal gives amounts below this in KB, and others in MB. */
    private static final long SHOWN_IN_MEGABYTES = 10 << 20;

    private final double fraction;
    private final LayerConfig config;

    /** Cancels the waits of long work. Null for work that never waits. */
    private final @Nullable Progress longWork;

    private final AtomicLong loadBytes = new AtomicLong();
    private final AtomicLong indexBytes = new AtomicLong();
    private final AtomicLong otherBytes = new AtomicLong();
    private final AtomicLong writeBytes = new AtomicLong();

    Reservation(double fraction, LayerConfig config, @Nullable Progress longWork) {
        this.fraction = fraction;
        this.config = config;
        this.longWork = longWork;
    }

    /** Reserves what a commit or a new layer adds to the heap that loading the nodes takes. */
    public void admitNodes(long bytes) {
        synchronized (HeapBudget.LOCK) {
            checkFits(bytes, HeapBudget.leftToAdmit(fraction) + loadBytes.get());
            loadBytes.set(bytes);
        }
    }

    /**
     * Adds the nodes that the load of a layer has just read. Only the first rule can refuse them, since the spanners of
     * other layers must not fail a layer that was admitted. Several threads may call it at once.
     *
     * @param wasAdmitted false for a layer that is being created. Any other gets {@linkplain HeapBudget#leftToReload a
     *     margin}
     */
    public void addLoaded(long bytes, boolean wasAdmitted) {
        synchronized (HeapBudget.LOCK) {
            long left = wasAdmitted ? HeapBudget.leftToReload(fraction) : HeapBudget.leftToAdmit(fraction);
            checkFits(loadBytes.get() + bytes, left + loadBytes.get());
            loadBytes.addAndGet(bytes);
            indexBytes.addAndGet(bytes);
        }
    }

    /** Adds to what is reserved for disks in memory. Several threads may call it at once. */
    public void addDisks(long bytes) {
        grow(indexBytes, before -> before + bytes);
    }

    /** Reserves heap for anything but the disks, such as a spanner, in place of the previous amount. */
    @Override
    public void reserve(long bytes) {
        grow(otherBytes, before -> bytes);
    }

    /** Gives back what {@link #reserve} has set aside, once the layer counts those bytes itself. */
    public void releaseReserved() {
        otherBytes.set(0);
    }

    /** Reserves heap for a cache, which may take half of what is left. Returns false if it would take more. */
    public boolean tryReserveCache(long bytes) {
        synchronized (HeapBudget.LOCK) {
            boolean fits = 2 * bytes <= HeapBudget.leftToHold(fraction);
            otherBytes.set(fits ? bytes : 0);
            return fits;
        }
    }

    /** Neo4j's own limit on transactions ignores the layers, and counts only a part of what a commit holds. */
    @Override
    public void reserveWrites(long writes) {
        synchronized (HeapBudget.LOCK) {
            long most = Math.max(0, HeapBudget.leftToWrite(fraction) + writeBytes.get()) / HeapBudget.BYTES_PER_WRITE;
            if (writes > most) {
                throw new BadInputException(String.format(
                        Locale.ROOT,
                        "The transaction is too large for the heap: it needs %,d or more writes to %s, and there is memory"
                                + " for %,d. Write the disks in smaller batches, as with CALL { ... } IN TRANSACTIONS.",
                        writes,
                        config,
                        most));
            }
            writeBytes.set(writes * HeapBudget.BYTES_PER_WRITE);
        }
    }

    /** Changes one part of this reservation under the second rule. */
    private void grow(AtomicLong part, LongUnaryOperator change) {
        for (boolean freed = false; ; freed = true) {
            synchronized (HeapBudget.LOCK) {
                long wanted = change.applyAsLong(part.get());
                long needed = heldBytes() - part.get() + wanted;
                long left = HeapBudget.leftToHold(fraction) + heldBytes();
                if (needed <= left) {
                    part.set(wanted);
                    return;
                } else if (freed) {
                    boolean mayWait = longWork != null && heldBytes() == 0;
                    checkFits(needed, mayWait ? left + HeapBudget.heldByLongWork() : left);
                }
            }
            if (!freed) {
                HeapBudget.freeCaches();
            } else if (longWork != null) {
                longWork.checkCancelled();
                LockSupport.parkNanos(BETWEEN_TRIES);
            }
        }
    }

    /** The message rounds what is needed up and what is left down, so that the two never look equal. */
    private void checkFits(long needed, long left) {
        if (needed > left) {
            long unit = needed < SHOWN_IN_MEGABYTES ? 1 << 10 : 1 << 20;
            String amount = needed < SHOWN_IN_MEGABYTES ? "%,d KB" : "%,d MB";
            throw new BadInputException("The heap is too small for " + config + ": it would need at least "
                    + String.format(Locale.ROOT, amount, Math.max(1, (needed + unit - 1) / unit)) + " more, and "
                    + String.format(Locale.ROOT, amount, Math.max(0, left) / unit) + " is left for layers. Raise"
                    + " server.memory.heap.max_size or server.spanner.heap_fraction"
                    + (config.construction().usesCells()
                            ? ", or use construction 'cone', which is far smaller."
                            : ", or split the disks."));
        }
    }

    boolean isForLongWork() {
        return longWork != null;
    }

    long loadBytes() {
        return loadBytes.get();
    }

    long heldBytes() {
        return indexBytes.get() + otherBytes.get();
    }

    long writeBytes() {
        return writeBytes.get();
    }

    @Override
    public void close() {
        HeapBudget.close(this);
    }
}
