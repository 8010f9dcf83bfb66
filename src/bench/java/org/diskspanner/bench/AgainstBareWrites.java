package org.diskspanner.bench;

import java.util.List;
import java.util.Map;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.testing.RealisticLayouts;

/**
 * Times {@code create}, a manual layer's first {@code await} and {@code drop}, against one thread that writes the very
 * same relationships through the Java API, and deletes them with Cypher. Each side has a fresh database. {@code -Dsets}
 * chooses among {@code towers}, {@code gateway}, {@code gateways} and {@code field}, and {@code -Drounds} repeats each.
 */
final class AgainstBareWrites {
    /** With fewer, the JVM is still compiling Neo4j's commit when the first set is timed. */
    private static final int WARM_UP_DISKS = 200_000;

    private static final int AROUND_GATEWAYS = 100_000;

    private static final String DELETE_ALL =
            "MATCH ()-[r:SPANNER]->() CALL (r) { DELETE r } IN TRANSACTIONS OF " + BareWriter.BATCH + " ROWS";

    private final Times create = new Times();
    private final Times await = new Times();
    private final Times drop = new Times();
    private final Times bareWrites = new Times();
    private final Times bareDeletes = new Times();
    private int relationships;

    private AgainstBareWrites(DiskSet set, int rounds) {
        for (int round = 0; round < rounds; round++) {
            measure(set);
        }
    }

    static void run() {
        int disks = Inputs.disks(1_000_000);
        int rounds = Integer.getInteger("rounds", 1);
        List<String> sets = Inputs.list("sets", "towers,gateway,gateways,field");
        warmUp(Math.min(disks, WARM_UP_DISKS));
        Table table = new Table(
                "Building and dropping, against one thread without the plugin",
                "Disks",
                "Call",
                "Relationships",
                "Plugin (s)",
                "Without it (s)",
                "Ratio");
        if (sets.contains("towers")) {
            // Unequal radii on the Earth run code that the warm-up has not compiled.
            Inputs.towers().ifPresent(towers -> {
                new AgainstBareWrites(towers, 1).print(table, "the towers, the first time");
                new AgainstBareWrites(towers, rounds).print(table, "the towers");
            });
        }
        if (sets.contains("gateway")) {
            new AgainstBareWrites(around(RealisticLayouts.GATEWAY), rounds).print(table, "one gateway");
        }
        if (sets.contains("gateways")) {
            new AgainstBareWrites(around(RealisticLayouts.GATEWAYS), rounds).print(table, "many gateways");
        }
        if (sets.contains("field")) {
            new AgainstBareWrites(Fleet.workload(disks, false).generate(), rounds)
                    .print(table, Table.figure(disks) + " of degree 25");
        }
    }

    /** Measures one set twice, and prints what the first time has cost more. */
    private static void warmUp(int disks) {
        DiskSet set = Fleet.workload(disks, false).generate();
        Table table = new Table(
                "The first builds of a new JVM, on " + Table.figure(disks) + " disks",
                "Build",
                "`create` (s)",
                "`drop` (s)");
        for (String name : List.of("first", "later")) {
            AgainstBareWrites times = new AgainstBareWrites(set, 1);
            table.row(name, times.create.mean(), times.drop.mean());
        }
    }

    private static DiskSet around(RealisticLayouts gateways) {
        return new DiskSet(gateways.space(), gateways.disks(AROUND_GATEWAYS + 1));
    }

    private void measure(DiskSet set) {
        List<BareWriter.Link> links;
        try (DiskDatabase db = new DiskDatabase(set, Part.PLUGIN)) {
            timeCall(create, db, "CALL spanner.create()");
            links = BareWriter.linksOf(db);
            relationships = links.size();
            timeCall(drop, db, "CALL spanner.drop()");
            expectRelationships(db, 0);
        }
        try (DiskDatabase db = new DiskDatabase(set)) {
            BareWriter writer = new BareWriter(db, links);
            bareWrites.runOnCleanHeap(() -> writer.createAll("SPANNER"));
            expectRelationships(db, relationships);
            timeCall(bareDeletes, db, DELETE_ALL);
            expectRelationships(db, 0);
        }
        try (DiskDatabase db = new DiskDatabase(set, Part.PLUGIN)) {
            db.create(Map.of("sync", "manual"));
            timeCall(await, db, "CALL spanner.await()");
            expectRelationships(db, relationships);
        }
    }

    /** Plans the statement first, so that only its execution counts. */
    private static void timeCall(Times times, DiskDatabase db, String call) {
        db.run("EXPLAIN " + call);
        times.runOnCleanHeap(() -> db.run(call));
    }

    private static void expectRelationships(DiskDatabase db, long expected) {
        if (db.relationships() != expected) {
            throw new IllegalStateException("There are " + db.relationships() + " relationships, not " + expected);
        }
    }

    private void print(Table table, String name) {
        table.row(name, "`create`", relationships, create.mean(), bareWrites.mean(), create.over(bareWrites));
        table.row(name, "first `await`", relationships, await.mean(), bareWrites.mean(), await.over(bareWrites));
        table.row(name, "`drop`", relationships, drop.mean(), bareDeletes.mean(), drop.over(bareDeletes));
    }
}
