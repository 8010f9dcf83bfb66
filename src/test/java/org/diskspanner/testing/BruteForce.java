package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.BiconnectivityInspector;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.AsSubgraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.jgrapht.traverse.BreadthFirstIterator;

/** The truth about a set of disks, from all pairs and JGraphT. */
public final class BruteForce {
    /** An edge of a spanner. */
    public record Edge(Disk owner, Disk target) {}

    private final Space space;
    private final List<Disk> disks;
    private final Graph<Disk, DefaultWeightedEdge> diskGraph;

    public BruteForce(Space space, List<Disk> disks) {
        this.space = space;
        this.disks = disks;
        this.diskGraph = new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
        disks.forEach(diskGraph::addVertex);
        for (int i = 0; i < disks.size(); i++) {
            for (int j = 0; j < i; j++) {
                if (space.meets(disks.get(i), disks.get(j))) {
                    DefaultWeightedEdge edge = diskGraph.addEdge(disks.get(i), disks.get(j));
                    diskGraph.setEdgeWeight(edge, space.distance(disks.get(i), disks.get(j)));
                }
            }
        }
    }

    public int meetingPairs() {
        return diskGraph.edgeSet().size();
    }

    public List<Set<Disk>> components() {
        return new ConnectivityInspector<>(diskGraph).connectedSets();
    }

    /** The fewest hops to each disk that can be reached from one of the sources. */
    public Map<Disk, Integer> hopsFrom(List<Disk> sources) {
        Map<Disk, Integer> hops = new HashMap<>();
        for (Disk source : sources) {
            BreadthFirstIterator<Disk, DefaultWeightedEdge> search = new BreadthFirstIterator<>(diskGraph, source);
            search.forEachRemaining(disk -> hops.merge(disk, search.getDepth(disk), Math::min));
        }
        return hops;
    }

    /** The length of the shortest path to a disk, infinite if there is none. */
    public ToDoubleFunction<Disk> distancesFrom(Disk source) {
        return new DijkstraShortestPath<>(diskGraph).getPaths(source)::getWeight;
    }

    /** For each disk whose loss splits its component, how many disks that leaves outside the largest piece. */
    public Map<Disk, Integer> cutOffs() {
        Map<Disk, Integer> cutOffs = new HashMap<>();
        for (Disk cut : new BiconnectivityInspector<>(diskGraph).getCutpoints()) {
            Set<Disk> rest = new HashSet<>(hopsFrom(List.of(cut)).keySet());
            rest.remove(cut);
            List<Set<Disk>> pieces = new ConnectivityInspector<>(new AsSubgraph<>(diskGraph, rest)).connectedSets();
            cutOffs.put(
                    cut, rest.size() - pieces.stream().mapToInt(Set::size).max().orElseThrow());
        }
        return cutOffs;
    }

    /** Ids and sizes are those of the disk graph's components. */
    public void assertComponents(ToLongFunction<Disk> idOf, ToIntFunction<Disk> sizeOf, int count) {
        Set<Long> ids = new HashSet<>();
        for (Set<Disk> component : components()) {
            long id = idOf.applyAsLong(component.iterator().next());
            assertThat(ids.add(id)).as("id %d names one component", id).isTrue();
            for (Disk disk : component) {
                if (idOf.applyAsLong(disk) != id || sizeOf.applyAsInt(disk) != component.size()) {
                    fail(
                            "%s is in component %d of size %d, but should be in %d of size %d",
                            disk, idOf.applyAsLong(disk), sizeOf.applyAsInt(disk), id, component.size());
                }
            }
        }
        assertThat(count).as("components").isEqualTo(ids.size());
    }
}
