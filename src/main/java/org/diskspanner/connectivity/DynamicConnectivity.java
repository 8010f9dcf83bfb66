package org.diskspanner.connectivity;

import static org.diskspanner.connectivity.IntRecords.NONE;

import java.util.function.IntConsumer;
import org.diskspanner.connectivity.ReplacementSearch.SearchBudget;
import org.diskspanner.query.ComponentIds;

/**
 * The components of a simple graph under insertions and deletions, after Holm, de Lichtenberg and Thorup,
 * "Poly-logarithmic deterministic fully-dynamic algorithms for connectivity, minimum spanning tree, 2-edge, and
 * biconnectivity" (J. ACM, 2001).
 *
 * <p>An update takes O(log² n) amortised time; a single one can take near-linear time. A query walks up one B-tree. A
 * query for an id also looks into those blocks of it that have changed since the last such query. One thread may
 * update, or any number may query. A refused call changes nothing.
 */
public final class DynamicConnectivity implements Components {
    /** The highest rank. {@link #leaderOf} may return any vertex that has it, which is much faster than finding one. */
    public static final int TOP_RANK = TourElements.TOP_RANK;

    private final AdjacencyLists adjacency = new AdjacencyLists();
    private final SpanningForests forests = new SpanningForests(adjacency);
    private final ReplacementSearch search;
    private final ComponentKeys components = new ComponentKeys();
    private long edges;

    public DynamicConnectivity() {
        this(SearchBudget.DEFAULT);
    }

    DynamicConnectivity(SearchBudget budget) {
        this.search = new ReplacementSearch(adjacency, forests, budget);
    }

    /**
     * Builds a graph on the slots {@code 0..vertices-1} in linear time.
     *
     * @param edges each as {@code (long) a << 32 | b}, and no pair twice
     */
    public static DynamicConnectivity of(int vertices, long[] edges) {
        return of(vertices, edges, SearchBudget.DEFAULT);
    }

    static DynamicConnectivity of(int vertices, long[] edges, SearchBudget budget) {
        DynamicConnectivity graph = new DynamicConnectivity(budget);
        BulkLoader.load(
                graph.adjacency, graph.forests, vertices, edges, slot -> graph.components.add(graph.componentOf(slot)));
        graph.edges = edges.length;
        graph.search.addCredit(edges.length, edges.length);
        return graph;
    }

    /** Adds a vertex without edges, of weight 1. Memory grows with the highest slot. */
    public void addVertex(int slot) {
        if (slot < 0 || adjacency.hasVertex(slot)) {
            throw new IllegalArgumentException("slot " + slot + " is not free");
        }
        adjacency.addVertex(slot, 0);
        forests.addVertex(slot);
        components.add(componentOf(slot));
    }

    /** Removes a vertex that has no edges left. */
    public void removeVertex(int slot) {
        requireVertex(slot);
        if (adjacency.degree(slot) > 0) {
            throw new IllegalArgumentException("slot " + slot + " still has edges");
        }
        components.remove(componentOf(slot));
        adjacency.removeVertex(slot);
    }

    /** Sets how much a vertex adds to {@link #sizeOf}, for a vertex that stands for several things or for none. */
    public void setWeight(int slot, int weight) {
        requireVertex(slot);
        forests.setWeight(slot, weight);
    }

    /** Sets the id of the disks that a vertex stands for, for {@link #idOf}. It starts as {@link ComponentIds#NONE}. */
    public void setId(int slot, long id) {
        requireVertex(slot);
        forests.setId(slot, id);
    }

    /** Sets a vertex's rank for {@link #leaderOf}. It starts at 0. */
    public void setRank(int slot, int rank) {
        requireVertex(slot);
        forests.setRank(slot, rank);
    }

    /**
     * The vertex of highest rank in a component, and of those the highest slot. Only the updating thread may call
     * this, since it caches what it finds. Its time is a constant factor of that of the updates before it.
     */
    public int leaderOf(int slot) {
        requireVertex(slot);
        return forests.leaderOf(slot);
    }

