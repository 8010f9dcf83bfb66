package org.diskspanner.bench;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;

/** Routes and connectivity against APOC and Graph Data Science, which get the layer's own lean relationships. */
final class AgainstGds {
    private static final Workload FIELD = Workload.uniform(100_000, 100);
    private static final String PROJECT =
            "CALL gds.graph.project('g', 'Disk', {SPANNER: {orientation: 'UNDIRECTED', properties: $properties}})";
    private static final String DROP = "CALL gds.graph.drop('g') YIELD graphName";

    private AgainstGds() {}

    static void run() {
        try (Stage stage = new Stage(FIELD.generate(), Part.PLUGIN, Part.GDS)) {
            stage.create(Map.of());
            routes(stage);
            connectivity(stage);
        }
    }

    private static void routes(Stage stage) {
        List<String> names = List.of("spanner.shortestPath", "apoc.algo.dijkstra", "GDS Dijkstra, projection built");
        List<String> queries = List.of(
                "CALL spanner.shortestPath(a, b) YIELD distance RETURN distance",
                Stage.dijkstra("SPANNER"),
                "CALL gds.shortestPath.dijkstra.stream('g', {sourceNode: a, targetNode: b,"
                        + " relationshipWeightProperty: 'distance'}) YIELD totalCost RETURN totalCost");
        List<Times> times = List.of(new Times(), new Times(), new Times());
        stage.database.run(PROJECT, "properties", List.of("distance"));
        for (int route = -100; route < 30; route++) {
            if (route == 0) {
                times.forEach(Times::reset);
            }
            long a = 2L * (route + 100);
            double length = times.get(0).get(() -> stage.length(queries.get(0), a, a + 1));
            for (int side = route < -3 ? 2 : 1; side < 3; side++) {
                String query = queries.get(side);
                if (Math.abs(times.get(side).get(() -> stage.length(query, a, a + 1)) - length) > 1e-9 * length) {
                    throw new IllegalStateException(names.get(side) + " finds another length from disk " + a);
                }
            }
        }
        stage.database.run(DROP);
        Table table = new Table("Random routes over 100,000 disks of degree 100", "", "Mean", "Times as long");
        for (int side = 0; side < 3; side++) {
            table.row(names.get(side), times.get(side), times.get(side).over(times.get(0)));
        }
    }

    /** GDS pays for the same move, and so for our relationships, which it needs. */
    private static void connectivity(Stage stage) {
        Random random = new Random(5);
        Times ours = new Times();
        Times gds = new Times();
        for (int round = -12; round < 20; round++) {
            if (round == 0) {
                List.of(ours, gds).forEach(Times::reset);
            }
            for (int i = 0; i < (round < 0 ? 1500 : 200); i++) {
                Disk to = FIELD.anywhere(random.nextInt(FIELD.disks()), 1, random);
                ours.run(() -> {
                    stage.move(to, "");
                    stage.database.run(Stage.ENDS + "RETURN spanner.connected(a, b)", "a", to.id(), "b", 0);
                });
            }
            Disk to = FIELD.anywhere(random.nextInt(FIELD.disks()), 1, random);
            gds.run(() -> {
                stage.move(to, "");
                stage.database.run(PROJECT, "properties", List.of());
                stage.database.run("CALL gds.wcc.mutate('g', {mutateProperty: 'component'}) YIELD componentCount");
                stage.database.run(
                        Stage.ENDS
                                + "RETURN gds.util.nodeProperty('g', a, 'component') = gds.util.nodeProperty('g', b, 'component')",
                        "a",
                        to.id(),
                        "b",
                        0);
            });
            stage.database.run(DROP);
        }
        new Table(
                        "A move, then the question, on the same disks",
                        "spanner.connected",
                        "p99",
                        "GDS: project and WCC",
                        "Times faster")
                .row(ours, ours.p99(), gds, gds.over(ours));
    }
}
