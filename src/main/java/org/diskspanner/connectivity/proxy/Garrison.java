package org.diskspanner.connectivity.proxy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.diskspanner.cells.IntersectionIndex;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;

/** The disks of one storing cell. They all meet, so they are one vertex of the proxy graph. */
final class Garrison {
    static final Garrison[] NONE = {};
    static final int BYTES = 40 + IntersectionIndex.BYTES;

    /** Up to this many disks are scanned, for the questions that the index cannot answer. */
    private static final int FEW = 16;

    final Node node;
    final int vertex;
    final IntersectionIndex index;

    /** The matchings with garrisons that are high enough to cover this one. Kept by {@link RimMatchings}. */
    RimMatching[] rims = RimMatching.NONE;

    /** Its own disks, and those of the components that it answers for. Kept by {@link Census}. */
    int weight;

    /** The same disks again, while they are too many to scan and large enough to cover anything. */
    private @Nullable BoxTree crowd;

    Garrison(Node node, int vertex, Space space) {
        this.node = node;
        this.vertex = vertex;
        this.index = new IntersectionIndex(space);
    }

    int level() {
        return node.level();
    }

    void add(Disk disk, Space space, boolean mayCover) {
        index.insert(disk);
        if (crowd != null) {
            crowd.insert(disk);
        } else if (mayCover && index.size() > FEW) {
            crowd = new BoxTree(space, disks());
        }
    }

    void remove(Disk disk) {
        index.remove(disk);
        if (index.size() <= FEW / 2) {
            crowd = null;
        } else if (crowd != null) {
            crowd.remove(disk);
        }
    }

    double maxRadius() {
        Box bounds = index.bounds();
        return bounds == null ? 0 : bounds.maxRadius();
    }

    /** Whether a disk passes a test that holds for a box whenever it holds for a disk in it. */
    boolean any(Predicate<Box> test) {
        Box bounds = index.bounds();
        if (bounds == null || !test.test(bounds)) {
            return false;
        }
        BoxNode root = crowd == null ? null : crowd.root();
        if (root != null) {
            return any(root, test);
        }
        return index.size() == 1 || disks().stream().map(Coverage::boxOf).anyMatch(test);
    }

    /** The heap that its disks take. */
    long diskBytes(int dimensions) {
        return indexBytes(index.size(), dimensions)
                + (crowd == null ? 0 : (long) BoxTree.BYTES_PER_DISK * crowd.size());
    }

    /** The heap that disks add to an index. A lone disk has no box. */
    static long indexBytes(int disks, int dimensions) {
        return disks <= 1 ? 32L * disks : (long) disks * IntersectionIndex.bytesPerDisk(dimensions);
    }

    private List<Disk> disks() {
        List<Disk> disks = new ArrayList<>(index.size());
        index.forEach(disks::add);
        return disks;
    }

    private static boolean any(BoxNode node, Predicate<Box> test) {
        if (!test.test(node)) {
            return false;
        }
        if (!node.isLeaf()) {
            return any(node.left(), test) || any(node.right(), test);
        }
        for (int i = 0; i < node.size(); i++) {
            if (test.test(Coverage.boxOf(node.disk(i)))) {
                return true;
            }
        }
        return false;
    }
}
