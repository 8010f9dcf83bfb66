package org.diskspanner.bench;

import java.util.List;
import java.util.function.IntConsumer;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.procedure.Context;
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

    /** Has the arguments and the context of {@code spanner.connected}, and reads the ids that any answer needs. */
    public static final class SameSignature {
        @Context
        public Transaction transaction;

        @UserFunction("bench.sameSignature")
        public Boolean sameSignature(
                @Name("a") Node a, @Name("b") Node b, @Name(value = "layer", defaultValue = "default") String layer) {
            return Tx.idOf(a) != Tx.idOf(b);
        }
    }

    static void run() {
        DiskSet set = FIELD.generate();
        calls(set);
        writes(set);
    }

    private static void calls(DiskSet set) {
        Table table = new Table(
                "spanner.connected per row, by the median, for scattered pairs of 100,000 disks",
                "Construction",
                "Empty function",
                "Connected",
                "Ratio",
                "Empty, with our signature",
                "Ratio");
        List<String> functions = List.of("bench.nothing", "spanner.connected", "bench.sameSignature");
        String query = "MATCH (d:Disk) WITH collect(d) AS disks UNWIND range(1, $rows) AS i"
                + " RETURN count(%s(disks[i * 7919 %% size(disks)], disks[i * 104729 %% size(disks)]))";
        for (String construction : List.of("cone", "quadtree", "connectivity")) {
            try (Stage stage = new Stage(set, Part.PLUGIN)) {
                List.of(Overhead.class, SameSignature.class).forEach(stage.database::register);
                stage.create(FIELD.config(construction, 0.5));
                double[] medians =
                        medians(24, side -> stage.database.run(query.formatted(functions.get(side)), "rows", ROWS));
                row(table, construction, medians, ROWS);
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
                double[] medians = medians(
                        nodes == 1 ? 12_000 : 600,
                        side -> stages.get(side)
                                .database
                                .run(
                                        "UNWIND range(1, $nodes) AS i CREATE (:Note {number: i, text: 'note'})",
                                        "nodes",
                                        nodes));
                row(table, nodes, medians, 1);
            }
        }
    }

    /** Three sides take turns in a rotating order, and half as many rounds again come first as a warm-up. */
    private static double[] medians(int rounds, IntConsumer work) {
        List<Times> times = List.of(new Times(), new Times(), new Times());
        for (int round = -rounds / 2; round < rounds; round++) {
            if (round == 0) {
                times.forEach(Times::reset);
            }
            for (int turn = 0; turn < 3; turn++) {
                int side = Math.floorMod(round + turn, 3);
                times.get(side).run(() -> work.accept(side));
            }
        }
        return times.stream().mapToDouble(side -> side.quantile(0.5)).toArray();
    }

    private static void row(Table table, Object name, double[] medians, int per) {
        table.row(
                name,
                Table.duration(medians[0] / per),
                Table.duration(medians[1] / per),
                medians[1] / medians[0],
                Table.duration(medians[2] / per),
                medians[2] / medians[0]);
    }
}
