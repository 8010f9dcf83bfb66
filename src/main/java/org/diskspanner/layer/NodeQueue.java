package org.diskspanner.layer;

import com.carrotsearch.hppc.LongArrayDeque;
import com.carrotsearch.hppc.LongHashSet;

/** Node ids, each at most once, first in and first out. It gives its memory back when it runs empty. */
final class NodeQueue {
    private LongArrayDeque order = new LongArrayDeque();
    private LongHashSet members = new LongHashSet();

    void add(long id) {
        if (members.add(id)) {
            order.addLast(id);
        }
    }

    void addAll(long[] ids) {
        for (long id : ids) {
            add(id);
        }
    }

    long remove() {
        long id = order.removeFirst();
        members.remove(id);
        if (order.isEmpty()) {
            order = new LongArrayDeque();
            members = new LongHashSet();
        }
        return id;
    }

    LongHashSet toSet() {
        return members.clone();
    }

    void addTo(LongHashSet set) {
        set.addAll(order);
    }

    int size() {
        return order.size();
    }

    boolean isEmpty() {
        return order.isEmpty();
    }
}
