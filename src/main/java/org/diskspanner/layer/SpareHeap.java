package org.diskspanner.layer;

import java.util.concurrent.atomic.AtomicBoolean;

/** The heap that the layers have left, for structures that only save time. */
@FunctionalInterface
public interface SpareHeap {
    /** Never has room. */
    SpareHeap NONE = (bytes, build) -> {};

    /** Always has room. */
    SpareHeap UNLIMITED = (bytes, build) -> build.run();

    /** Runs a build with its bytes reserved meanwhile, or does nothing if the heap is short. */
    void ifRoomFor(long bytes, Runnable build);

    /** Whether there is room for so many bytes just now. */
    default boolean hasRoomFor(long bytes) {
        AtomicBoolean room = new AtomicBoolean();
        ifRoomFor(bytes, () -> room.set(true));
        return room.get();
    }
}
