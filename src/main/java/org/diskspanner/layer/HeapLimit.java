package org.diskspanner.layer;

import java.util.Locale;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.work.BadInputException;

/** How much heap one layer may hold. */
public record HeapLimit(LayerConfig config, long bytes) {
    /** Throws {@link BadInputException} if that is too much. */
    public void check(long needed) {
        if (needed > bytes) {
            throw new BadInputException("The heap is too small for " + config + ": it would need "
                    + megabytes(needed) + " or more, and " + megabytes(bytes) + " is left for layers. Raise"
                    + " server.memory.heap.max_size"
                    + (config.construction().usesCells()
                            ? ", or use construction 'cone', which is far smaller."
                            : " or epsilon, or split the disks."));
        }
    }

    private static String megabytes(long bytes) {
        return String.format(Locale.ROOT, "%,d MB", Math.max(0, bytes) >> 20);
    }
}
