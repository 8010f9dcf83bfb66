package org.diskspanner.paper.spanner;

import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.diskspanner.geometry.Disk;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * The disks that have one centre, as one point of a {@link EuclideanSpanner}. They are joined in a path by id, with
 * edges of length 0. All edges to other sites end at the first disk of that path.
 */
final class Site {
    /** Centres in one cell of this level are at distance 0, because the squares of their differences underflow. */
    static final int LEVEL = -540;

    private static final long BYTES = HeapSizes.instance(Site.class);
    private static final long BYTES_OF_CHAIN = HeapSizes.instance(TreeSet.class) + HeapSizes.instance(TreeMap.class);

    private static final Comparator<Disk> BY_ID = Comparator.comparingLong(Disk::id);

    private Disk first;

    /** All of the disks, or null while there is one. */
    private @Nullable NavigableSet<Disk> chain;

    Site(Disk first) {
        this.first = first;
    }

    /** The heap of a site with so many disks. */
    static long bytes(int disks) {
        return disks == 1 ? BYTES : BYTES + BYTES_OF_CHAIN + disks * HeapSizes.TREE_ENTRY;
    }

    long heapBytes() {
        return bytes(chain == null ? 1 : chain.size());
    }

    Disk first() {
        return first;
    }

    boolean isShared() {
        return chain != null;
    }

    void add(Disk disk, CountedEdges edges) {
        if (chain == null) {
            chain = new TreeSet<>(BY_ID);
            chain.add(first);
        }
        Disk before = chain.lower(disk);
        Disk after = chain.higher(disk);
        chain.add(disk);
        first = chain.first();
        if (before != null) {
            edges.retain(before, disk);
        }
        if (after != null) {
            edges.retain(disk, after);
        }
        if (before != null && after != null) {
            edges.release(before, after);
        }
    }

    /** Removes one disk of a shared site. */
    void remove(Disk disk, CountedEdges edges) {
        NavigableSet<Disk> rest = Objects.requireNonNull(chain);
        rest.remove(disk);
        first = rest.first();
        chain = rest.size() > 1 ? rest : null;
        Disk before = rest.lower(disk);
        Disk after = rest.higher(disk);
        if (before != null && after != null) {
            edges.retain(before, after);
        }
        if (before != null) {
            edges.release(before, disk);
        }
        if (after != null) {
            edges.release(disk, after);
        }
    }
}
