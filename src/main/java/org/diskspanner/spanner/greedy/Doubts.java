package org.diskspanner.spanner.greedy;

import com.carrotsearch.hppc.LongHashSet;
import java.util.PriorityQueue;
import java.util.function.Predicate;

/** The pairs that wait to be decided, shortest first. A pair waits once, however often it is doubted. */
final class Doubts {
    record Doubt(int owner, int target, double length) implements Comparable<Doubt> {
        /** The owner is in the high half. */
        long key() {
            return (long) owner << 32 | target;
        }

        @Override
        public int compareTo(Doubt other) {
            return Double.compare(length, other.length);
        }
    }

    private final PriorityQueue<Doubt> queue = new PriorityQueue<>();
    private final LongHashSet waiting = new LongHashSet(32);

    boolean isEmpty() {
        return queue.isEmpty();
    }

    void add(Doubt pair) {
        if (waiting.add(pair.key())) {
            queue.add(pair);
        }
    }

    Doubt removeShortest() {
        Doubt pair = queue.remove();
        waiting.remove(pair.key());
        return pair;
    }

    void removeIf(Predicate<Doubt> settled) {
        queue.removeIf(pair -> settled.test(pair) && waiting.remove(pair.key()));
    }
}
