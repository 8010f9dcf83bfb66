package org.diskspanner.work;

/** What a structure is expected to hold once it is built: its edges, and its heap in bytes. */
public record Footprint(long edges, long heapBytes) {
    /** The heap of an array of ints, floats or references. An empty one counts as nothing, since it can be shared. */
    public static long arrayBytes(int length) {
        return length == 0 ? 0 : 16 + 8L * ((length + 1) / 2);
    }
}