    public void addEdge(int a, int b) {
        requireVertex(a);
        requireVertex(b);
        if (a == b) {
            throw new IllegalArgumentException("slot " + a + " cannot have an edge to itself");
        }
        if (adjacency.indexOf(a, b) != NONE) {
            throw AdjacencyLists.duplicateEdge(a, b);
        }
        search.addCredit(1, ++edges);
        int ofA = componentOf(a);
        int ofB = componentOf(b);
        if (ofA == ofB) {
            addNonTreeEnd(a, b);
            addNonTreeEnd(b, a);
        } else {
            int arc = forests.newArc(a, b);
            adjacency.add(a, b, AdjacencyLists.TREE_WITHOUT_ARC);
            adjacency.add(b, a, AdjacencyLists.TREE_WITHOUT_ARC);
            adjacency.setArc(a, adjacency.indexOf(a, b), arc);
            forests.link(arc, 0);
            components.remove(ofA);
            components.remove(ofB);
            components.add(componentOf(a));
        }
    }

    /** Removes an edge, whose ends may come in either order. */
    public void removeEdge(int a, int b) {
        requireVertex(a);
        int index = adjacency.indexOf(a, b);
        if (index == NONE) {
            throw new IllegalArgumentException("slots " + a + " and " + b + " have no edge");
        }
        search.addCredit(1, --edges);
        int tag = adjacency.tag(a, index);
        int back = adjacency.indexOf(b, a);
        int arc = tag == AdjacencyLists.TREE_WITH_ARC
                ? adjacency.arc(a, index)
                : tag == AdjacencyLists.TREE_WITHOUT_ARC ? adjacency.arc(b, back) : NONE;
        adjacency.remove(a, index);
        adjacency.remove(b, back);
        if (arc == NONE) {
            unmarkIfLast(a, tag);
            unmarkIfLast(b, tag);
            return;
        }
        components.remove(componentOf(a));
        boolean reconnected = search.reconnect(a, b, forests.cut(arc));
        forests.freeSingletons(a);
        forests.freeSingletons(b);
        components.add(componentOf(a));
        if (!reconnected) {
            components.add(componentOf(b));
        }
    }

    /** Visits the other end of each edge at a vertex. The visitor must not update the graph. */
    public void forEachNeighbor(int slot, IntConsumer visitor) {
        adjacency.forEachNeighbor(slot, visitor);
    }

    @Override
    public int componentOf(int slot) {
        return forests.keyOf(slot);
    }

    @Override
    public int sizeOf(int slot) {
        return forests.weightOf(componentOf(slot));
    }

    @Override
    public long idOf(int slot) {
        return forests.idOf(componentOf(slot));
    }

    /** Visits the component with this {@link #componentOf key}. */
    public void visit(int key, Visitor visitor) {
        visitor.visit(key, forests.weightOf(key), forests.idOf(key));
    }

    @Override
    public int count() {
        return components.size();
    }

    @Override
    public void forEachComponent(Visitor visitor) {
        components.forEach(key -> visit(key, visitor));
    }

    @Override
    public long heapBytes() {
        return 1024 + adjacency.heapBytes() + forests.heapBytes() + components.heapBytes();
    }

    /** How many edges have been tried as replacements so far: the part of the work that is only bounded on average. */
    public long edgesTried() {
        return search.edgesTried();
    }

    private void addNonTreeEnd(int slot, int neighbor) {
        if (!adjacency.hasLevel(slot, 0)) {
            forests.mark(slot, 0, true);
        }
        adjacency.add(slot, neighbor, 0);
    }

    private void unmarkIfLast(int slot, int level) {
        if (!adjacency.hasLevel(slot, level)) {
            forests.mark(slot, level, false);
        }
    }

    private void requireVertex(int slot) {
        if (!adjacency.hasVertex(slot)) {
            throw new IllegalArgumentException("slot " + slot + " holds no vertex");
        }
    }
}
