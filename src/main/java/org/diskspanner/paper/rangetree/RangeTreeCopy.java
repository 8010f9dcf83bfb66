package org.diskspanner.paper.rangetree;

import java.util.ArrayList;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RangeTree} as one branch sees it, by path copying. It has its own copies of the nodes above its
 * hidden cubes, and shares all others. Here, a <em>view</em> is such a copy or such a shared node.
 *
 * <p>The tree does not know its copies. A copy is refreshed when it is next used, by comparing versions from the top
 * down. That costs no more than repeating the tree's updates in it, as the paper does.
 */
final class RangeTreeCopy {
    final RangeTree tree;
    private @Nullable RangeTreeNode top;

    RangeTreeCopy(RangeTree tree) {
        this.tree = tree;
    }

    /** The view of the whole tree as it is now. */
    @Nullable
    RangeTreeNode top() {
        RangeTreeNode source = tree.top();
        if (source == null) {
            release();
        } else {
            top = top == null ? source : refreshed(tree, top, source, 0);
        }
        return top;
    }

    /** Hides or restores a cube. If the cube has left the tree, this only refreshes the copy. */
    void set(Disk disk, boolean hidden) {
        RangeTreeNode view = top();
        top = view == null ? null : with(tree, view, disk, hidden, 0);
    }

    /** Subtracts the copied nodes from the heap estimate, and hides nothing any more. */
    void release() {
        discard(tree, top);
        top = null;
    }

    /** The view of the next axis's tree for a refreshed copy, given that tree of the copy's source. */
    static RangeTreeNode next(RangeTree tree, RangeTreeNode copy, RangeTreeNode source, int axis) {
        copy.next = copy.next == null
                ? withSameHidden(tree, source, copy, axis + 1)
                : refreshed(tree, copy.next, source, axis + 1);
        return copy.next;
    }

    private static RangeTreeNode refreshed(RangeTree tree, RangeTreeNode view, RangeTreeNode source, int axis) {
        tree.context.steps().takeUncancelled(1);
        if (view.source != source) {
            RangeTreeNode fresh = withSameHidden(tree, source, view, axis);
            discard(tree, view);
            return fresh;
        }
        if (view.version == source.version) {
            return view;
        }
        view.version = source.version;
        view.setChildren(
                refreshed(tree, view.left(), source.left(), axis), refreshed(tree, view.right(), source.right(), axis));
        return copyOrSource(tree, view, source);
    }

    /** A new view of a node that hides what another view hides. */
    private static RangeTreeNode withSameHidden(RangeTree tree, RangeTreeNode source, RangeTreeNode other, int axis) {
        List<Disk> hidden = new ArrayList<>();
        collectHidden(other, hidden);
        RangeTreeNode view = source;
        for (Disk disk : hidden) {
            view = with(tree, view, disk, true, axis);
        }
        return view;
    }

    private static RangeTreeNode with(RangeTree tree, RangeTreeNode view, Disk disk, boolean hidden, int axis) {
        RangeTreeNode source = view.source == null ? view : view.source;
        if ((view.source == null && !hidden) || (view.isLeaf() && !view.disk.equals(disk))) {
            return view;
        }
        RangeTreeNode copy = view.source == null ? tree.newNode(source.disk, source.key, source) : view;
        copy.version = source.version;
        if (view.isLeaf()) {
            copy.size = hidden ? 0 : 1;
            return copyOrSource(tree, copy, source);
        }
        if (copy.next != null) {
            copy.next = with(tree, tree.next(copy, axis), disk, hidden, axis + 1);
        }
        if (tree.goesLeft(view, disk, axis)) {
            copy.setChildren(with(tree, view.left(), disk, hidden, axis), view.right());
        } else {
            copy.setChildren(view.left(), with(tree, view.right(), disk, hidden, axis));
        }
        return copyOrSource(tree, copy, source);
    }

    /** The copy if it hides a cube. Otherwise it is discarded, and the source serves. */
    private static RangeTreeNode copyOrSource(RangeTree tree, RangeTreeNode copy, RangeTreeNode source) {
        if (copy.size < source.size) {
            return copy;
        }
        discard(tree, copy);
        return source;
    }

    private static void collectHidden(RangeTreeNode view, List<Disk> hidden) {
        if (view.source != null && view.isLeaf()) {
            hidden.add(view.disk);
        } else if (view.source != null) {
            collectHidden(view.left(), hidden);
            collectHidden(view.right(), hidden);
        }
    }

    private static void discard(RangeTree tree, @Nullable RangeTreeNode view) {
        if (view != null && view.source != null) {
            tree.context.addBytes(-RangeTreeNode.BYTES);
            discard(tree, view.next);
            if (!view.isLeaf()) {
                discard(tree, view.left());
                discard(tree, view.right());
            }
        }
    }
}
