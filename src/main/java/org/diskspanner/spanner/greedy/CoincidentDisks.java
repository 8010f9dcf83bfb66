package org.diskspanner.spanner.greedy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.spanner.EdgeSink;
import org.jspecify.annotations.Nullable;

/**
 * The disks that share their centre with a disk of higher rank. Each has one edge of length zero, to the next higher,
 * so the disks at one centre form a chain. The highest is their <em>representative</em>. It meets every disk that the
 * others meet, so it alone takes part in the greedy rule, and it is not stored here. An update takes O(log n) time.
 */
final class CoincidentDisks {
    /** Maps each disk that is no representative to the next higher one at its centre. */
    private final TreeMap<Disk, Disk> above = new TreeMap<>(CoincidentDisks::byCenterThenRank);

    private static int byCenterThenRank(Disk a, Disk b) {
        if (a.sharesCenter(b)) {
            return a.compareTo(b);
        }
        if (!a.sharesScope(b)) {
            return a.comparePartitions(b);
        }
        int axis = 0;
        while (a.center(axis) == b.center(axis)) {
            axis++;
        }
        return Double.compare(a.center(axis), b.center(axis));
    }

    /** Returns the disk with this one's centre in a tree of representatives, or null if there is none. */
    static @Nullable Disk representativeAt(Disk disk, @Nullable KdNode box) {
        if (box == null || box.gap(disk) > 0) {
            return null;
        }
        if (!box.isLeaf()) {
            Disk left = representativeAt(disk, box.left());
            return left == null ? representativeAt(disk, box.right()) : left;
        }
        for (int i = 0; i < box.size(); i++) {
            if (box.disk(i).sharesCenter(disk)) {
                return box.disk(i);
            }
        }
        return null;
    }

    /** Stores the disks that are no representatives, and returns the representatives. This must be empty before. */
    List<Disk> fill(List<Disk> disks) {
        Disk[] sorted = disks.toArray(Disk[]::new);
        Arrays.sort(sorted, CoincidentDisks::byCenterThenRank);
        List<Disk> representatives = new ArrayList<>(sorted.length);
        for (int i = 0; i < sorted.length; i++) {
            if (i + 1 < sorted.length && sorted[i].sharesCenter(sorted[i + 1])) {
                above.put(sorted[i], sorted[i + 1]);
            } else {
                representatives.add(sorted[i]);
            }
        }
        return representatives;
    }

    /** Returns the number of disks that are no representatives, which is also the number of their edges. */
    int size() {
        return above.size();
    }

    /** Returns the disks that are no representatives. */
    Set<Disk> disks() {
        return above.keySet();
    }

    /** Returns the other end of the one edge that a disk owns. The disk must not be a representative. */
    Disk targetOf(Disk disk) {
        return Objects.requireNonNull(above.get(disk));
    }

    /**
     * Links a disk into the chain of a representative. If the disk outranks it, the disk becomes the representative.
     */
    void add(Disk disk, Disk representative, EdgeSink sink) {
        if (disk.outranks(representative)) {
            link(representative, disk, sink);
            return;
        }
        Disk below = below(disk);
        Disk next = above.higherKey(disk);
        link(disk, next != null && next.sharesCenter(disk) ? next : representative, sink);
        if (below != null) {
            link(below, disk, sink);
        }
    }

    /** Unlinks any disk from its chain. Returns the disk that becomes a representative by that, or null. */
    @Nullable
    Disk remove(Disk disk, EdgeSink sink) {
        Disk below = below(disk);
        Disk next = above.remove(disk);
        if (next != null) {
            sink.removed(disk, next);
        }
        if (below == null) {
            return null;
        }
        if (next != null) {
            link(below, next, sink);
            return null;
        }
        above.remove(below);
        sink.removed(below, disk);
        return below;
    }

    private @Nullable Disk below(Disk disk) {
        Disk lower = above.lowerKey(disk);
        return lower != null && lower.sharesCenter(disk) ? lower : null;
    }

    private void link(Disk owner, Disk target, EdgeSink sink) {
        Disk old = above.put(owner, target);
        if (old != null) {
            sink.removed(owner, old);
        }
        sink.added(owner, target);
    }
}
