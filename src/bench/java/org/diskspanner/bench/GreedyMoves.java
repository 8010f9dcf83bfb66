package org.diskspanner.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;
import org.diskspanner.neo4j.kernel.Tx;
import org.neo4j.graphdb.Transaction;

/** Moves through the database, for the greedy rule beside the cone rule. */
final class GreedyMoves implements AutoCloseable {
    private static final int DISKS = 100_000;
    private static final int BATCH = 1000;
    private static final int ROUNDS = 6;

    /** About 110 metres. */
    private static final double NEAR_DEGREES = 0.001;

    private final DiskSet set;
    private final List<Disk> disks;
    private final Stage cone;
    private final Stage greedy;
    private final Random random = new Random(4);

    private GreedyMoves(DiskSet set) {
        this.set = set;
        this.disks = new ArrayList<>(set.disks());
        this.cone = new Stage(set, Part.PLUGIN);
        this.greedy = new Stage(set, Part.PLUGIN);
        cone.create(Map.of("construction", "cone"));
        greedy.create(Map.of("construction", "greedy"));
    }

    static void run() {
        Table table = new Table("Greedy against cone: moves", "Disks", "Move", "Cone", "Greedy", "Ratio");
        for (boolean mixed : new boolean[] {false, true}) {
            Workload workload = new Workload(DISKS, 100, mixed, false, false);
            String name = mixed ? "mixed" : "equal";
            try (GreedyMoves race = new GreedyMoves(workload.generate())) {
                race.batches(table, name, "anywhere", (disk, random) -> {
                    return workload.anywhere(disk.slot(), disk.radius(), random);
                });
                race.batches(table, name, "a small step", (disk, random) -> race.near(disk, disk, 0.05));
                if (!mixed) {
                    race.gateway(table, workload);
                }
            }
        }
        GreedyBuilds.towers().ifPresent(towers -> {
            try (GreedyMoves race = new GreedyMoves(towers)) {
                race.batches(table, "towers", "to near another tower", (disk, random) -> {
                    return race.near(disk, race.disks.get(random.nextInt(race.disks.size())), NEAR_DEGREES);
                });
                race.batches(
                        table, "towers", "a small step", (disk, random) -> race.near(disk, disk, NEAR_DEGREES / 10));
            }
        });
    }

    private Disk near(Disk disk, Disk place, double deviation) {
        double[] center = {
            place.center(0) + deviation * random.nextGaussian(), place.center(1) + deviation * random.nextGaussian()
        };
        return set.space().disk(disk.id(), disk.slot(), center, disk.radius());
    }

    private void batches(Table table, String name, String how, BiFunction<Disk, Random, Disk> move) {
        List<List<Disk>> batches = new ArrayList<>();
        for (int round = 0; round < ROUNDS * 3 / 2; round++) {
            List<Disk> moved = random.ints(0, disks.size())
                    .distinct()
                    .limit(BATCH)
                    .mapToObj(slot -> move.apply(disks.get(slot), random))
                    .toList();
            moved.forEach(disk -> disks.set(disk.slot(), disk));
            batches.add(moved);
        }
        race(table, name, "1,000 at once, " + how, batches);
    }

    /** One disk grows to 15 times the radius of the others, and moves about away from the border. */
    private void gateway(Table table, Workload workload) {
        List<List<Disk>> moves = new ArrayList<>();
        for (int round = 0; round < 3 * ROUNDS; round++) {
            double[] center = {
                workload.side() * random.nextDouble(0.2, 0.8), workload.side() * random.nextDouble(0.2, 0.8)
            };
            moves.add(List.of(set.space().disk(0, 0, center, 15)));
        }
        List.of(cone, greedy).forEach(stage -> stage.database.run("MATCH (d:Disk {id: 0}) SET d.radius = 15.0"));
        race(table, "equal", "a gateway of radius 15", moves);
        String degree = "MATCH (:Disk {id: 0})-[r]-() RETURN count(r)";
        long ofCone = (Long) cone.database.value(degree);
        long ofGreedy = (Long) greedy.database.value(degree);
        table.row("equal", "the gateway's relationships", ofCone, ofGreedy, (double) ofGreedy / ofCone);
    }

    /** The two sides take turns, and the first third is the warm-up. */
    private void race(Table table, String name, String how, List<List<Disk>> batches) {
        Times ofCone = new Times();
        Times ofGreedy = new Times();
        for (int round = 0; round < batches.size(); round++) {
            if (round == batches.size() / 3) {
                List.of(ofCone, ofGreedy).forEach(Times::reset);
            }
            List<Disk> moved = batches.get(round);
            ofCone.run(() -> commit(cone, moved));
            ofGreedy.run(() -> commit(greedy, moved));
        }
        table.row(name, how, ofCone, ofGreedy, ofGreedy.over(ofCone));
    }

    private void commit(Stage stage, List<Disk> moved) {
        try (Transaction tx = stage.database.graph().beginTx()) {
            moved.forEach(to -> Tx.of(tx).node(to.slot()).setProperty("center", set.point(to)));
            tx.commit();
        }
    }

    @Override
    public void close() {
        cone.close();
        greedy.close();
    }
}
