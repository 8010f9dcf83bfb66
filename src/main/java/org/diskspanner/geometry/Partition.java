package org.diskspanner.geometry;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A group of disks that meet no disk of another group. Partitions are interned: there is one object for each key, for
 * as long as anything refers to it. So they are compared with {@code ==}, and their disks share the memory.
 *
 * <p>Partitions are ordered by when they were created. That order differs from one JVM to the next, so it may arrange
 * memory, but no edge may depend on it.
 */
public final class Partition extends Scope implements Comparable<Partition> {
    /** The heap of a partition without its value: itself, its key, and its entry in {@link #IN_USE}. */
    private static final long BYTES = HeapSizes.instance(Partition.class)
            + HeapSizes.instance(PartitionKey.class)
            // The entry of a WeakHashMap is a weak reference with a value, a link and a hash. Its value is another one.
            + 2 * HeapSizes.instance(WeakReference.class)
            + 2L * HeapSizes.REFERENCE
            + Integer.BYTES
            // The map's table is about half full.
            + 2L * HeapSizes.REFERENCE;

    /** Only its partition refers strongly to a key, so the two are garbage collected together. */
    private record PartitionKey(Object value) {}

    private static final int STRIPES = 64;

    /** The partitions that exist, spread over several maps. Each map is guarded by its own monitor. */
    private static final List<Map<PartitionKey, WeakReference<Partition>>> IN_USE =
            Stream.<Map<PartitionKey, WeakReference<Partition>>>generate(WeakHashMap::new)
                    .limit(STRIPES)
                    .toList();

    private static final AtomicLong MADE = new AtomicLong();

    final long serial = MADE.incrementAndGet();
    private final PartitionKey key;

    private Partition(PartitionKey key) {
        this.key = key;
    }

    /** The partition of all values that {@link Object#equals equal} this one. The value must be immutable. */
    public static Partition of(Object value) {
        PartitionKey key = new PartitionKey(value);
        Map<PartitionKey, WeakReference<Partition>> stripe =
                IN_USE.get(((key.hashCode() * 0x9E3779B9) >>> 24) % STRIPES);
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
    Partition partition() {
        return this;
    }

    /** The heap of this partition with its value, however many disks it has. */
    public long heapBytes() {
        return BYTES + HeapSizes.value(key.value());
    }

    /** False only if both are partitions, and {@code a} comes after {@code b}. */
    static boolean inOrder(@Nullable Partition a, @Nullable Partition b) {
        return a == b || a == null || b == null || a.serial < b.serial;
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
