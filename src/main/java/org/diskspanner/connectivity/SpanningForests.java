package org.diskspanner.connectivity;

import static org.diskspanner.connectivity.IntRecords.NONE;

import com.carrotsearch.hppc.IntArrayList;

/**
 * The nested spanning forests of Holm, de Lichtenberg and Thorup, as Euler tours. The forest of a level has the tree
 * edges of that level or a higher one. In it, a vertex is marked if it has non-tree edges of exactly that level, and
 * the first arc of an edge is marked if the edge has exactly that level. A tree is named by the root of its tour.
 */
final class SpanningForests {
    /** A tree is raised by copying its tour if at least one element in this many is an edge to raise. */
    private static final int COPY_RATIO = 24;

    private final AdjacencyLists adjacency;
    private final TourElements elements = new TourElements();
    private final BTreeBlocks blocks = new BTreeBlocks(elements);
    private final BTreeSequences tours = new BTreeSequences(elements, blocks);

    SpanningForests(AdjacencyLists adjacency) {
        this.adjacency = adjacency;
    }

    void addVertex(int slot) {
        elements.addBase(slot);
    }

    /**
     * The tree of a vertex on a level. {@code NONE} if it has no edge there, except between a cut and
     * {@link #freeSingletons}.
     */
    int tree(int slot, int level) {
        int vertex = elements.vertex(slot, level);
        int leaf = vertex == NONE ? NONE : elements.leaf(vertex);
        return leaf == NONE ? NONE : blocks.root(leaf);
    }

    /** A tour has an element for each vertex of its tree, and two for each edge. */
    static long tourLength(long vertices) {
        return 3 * vertices - 2;
    }

    /** The {@link #tourLength length} of a tree's tour. */
    int length(int tree) {
        return tree == NONE ? 1 : blocks.sum(tree, BTreeBlocks.LENGTH);
    }

    /** The key of a vertex's component, which is odd for a lone vertex. A link or a cut changes only those of its trees. */
    int keyOf(int slot) {
        int tree = tree(slot, 0);
        return tree == NONE ? 2 * slot + 1 : 2 * tree;
    }

    int weightOf(int key) {
        return key % 2 == 1 ? elements.weight(TourElements.base(key / 2)) : blocks.sum(key / 2, BTreeBlocks.WEIGHT);
    }

    long idOf(int key) {
        return key % 2 == 1 ? elements.id(key / 2) : blocks.id(key / 2);
    }

    void setId(int slot, long id) {
        elements.setId(slot, id);
        blocks.clearCachesUpwards(elements.leaf(TourElements.base(slot)));
    }

    void setWeight(int slot, int weight) {
        int vertex = TourElements.base(slot);
        blocks.addUpwards(elements.leaf(vertex), BTreeBlocks.WEIGHT, weight - elements.weight(vertex));
        elements.setWeight(slot, weight);
    }

    void setRank(int slot, int rank) {
        elements.setRank(slot, rank);
        blocks.clearCachesUpwards(elements.leaf(TourElements.base(slot)));
    }

    int leaderOf(int slot) {
        int tree = tree(slot, 0);
        return tree == NONE ? slot : blocks.leader(tree);
    }

    /** Makes an edge that is in no tour yet, and returns its arc on level 0. */
    int newArc(int a, int b) {
        return elements.newArc(a, b);
    }

    /** Makes a tour on a level from its elements, with the marks that they should have. */
    void buildTour(IntArrayList tour, int level) {
        tours.build(
                tour,
                element -> TourElements.isArc(element)
                        ? element < TourElements.twin(element) && elements.above(element) == NONE
                        : adjacency.hasLevel(elements.slot(element), level));
    }

    /** Joins two trees on every level up to the edge's own. */
    void link(int baseArc, int level) {
        int arc = baseArc;
        for (int i = 0; i < level; i++) {
            linkOn(i, arc, false);
            arc = elements.raise(arc);
        }
        linkOn(level, arc, true);
    }

