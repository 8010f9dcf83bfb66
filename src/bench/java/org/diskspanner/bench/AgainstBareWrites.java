package org.diskspanner.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.diskspanner.bench.Replay.Link;
import org.diskspanner.demo.DiskFile;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;

/** The plugin against the limit: Neo4j writing the very same relationships. */
final class AgainstBareWrites {
    private static final int MOVES = 1000;

    private AgainstBareWrites() {}

    static void create() {
        create("warm-up", Workload.uniform(50_000, 100).generate(), 1);
        create("warm-up", new Workload(50_000, 100, true, true, true).generate(), 1);
        Table table = new Table(
                "Create, against bare writes",
                "Disks",
                "Relationships",
                "Create",
                "Bare writes",
                "Ratio",
                "Load after a restart");
        Path cells = Path.of(System.getProperty("data"), "cells_ecuador.csv");
        if (Files.exists(cells)) {
            table.row(create("75,068 cell towers", DiskFile.read(cells, null, null), 5));
        }
        table.row(
                create("1,000,000, degree 100", Workload.uniform(1_000_000, 100).generate(), 1));
    }

    /** The two sides take turns, each time in a fresh database. */
    private static Object[] create(String name, DiskSet set, int rounds) {
        Times create = new Times();
        Times load = new Times();
        double bare = 0;
        List<Link> links = List.of();
        for (int round = 0; round < rounds; round++) {
            try (Stage stage = new Stage(set, Part.PLUGIN)) {
                stage.database.run("EXPLAIN CALL spanner.create($config)", "config", Map.of());
                System.gc();
                create.run(() -> stage.create(Map.of()));
                links = Replay.linksOf(stage);
                stage.database.restart();
                load.run(() -> stage.database.run("MATCH (d:Disk) WITH d LIMIT 1 RETURN spanner.componentId(d)"));
            }
            try (Stage stage = new Stage(set)) {
                System.gc();
                bare += new Replay(stage).createAll(links) / rounds;
            }
        }
        return new Object[] {name, links.size(), create, Table.duration(bare), create.mean() / bare, load};
    }

    static void batches() {
        Table table = new Table(
                "Moves in batches of 1,000 at degree 100, against bare writes",
                "Construction",
                "Disks",
                "Relationships changed per move",
                "Batch",
                "Slowest",
                "Bare writes",
                "Ratio");
        table.row(batches("cone", Workload.uniform(100_000, 100), 100));
        table.row(batches("quadtree", Workload.uniform(20_000, 100), 6));
    }

    /** The two sides take turns, and half as many batches again come first as a warm-up. */
    private static Object[] batches(String construction, Workload workload, int count) {
        DiskSet set = workload.generate();
        try (Stage layer = new Stage(set, Part.PLUGIN);
                Stage bare = new Stage(set)) {
            layer.create(workload.config(construction, 0.5));
            Replay replay = new Replay(bare);
            replay.createAll(Replay.linksOf(layer));
            Recorder recorder = new Recorder();
            new Database(layer.database.graph()).register(recorder);
            Times ours = new Times();
            Times theirs = new Times();
            Random random = new Random(4);
            long changed = 0;
            for (int batch = -count / 2; batch < count; batch++) {
                if (batch == 0) {
                    List.of(ours, theirs).forEach(Times::reset);
                    changed = 0;
                }
                List<Disk> moved = random.ints(MOVES, 0, workload.disks())
                        .mapToObj(id -> workload.anywhere(id, 1, random))
                        .toList();
                Consumer<Tx> moves = tx -> moved.forEach(to -> tx.node(to.id()).setProperty("center", set.point(to)));
                ours.run(() -> {
                    try (Transaction tx = layer.database.graph().beginTx()) {
                        moves.accept(Tx.of(tx));
                        tx.commit();
                    }
                });
                replay.commit(theirs, moves, recorder.created(layer), recorder.deleted);
                changed += recorder.created.size() + recorder.deleted.size();
            }
            return new Object[] {
                construction,
                workload.disks(),
                (double) changed / count / MOVES,
                ours,
                Table.duration(ours.quantile(1)),
                theirs,
                ours.over(theirs)
            };
        }
    }

    /** Notes the ids of the last commit's relationships. The plugin's side pays for that. */
    private static final class Recorder extends TransactionEventListenerAdapter<Object> {
        final List<Long> created = new ArrayList<>();
        final List<Long> deleted = new ArrayList<>();

        @Override
        public void afterCommit(TransactionData data, Object state, GraphDatabaseService database) {
            created.clear();
            deleted.clear();
            data.createdRelationships().forEach(relationship -> created.add(Tx.idOf(relationship)));
            data.deletedRelationships().forEach(relationship -> deleted.add(Tx.idOf(relationship)));
        }

        List<Link> created(Stage layer) {
            try (Transaction tx = layer.database.graph().beginTx()) {
                return created.stream()
                        .map(id -> Link.of(Tx.of(tx).relationship(id)))
                        .sorted(Comparator.comparingLong(Link::start))
                        .toList();
            }
        }
    }
}
