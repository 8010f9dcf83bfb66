package org.diskspanner.paper.index;

import java.util.Objects;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.grid.Cell;
import org.jspecify.annotations.Nullable;

/**
 * A node of a weight-balanced tree of disks, in the Z-order of centre and radius. An update takes O(log n) time in the
 * worst case.
 *
 * <p>No subtree weighs more than three times its sibling, where the weight is the size plus one. The operations are
 * static because an empty tree is null; those that update return the new root.
 */
abstract class WeightBalancedNode<N extends WeightBalancedNode<N>> {
    final Disk disk;

    @Nullable
    N left;

    @Nullable
    N right;

    int size = 1;

    WeightBalancedNode(Disk disk) {
        this.disk = disk;
    }

    /** Recomputes what the node knows of its subtree, after a change of children. */
    void refresh() {
        size = 1 + size(left) + size(right);
    }

    static int size(@Nullable WeightBalancedNode<?> node) {
        return node == null ? 0 : node.size;
    }

    static <N extends WeightBalancedNode<N>> @Nullable N find(@Nullable N root, Disk disk) {
        N node = root;
        while (node != null && node.disk.id() != disk.id()) {
            node = Cell.Z_ORDER_WITH_RADIUS.compare(disk, node.disk) < 0 ? node.left : node.right;
        }
        return node;
    }

    static <N extends WeightBalancedNode<N>> void forEach(@Nullable N node, Consumer<N> visitor) {
        if (node != null) {
            forEach(node.left, visitor);
            visitor.accept(node);
            forEach(node.right, visitor);
        }
    }

    static <N extends WeightBalancedNode<N>> N insert(@Nullable N node, N leaf) {
        if (node == null) {
            return leaf;
        }
        int order = Cell.Z_ORDER_WITH_RADIUS.compare(leaf.disk, node.disk);
        if (order == 0) {
            throw new IllegalStateException(leaf.disk + " is there already");
        } else if (order < 0) {
            node.left = insert(node.left, leaf);
        } else {
            node.right = insert(node.right, leaf);
        }
        return balanced(node);
    }

    static <N extends WeightBalancedNode<N>> @Nullable N remove(@Nullable N node, Disk disk) {
        if (node == null) {
            throw new IllegalStateException(disk + " is not there");
        }
        int order = Cell.Z_ORDER_WITH_RADIUS.compare(disk, node.disk);
        if (order == 0) {
            return joined(node.left, node.right);
        } else if (order < 0) {
            node.left = remove(node.left, disk);
        } else {
            node.right = remove(node.right, disk);
        }
        return balanced(node);
    }

    private static <N extends WeightBalancedNode<N>> @Nullable N joined(@Nullable N left, @Nullable N right) {
        if (left == null || right == null) {
            return left == null ? right : left;
        }
        N first = right;
        while (first.left != null) {
            first = first.left;
        }
        first.right = remove(right, first.disk);
        first.left = left;
        return balanced(first);
    }

    private static <N extends WeightBalancedNode<N>> N balanced(N node) {
        N left = node.left;
        N right = node.right;
        if (right != null && weight(right) > 3 * weight(left)) {
            node.right = weight(right.left) < 2 * weight(right.right) ? right : rotatedRight(right);
            return rotatedLeft(node);
        }
        if (left != null && weight(left) > 3 * weight(right)) {
            node.left = weight(left.right) < 2 * weight(left.left) ? left : rotatedLeft(left);
            return rotatedRight(node);
        }
        node.refresh();
        return node;
    }

    private static long weight(@Nullable WeightBalancedNode<?> node) {
        return size(node) + 1L;
    }

    private static <N extends WeightBalancedNode<N>> N rotatedLeft(N node) {
        N top = Objects.requireNonNull(node.right);
        node.right = top.left;
        node.refresh();
        top.left = node;
        top.refresh();
        return top;
    }

    private static <N extends WeightBalancedNode<N>> N rotatedRight(N node) {
        N top = Objects.requireNonNull(node.left);
        node.left = top.right;
        node.refresh();
        top.right = node;
        top.refresh();
        return top;
    }
}
