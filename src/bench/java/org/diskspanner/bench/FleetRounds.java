package org.diskspanner.bench;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleSupplier;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.neo4j.jobs.Batches;
import org.diskspanner.neo4j.kernel.Tx;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.graphdb.Transaction;

/** What a moving fleet costs in each mode, against bare writes and a point index. The sides take turns. */
final class FleetRounds {
    private static final RelationshipType TYPE = RelationshipType.withName("SPANNER");

    /** So many commits stand for a round where all cost the same. */
    private static final int SAMPLE = 200;

    private final Table table;
    private final String name;
    private final Fleet bare;
    private final Fleet layer;
    private final int rounds;

    private FleetRounds(Table table, String name, Fleet bare, Fleet layer) {
        this.table = table;
        this.name = name;
        this.bare = bare;
        this.layer = layer;
        this.rounds = Math.max(1, SAMPLE * Fleet.BATCH / bare.size());
    }

    /** {@code -Dfleet.disks} takes other sizes, with commas between them. */
    static void run() {
        Table table = new Table(
                "Small steps, 1,000 to a commit, for each disk",
                "Disks",
                "Work",
                "Time",
                "Against",
                "Its time",
                "Ratio");
        for (String disks : System.getProperty("fleet.disks", "50000,1000000").split(",", -1)) {
            for (boolean earth : List.of(false, true)) {
                DiskSet set = Fleet.workload(Integer.parseInt(disks), earth).generate();
                String name = Table.figure(set.disks().size()) + (earth ? " on the Earth" : " in the plane");
                try (Fleet bare = new Fleet(set);
                        Fleet layer = new Fleet(set, Part.PLUGIN)) {
                    new FleetRounds(table, name, bare, layer).compareAll();
                }
            }
        }
    }

    private void compareAll() {
        try (Fleet indexed = new Fleet(bare.stage.set)) {
            indexed.run("CREATE POINT INDEX FOR (d:Disk) ON d.center");
            indexed.run("CALL db.awaitIndexes()");
            compare("point index", indexed, () -> indexed.move(SAMPLE / rounds, 0), () -> {});
        }
        layer.run("CALL spanner.create({sync: 'manual'})");
        compare("manual, then one `connected`", layer, () -> layer.round(true), () -> {});
        if (layer.size() <= 100_000) {
            compare(
                    "manual, `connected` after each commit",
                    layer,
                    () -> layer.move(layer.size() / Fleet.BATCH, 1),
                    () -> {});
        }
        layer.run("CALL spanner.alter({sync: 'commit'})");
        compareCommits();
        layer.run("CALL spanner.alter({sync: 'background'})");
        compare(
                "background, then one `connected`",
                layer,
                () -> layer.round(true),
                () -> layer.run("CALL spanner.await()"));
    }

    /** What runs before each turn is not timed, and leaves the machine quiet for the bare writes. */
    private void compare(String work, Fleet fleet, DoubleSupplier round, Runnable before) {
        bare.move(100, 0);
        if (rounds > 1) {
            round.getAsDouble();
        } else {
            fleet.move(20, 0);
        }
        double ours = 0;
        double theirs = 0;
        for (int i = 0; i < rounds; i++) {
            before.run();
            theirs += bare.move(SAMPLE / rounds, 0) / rounds;
            ours += round.getAsDouble() / rounds;
        }
        table.row(name, work, Table.duration(ours), "bare writes", Table.duration(theirs), ours / theirs);
    }

    /** The other side is in the same database, behind the listener's back, so that it has the same relationships. */
    private void compareCommits() {
        double ours = 0;
        double plain = 0;
        Times weights = new Times();
        int turns = 4;
        for (int turn = -turns / 2; turn < turns; turn++) {
            if (turn == 0) {
                ours = 0;
                plain = 0;
                weights.reset();
            }
            plain += bare.move(10, 0) / turns;
            ours += layer.move(10, 0) / turns;
            for (int batch = 0; batch < 10; batch++) {
                List<Map<String, Object>> rows = layer.nextBatch(false);
                weights.run(() -> writeWithWeights(rows));
            }
        }
        double same = weights.mean() / Fleet.BATCH;
        table.row(name, "commit", Table.duration(ours), "bare writes", Table.duration(plain), ours / plain);
        table.row(name, "commit", Table.duration(ours), "the same weights", Table.duration(same), ours / same);
    }

    private void writeWithWeights(List<Map<String, Object>> rows) {
        try (Transaction transaction = layer.stage.database.graph().beginTx()) {
            Tx tx = Tx.of(transaction);
            Fleet.write(transaction, rows);
            double weight = ThreadLocalRandom.current().nextDouble();
            for (Map<String, Object> row : rows) {
                try (ResourceIterable<Relationship> links =
                        tx.node((Long) row.get("id")).getRelationships(TYPE)) {
                    links.forEach(link -> link.setProperty("distance", weight));
                }
            }
            Batches.commit(tx, false);
        }
    }
}
