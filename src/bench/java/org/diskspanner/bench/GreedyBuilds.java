package org.diskspanner.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.diskspanner.demo.DiskFile;
import org.diskspanner.demo.DiskGraph;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;

/** {@code create} and APOC's Dijkstra, for the greedy rule beside the cone rule. */
final class GreedyBuilds {
    private static final int ROUNDS = 2;
    private static final int ROUTES = 9;

    private GreedyBuilds() {}

    static Optional<DiskSet> towers() {
        Path cells = Path.of(System.getProperty("data"), "cells_ecuador.csv");
        return Files.exists(cells) ? Optional.of(DiskFile.read(cells, null, null)) : Optional.empty();
    }

    static void run() {
        DiskSet warmUp = new Workload(30_000, 100, true, true, true).generate();
        List.of("cone", "greedy").forEach(construction -> create(warmUp, construction, new Times()));
        Table table = new Table(
                "Greedy against cone: create",
                "Disks",
                "Cone, relationships",
                "Greedy, relationships",
                "Cone",
                "Greedy",
                "Ratio");
        creates(table, "100,000 equal", Workload.uniform(100_000, 100).generate());
        creates(table, "100,000 mixed", new Workload(100_000, 100, true, false, false).generate());
        towers().ifPresent(towers -> creates(table, "75,068 cell towers", towers));
        dijkstra();
    }

    /** The two sides take turns, each time in a fresh database. */
    private static void creates(Table table, String name, DiskSet set) {
        Times cone = new Times();
        Times greedy = new Times();
        long ofCone = 0;
        long ofGreedy = 0;
        for (int round = 0; round < ROUNDS; round++) {
            ofCone = create(set, "cone", cone);
            ofGreedy = create(set, "greedy", greedy);
        }
        table.row(name, ofCone, ofGreedy, cone, greedy, greedy.over(cone));
    }

    private static long create(DiskSet set, String construction, Times times) {
        try (Stage stage = new Stage(set, Part.PLUGIN)) {
            stage.database.run("EXPLAIN CALL spanner.create($config)", "config", Map.of());
            System.gc();
            return times.get(() -> stage.create(Map.of("construction", construction)));
        }
    }

    /** The same random routes on both sides, after a third as many as a warm-up. */
    private static void dijkstra() {
        Table table = new Table(
                "Greedy against cone: apoc.algo.dijkstra",
                "Disks",
                "Cone",
                "Greedy",
                "Ratio",
                "Cone, mean stretch",
                "Greedy, mean stretch");
        for (boolean mixed : new boolean[] {false, true}) {
            DiskSet set = new Workload(20_000, 100, mixed, false, false).generate();
            try (Stage cone = new Stage(set, Part.PLUGIN);
                    Stage greedy = new Stage(set, Part.PLUGIN)) {
                cone.create(Map.of("construction", "cone"));
                greedy.create(Map.of("construction", "greedy"));
                Times ofCone = new Times();
                Times ofGreedy = new Times();
                DiskGraph truth = new DiskGraph(set);
                DoubleSummaryStatistics coneStretch = new DoubleSummaryStatistics();
                DoubleSummaryStatistics greedyStretch = new DoubleSummaryStatistics();
                Random random = new Random(5);
                for (int route = -ROUTES; route < 3 * ROUTES; route++) {
                    if (route == 0) {
                        List.of(ofCone, ofGreedy).forEach(Times::reset);
                    }
                    int a = random.nextInt(set.disks().size());
                    int b = (a + random.nextInt(1, set.disks().size()))
                            % set.disks().size();
                    double shortest =
                            truth.distance(set.disks().get(a), set.disks().get(b));
                    coneStretch.accept(ofCone.get(() -> cone.length(Stage.dijkstra("SPANNER"), a, b)) / shortest);
                    greedyStretch.accept(ofGreedy.get(() -> greedy.length(Stage.dijkstra("SPANNER"), a, b)) / shortest);
                }
                table.row(
                        mixed ? "20,000 mixed" : "20,000 equal",
                        ofCone,
                        ofGreedy,
                        ofGreedy.over(ofCone),
                        Table.exact(coneStretch.getAverage()),
                        Table.exact(greedyStretch.getAverage()));
            }
        }
    }
}
