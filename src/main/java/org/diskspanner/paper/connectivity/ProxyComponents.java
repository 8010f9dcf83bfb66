package org.diskspanner.paper.connectivity;

import com.carrotsearch.hppc.IntStack;
import com.carrotsearch.hppc.LongArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import org.diskspanner.connectivity.ComponentKeys;
import org.diskspanner.connectivity.Components;
import org.diskspanner.connectivity.DynamicConnectivity;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;

/**
 * The proxy graph in a {@link DynamicConnectivity} (item 5 of the paper's pipeline), with the exact number of
 * components of the disks and their exact sizes.
 *
 * <p>A large disk has no edges to the Ψ^d garrisons that it covers, so some proxy components lie wholly under it. Each
 * proxy component therefore <em>reports</em> its number of disks, its weight, at the node of its <em>leader</em>, a
 * garrison of its highest level. The report climbs the tree to the first marked node, where it becomes weight of the
 * garrison that marks it. A report that meets no mark is that of a true component. Since nodes sum the reports, one new
 * mark redirects any number of them. Weight only moves to higher leaders, so a change affects O(log Ψ) components.
 */
final class ProxyComponents {
    private static final Comparator<GarrisonNode> LOWEST_FIRST = Comparator.comparingInt(GarrisonNode::level);

    private final Indexes indexes;
    private final Coverage coverage;
    private final CostCounters counters;
    private final List<@Nullable Garrison> byVertex = new ArrayList<>();
    private final IntStack freeVertices = new IntStack();
    private DynamicConnectivity graph = new DynamicConnectivity();

    /** Edges whose matching has become empty. They stay until the update ends, so that new edges can replace them. */
    private Set<Long> pendingRemovals = new LinkedHashSet<>();

    /** The nodes that have reports to pass on. */
    private PriorityQueue<GarrisonNode> pendingReports = new PriorityQueue<>(LOWEST_FIRST);

    /** During a build, the edges so far. The graph and the reports are made from them at its end. Null otherwise. */
    private @Nullable LongArrayList building;

    /** The proxy components whose leader is too high to be covered. */
    private final ComponentKeys uncoverable = new ComponentKeys();

    /** The highest nodes that could be covered, if reports of true components pass through them. */
    private final Set<GarrisonNode> topCoverableNodes = new LinkedHashSet<>();

    private int count;

    ProxyComponents(Indexes indexes, Coverage coverage, CostCounters counters) {
        this.indexes = indexes;
        this.coverage = coverage;
        this.counters = counters;
    }

    /** A key for the edge between two garrisons, which is the same for both orders. */
    static long edge(Garrison a, Garrison b) {
        return (long) Math.min(a.vertex, b.vertex) << 32 | Math.max(a.vertex, b.vertex);
    }

    /** The key of the true component of a garrison, which must be below no mark. */
    int componentOf(Garrison garrison) {
        return graph.componentOf(garrison.vertex);
    }

    /** The id of the true component of a garrison, which must be below no mark. */
    long idOf(Garrison garrison) {
        return graph.idOf(garrison.vertex);
    }

    /** The number of disks in the true component of a garrison, which must be below no mark. */
    int sizeOf(Garrison garrison) {
        return graph.sizeOf(garrison.vertex);
    }

    int count() {
        return count;
    }

    void forEachComponent(Components.Visitor visitor) {
        uncoverable.forEach(key -> graph.visit(key, visitor));
        topCoverableNodes.forEach(node -> visitLeaders(node, visitor));
    }

    /** Updates whether a node is one of {@link #topCoverableNodes}, after its parent, marks or sums have changed. */
    void updateListing(GarrisonNode node) {
        GarrisonNode parent = node.parent;
        boolean isTop = parent != null
                && passedOn(node) > 0
                && coverage.isCoverable(node.level())
                && !coverage.isCoverable(parent.level());
        if (isTop && !node.listed) {
            topCoverableNodes.add(node);
        } else if (node.listed && !isTop) {
            topCoverableNodes.remove(node);
        }
        node.listed = isTop;
    }

