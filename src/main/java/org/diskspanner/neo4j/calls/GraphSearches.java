package org.diskspanner.neo4j.calls;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diskspanner.config.SearchCall;
import org.diskspanner.config.SearchConfig;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.neo4j.budget.Reservation;
import org.diskspanner.query.SearchOptions;
import org.diskspanner.query.Searches;
import org.diskspanner.query.Searches.Clustered;
import org.diskspanner.query.Searches.Critical;
import org.diskspanner.query.Searches.Reached;
import org.diskspanner.query.Searches.TreeEdge;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * Answers {@code reach}, {@code critical}, {@code clusters} and {@code spanningTree}, which search the graph that their
 * map describes. Each search runs to its end on one snapshot of the disks before it returns. No commit waits for it, and
 * later writes do not change its rows.
 */
public final class GraphSearches {
    private record Origin(DiskSnapshot snapshot, List<Disk> disks) {}

    private final Caller caller;
    private final CallerView layerView;

    public GraphSearches(Caller caller, String layer) {
        this.caller = caller;
        this.layerView = new CallerView(caller, layer);
    }

    /** The node of a disk in a result. */
    public Node nodeOf(Disk disk) {
        return caller.tx().node(disk.id());
    }

    /** Answers {@code spanner.reach}, from a node, a list of nodes or a location. */
    public Stream<Reached> reach(Object source, Object settings) {
        SearchConfig config = SearchConfig.of(SearchCall.REACH, settings);
        SearchOptions options = SearchArguments.options(caller.tx(), config);
        EndArgument from = EndArgument.of("node", source);
        Origin origin = locate(layerView, from.nodes().toArray(Node[]::new));
        return from
                .in(layerView, origin.snapshot(), origin.disks())
                .map(end -> layerView.search(
                        origin.snapshot(),
                        searches -> config.isByDistance()
                                ? searches.reachByDistance(end, config.maxDistance(), options)
                                : searches.reach(end, config.hops(), options)))
                .orElse(List.of())
                .stream();
    }

    /** Answers {@code spanner.critical}. The disks that cut off the most come first. */
    public Stream<Critical> critical(@Nullable Object settings) {
        SearchConfig config = SearchConfig.of(SearchCall.CRITICAL, settings);
        SearchOptions options = SearchArguments.options(caller.tx(), config);
        Origin origin = locate(layerView.whole(), SearchArguments.nodes("sources", config.sources()));
        if (config.sources() == null) {
            return layerView.search(origin.snapshot(), searches -> searches.critical(options)).stream();
        }
        return searchWhole(
                origin.snapshot(), Searches.CRITICAL_BYTES, searches -> searches.critical(origin.disks(), options))
                .stream();
    }

    /** Answers {@code spanner.clusters}. */
    public Stream<Clustered> clusters(@Nullable Object settings) {
        SearchConfig config = SearchConfig.of(SearchCall.CLUSTERS, settings);
        SearchOptions options = SearchArguments.options(caller.tx(), config);
        return searchWhole(
                locate(layerView.whole()).snapshot(),
                Searches.CLUSTERS_BYTES,
                searches -> searches.clusters(config.minPoints(), options));
    }

    /** Answers {@code spanner.spanningTree}.  */
    public Stream<TreeEdge> spanningTree(@Nullable Object settings) {
        SearchOptions options =
                SearchArguments.options(caller.tx(), SearchConfig.of(SearchCall.SPANNING_TREE, settings));
        return searchWhole(
                locate(layerView.whole()).snapshot(),
                Searches.SPANNING_TREE_BYTES,
                searches -> searches.spanningTree(options));
    }

    /** Runs a search of all disks with heap reserved for each. */
    private <T> T searchWhole(DiskSnapshot snapshot, long bytesPerDisk, Function<Searches, T> question) {
        try (Reservation room = caller.reservation(layerView.config())) {
            room.reserve(bytesPerDisk * snapshot.size());
            return layerView.search(snapshot, question);
        }
    }

    private static Origin locate(CallerView layer, Node... nodes) {
        return layer.locate((view, disks) -> new Origin(view.snapshot(), List.of(disks)), nodes);
    }
}
