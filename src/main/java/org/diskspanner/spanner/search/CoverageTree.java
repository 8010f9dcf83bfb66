package org.diskspanner.spanner.search;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A cache of {@link BoxCoverage}, shaped like the dense parts of the k-d tree. A {@link ReverseSearch} computes a
 * node's coverage when it first needs it, and a change to one of the node's disks invalidates it. Sparse disks never
 * ask for one, and so cost neither time nor heap here.
 *
 * <p>Any number of searches may run at once, but none during {@link #invalidate} or {@link #clear}.
 */
public final class CoverageTree {
    private static final long BYTES_PER_NODE = HeapSizes.instance(CachedNode.class);

    /**
     * The cache entry of one node of the k-d tree. Searches read it without a lock, and write it under its monitor.
     * They take a parent's monitor before a child's.
     */
    static final class CachedNode {
        KdNode box;
        volatile @Nullable BoxCoverage coverage;
        private volatile @Nullable CachedNode left;
        private volatile @Nullable CachedNode right;

        private CachedNode(KdNode box) {
            this.box = box;
        }
    }

    private final LongAdder bytes = new LongAdder();

    @GuardedBy("this")
    private @Nullable CachedNode cachedRoot;

    public long heapBytes() {
        return bytes.sum();
    }

    /**
     * Drops the coverage of every node that contains one of these disks, and follows the changes in the tree's shape.
     *
     * @param changed disks that have entered or left the tree, or that may cover less than before
     */
    public synchronized void invalidate(KdTree tree, List<Disk> changed) {
        KdNode root = tree.root();
        if (root == null) {
            clear();
        } else if (cachedRoot != null) {
            CachedNode cached = cachedRoot;
            attach(cached, root);
            changed.forEach(disk -> invalidate(cached, disk));
        }
    }

    /** Empties the cache. */
    public synchronized void clear() {
        cachedRoot = null;
        bytes.reset();
    }

    private void invalidate(@Nullable CachedNode cached, Disk disk) {
        if (cached != null) {
            store(cached, null);
            attachChildren(cached);
            if (!cached.box.isLeaf()) {
                invalidate(cached.box.childFor(disk) == cached.box.left() ? cached.left : cached.right, disk);
            }
        }
    }

    /** Points an entry at the node that has taken its node's place in the k-d tree, and drops its coverage if so. */
    private void attach(@Nullable CachedNode cached, KdNode box) {
        if (cached != null && cached.box != box) {
            cached.box = box;
            store(cached, null);
            attachChildren(cached);
        }
    }

    private void attachChildren(CachedNode cached) {
        if (!cached.box.isLeaf()) {
            attach(cached.left, cached.box.left());
            attach(cached.right, cached.box.right());
        } else if (cached.left != null || cached.right != null) {
            drop(cached.left);
            drop(cached.right);
            cached.left = null;
            cached.right = null;
        }
    }

    private void drop(@Nullable CachedNode cached) {
        if (cached != null) {
            store(cached, null);
            bytes.add(-BYTES_PER_NODE);
            drop(cached.left);
            drop(cached.right);
        }
    }

    /** Sets or, with null, drops the coverage of an entry, and accounts for its heap. */
    void store(CachedNode cached, @Nullable BoxCoverage coverage) {
        BoxCoverage old = cached.coverage;
        if (old != coverage) {
            bytes.add((coverage == null ? 0 : coverage.heapBytes()) - (old == null ? 0 : old.heapBytes()));
            cached.coverage = coverage;
        }
    }

    /** Returns the entry of any node of the tree, and creates those on the path to it. */
    CachedNode of(KdNode root, KdNode box) {
        CachedNode cached = cachedRoot(root);
        while (cached.box != box) {
            cached = child(cached, cached.box.childFor(box.lowest()));
        }
        return cached;
    }

    private synchronized CachedNode cachedRoot(KdNode root) {
        if (cachedRoot == null) {
            cachedRoot = new CachedNode(root);
            bytes.add(BYTES_PER_NODE);
        }
        return cachedRoot;
    }

    /** Returns the entry of {@code box}, which is a child of the parent's node, and creates it if need be. */
    CachedNode child(CachedNode parent, KdNode box) {
        boolean onLeft = box == parent.box.left();
        CachedNode child = onLeft ? parent.left : parent.right;
        if (child != null) {
            return child;
        }
        synchronized (parent) {
            child = onLeft ? parent.left : parent.right;
            if (child == null) {
                child = new CachedNode(box);
                bytes.add(BYTES_PER_NODE);
                if (onLeft) {
                    parent.left = child;
                } else {
                    parent.right = child;
                }
            }
            return child;
        }
    }
}
