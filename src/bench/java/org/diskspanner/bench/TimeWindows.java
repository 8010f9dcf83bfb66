package org.diskspanner.bench;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.demo.Embedded;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;
import org.diskspanner.testing.History;

/**
 * Times a layer with a time window through Cypher: against a tenth of its history, and against the same reports in
 * partitions of one window each.
 */
final class TimeWindows implements AutoCloseable {
    private static final int WINDOWS = Inputs.disks(100_000) / History.PER_WINDOW;

    /** How many windows are appended, and how many expire. The figures are medians. */
    private static final int ROUNDS = 5;

    private static final int REPORTS_PER_COMMIT = 100;
    private static final int QUESTIONS = 2000;

    private final Embedded database = new Embedded(Map.of("server.memory.pagecache.size", "1g"), Part.PLUGIN);
    private final History history;
    private final List<Disk> reports;
    private final int windows;
    private final Times create = new Times();
    private final Times createSlots = new Times();
    private final Times append = new Times();
    private final Times ask = new Times();
    private final Times expire = new Times();
    private final Times expireSlots = new Times();

    private TimeWindows(History history, int windows) {
        this.history = history;
        this.windows = windows;
        this.reports = history.reports(windows + ROUNDS);
    }

    static void run() {
        Table table = new Table(
                "Time windows: " + WINDOWS
                        + " windows of 1,000 reports, against slots and against a tenth of the history",
                "Reports",
                "`create`",
                "over slots",
                "over a tenth",
                "Append 100",
                "over a tenth",
                "`at`",
                "over a tenth",
                "Expire a window",
                "over slots");
        compare(History.DENSE_UNEQUAL, WINDOWS / 10); // to warm up
        for (History history : EnumSet.complementOf(EnumSet.of(History.DENSE_UNEQUAL))) {
            table.row(compare(history, WINDOWS));
        }
    }

    /** Lets a history and a tenth of {@link #WINDOWS} take turns, and returns the cells of a row. */
    private static Object[] compare(History history, int windows) {
        try (TimeWindows tenth = new TimeWindows(history, WINDOWS / 10);
                TimeWindows all = new TimeWindows(history, windows)) {
            List<TimeWindows> both = List.of(tenth, all);
            both.forEach(TimeWindows::createLayers);
            for (int commit = 0; commit < ROUNDS * History.PER_WINDOW / REPORTS_PER_COMMIT; commit++) {
                tenth.append(commit);
                all.append(commit);
            }
            for (int round = 0; round < 3 * ROUNDS; round++) {
                both.forEach(TimeWindows::ask);
            }
            IntStream.range(0, ROUNDS).forEach(all::expire);
            return new Object[] {
                history.name().toLowerCase(Locale.ROOT).replace("_", ", "),
                all.create,
                all.create.over(all.createSlots),
                all.create.over(tenth.create),
                Table.duration(all.append.quantile(0.5)),
                medianRatio(all.append, tenth.append),
                Table.duration(all.ask.quantile(0.5) / QUESTIONS),
                medianRatio(all.ask, tenth.ask),
                Table.duration(all.expire.quantile(0.5)),
                medianRatio(all.expire, all.expireSlots)
            };
        }
    }

    private static double medianRatio(Times a, Times b) {
        return a.quantile(0.5) / b.quantile(0.5);
    }

    private void createLayers() {
        int stored = windows * History.PER_WINDOW;
        for (String label : List.of("Slotted", "Timed")) {
            for (int from = 0; from < stored; from += History.PER_WINDOW) {
                write(label, reports.subList(from, from + History.PER_WINDOW));
            }
            database.run("CREATE INDEX FOR (d:" + label + ") ON d.slot");
        }
        database.run("CALL db.awaitIndexes()");
        createSlots.runOnCleanHeap(
                () -> database.run(
                        "CALL spanner.create({name: 'slots', label: 'Slotted', relationshipType: 'IN_SLOT', partition: 'slot'})"));
        create.runOnCleanHeap(() -> database.run(
                "CALL spanner.create({label: 'Timed', time: 'time', timeWindow: $window})",
                "window",
                History.PER_WINDOW));
    }

    private void append(int commit) {
        int from = windows * History.PER_WINDOW + commit * REPORTS_PER_COMMIT;
        append.run(() -> write("Timed", reports.subList(from, from + REPORTS_PER_COMMIT)));
    }

    private void expire(int slot) {
        expireSlots.run(() -> database.run("MATCH (d:Slotted {slot: $slot}) DETACH DELETE d", "slot", slot));
        expire.run(() -> database.run("MATCH (d:Timed {slot: $slot}) DETACH DELETE d", "slot", slot));
    }

    private void write(String label, List<Disk> some) {
        List<Map<String, Object>> rows = some.stream()
                .map(report -> Map.<String, Object>of(
                        "center",
                        report.center(),
                        "radius",
                        report.radius(),
                        "time",
                        report.id(),
                        "slot",
                        report.id() / History.PER_WINDOW))
                .toList();
        database.run("UNWIND $rows AS row CREATE (d:" + label + ") SET d = row", "rows", rows);
    }

    /** Asks for the nearest report to a random place at a moment in the latest windows. */
    private void ask() {
        Random random = new Random(1);
        List<Map<String, Object>> questions = Stream.generate(() -> Map.<String, Object>of(
                        "place",
                        history.place(random),
                        "time",
                        reports.size() - random.nextInt(ROUNDS * History.PER_WINDOW)))
                .limit(QUESTIONS)
                .toList();
        ask.run(() -> database.run("""
                UNWIND $rows AS row
                CALL (row) { CALL spanner.at(row.place, {within: Inf, time: row.time}) YIELD node RETURN node LIMIT 1 }
                RETURN count(node)""", "rows", questions));
    }

    @Override
    public void close() {
        database.close();
    }
}
