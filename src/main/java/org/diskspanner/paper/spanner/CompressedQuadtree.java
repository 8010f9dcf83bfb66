package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.grid.TreeShape;
import org.diskspanner.work.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * A compressed quadtree that maps cells of one level to values. Its shape depends on the cells alone.
 *
 * <p>Every inner node has two children or more, so there are fewer inner nodes than leaves. The depth is at most the
 * number of leaves and at most the number of levels. A search visits occupied cells only, in Z-order.
 */
final class CompressedQuadtree<T> {
    private static final long BYTES_PER_NODE = HeapSizes.instance(QuadtreeNode.class);

    private @Nullable QuadtreeNode<T> root;
    private int size;
    private long forks;
    private long bytesOfChildren;
    private long visited;

    /** The heap that a tree of this shape would take, without its values. */
    static long bytes(int dimensions, TreeShape shape) {
        return bytes(dimensions, shape.nodes(), shape.bytesOfChildren());
    }

    private static long bytes(int dimensions, long nodes, long bytesOfChildren) {
        return nodes * (BYTES_PER_NODE + Cell.bytes(dimensions)) + bytesOfChildren;
    }

    /** The heap of the nodes and their cells, without the values. */
    long heapBytes() {
        return root == null ? 0 : bytes(root.cell.dimensions(), size + forks, bytesOfChildren);
    }

    /** The number of leaves. */
    int size() {
        return size;
    }

    @Nullable
    QuadtreeNode<T> root() {
        return root;
    }

    @Nullable
    T get(Cell cell) {
        QuadtreeNode<T> node = root;
        while (node != null && !node.isLeaf()) {
            int index = node.indexOf(cell);
            node = index < 0 ? null : node.children[index];
        }
        return node != null && node.cell.equals(cell) ? node.value : null;
    }

    /** Adds a cell that is not in the tree. */
    void put(Cell cell, T value) {
        QuadtreeNode<T> leaf = new QuadtreeNode<>(cell, value);
        root = root == null ? leaf : with(root, leaf);
        size++;
    }

    /** Removes a cell that is in the tree. */
    void remove(Cell cell) {
        root = without(Objects.requireNonNull(root), cell);
        size--;
    }

    /** The whole tree, until the next update. */
    Subtrees whole() {
        return new Subtrees(root == null ? List.of() : List.of(root));
    }

    /** How many nodes searches have visited so far. */
    long visited() {
        return visited;
    }

    private boolean search(
            QuadtreeNode<T> node, int level, Predicate<Cell> filter, BiPredicate<Cell, QuadtreeNode<T>> test) {
        visited++;
        if (node.cell.level() <= level) {
            Cell cell = node.cell.ancestor(level);
            return filter.test(cell) && test.test(cell, node);
        }
        if (filter.test(node.cell)) {
            for (QuadtreeNode<T> child : node.children) {
                if (search(child, level, filter, test)) {
                    return true;
                }
            }
        }
        return false;
    }

    private QuadtreeNode<T> with(QuadtreeNode<T> node, QuadtreeNode<T> leaf) {
        int common = node.cell.commonLevel(leaf.cell);
        QuadtreeNode<T> parent = node;
        if (common > node.cell.level()) {
            parent = new QuadtreeNode<>(leaf.cell.ancestor(common), node);
            countChildren(0, 1);
        }
        int index = parent.indexOf(leaf.cell);
        if (index >= 0) {
            parent.children[index] = with(parent.children[index], leaf);
        } else {
            QuadtreeNode<T>[] children = Arrays.copyOf(parent.children, parent.children.length + 1);
            System.arraycopy(parent.children, ~index, children, ~index + 1, parent.children.length - ~index);
            children[~index] = leaf;
            countChildren(parent.children.length, children.length);
            parent.children = children;
        }
        parent.value = parent.children[0].value;
        return parent;
    }

