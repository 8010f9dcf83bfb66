package org.diskspanner.geometry;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * A group of disks that meet no disk of another group. There is one object for each key, for as long as anything holds
 * it, so partitions are compared with {@code ==} and their disks share the memory.
 *
 * <p>Their order is that in which they were made. It differs from one JVM to the next, so it may arrange memory, but no
 * edge may depend on it.
 */
public final class Partition implements Comparable<Partition> {
    /** About the heap of one partition with a short key, however many disks it has. */
    public static final int BYTES = 160;

    /** Only its partition holds a key, so the two are collected together. */
    private record Key(Object value) {}

    private static final int STRIPES = 64;
    private static final List<Map<Key, WeakReference<Partition>>> IN_USE =
            Stream.<Map<Key, WeakReference<Partition>>>generate(WeakHashMap::new)
                    .limit(STRIPES)
                    .toList();
    private static final AtomicLong MADE = new AtomicLong();

    final long serial = MADE.incrementAndGet();
    private final Key key;

    private Partition(Key key) {
        this.key = key;
    }

    /** The partition of all keys that {@link Object#equals equal} this one, which must never change. */
    public static Partition of(Object value) {
        Key key = new Key(value);
        Map<Key, WeakReference<Partition>> stripe = IN_USE.get(((key.hashCode() * 0x9E3779B9) >>> 24) % STRIPES);
        synchronized (stripe) {
            WeakReference<Partition> known = stripe.get(key);
            Partition partition = known == null ? null : known.get();
            if (partition == null) {
                partition = new Partition(key);
                stripe.remove(key); // a put alone would keep the key of a collected partition
                stripe.put(key, new WeakReference<>(partition));
            }
            return partition;
        }
    }

    @Override
    public int compareTo(Partition other) {
        return Long.compare(serial, other.serial);
    }

    @Override
    public String toString() {
        return "partition " + key.value();
    }
}
