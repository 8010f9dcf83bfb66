package org.diskspanner.testing;

import java.util.function.LongSupplier;
import org.diskspanner.layer.live.HeapLimit;
import org.diskspanner.work.BadInputException;

/** Lets a layer that holds some bytes grow to a number of bytes, and lets a commit make a number of writes. */
public record FixedHeapLimit(LongSupplier held, long mostBytes, long mostWrites) implements HeapLimit {
    public static final HeapLimit NONE = new FixedHeapLimit(() -> 0, Long.MAX_VALUE, Long.MAX_VALUE);

    @Override
    public void reserve(long bytes) {
        if (held.getAsLong() + bytes > mostBytes) {
            throw new BadInputException("The heap is too small for " + bytes + " bytes");
        }
    }

    @Override
    public void reserveWrites(long writes) {
        if (writes > mostWrites) {
            throw new BadInputException("The heap is too small for " + writes + " writes");
        }
    }
}
