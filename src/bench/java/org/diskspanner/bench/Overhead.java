package org.diskspanner.bench;

import java.util.List;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.neo4j.kernel.Database;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.UserFunction;

/** What the plugin adds where it has next to nothing to do: to a function call, and to writes that touch no disk. */
public final class Overhead {
    private static final Workload FIELD = Workload.uniform(100_000, 8);
    private static final int ROWS = 500_000;

    @UserFunction("bench.nothing")
    public Boolean nothing(@Name("a") Node a, @Name("b") Node b) {
        return a != b;
    }

    static void run() {
        DiskSet set = FIELD.generate();
        calls(set);
        writes(set);
    }

    private static void calls(DiskSet set) {
        Table table = new Table(
                "spanner.connected per row, for scattered pairs of 100,000 disks",
                "Construction",
                "Connected",
                "Empty function",
                "Ratio");
        String query = "MATCH (d:Disk) WITH collect(d) AS disks UNWIND range(1, $rows) AS i"
                + " RETURN count(%s(disks[i * 7919 %% size(disks)], disks[i * 104729 %% size(disks)]))";
        for (String construction : List.of("cone", "quadtree", "connectivity")) {
            try (Stage stage = new Stage(set, Part.PLUGIN)) {
                stage.database.register(Overhead.class);
                stage.create(FIELD.config(construction, 0.5));
                Times ours = new Times();
                Times empty = new Times();
                for (int round = -4; round < 10; round++) {
                    if (round == 0) {
                        List.of(ours, empty).forEach(Times::reset);
                    }
                    ours.run(() -> stage.database.run(query.formatted("spanner.connected"), "rows", ROWS));
                    empty.run(() -> stage.database.run(query.formatted("bench.nothing"), "rows", ROWS));
                }
                table.row(
                        construction,
                        Table.duration(ours.mean() / ROWS),
                        Table.duration(empty.mean() / ROWS),
                        ours.over(empty));
            }
        }
    }

    /** A listener that does nothing shows what Neo4j charges for having one at all. */
    private static void writes(DiskSet set) {
        Table table = new Table(
                "Writes that touch no disk, by the median",
                "Nodes per transaction",
                "Without the plugin",
                "With a layer",
                "Ratio",
                "With an idle listener",
                "Ratio");
        try (Stage without = new Stage(set);
                Stage with = new Stage(set, Part.PLUGIN);
                Stage idle = new Stage(set)) {
            with.create(FIELD.config("cone", 0.5));
            new Database(idle.database.graph()).register(new TransactionEventListenerAdapter<Object>());
            List<Stage> stages = List.of(without, with, idle);
            for (int nodes : new int[] {1, 1000}) {
                int rounds = nodes == 1 ? 12_000 : 600;
                List<Times> times = List.of(new Times(), new Times(), new Times());
                for (int round = -rounds / 2; round < rounds; round++) {
                    if (round == 0) {
                        times.forEach(Times::reset);
                    }
                    for (int turn = 0; turn < 3; turn++) {
                        int side = Math.floorMod(round + turn, 3);
                        times.get(side)
                                .run(() -> stages.get(side)
                                        .database
                                        .run(
                                                "UNWIND range(1, $nodes) AS i CREATE (:Note {number: i, text: 'note'})",
                                                "nodes",
                                                nodes));
                    }
                }
                double[] medians =
                        times.stream().mapToDouble(side -> side.quantile(0.5)).toArray();
                table.row(
                        nodes,
                        Table.duration(medians[0]),
                        Table.duration(medians[1]),
                        medians[1] / medians[0],
                        Table.duration(medians[2]),
                        medians[2] / medians[0]);
            }
        }
    }
}
