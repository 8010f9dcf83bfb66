package org.diskspanner.layer;

/** The heap that the layers have left, for structures that only save time. */
@FunctionalInterface
public interface SpareHeap {
    /** Never has room. */
    SpareHeap NONE = (bytes, build) -> {};

    /** Always has room. */
    SpareHeap UNLIMITED = (bytes, build) -> build.run();

    /** Runs a build with its bytes reserved meanwhile, or does nothing if the heap is short. */
    void ifRoomFor(long bytes, Runnable build);
}