    /** Takes a tree edge out of all its forests, and returns its level. */
    int cut(int baseArc) {
        int level = -1;
        for (int arc = baseArc; arc != NONE; arc = elements.above(arc)) {
            tours.excise(arc, TourElements.twin(arc));
            level++;
        }
        elements.freeEdge(baseArc);
        return level;
    }

    /** Frees what a vertex holds on the levels where a cut has left it alone. */
    void freeSingletons(int slot) {
        int highestKept = TourElements.base(slot);
        for (int vertex = highestKept; vertex != NONE; vertex = elements.above(vertex)) {
            int leaf = elements.leaf(vertex);
            if (blocks.count(leaf) == 1) {
                tours.dissolve(leaf);
            } else {
                highestKept = vertex;
            }
        }
        elements.freeAbove(highestKept);
    }

    /** Records whether a vertex has non-tree edges of a level. */
    void mark(int slot, int level, boolean marked) {
        blocks.mark(elements.vertex(slot, level), marked);
    }

    /** Whether a tree has non-tree edges of its level. */
    boolean hasMarked(int tree) {
        return blocks.sum(tree, BTreeBlocks.MARKED_VERTICES) > 0;
    }

    /** The first slot in a tree that has non-tree edges of the tree's level, or {@code NONE}. */
    int firstMarked(int tree) {
        return slotOf(tours.firstMarked(tree, BTreeBlocks.MARKED_VERTICES));
    }

    /** The next slot in the tour that has non-tree edges of this level, or {@code NONE}. */
    int nextMarked(int slot, int level) {
        return slotOf(tours.nextMarked(elements.vertex(slot, level), BTreeBlocks.MARKED_VERTICES));
    }

    /** Raises the edges of a tree that have its level, so that the whole tree is on the next level too. */
    void raise(int tree, int level) {
        if ((long) COPY_RATIO * blocks.sum(tree, BTreeBlocks.MARKED_ARCS) >= length(tree)) {
            raiseByCopy(tree, level);
            return;
        }
        while (blocks.sum(tree, BTreeBlocks.MARKED_ARCS) > 0) {
            int arc = tours.firstMarked(tree, BTreeBlocks.MARKED_ARCS);
            blocks.mark(arc, false);
            linkOn(level + 1, elements.raise(arc), true);
        }
    }

    long heapBytes() {
        return elements.heapBytes() + blocks.heapBytes();
    }

    private void raiseByCopy(int tree, int level) {
        IntArrayList tour = new IntArrayList(length(tree));
        tours.collect(tree, tour);
        for (int i = 0; i < tour.size(); i++) {
            int element = tour.get(i);
            int copy = elements.raise(element);
            if (TourElements.isArc(element)) {
                blocks.mark(element, false);
            } else if (elements.leaf(copy) != NONE) {
                tours.dissolve(blocks.root(elements.leaf(copy)));
            }
            tour.set(i, copy);
        }
        buildTour(tour, level + 1);
    }

    /**
     * Links two trees on one level: rotates the shorter tour to its end of the edge, and splices it between the arcs.
     */
    private void linkOn(int level, int arc, boolean marked) {
        int a = inTour(elements.end(arc, 0), level);
        int b = inTour(elements.end(arc, 1), level);
        boolean intoA = length(blocks.root(elements.leaf(a))) >= length(blocks.root(elements.leaf(b)));
        tours.insert(intoA ? a : b, arc, marked);
        tours.insert(arc, TourElements.twin(arc), false);
        tours.splice(arc, tours.rotateTo(intoA ? b : a));
    }

    /** The element of a vertex on a level, in a tour of its own if it was in none. */
    private int inTour(int slot, int level) {
        int vertex = level == 0 ? TourElements.base(slot) : elements.raise(elements.vertex(slot, level - 1));
        if (elements.leaf(vertex) == NONE) {
            blocks.insertElement(blocks.allocate(0), 0, vertex, false);
        }
        return vertex;
    }

    private int slotOf(int vertex) {
        return vertex == NONE ? NONE : elements.slot(vertex);
    }
}
