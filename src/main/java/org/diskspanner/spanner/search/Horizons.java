package org.diskspanner.spanner.search;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.BoxTree;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Outlook outlooks} that reverse searches have needed, in a tree that shadows the crowded parts of the box
 * tree. An outlook is worked out when a search asks for it, and forgotten when a disk of its box changes. So a sparse
 * layer spends neither time nor heap here.
 *
 * <p>Any number of searches may run at once, but none during {@link #forget}.
 */
public final class Horizons {
    private static final int BYTES_PER_SHADOW = 32;

    /** Stands for one node of the box tree. Searches change it only under its monitor, a parent's before a child's. */
    static final class Shadow {
        BoxNode box;
        volatile @Nullable Outlook outlook;
        private volatile @Nullable Shadow left;
        private volatile @Nullable Shadow right;

        private Shadow(BoxNode box) {
            this.box = box;
        }
    }

    private final LongAdder bytes = new LongAdder();
    private @Nullable Shadow top;

    public long heapBytes() {
        return bytes.sum();
    }

    /** Hears of the disks that have entered or left the tree, or may cover less than before. */
    public void forget(BoxTree tree, List<Disk> changed) {
        BoxNode root = tree.root();
        if (root == null) {
            clear();
        } else if (top != null) {
            Shadow shadow = top;
            attach(shadow, root);
            changed.forEach(disk -> forget(shadow, disk));
        }
    }

    /** Forgets all. */
    public void clear() {
        top = null;
        bytes.reset();
    }

    private void forget(@Nullable Shadow shadow, Disk disk) {
        if (shadow != null) {
            keep(shadow, null);
            attachChildren(shadow);
            if (!shadow.box.isLeaf()) {
                forget(shadow.box.childFor(disk) == shadow.box.left() ? shadow.left : shadow.right, disk);
            }
        }
    }

    /** Follows the box tree where it has replaced nodes. */
    private void attach(@Nullable Shadow shadow, BoxNode box) {
        if (shadow != null && shadow.box != box) {
            shadow.box = box;
            keep(shadow, null);
            attachChildren(shadow);
        }
    }

    private void attachChildren(Shadow shadow) {
        if (!shadow.box.isLeaf()) {
            attach(shadow.left, shadow.box.left());
            attach(shadow.right, shadow.box.right());
        } else if (shadow.left != null || shadow.right != null) {
            drop(shadow.left);
            drop(shadow.right);
            shadow.left = null;
            shadow.right = null;
        }
    }

    private void drop(@Nullable Shadow shadow) {
        if (shadow != null) {
            keep(shadow, null);
            bytes.add(-BYTES_PER_SHADOW);
            drop(shadow.left);
            drop(shadow.right);
        }
    }

    void keep(Shadow shadow, @Nullable Outlook outlook) {
        Outlook old = shadow.outlook;
        if (old != outlook) {
            bytes.add((outlook == null ? 0 : outlook.heapBytes()) - (old == null ? 0 : old.heapBytes()));
            shadow.outlook = outlook;
        }
    }

    /** The shadow of any node of the tree. */
    Shadow of(BoxNode root, BoxNode box) {
        Shadow shadow = top(root);
        while (shadow.box != box) {
            shadow = child(shadow, shadow.box.childFor(box.lowest()));
        }
        return shadow;
    }

    private synchronized Shadow top(BoxNode root) {
        if (top == null) {
            top = new Shadow(root);
            bytes.add(BYTES_PER_SHADOW);
        }
        return top;
    }

    /** The shadow of one of the two children of the parent's box. */
    Shadow child(Shadow parent, BoxNode box) {
        boolean onLeft = box == parent.box.left();
        Shadow child = onLeft ? parent.left : parent.right;
        if (child != null) {
            return child;
        }
        synchronized (parent) {
            child = onLeft ? parent.left : parent.right;
            if (child == null) {
                child = new Shadow(box);
                bytes.add(BYTES_PER_SHADOW);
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
