package org.diskspanner.cells;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/**
 * The disks of an index, ordered for the queries from one side. Each node sums up its subtree in one number, and may
 * hold its disks again in a tree of the next level, as in a range tree.
 *
 * <p>A subtree is rebuilt when one child has over three quarters of it, so nodes keep their place otherwise. That lets
 * a {@link SideCopy} share all nodes but those above its hidden disks. Updates only mark summaries as stale, and queries
 * work out those that they need.
 */
abstract class SideTree {
    private static final Comparator<Rung> IN_ORDER =
            Comparator.<Rung>comparingDouble(leaf -> leaf.key).thenComparingLong(leaf -> leaf.disk.id());

    final Indexes indexes;
    private @Nullable Rung top;

    SideTree(Indexes indexes) {
        this.indexes = indexes;
    }

    /** What a level is ordered by. */
    abstract double key(Disk disk, int level);

    /** The summary of a leaf. */
    abstract double value(Disk disk);

    /** A disk that meets the query and is not hidden, below the top of this tree or of a copy. */
    abstract @Nullable Disk meeting(Rung from, Disk query);

    /** Fills an empty tree from an index that is not empty. */
    final void fill(IntersectionIndex index) {
        List<Disk> disks = new ArrayList<>(index.size());
        index.forEach(disks::add);
        top = sorted(disks, 0);
    }

    final @Nullable Rung top() {
        return top;
    }

    final void insert(Disk disk) {
        top = top == null ? leaf(disk, 0) : with(top, disk, 0);
    }

    final void remove(Disk disk) {
        top = without(Objects.requireNonNull(top), disk, 0);
    }

    /** The tree of the next level for a node of this tree or of a copy. */
    final Rung next(Rung node, int level) {
        if (node.source != null) {
            return SideCopy.next(this, node, next(node.source, level), level);
        }
        if (node.next == null) {
            List<Rung> leaves = new ArrayList<>(node.size);
            collect(node, leaves);
            node.next = sorted(leaves.stream().map(leaf -> leaf.disk).toList(), level + 1);
        }
        return node.next;
    }

    /** The disk of a leaf, if it is not hidden and meets the query. */
    final @Nullable Disk ifMeets(Rung leaf, Disk query) {
        return leaf.size > 0 && indexes.space.meets(query, leaf.disk) ? leaf.disk : null;
    }

    final boolean goesLeft(Rung node, Disk disk, int level) {
        indexes.steps++;
        return node.sendsLeft(key(disk, level) + 0.0, disk);
    }

    final Rung newRung(Disk disk, double key, @Nullable Rung source) {
        indexes.steps++;
        indexes.rungs++;
        return new Rung(disk, key, source);
    }

    private Rung with(Rung node, Disk disk, int level) {
        boolean left = goesLeft(node, disk, level);
        if (node.isLeaf()) {
            return over(left ? List.of(leaf(disk, level), node) : List.of(node, leaf(disk, level)));
        }
        if (node.next != null) {
            node.next = with(node.next, disk, level + 1);
        }
        return changed(node, left, with(left ? node.left() : node.right(), disk, level));
    }

    private @Nullable Rung without(Rung node, Disk disk, int level) {
        if (node.isLeaf()) {
            retire(node);
            return null;
        }
        boolean left = goesLeft(node, disk, level);
        Rung child = without(left ? node.left() : node.right(), disk, level);
        if (child == null) {
            Rung sibling = left ? node.right() : node.left();
            retire(node);
            return sibling;
        }
        if (node.next != null) {
            node.next = without(node.next, disk, level + 1);
        }
        return changed(node, left, child);
    }

    /** Gives a node a new child, and returns it or its rebuilt subtree. */
    private Rung changed(Rung node, boolean left, Rung child) {
        node.setChildren(left ? child : node.left(), left ? node.right() : child);
        node.version++;
        if (4L * Math.max(node.left().size, node.right().size) <= 3L * node.size) {
            return node;
        }
        List<Rung> leaves = new ArrayList<>(node.size);
        collect(node, leaves);
        dismantle(node, false);
        return over(leaves);
    }

    private Rung sorted(List<Disk> disks, int level) {
        return over(
                disks.stream().map(disk -> leaf(disk, level)).sorted(IN_ORDER).toList());
    }

    private Rung over(List<Rung> leaves) {
        return over(leaves, 0, leaves.size());
    }

    private Rung over(List<Rung> leaves, int from, int to) {
        int middle = (from + to - 1) >>> 1;
        Rung last = leaves.get(middle);
        if (to - from == 1) {
            return last;
        }
        Rung node = newRung(last.disk, last.key, null);
        node.setChildren(over(leaves, from, middle + 1), over(leaves, middle + 1, to));
        return node;
    }

    /** Adding 0 turns -0 into 0, so that sorting and searching agree on ties. */
    private Rung leaf(Disk disk, int level) {
        Rung leaf = newRung(disk, key(disk, level) + 0.0, null);
        leaf.summary = value(disk);
        return leaf;
    }

    private void dismantle(Rung node, boolean withLeaves) {
        if (!node.isLeaf()) {
            dismantle(node.left(), withLeaves);
            dismantle(node.right(), withLeaves);
            retire(node);
        } else if (withLeaves) {
            retire(node);
        }
    }

    private void retire(Rung node) {
        if (node.next != null) {
            dismantle(node.next, true);
        }
        node.clear();
        indexes.rungs--;
    }

    private static void collect(Rung node, List<Rung> leaves) {
        if (node.isLeaf()) {
            leaves.add(node);
        } else {
            collect(node.left(), leaves);
            collect(node.right(), leaves);
        }
    }
}
