package org.diskspanner.layer.live;

import java.util.Locale;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.work.BadInputException;

/**
 * How much heap one layer may hold, given what the others hold now.
 *
 * @param bytes the most that its index and its spanner may hold together
 * @param withCommit the most that those and the transaction that is writing the layer may hold together
 */
public record HeapLimit(LayerConfig config, long bytes, long withCommit) {
    /** What Neo4j holds, until the commit ends, for a relationship that is created or deleted, or for a node. */
    public static final long BYTES_PER_WRITE = 1500;

    /** A limit for work that no single transaction has to write. */
    public HeapLimit(LayerConfig config, long bytes) {
        this(config, bytes, Long.MAX_VALUE);
    }

    /** Throws {@link BadInputException} if the needed bytes exceed the limit. */
    public void check(long needed) {
        if (needed > bytes) {
            throw new BadInputException("The heap is too small for " + config + ": it would need "
                    + megabytes(needed) + " or more, and " + megabytes(bytes) + " is left for layers. Raise"
                    + " server.memory.heap.max_size or server.spanner.heap_fraction"
                    + (config.construction().usesCells()
                            ? ", or use construction 'cone', which is far smaller."
                            : ", or split the disks."));
        }
    }

    /**
     * Throws if a commit's writes could exhaust the heap, given that the layer holds {@code held} bytes. Neo4j's own
     * limit on transactions ignores the layers, and counts only a part of what a commit holds.
     */
    public void checkCommit(long held, long writes) {
        long most = Math.max(0, withCommit - held) / BYTES_PER_WRITE;
        if (writes > most) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "The transaction is too large for the heap: it needs %,d or more writes to %s, and there is memory"
                            + " for %,d. Write the disks in smaller batches, as with CALL { ... } IN TRANSACTIONS.",
                    writes,
                    config,
                    most));
        }
    }

    private static String megabytes(long bytes) {
        return String.format(Locale.ROOT, "%,d MB", Math.max(0, bytes) >> 20);
    }
}