    private @Nullable QuadtreeNode<T> without(QuadtreeNode<T> node, Cell cell) {
        if (node.isLeaf()) {
            return null;
        }
        int index = node.indexOf(cell);
        QuadtreeNode<T> rest = without(node.children[index], cell);
        if (rest != null) {
            node.children[index] = rest;
        } else if (node.children.length == 2) {
            countChildren(2, 0);
            return node.children[1 - index];
        } else {
            QuadtreeNode<T>[] children = Arrays.copyOf(node.children, node.children.length - 1);
            System.arraycopy(node.children, index + 1, children, index, children.length - index);
            countChildren(node.children.length, children.length);
            node.children = children;
        }
        node.value = node.children[0].value;
        return node;
    }

    /** Counts the change in an inner node's number of children. It has none before it is made and after it has gone. */
    private void countChildren(int before, int after) {
        forks += Integer.signum(after) - Integer.signum(before);
        bytesOfChildren += HeapSizes.array(after, HeapSizes.REFERENCE) - HeapSizes.array(before, HeapSizes.REFERENCE);
    }

    /** Some subtrees, in Z-order. A search that starts from them does not pay for the depth above. */
    final class Subtrees {
        private final List<QuadtreeNode<T>> tops;

        private Subtrees(List<QuadtreeNode<T>> tops) {
            this.tops = tops;
        }

        /** The part of this region in a cell and in the cells of that level that touch it. */
        Subtrees around(Cell cell) {
            List<QuadtreeNode<T>> near = new ArrayList<>();
            forEach(cell.level(), cell::touches, (other, node) -> near.add(node));
            return new Subtrees(near);
        }

        /**
         * Visits the occupied cells of a level that pass the filter, each with the node that holds all that is in it.
         *
         * @param level no higher than that of the cells which the region was cut from
         * @param filter must also pass the larger cells around one that it passes
         */
        void forEach(int level, Predicate<Cell> filter, BiConsumer<Cell, QuadtreeNode<T>> visitor) {
            any(level, filter, (cell, node) -> {
                visitor.accept(cell, node);
                return false;
            });
        }

        /** Like {@link #forEach}, but stops at the first cell that passes the test, and says if there was one. */
        boolean any(int level, Predicate<Cell> filter, BiPredicate<Cell, QuadtreeNode<T>> test) {
            for (int i = 0; i < tops.size(); i++) {
                if (search(tops.get(i), level, filter, test)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** A leaf, or the smallest cell around two or more. */
    static final class QuadtreeNode<T> {
        private static final QuadtreeNode<?>[] NO_CHILDREN = {};

        private final Cell cell;

        /** In Z-order. */
        private QuadtreeNode<T>[] children;

        /** The value of the first leaf below. */
        private T value;

        @SuppressWarnings("unchecked")
        private QuadtreeNode(Cell cell, T value) {
            this.cell = cell;
            this.children = (QuadtreeNode<T>[]) NO_CHILDREN;
            this.value = value;
        }

        private QuadtreeNode(Cell cell, QuadtreeNode<T> child) {
            this(cell, child.value);
            children = Arrays.copyOf(children, 1);
            children[0] = child;
        }

        Cell cell() {
            return cell;
        }

        boolean isLeaf() {
            return children.length == 0;
        }

        List<QuadtreeNode<T>> children() {
            return List.of(children);
        }

        /**
         * A leaf's value, or that of the first leaf below the second child. So a leaf stands for one inner node at
         * most, and an update of the tree changes this for two inner nodes at most.
         */
        T representative() {
            return isLeaf() ? value : children[1].value;
        }

        /**
         * The index of the child whose orthant holds an inner cell, or {@code ~i} if that child would go at index i.
         */
        private int indexOf(Cell inner) {
            int wanted = cell.orthantOf(inner);
            int low = 0;
            int high = children.length - 1;
            while (low <= high) {
                int middle = (low + high) >>> 1;
                int orthant = cell.orthantOf(children[middle].cell);
                if (orthant == wanted) {
                    return middle;
                } else if (orthant < wanted) {
                    low = middle + 1;
                } else {
                    high = middle - 1;
                }
            }
            return ~low;
        }
    }
}