    long heapBytes() {
        long lists = uncoverable.heapBytes() + HeapSizes.linkedHashMap(topCoverableNodes.size());
        long free = HeapSizes.array(freeVertices.buffer.length, Integer.BYTES);
        return graph.heapBytes() + bytesOfVertexList(byVertex.size()) + free + lists;
    }

    /** The heap of the list of garrisons by vertex. It grows by half, so on average a fifth of it is unused. */
    static long bytesOfVertexList(long vertices) {
        return HeapSizes.array(vertices + vertices / 4, HeapSizes.REFERENCE);
    }

    long edgesTried() {
        return graph.edgesTried();
    }

    /** Starts a build. Until {@link #finishBuild}, garrisons and edges may only be added, and are only collected. */
    void startBuild() {
        byVertex.clear();
        freeVertices.elementsCount = 0;
        building = new LongArrayList();
    }

    void finishBuild(Progress progress) {
        progress.begin("finding components", byVertex.size());
        graph = DynamicConnectivity.of(
                byVertex.size(), Objects.requireNonNull(building).toArray());
        building = null;
        for (int vertex = 0; vertex < byVertex.size(); vertex++) {
            graph.setRank(vertex, rankOf(garrison(vertex)));
            graph.setWeight(vertex, 0);
            graph.setId(vertex, garrison(vertex).id);
        }
        for (int vertex = 0; vertex < byVertex.size(); vertex++) {
            Garrison garrison = garrison(vertex);
            if (leaderOf(garrison) == garrison) {
                report(garrison.node, 1, 0);
                listComponent(garrison);
            }
            addWeight(garrison, garrison.index.size());
            propagateReports();
            ProxyGraph.advance(progress, vertex + 1, byVertex.size());
        }
    }

    /** Gives a node an empty garrison, which is a new vertex. */
    Garrison addGarrison(GarrisonNode node) {
        if (freeVertices.isEmpty()) {
            freeVertices.push(byVertex.size());
            byVertex.add(null);
        }
        Garrison garrison = new Garrison(node, freeVertices.pop(), indexes.create());
        byVertex.set(garrison.vertex, garrison);
        node.garrison = garrison;
        counters.bytes += Garrison.BYTES;
        if (building == null) {
            graph.addVertex(garrison.vertex);
            graph.setRank(garrison.vertex, rankOf(garrison));
            graph.setWeight(garrison.vertex, 0);
            report(node, 1, 0);
            listComponent(garrison);
        }
        return garrison;
    }

    /** Takes away an empty garrison, after {@link #applyPendingChanges}. */
    void removeGarrison(Garrison garrison) {
        report(garrison.node, -1, 0);
        propagateReports();
        unlistComponent(garrison);
        graph.removeVertex(garrison.vertex);
        byVertex.set(garrison.vertex, null);
        freeVertices.push(garrison.vertex);
        garrison.node.garrison = null;
        counters.bytes -= Garrison.BYTES;
    }

    void addWeight(Garrison garrison, int disks) {
        if (disks != 0 && building == null) {
            garrison.weight += disks;
            graph.setWeight(garrison.vertex, garrison.weight);
            report(leaderOf(garrison).node, 0, disks);
        }
    }

    void setId(Garrison garrison, long id) {
        garrison.id = id;
        if (building == null) {
            graph.setId(garrison.vertex, id);
        }
    }

    void addEdge(Garrison a, Garrison b) {
        counters.steps.add(1);
        if (building != null) {
            building.add(edge(a, b));
        } else if (pendingRemovals.remove(edge(a, b))) {
            return;
        } else if (componentOf(a) == componentOf(b)) {
            graph.addEdge(a.vertex, b.vertex);
        } else {
            Garrison one = leaderOf(a);
            Garrison other = leaderOf(b);
            Garrison lower = lowerOf(one, other);
            int disks = sizeOf(lower);
            report(lower.node, -1, -disks);
            report((lower == one ? other : one).node, 0, disks);
            unlistComponent(one);
            unlistComponent(other);
            graph.addEdge(a.vertex, b.vertex);
            listComponent(lower == one ? other : one);
        }
    }

