package org.diskspanner.connectivity;

import java.util.function.IntConsumer;

/** A set of component ids that is listed in time proportional to its size. Memory grows with the highest id. */
public final class IdSet {
    private final Records members = new Records(1);

    /** For each id, where it is among the members. That of any other id is stale. */
    private final Records positions = new Records(2);

    private int size;

    public int size() {
        return size;
    }

    /** Adds an id that is not in the set. */
    public void add(int id) {
        members.reserve(size);
        positions.reserve(id >>> 1);
        put(size++, id);
    }

    /** Returns whether the id was in the set. */
    public boolean remove(int id) {
        positions.reserve(id >>> 1);
        int position = positions.get(id >>> 1, id & 1);
        if (position >= size || members.get(position, 0) != id) {
            return false;
        }
        put(position, members.get(--size, 0));
        return true;
    }

    public void forEach(IntConsumer visitor) {
        for (int position = 0; position < size; position++) {
            visitor.accept(members.get(position, 0));
        }
    }

    public long heapBytes() {
        return members.heapBytes() + positions.heapBytes();
    }

    private void put(int position, int id) {
        members.set(position, 0, id);
        positions.set(id >>> 1, id & 1, position);
    }
}
