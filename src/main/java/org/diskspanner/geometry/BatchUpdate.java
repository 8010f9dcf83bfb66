package org.diskspanner.geometry;

import com.carrotsearch.hppc.BitMixer;
import java.util.ArrayList;
import java.util.List;
import org.diskspanner.work.Chunks;
import org.jspecify.annotations.Nullable;

/**
 * Applies a batch of removals and insertions to a k-d tree in one descent, after Men, Shen, Gu and Sun, "Parallel
 * kd-tree with batch updates" (SIGMOD 2025). Each node divides the batch between its children. It therefore knows their
 * new sizes beforehand, and a subtree is rebuilt at most once. On the way back, bounds are recomputed only above those
 * that changed.
 */
final class BatchUpdate {
    private static final int PARALLEL_FROM = 1024;

    /** Two leaves become one if they have no more disks than this. */
    private static final int MERGE_AT = KdLeaf.CAPACITY - 2;

    private final DiskArray removed;
    private final DiskArray added;
    private final boolean byScope;

    private BatchUpdate(List<Disk> removed, List<Disk> added, boolean byScope) {
        this.removed = new DiskArray(removed, byScope);
        this.added = new DiskArray(added, byScope);
        this.byScope = byScope;
    }

    /**
     * Returns the root after the batch. Shared nodes stay as they are.
     *
     * @param byScope whether the tree splits by partition and by time
     */
    static @Nullable KdNode apply(@Nullable KdNode root, List<Disk> removed, List<Disk> added, boolean byScope) {
        int size = root == null ? 0 : root.size;
        if (removed.size() > size) {
            throw new IllegalStateException("a tree of " + size + " disks cannot lose " + removed.size());
        }
        if (root == null || removed.size() == size) {
            return added.isEmpty() ? null : MedianSplits.treeOf(new DiskArray(added, byScope));
        }
        return removed.isEmpty() && added.isEmpty()
                ? root
                : new BatchUpdate(removed, added, byScope).update(root, 0, removed.size(), 0, added.size());
    }

    /** Applies a range of the removed disks and a range of the added ones to a subtree, and returns its new root. */
    private KdNode update(KdNode node, int removeFrom, int removeTo, int addFrom, int addTo) {
        int size = node.size - (removeTo - removeFrom) + (addTo - addFrom);
        if (!(node instanceof KdSplit split)) {
            return size <= KdLeaf.CAPACITY
                    ? edit(((KdLeaf) node).writable(), removeFrom, removeTo, addFrom, addTo)
                    : rebuild(node, removeFrom, removeTo, addFrom, addTo);
        }
        if (size <= MERGE_AT || isLopsided(addTo - addFrom, size) || isDueForTimeSplit(split, size, addFrom, addTo)) {
            return rebuild(node, removeFrom, removeTo, addFrom, addTo);
        }
        return divide(split, size, removeFrom, removeTo, addFrom, addTo);
    }

    /**
     * Whether to rebuild a subtree that is split by position but has come to span many time windows. Its balance does
     * not show that, since a stream of disks fills it evenly. It is rebuilt with a probability of the added disks'
     * share of its size, which keeps the amortised cost of an update. A hash stands for the random number.
     */
    private boolean isDueForTimeSplit(KdSplit split, int size, int addFrom, int addTo) {
        if (!byScope || addFrom == addTo || !split.ignoresLongTimes()) {
            return false;
        }
        Disk disk = added.disk(addFrom);
        long hash = BitMixer.mix64(BitMixer.mix64(disk.id()) + disk.moment().hashCode());
        return Long.remainderUnsigned(hash, size) < addTo - addFrom;
    }

    /** Passes the batch on to the children, unless one would end up with over three quarters of the new size. */
    private KdNode divide(KdSplit split, int size, int removeFrom, int removeTo, int addFrom, int addTo) {
        int removeMiddle = split.divide(removed, removeFrom, removeTo);
        int addMiddle = split.divide(added, addFrom, addTo);
        boolean goesLeft = removeFrom < removeMiddle || addFrom < addMiddle;
        boolean goesRight = removeMiddle < removeTo || addMiddle < addTo;
        // A child that gets none of the batch is not even read.
        int oneSide = goesLeft
                ? split.left.size - (removeMiddle - removeFrom) + (addMiddle - addFrom)
                : split.right.size - (removeTo - removeMiddle) + (addTo - addMiddle);
        if (isLopsided(Math.max(oneSide, size - oneSide), size)) {
            return rebuild(split, removeFrom, removeTo, addFrom, addTo);
        }
        KdSplit own = split.writable();
        KdNode left = own.left;
        KdNode right = own.right;
        if (goesLeft && goesRight && removeTo - removeFrom + addTo - addFrom >= PARALLEL_FROM) {
            KdNode[] halves = new KdNode[2];
            Chunks.inParts(
                    2,
                    1,
                    (half, end) -> halves[half] = half == 0
                            ? update(own.left, removeFrom, removeMiddle, addFrom, addMiddle)
                            : update(own.right, removeMiddle, removeTo, addMiddle, addTo));
            left = halves[0];
            right = halves[1];
        } else {
            left = goesLeft ? update(left, removeFrom, removeMiddle, addFrom, addMiddle) : left;
            right = goesRight ? update(right, removeMiddle, removeTo, addMiddle, addTo) : right;
        }
        own.adopt(left, right, size);
        if ((goesLeft && left.changed) || (goesRight && right.changed)) {
            own.refresh();
        }
        return own;
    }

    /** Whether a part of a subtree has over three quarters of its disks. */
    private static boolean isLopsided(int part, int size) {
        return 4L * part > 3L * size;
    }

    private KdNode edit(KdLeaf leaf, int removeFrom, int removeTo, int addFrom, int addTo) {
        if (removeTo - removeFrom == 1 && addTo - addFrom == 1) {
            leaf.replace(removed.disk(removeFrom), added.disk(addFrom));
            return leaf;
        }
        for (int i = removeFrom; i < removeTo; i++) {
            leaf.remove(leaf.indexOf(removed.disk(i)));
        }
        for (int i = addFrom; i < addTo; i++) {
            leaf.add(added.disk(i));
        }
        leaf.refresh();
        return leaf;
    }

    private KdNode rebuild(KdNode node, int removeFrom, int removeTo, int addFrom, int addTo) {
        List<Disk> disks = new ArrayList<>(node.size + addTo - addFrom);
        collectRemaining(node, removeFrom, removeTo, disks);
        for (int i = addFrom; i < addTo; i++) {
            disks.add(added.disk(i));
        }
        return MedianSplits.treeOf(new DiskArray(disks, byScope));
    }

    /** Lists the disks of a subtree that the batch does not remove. */
    private void collectRemaining(KdNode node, int removeFrom, int removeTo, List<Disk> remaining) {
        if (node instanceof KdSplit split) {
            int middle = split.divide(removed, removeFrom, removeTo);
            collectRemaining(split.left, removeFrom, middle, remaining);
            collectRemaining(split.right, middle, removeTo, remaining);
            return;
        }
        int gone = 0;
        for (int i = removeFrom; i < removeTo; i++) {
            gone |= 1 << ((KdLeaf) node).indexOf(removed.disk(i));
        }
        for (int index = 0; index < node.size; index++) {
            if ((gone >> index & 1) == 0) {
                remaining.add(node.disk(index));
            }
        }
    }
}
