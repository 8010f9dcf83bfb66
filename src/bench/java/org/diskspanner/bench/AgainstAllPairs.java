package org.diskspanner.bench;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diskspanner.demo.DiskGraph;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;

/** Each construction against the plain alternative: a point index, and Cypher that stores every pair that meets. */
final class AgainstAllPairs {
    private static final Workload FIELD = Workload.dense(Inputs.disks(10_000));
    private static final String LINK = "MATCH (b:Disk) WHERE point.distance(a.center, b.center) <= 2 AND %s"
            + " CREATE (a)-[:MEETS {distance: point.distance(a.center, b.center)}]->(b)";
    private static final String RELINK =
            "WITH a CALL (a) { MATCH (a)-[r:MEETS]-() DELETE r } " + LINK.formatted("a <> b");

    /** How many moves of a layer are timed, after as many for a warm-up. Relinking all pairs gets a tenth as many. */
    private static final int MOVES = FIELD.disks() / 2;

    private static final int FIRST_MOVES = 1000;

    private record Run(String name, long relationships, Times create, Times moves) {}

    private AgainstAllPairs() {}

    /** Times building and moving with {@code cone} in a new JVM, and then with each construction after a warm-up. */
    static void run() {
        DiskSet set = FIELD.generate();
        Run cold = afterStart(set);
        Run pairs = allPairs(set);
        Table table = new Table(
                "Against all pairs, on " + Table.figure(FIELD.disks()) + " dense disks",
                "Stored",
                "Relationships",
                "Build (s)",
                "Times as fast",
                "One move (ms)",
                "Times as fast");
        row(table, pairs, pairs);
        for (String construction : List.of("cone", "greedy", "quadtree", "connectivity")) {
            row(table, layer(set, construction), pairs);
        }
        row(table, cold, pairs);
        stretch(set);
    }

    /** The first build and the first moves of this JVM, which has yet to compile the code. */
    private static Run afterStart(DiskSet set) {
        try (DiskDatabase db = new DiskDatabase(set, Part.PLUGIN)) {
            Times create = Times.of(() -> db.create(Map.of()));
            return new Run(
                    "`cone`, after a start", db.relationships(), create, moves(db, "", FIRST_MOVES, new Random(3)));
        }
    }

    private static void row(Table table, Run run, Run pairs) {
        table.row(
                run.name(),
                run.relationships(),
                run.create().mean(),
                pairs.create().over(run.create()),
                run.moves().meanMillis(),
                pairs.moves().over(run.moves()));
    }

    private static void indexCenters(DiskDatabase db) {
        db.run("CREATE POINT INDEX FOR (d:Disk) ON d.center");
        db.run("CALL db.awaitIndexes()");
    }

    /** The build takes minutes, so it needs no warm-up. */
    private static Run allPairs(DiskSet set) {
        try (DiskDatabase db = new DiskDatabase(set)) {
            indexCenters(db);
            Times create = Times.of(() -> db.run(
                    "MATCH (a:Disk) CALL (a) { " + LINK.formatted("a.id < b.id") + " } IN TRANSACTIONS OF 100 ROWS"));
            return new Run("all pairs", db.relationships(), create, warmMoves(db, RELINK, MOVES / 10));
        }
    }

    private static Run layer(DiskSet set, String construction) {
        Map<String, Object> config = FIELD.config(construction, 0.5);
        try (DiskDatabase warmUp = new DiskDatabase(set, Part.PLUGIN)) {
            for (int left = construction.equals("quadtree") ? 1 : 3; left > 0; left--) {
                warmUp.create(config);
                warmUp.run("CALL spanner.drop()");
            }
        }
        try (DiskDatabase db = new DiskDatabase(set, Part.PLUGIN)) {
            db.run("EXPLAIN CALL spanner.create($config)", "config", config);
            Times create = Times.of(() -> db.create(config));
            return new Run("`" + construction + "`", db.relationships(), create, warmMoves(db, "", MOVES));
        }
    }

    /** Times so many moves, after as many for a warm-up. */
    private static Times warmMoves(DiskDatabase db, String then, int count) {
        Random random = new Random(3);
        moves(db, then, count, random);
        return moves(db, then, count, random);
    }

    /** Each move takes a random disk to a random place, in a transaction of its own. */
    private static Times moves(DiskDatabase db, String then, int count, Random random) {
        Times times = new Times();
        for (int i = 0; i < count; i++) {
            Disk to = FIELD.anywhere(random.nextInt(FIELD.disks()), 1, random);
            times.run(() -> db.move(to, then));
        }
        return times;
    }

    private static void stretch(DiskSet set) {
        DiskGraph truth = new DiskGraph(set);
        try (DiskDatabase db = new DiskDatabase(set, Part.PLUGIN)) {
            db.create(Map.of());
            DoubleSummaryStatistics stretch = new DoubleSummaryStatistics();
            for (int a = 0; a < 400; a += 2) {
                stretch.accept(db.length("CALL spanner.shortestPath(a, b) YIELD distance RETURN distance", a, a + 1)
                        / truth.distance(set.disks().get(a), set.disks().get(a + 1)));
            }
            new Table("Stretch of 200 random routes over the relationships of `cone`", "Mean", "Worst")
                    .row(Table.exact(stretch.getAverage()), Table.exact(stretch.getMax()));
        }
    }
}
