package org.diskspanner.bench;

import static org.diskspanner.bench.ConnectivityWorkload.PLANE;

import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.connectivity.ProxyGraph;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.paper.spanner.Scene;
import org.diskspanner.work.Progress;

/** Counts, with no clock, how the work for one large disk grows with Ψ, the ratio of the radii. */
final class ConnectivityCounts {
    private ConnectivityCounts() {}

    static void run() {
        Table table = new Table(
                "One disk of radius Ψ comes and goes over unit disks that do not meet each other",
                "Ψ",
                "Relationships that a spanner writes",
                "Steps of connectivity, with those inside its searches");
        for (int psi = 16; psi <= 1024; psi *= 4) {
            Scene scene = new Scene(PLANE);
            int small = scene.lattice(0, 2.5, psi + 10);
            Indexes indexes = new Indexes(PLANE);
            ProxyGraph graph = new ProxyGraph(indexes, 1, psi);
            graph.build(scene.disks(), Progress.NONE);
            List<Disk> large = List.of(ConnectivityWorkload.disk(small, 0.3, 0.4, psi));
            long before = graph.steps() + indexes.steps();
            graph.update(List.of(), large);
            // No spanner can do without an edge to each of them.
            int met = graph.sizeOf(small) - 1;
            graph.update(large, List.of());
            table.row(psi, 2 * met, graph.steps() + indexes.steps() - before);
        }
    }
}
