package org.diskspanner.paper.spanner;

import java.util.List;
import java.util.function.BiConsumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.paper.connectivity.ProxyGraph;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.work.Progress;

/** The paper's two constructions in memory, for radii from 1 up. */
public enum PaperConstruction {
    CONNECTIVITY,
    QUADTREE;

    /** Builds the construction, and returns its update, which takes the removed disks and then the added ones. */
    public BiConsumer<List<Disk>, List<Disk>> build(
            Indexes indexes, double epsilon, double maxRadius, List<Disk> disks) {
        if (this == CONNECTIVITY) {
            ProxyGraph graph = new ProxyGraph(indexes, 1, maxRadius);
            graph.build(disks, Progress.NONE);
            return graph::update;
        }
        Spanner spanner = new PrunedSpanner(indexes, epsilon, 1, maxRadius);
        spanner.build(DiskSnapshot.of(indexes.space(), disks), Progress.NONE);
        return (removed, added) -> Scene.changes(spanner, removed, added);
    }

    @Override
    public String toString() {
        return this == CONNECTIVITY ? "connectivity" : "quadtree";
    }
}
