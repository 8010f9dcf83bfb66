package org.diskspanner.bench;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;

/** The searches of a whole layer through Cypher, as multiples of a {@code reach} of that layer in the same run. */
final class AnyRangeTimes {
    private static final int ROUNDS = 5;

    /** Each question's name, and its call with the column that is counted. The disk {@code a} is in the giant component. */
    private static final Map<String, String> QUESTIONS = new LinkedHashMap<>();

    private static final String UNIT = "`reach`";

    static {
        QUESTIONS.put(UNIT, "reach(a, {}) YIELD node");
        QUESTIONS.put("`clusters`", "clusters() YIELD node");
        QUESTIONS.put("`clusters`, `minPoints: 5`", "clusters({minPoints: 5}) YIELD node");
        QUESTIONS.put("`clusters`, `minPoints: 50`", "clusters({minPoints: 50}) YIELD node");
        QUESTIONS.put("`spanningTree`", "spanningTree() YIELD source AS node");
        QUESTIONS.put("`reach` by distance", "reach(a, {by: 'distance'}) YIELD node");
        QUESTIONS.put("`critical` with a source", "critical({sources: a}) YIELD node");
    }

    private AnyRangeTimes() {}

    static void run() {
        int disks = Inputs.disks(1_000_000);
        Inputs.towers().ifPresent(towers -> measure("The towers", towers));
        measure(
                Table.figure(disks) + " disks of degree 25",
                Workload.uniform(disks, 25).generate());
    }

    /** The questions take turns, and each is given its median, which leaves out the warm-up. */
    private static void measure(String name, DiskSet set) {
        try (DiskDatabase db = new DiskDatabase(set, Part.PLUGIN)) {
            db.create(Map.of("sync", "manual"));
            Object start = db.value("CALL spanner.components() YIELD node RETURN node.id LIMIT 1");
            Map<String, Times> times = new LinkedHashMap<>();
            Map<String, Object> rows = new HashMap<>();
            for (int round = 0; round < ROUNDS; round++) {
                QUESTIONS.forEach((question, call) -> {
                    String cypher = "MATCH (a:Disk {id: $a}) CALL spanner." + call + " RETURN count(node)";
                    times.computeIfAbsent(question, key -> new Times())
                            .runOnCleanHeap(() -> rows.put(question, db.value(cypher, "a", start)));
                });
            }
            double unit = times.get(UNIT).quantile(0.5);
            Table table = new Table(name, "Call", "Rows", "Time", "In units of `reach`");
            times.forEach((question, time) -> table.row(
                    question, rows.get(question), Table.duration(time.quantile(0.5)), time.quantile(0.5) / unit));
        }
    }
}