    void scheduleRemoval(Garrison a, Garrison b) {
        pendingRemovals.add(edge(a, b));
    }

    /** Removes the edges that were scheduled for removal and not added again, and brings all sums up to date. */
    void applyPendingChanges() {
        for (long edge : pendingRemovals) {
            cut(garrison((int) (edge >>> 32)), garrison((int) edge));
        }
        pendingRemovals = new LinkedHashSet<>();
        propagateReports();
    }

    /** Passes all pending reports up the tree, lowest first, so that those with a common path take it together. */
    void propagateReports() {
        for (GarrisonNode node = pendingReports.poll(); node != null; node = pendingReports.poll()) {
            int components = node.pendingComponents;
            int disks = node.pendingDisks;
            node.pendingComponents = 0;
            node.pendingDisks = 0;
            node.components += components;
            node.disks += disks;
            updateListing(node);
            forward(node, components, disks);
        }
        pendingReports = new PriorityQueue<>(LOWEST_FIRST);
    }

    /** Sends a change in the sums of a node on: to the garrison that marks it, or else to its parent. */
    void forward(GarrisonNode node, int components, int disks) {
        if (node.isMarked()) {
            addWeight(node.marks[0].cover, disks);
        } else if (components != 0 || disks != 0) {
            report(Objects.requireNonNull(node.parent), components, disks);
        }
    }

    private void report(GarrisonNode node, int components, int disks) {
        counters.steps.add(1);
        if (!coverage.isCoverable(node.level())) {
            count += components;
            return;
        }
        if (node.pendingComponents == 0 && node.pendingDisks == 0) {
            pendingReports.add(node);
        }
        node.pendingComponents += components;
        node.pendingDisks += disks;
    }

    private void cut(Garrison a, Garrison b) {
        counters.steps.add(1);
        int before = graph.count();
        boolean wasUncoverable = uncoverable.remove(componentOf(a));
        graph.removeEdge(a.vertex, b.vertex);
        if (graph.count() > before) {
            Garrison one = leaderOf(a);
            Garrison other = leaderOf(b);
            listComponent(one);
            listComponent(other);
            Garrison lower = lowerOf(one, other);
            int disks = sizeOf(lower);
            report((lower == one ? other : one).node, 0, -disks);
            report(lower.node, 1, disks);
        } else if (wasUncoverable) {
            uncoverable.add(componentOf(a));
        }
    }

    /** Lists the component of a leader under its present key, if nothing can cover it. */
    private void listComponent(Garrison leader) {
        if (!coverage.isCoverable(leader.level())) {
            uncoverable.add(componentOf(leader));
        }
    }

    private void unlistComponent(Garrison member) {
        uncoverable.remove(componentOf(member));
    }

    /** Visits the true components led from a subtree. A garrison leads one if its node has a report from no child. */
    private void visitLeaders(GarrisonNode node, Components.Visitor visitor) {
        int own = node.components;
        for (GarrisonNode child : node.children) {
            if (passedOn(child) > 0) {
                own -= child.components;
                visitLeaders(child, visitor);
            }
        }
        if (own > 0) {
            graph.visit(componentOf(Objects.requireNonNull(node.garrison)), visitor);
        }
    }

    /** How many components a node reports to its parent. */
    private static int passedOn(GarrisonNode node) {
        return node.isMarked() ? 0 : node.components;
    }

    /** A garrison's rank as a leader: its level, or the top rank if it is too high to be covered. */
    private int rankOf(Garrison garrison) {
        return coverage.isCoverable(garrison.level()) ? garrison.level() : DynamicConnectivity.TOP_RANK;
    }

    private Garrison leaderOf(Garrison garrison) {
        return garrison(graph.leaderOf(garrison.vertex));
    }

    /** Of two leaders, the one that would not lead a component of both. */
    private static Garrison lowerOf(Garrison a, Garrison b) {
        return (a.level() != b.level() ? a.level() < b.level() : a.vertex < b.vertex) ? a : b;
    }

    private Garrison garrison(int vertex) {
        return Objects.requireNonNull(byVertex.get(vertex));
    }
}
