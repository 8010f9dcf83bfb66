package org.diskspanner.bench;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.diskspanner.demo.DiskGraph;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;

/** Each construction against storing every meeting pair, for 10,000 disks of radius 1 in a square of side 17.7. */
final class AgainstAllPairs {
    private static final Workload FIELD = Workload.uniform(10_000, 10_000 * 4 * Math.PI / (17.7 * 17.7));
    private static final String LINK = "MATCH (b:Disk) WHERE point.distance(a.center, b.center) <= 2 AND %s"
            + " CREATE (a)-[:MEETS {distance: point.distance(a.center, b.center)}]->(b)";
    private static final String RELINK =
            "WITH a CALL (a) { MATCH (a)-[r:MEETS]-() DELETE r } " + LINK.formatted("a <> b");

    /** No routes without relationships. */
    private record Run(String name, long relationships, Times create, Times moves, Times routes) {}

    private AgainstAllPairs() {}

    static void run() {
        DiskSet set = FIELD.generate();
        Times first;
        try (Stage stage = new Stage(set, Part.PLUGIN)) {
            first = Times.of(() -> stage.create(FIELD.config("cone", 0.5)));
        }
        allPairs(Workload.uniform(3000, 100).generate());
        Run pairs = allPairs(set);
        Table table = new Table(
                "Against all pairs",
                "",
                "Relationships",
                "Create",
                "Times faster",
                "Move",
                "p99",
                "Times faster",
                "APOC Dijkstra",
                "Times faster");
        row(table, pairs, pairs);
        for (String construction : List.of("cone", "greedy", "quadtree", "connectivity")) {
            row(table, layer(set, construction), pairs);
        }
        new Table("The first create in a JVM", "Create", "Times faster")
                .row(first, pairs.create().over(first));
        stretch(set);
    }

    private static void row(Table table, Run run, Run pairs) {
        boolean routed = run.relationships() > 0;
        table.row(
                run.name(),
                run.relationships(),
                run.create(),
                pairs.create().over(run.create()),
                run.moves(),
                run.moves().p99(),
                pairs.moves().over(run.moves()),
                routed ? run.routes() : "",
                routed ? pairs.routes().over(run.routes()) : "");
    }

    private static Run allPairs(DiskSet set) {
        try (Stage stage = new Stage(set)) {
            stage.database.run("CREATE POINT INDEX FOR (d:Disk) ON d.center");
            stage.database.run("CALL db.awaitIndexes()");
            Times create = Times.of(() -> stage.database.run(
                    "MATCH (a:Disk) CALL (a) { " + LINK.formatted("a.id < b.id") + " } IN TRANSACTIONS OF 100 ROWS"));
            long relationships = (Long) stage.database.value("MATCH ()-[r]->() RETURN count(r)");
            Times routes = routes(stage, "MEETS");
            return new Run("all pairs", relationships, create, moves(stage, RELINK, 500), routes);
        }
    }

    private static Run layer(DiskSet set, String construction) {
        for (int warmUp = construction.equals("quadtree") ? 1 : 3; warmUp > 0; warmUp--) {
            try (Stage stage = new Stage(set, Part.PLUGIN)) {
                stage.create(FIELD.config(construction, 0.5));
            }
        }
        try (Stage stage = new Stage(set, Part.PLUGIN)) {
            stage.database.run("EXPLAIN CALL spanner.create($config)", "config", FIELD.config(construction, 0.5));
            Times create = new Times();
            System.gc();
            long relationships = create.get(() -> stage.create(FIELD.config(construction, 0.5)));
            Times routes = relationships > 0 ? routes(stage, "SPANNER") : new Times();
            return new Run(construction, relationships, create, moves(stage, "", 5000), routes);
        }
    }

    /** The same pairs on each side, the first of them as a warm-up too. */
    private static Times routes(Stage stage, String type) {
        Times times = new Times();
        stage.length(Stage.dijkstra(type), 0, 1);
        for (int i = 0; i < 6; i++) {
            long a = 2L * i;
            times.run(() -> stage.length(Stage.dijkstra(type), a, a + 1));
        }
        return times;
    }

    /** As many again come first, as a warm-up. */
    private static Times moves(Stage stage, String then, int count) {
        Random random = new Random(3);
        Times times = new Times();
        for (int i = 0; i < 2 * count; i++) {
            if (i == count) {
                times.reset();
            }
            Disk to = FIELD.anywhere(random.nextInt(stage.set.disks().size()), 1, random);
            times.run(() -> stage.move(to, then));
        }
        return times;
    }

    private static void stretch(DiskSet set) {
        Table table = new Table(
                "Stretch on the same disks", "ε", "Mean of 200 random routes", "Worst of them", "Worst of all pairs");
        DiskGraph truth = new DiskGraph(set);
        for (double epsilon : new double[] {0.1, 0.25, 0.5}) {
            try (Stage stage = new Stage(set, Part.PLUGIN)) {
                stage.create(FIELD.config("cone", epsilon));
                DoubleSummaryStatistics stretch = new DoubleSummaryStatistics();
                for (int a = 0; a < 400; a += 2) {
                    stretch.accept(stage.length(
                                    "CALL spanner.shortestPath(a, b) YIELD distance RETURN distance", a, a + 1)
                            / truth.distance(set.disks().get(a), set.disks().get(a + 1)));
                }
                double worst =
                        (Double) stage.database.row("CALL spanner.verify()").get("maxStretch");
                table.row(
                        epsilon, Table.exact(stretch.getAverage()), Table.exact(stretch.getMax()), Table.exact(worst));
            }
        }
    }
}
