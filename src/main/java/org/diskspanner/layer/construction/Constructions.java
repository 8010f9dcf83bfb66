package org.diskspanner.layer.construction;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.diskspanner.config.ConfigChange;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.connectivity.ConnectivityHeap;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.connectivity.ProxyGraph;
import org.diskspanner.paper.spanner.PrunedSpanner;
import org.diskspanner.paper.spanner.QuadtreeSpanner;
import org.diskspanner.query.Searches;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.cone.ConeSpanner;
import org.diskspanner.spanner.greedy.GreedySpanner;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;

/** The structures behind each value of the config key {@code construction}. */
public final class Constructions {
    /** From how many disks an estimate searches for the size of their component. */
    private static final int SAMPLED_COMPONENTS = 500;

    private Constructions() {}

    /** Estimates the edges and the heap of a {@link BuiltSpanner} of these disks. */
    public static Footprint estimateSpanner(LayerConfig config, DiskSnapshot snapshot) {
        if (snapshot.size() == 0) {
            return new Footprint(0, 0);
        }
        Space space = snapshot.space();
        Footprint own = switch (config.construction()) {
            case CONE -> ConeSpanner.estimate(snapshot, config.epsilon());
            case GREEDY -> GreedySpanner.estimate(space, config.epsilon(), snapshot.disks());
            case QUADTREE ->
                config.pruned()
                        ? PrunedSpanner.estimate(
                                space, config.epsilon(), config.minRadius(), config.maxRadius(), snapshot.disks())
                        : QuadtreeSpanner.estimate(
                                space, config.epsilon(), config.minRadius(), config.maxRadius(), snapshot.disks());
            case CONNECTIVITY -> ProxyGraph.estimate(space, config.minRadius(), config.maxRadius(), snapshot.disks());
        };
        long components = config.construction().hasRelationships() && !config.isDeferred()
                ? ConnectivityHeap.estimate(snapshot.size(), own.edges(), sampleComponentSizes(snapshot))
                : 0;
        return new Footprint(own.edges(), own.heapBytes() + components);
    }

    /** The sizes of the components of an evenly spaced sample of the disks. Each search stops once it is large. */
    private static int[] sampleComponentSizes(DiskSnapshot snapshot) {
        List<Disk> disks = snapshot.disks();
        Searches searches = new Searches(snapshot, disk -> true, Progress.NONE);
        int sample = Math.min(SAMPLED_COMPONENTS, disks.size());
        return LongStream.range(0, sample)
                .mapToObj(i -> disks.get((int) (i * disks.size() / sample)))
                .mapToInt(disk -> searches.members(disk, ConnectivityHeap.LARGE).size())
                .toArray();
    }

    /** Throws {@link BadInputException} unless the config allows the space and the radii of these disks. */
    public static void checkTakes(LayerConfig config, DiskSnapshot disks) {
        KdNode all = disks.root();
        if (all != null) {
            ConfigChange.checkSpace(config, disks.space());
            Disk extreme = all.minRadius() < config.minRadius() ? all.lowest() : all.highest();
            if (extreme.radius() < config.minRadius() || extreme.radius() > config.maxRadius()) {
                throw new BadInputException("Node " + extreme.id() + " of " + config + " has radius " + extreme.radius()
                        + ", which is not from minRadius " + config.minRadius() + " to maxRadius " + config.maxRadius()
                        + ".");
            }
        }
    }

    /** Builds a config's spanner over some disks, and visits each of its edges with the owner first. */
    public static void forEachEdge(
            LayerConfig config, DiskSnapshot disks, Progress progress, BiConsumer<Disk, Disk> visitor) {
        BuiltSpanner spanner = new BuiltSpanner(config, disks, progress);
        for (Disk owner : disks.disks()) {
            spanner.wanted(owner).targets().forEach(target -> visitor.accept(owner, target));
        }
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

    /** The components of the disks over which the spanner is built. */
    static DynamicComponents components(LayerConfig config, DiskSnapshot snapshot, Spanner spanner, Progress progress) {
        List<Disk> disks = snapshot.disks();
        if (!config.construction().hasRelationships()) {
            ProxyGraph proxy = new ProxyGraph(snapshot.space(), config.minRadius(), config.maxRadius());
            proxy.build(disks, progress);
            return new DynamicComponents.OverCells(proxy);
        }
        progress.begin("finding components", 1);
        return DynamicComponents.OverEdges.of(disks, spanner);
    }

    /** The empty spanner of a connectivity layer. */
    private static final class NoEdges implements Spanner {
        @Override
        public void build(DiskSnapshot snapshot, Progress progress) {}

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
