package org.diskspanner.bench;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Space;
import org.neo4j.graphdb.Transaction;

/** Statements that ask on every row and write between the questions, on a row of disks. */
final class AskingWhileWriting {
    private static final String PAIRS = "MATCH (g:Disk {id: 0}), (d:Disk) ";

    private AskingWhileWriting() {}

    static void run() {
        Map<String, String> statements = new LinkedHashMap<>();
        statements.put("creates another node", PAIRS + "CREATE (:Event {up: spanner.connected(d, g)})");
        statements.put(
                "moves the disk a little",
                PAIRS
                        + "CALL (d, g) { SET d.center = point({x: 3 * d.id, y: 0.5}) RETURN spanner.connected(d, g) AS up } RETURN count(up)");
        statements.put(
                "moves a disk that it does not ask about",
                PAIRS
                        + "CALL (d, g) { SET d.center = point({x: 3 * d.id, y: 0.5}) RETURN spanner.componentSize(g) AS n } RETURN count(n)");
        statements.put(
                "deletes the disk",
                "MATCH (d:Disk) CALL (d) { WITH d, spanner.componentSize(d) AS n DELETE d RETURN n } RETURN count(n)");
        Table table = new Table(
                "A question and a write on each row, without the commit",
                "Each row",
                "16,000 rows",
                "64,000 rows",
                "Ratio");
        try (Stage small = row(16_000);
                Stage large = row(64_000)) {
            statements.forEach((name, statement) -> {
                time(large, statement);
                Times few = time(small, statement);
                Times many = time(large, statement);
                table.row(name, few, many, many.over(few));
            });
        }
    }

    private static Stage row(int disks) {
        Space plane = new Balls(2);
        Stage stage = new Stage(
                new DiskSet(
                        plane,
                        IntStream.range(0, disks)
                                .mapToObj(i -> plane.disk(i, i, new double[] {3.0 * i, 0}, 2))
                                .toList()),
                Part.PLUGIN);
        stage.create(Map.of());
        return stage;
    }

    private static Times time(Stage stage, String statement) {
        try (Transaction tx = stage.database.graph().beginTx()) {
            return Times.of(() -> tx.execute(statement).resultAsString());
        }
    }
}
