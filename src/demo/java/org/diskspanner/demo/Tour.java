package org.diskspanner.demo;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.diskspanner.config.Text;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.neo4j.graphdb.spatial.Point;

/** Runs the steps of the demo against a database, and prints each statement with its result. */
final class Tour {
    private static final int SECONDS_BETWEEN_REPORTS = 3;

    private final Embedded database;
    private final Meet meet;
    private final PrintStream out;
    private Space space = new Balls(2);

    Tour(Embedded database, Meet meet, PrintStream out) {
        this.meet = meet;
        this.database = database;
        this.out = out;
    }

    void say(String format, Object... values) {
        out.println(String.format(Locale.ROOT, format, values));
    }

    void write(String cypher) {
        database.run(cypher);
        say("  %s", cypher);
    }

    void ask(String cypher) {
        say("  %s  => %s", cypher, database.value(cypher));
    }

    void load(DiskSet set) {
        space = set.space().isEarth() ? new Earth(meet) : new Balls(set.space().dimensions(), meet);
        int all = set.disks().size();
        set.store(database, done -> {
            if (done == all || done % 50_000 == 0) {
                say("Stored %,d of %,d :Disk nodes (%s).", done, all, space);
            }
        });
        describe(set);
        String create = "CALL spanner.create({meet: '" + meet + "', epsilon: 0.5})";
        say("%nOne call builds the layer:%n  %s", create);
        var creating = CompletableFuture.supplyAsync(() -> database.row(create), task -> new Thread(task).start());
        while (creating.copy()
                        .completeOnTimeout(null, SECONDS_BETWEEN_REPORTS, TimeUnit.SECONDS)
                        .join()
                == null) {
            database.run("CALL spanner.list() YIELD progress WHERE progress IS NOT NULL RETURN progress")
                    .forEach(row -> say("    %s", row.get("progress")));
        }
        say("    done in %,d ms", creating.join().get("millis"));
    }

    /** Prints how the data is understood: its units, when its disks meet, and its further properties. */
    private void describe(DiskSet set) {
        say(
                space.isEarth()
                        ? "Centres are in degrees. Radii and distances are in metres."
                        : "Radii and distances are in the unit of the coordinates.");
        say(
                meet == Meet.MUTUAL
                        ? "Two disks meet if each contains the other's centre."
                        : "Two disks meet if they overlap. For radios that must hear each other, add -Dmeet=mutual.");
        List<String> names = set.properties().stream()
                .flatMap(properties -> properties.keySet().stream())
                .distinct()
                .sorted()
                .toList();
        if (!names.isEmpty()) {
            say("The other columns are kept as text, in the properties %s.", Text.show(names));
        }
        IntStream.range(0, set.disks().size())
                .filter(i -> set.properties().get(i).toString().contains(TextFile.UNREADABLE))
                .findFirst()
                .ifPresent(i -> say(
                        "Warning: from line %d on, some of that text has characters that are not UTF-8, which are lost. %s",
                        set.disks().get(i).id(), TextFile.REMEDY));
    }

    void count() {
        Map<String, Object> layer = database.row("CALL spanner.list()");
        long disks = (Long) layer.get("disks");
        long stored = (Long) layer.get("relationships");
        say("%nDisks:                %,d", disks);
        say("Meeting pairs:        %,d", new DiskGraph(read("true")).pairs());
        say("Stored relationships: %,d (%.1f per disk)", stored, (double) stored / disks);
        say(
                "Components:           %,d (the largest has %,d disks)",
                layer.get("components"),
                database.row("CALL spanner.components()").get("size"));
    }

    /** Routes across the largest component, and returns the picture. */
    String routeAndDraw() {
        DiskSet largest = read("spanner.componentId(d) = "
                + database.row("CALL spanner.components()").get("componentId"));
        Disk from = DiskGraph.farthest(largest.disks().get(0), largest.disks());
        Disk to = DiskGraph.farthest(from, largest.disks());
        String ends = "MATCH (a:Disk {id: " + from.id() + "}), (b:Disk {id: " + to.id() + "})";
        say("%nAcross the largest component:");
        ask(ends + " RETURN spanner.connected(a, b)");
        String route = ends + " CALL apoc.algo.dijkstra(a, b, 'SPANNER', 'distance') YIELD path, weight";
        Map<String, Object> found = database.row(route
                + " CALL spanner.svg({route: path, label: 'name'}) YIELD svg RETURN length(path) AS hops, weight, svg");
        double length = (Double) found.get("weight");
        double shortest = new DiskGraph(largest).distance(from, to);
        say("  %s RETURN path", route);
        say(
                "    %,d hops of length %s, against %s over all meeting pairs: stretch %.3f (at most 1.5)",
                found.get("hops"), withUnit(length), withUnit(shortest), shortest == 0 ? 1 : length / shortest);
        say("The relationships keep distances, not hops. For those, ask over all meeting pairs:");
        ask(ends + " CALL spanner.route(a, b, {by: 'hops'}) YIELD hops RETURN hops");
        return (String) found.get("svg");
    }

    private String withUnit(double length) {
        return String.format(Locale.ROOT, space.isEarth() ? "%,.0f m" : "%,.1f", length);
    }

    /** The stored disks {@code d} that pass a condition. */
    private DiskSet read(String condition) {
        List<Disk> disks = new ArrayList<>();
        for (var row : database.run("MATCH (d:Disk) WHERE " + condition + " RETURN d.id, d.center, d.radius")) {
            double[] center = ((Point) row.get("d.center")).getCoordinate().getCoordinate();
            disks.add(space.disk((Long) row.get("d.id"), disks.size(), center, (Double) row.get("d.radius")));
        }
        return new DiskSet(space, disks);
    }
}
