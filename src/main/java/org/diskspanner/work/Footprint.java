package org.diskspanner.work;

/** What a structure is expected to hold once it is built: its edges, and its heap in bytes. */
public record Footprint(long edges, long heapBytes) {}
