package org.diskspanner.paper.index;

import java.util.function.BiConsumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.fallback.FallbackIndex;
import org.diskspanner.paper.fallback.FallbackIndex.BranchView;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A view of an {@link IntersectionIndex} without some of its disks, which stores only the disks that it hides. This is
 * the difference tree of de Berg et al. (see docs/paper.md), who call the view a branch and the whole index its root. A
 * matching between two cells hides the disks that it has matched, each with its partner, so a query finds only
 * unmatched ones.
 *
 * <p>For a root of n disks, hiding or restoring one takes O(log n) time in the worst case. The hidden disks are sorted
 * as the root is, by {@link Cell#Z_ORDER_WITH_RADIUS}. A query can therefore count those of a subtree in O(log n) time,
 * and skips a subtree that is all hidden. If slow queries have made the root build a {@link FallbackIndex}, the branch
 * also keeps a view of that, and has that index's amortised bounds.
 *
 * <p>It is not thread-safe, even for queries.
 */
public final class Branch {
    /** The heap of a branch that hides nothing. */
    public static final long BYTES = HeapSizes.instance(Branch.class);

    public static final long BYTES_PER_HIDDEN_DISK = HeapSizes.instance(HiddenNode.class);

    private final IntersectionIndex root;
    private @Nullable HiddenNode difference;

    /** Null until a query has needed the root's fallback index, and whenever nothing is hidden. */
    private @Nullable BranchView view;

    Branch(IntersectionIndex root) {
        this.root = root;
    }

    /** A disk that is not hidden and intersects the query, or null. See {@link IntersectionIndex} for the cost. */
    public @Nullable Disk meeting(Disk query) {
        return root.meeting(query, difference == null ? null : this);
    }

    /** Hides a disk in this branch alone. It must be in the root, and not hidden yet. */
    public void hide(Disk disk, Disk partner) {
        difference = WeightBalancedNode.insert(difference, new HiddenNode(disk, partner));
        if (view != null) {
            view.setHidden(disk, true);
        }
    }

    /** Stops hiding a disk, and returns its partner. Returns null, and does nothing, if it was not hidden. */
    public @Nullable Disk restore(Disk disk) {
        HiddenNode hidden = WeightBalancedNode.find(difference, disk);
        if (hidden == null) {
            return null;
        }
        difference = WeightBalancedNode.remove(difference, disk);
        if (view != null) {
            view.setHidden(disk, false);
        }
        if (difference == null) {
            releaseView();
        }
        return hidden.partner;
    }

    public int hiddenCount() {
        return WeightBalancedNode.size(difference);
    }

    /** Visits each hidden disk with its partner. */
    public void forEachHidden(BiConsumer<Disk, Disk> visitor) {
        WeightBalancedNode.forEach(difference, hidden -> visitor.accept(hidden.disk, hidden.partner));
    }

    /** Visits the hidden disk that is first in order, if there is one, with its partner. The visitor may restore it. */
    public void forFirstHidden(BiConsumer<Disk, Disk> visitor) {
        for (HiddenNode node = difference; node != null; node = node.left) {
            if (node.left == null) {
                visitor.accept(node.disk, node.partner);
                return;
            }
        }
    }

    /** This branch's view of the root's fallback index, which is made on first use. */
    BranchView viewOf(FallbackIndex index) {
        if (view == null || !view.belongsTo(index)) {
            releaseView();
            view = index.viewOf(visitor -> forEachHidden((disk, partner) -> visitor.accept(disk)));
        }
        return view;
    }

    /** Whether a query has needed the root's fallback index since the branch last hid nothing. */
    boolean hasView() {
        return view != null;
    }

    private void releaseView() {
        if (view != null) {
            view.release();
            view = null;
        }
    }

    /** The number k of hidden disks that sort before this one if it is hidden itself, and {@code ~k} if not. */
    int rankOf(Disk disk) {
        int before = 0;
        HiddenNode node = difference;
        while (node != null) {
            if (node.disk.id() == disk.id()) {
                return before + WeightBalancedNode.size(node.left);
            } else if (Cell.Z_ORDER_WITH_RADIUS.compare(disk, node.disk) < 0) {
                node = node.left;
            } else {
                before += WeightBalancedNode.size(node.left) + 1;
                node = node.right;
            }
        }
        return ~before;
    }

    private static final class HiddenNode extends WeightBalancedNode<HiddenNode> {
        final Disk partner;

        HiddenNode(Disk disk, Disk partner) {
            super(disk);
            this.partner = partner;
        }
    }
}
