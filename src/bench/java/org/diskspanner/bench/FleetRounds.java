package org.diskspanner.bench;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.diskspanner.demo.Embedded.Part;

/** What the small steps of a fleet cost in each mode, against the same writes with no layer. The sides take turns. */
final class FleetRounds {
    /** About how many commits are timed for a row. A larger fleet is timed for one round. */
    private static final int COMMITS = Integer.getInteger("commits", 200);

    private final Table table;
    private final String name;
    private final Fleet bare;
    private final int rounds;

    private FleetRounds(Table table, String name, Fleet bare) {
        this.table = table;
        this.name = name;
        this.bare = bare;
        this.rounds = Math.max(1, COMMITS / bare.batchesInRound());
    }

    /** Compares all modes, or those of {@code -Dmodes}. */
    static void run() {
        int disks = Inputs.disks(50_000);
        List<String> modes = Inputs.list("modes", "index,manual,background,commit");
        Table table = new Table(
                "Small steps of " + Table.figure(disks) + " disks, 1,000 to a commit",
                "Space",
                "What watches the disks",
                "A step (µs)",
                "A bare step (µs)",
                "Ratio");
        for (String space : Inputs.list("spaces", "plane,earth")) {
            try (Fleet bare =
                    new Fleet(Fleet.workload(disks, space.equals("earth")).generate())) {
                FleetRounds comparison = new FleetRounds(table, space, bare);
                modes.forEach(comparison::compare);
            }
        }
    }

    private void compare(String mode) {
        int batches = bare.batchesInRound();
        if (mode.equals("index")) {
            try (Fleet fleet = new Fleet(bare.db.set)) {
                fleet.db.run("CREATE POINT INDEX FOR (d:Disk) ON d.center");
                fleet.db.run("CALL db.awaitIndexes(3600)");
                compare("Neo4j's point index", fleet, () -> fleet.move(COMMITS / rounds, 0), () -> {});
            }
            return;
        }
        try (Fleet fleet = new Fleet(bare.db.set, Part.PLUGIN)) {
            fleet.db.create(Map.of("sync", mode));
            switch (mode) {
                case "manual" -> {
                    compare("manual, asked once a round", fleet, fleet::round, () -> {});
                    if (rounds > 1) {
                        compare("manual, asked after each commit", fleet, () -> fleet.move(batches, 1), () -> {});
                    }
                }
                case "background" ->
                    compare(
                            "background, asked once a round",
                            fleet,
                            fleet::round,
                            () -> fleet.db.run("CALL spanner.await()"));
                // These commits are slow and all cost the same, so fewer are timed.
                default -> compare(mode, fleet, () -> fleet.move(Math.max(1, COMMITS / 5 / rounds), 0), () -> {});
            }
        }
    }

    /**
     * Prints one row.
     *
     * @param turn moves disks of the fleet, and returns the seconds for each
     * @param settle runs untimed before the bare writes, so that no background work slows them
     */
    private void compare(String work, Fleet fleet, DoubleSupplier turn, Runnable settle) {
        bare.move(COMMITS / 2, 0);
        if (rounds > 1) {
            turn.getAsDouble();
        } else {
            fleet.move(COMMITS / 10 + 1, 0);
        }
        double ours = 0;
        double theirs = 0;
        for (int i = 0; i < rounds; i++) {
            settle.run();
            theirs += bare.move(COMMITS / rounds, 0) / rounds;
            ours += turn.getAsDouble() / rounds;
        }
        table.row(name, work, ours * 1e6, theirs * 1e6, ours / theirs);
    }
}
