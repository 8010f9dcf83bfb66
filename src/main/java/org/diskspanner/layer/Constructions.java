package org.diskspanner.layer;

import java.util.List;
import java.util.function.Consumer;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.connectivity.DynamicConnectivity;
import org.diskspanner.connectivity.proxy.ProxyGraph;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.spanner.greedy.GreedySpanner;
import org.diskspanner.spanner.quadtree.PrunedSpanner;
import org.diskspanner.spanner.quadtree.QuadtreeSpanner;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;

/** The structures behind each value of the config key {@code construction}. */
public final class Constructions {
    private Constructions() {}

    /** What a layer over these disks would hold. */
    public static Footprint estimate(LayerConfig config, Space space, List<Disk> disks) {
        Footprint own = switch (config.construction()) {
            case CONE -> ConeSpanner.estimate(space, config.epsilon(), disks);
            case GREEDY -> GreedySpanner.estimate(space, config.epsilon(), disks);
            case QUADTREE ->
                config.pruned()
                        ? PrunedSpanner.estimate(space, config.epsilon(), config.minRadius(), config.maxRadius(), disks)
                        : QuadtreeSpanner.estimate(
                                space, config.epsilon(), config.minRadius(), config.maxRadius(), disks);
            case CONNECTIVITY -> ProxyGraph.estimate(space, config.minRadius(), config.maxRadius(), disks);
        };
        long components = config.construction().hasRelationships()
                ? DynamicConnectivity.heapBytesFor(disks.size(), own.edges())
                : 0;
        return new Footprint(own.edges(), own.heapBytes() + components + CommittedDisks.heapBytes(space, disks.size()));
    }

    /** What any layer over this many disks holds at least. Reading and estimating take less than that. */
    public static long leastHeapBytes(long disks) {
        return 2 * CommittedDisks.heapBytes(new Balls(2), disks);
    }

    static Spanner spanner(LayerConfig config, Space space) {
        return switch (config.construction()) {
            case CONE -> new ConeSpanner(space, config.epsilon());
            case GREEDY -> new GreedySpanner(space, config.epsilon());
            case QUADTREE ->
                config.pruned()
                        ? new PrunedSpanner(space, config.epsilon(), config.minRadius(), config.maxRadius())
                        : new QuadtreeSpanner(space, config.epsilon(), config.minRadius(), config.maxRadius());
            case CONNECTIVITY -> new NoEdges();
        };
    }

    /** The components of disks in slots from 0 on, over which the spanner is built. */
    static ComponentKeeper components(
            LayerConfig config, Space space, List<Disk> disks, Spanner spanner, Progress progress) {
        if (!config.construction().hasRelationships()) {
            ProxyGraph proxy = new ProxyGraph(space, config.minRadius(), config.maxRadius());
            proxy.build(disks, progress);
            return new ComponentKeeper.OverCells(proxy);
        }
        progress.begin("finding components", 1);
        return ComponentKeeper.OverEdges.of(disks, spanner);
    }

    /** Stands where a connectivity layer has no spanner. */
    private static final class NoEdges implements Spanner {
        @Override
        public void build(List<Disk> disks, Progress progress) {}

        @Override
        public void update(List<Disk> removed, List<Disk> added, Progress progress, EdgeSink sink) {}

        @Override
        public void forEachTarget(Disk owner, Consumer<Disk> visitor) {}

        @Override
        public long edgeCount() {
            return 0;
        }

        @Override
        public long heapBytes() {
            return 0;
        }
    }
}
