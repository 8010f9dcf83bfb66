package org.diskspanner.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;
import org.neo4j.graphdb.Transaction;

/** Several writers at once, and writers beside readers, an idle transaction and an alteration. */
final class ManyClients {
    private static final int BATCH = 100;
    private static final double SECONDS = Double.parseDouble(System.getProperty("seconds", "2"));
    private static final int ROUNDS = Integer.getInteger("rounds", 2);
    private static final String MOVES = "UNWIND $rows AS row MATCH (d:Disk {id: row.id}) SET d.center = row.center";

    private final Workload workload;
    private final Stage stage;
    private final Disk[] disks;

    private ManyClients(Workload workload, Stage stage) {
        this.workload = workload;
        this.stage = stage;
        this.disks = stage.set.disks().toArray(Disk[]::new);
    }

    private static void on(Workload workload, Consumer<ManyClients> work) {
        try (Stage stage = new Stage(workload.generate(), Part.PLUGIN)) {
            stage.create(Map.of());
            work.accept(new ManyClients(workload, stage));
        }
    }

    static void writers() {
        on(Workload.uniform(20_000, 25), clients -> {
            clients.warmUp();
            clients.compareWriters(false);
            clients.compareWriters(true);
            clients.besideAnIdleLock();
        });
        on(Workload.uniform(100_000, 100), ManyClients::duringAnAlteration);
    }

    static void readers() {
        on(Workload.uniform(Integer.getInteger("disks", 500_000), 25), clients -> {
            clients.besideReaders(false);
            clients.besideReaders(true);
        });
    }

    /** Moves only the disks whose id is {@code own} modulo {@code all}, and never disk 0. */
    private Runnable writer(int own, int all, int batch, boolean small, String first) {
        Random random = new Random();
        return () -> {
            List<Map<String, Object>> rows = new ArrayList<>();
            for (int i = 0; i < batch; i++) {
                int id = own + all * (1 + random.nextInt(disks.length / all - 1));
                double[] near = {
                    disks[id].center(0) + 0.1 * random.nextGaussian(), disks[id].center(1) + 0.1 * random.nextGaussian()
                };
                disks[id] = small ? workload.space().disk(id, id, near, 1) : workload.anywhere(id, 1, random);
                rows.add(Map.of("id", id, "center", stage.set.point(disks[id])));
            }
            stage.database.run(first + MOVES, "rows", rows);
        };
    }

    /** On two cores the compiler needs a long time, and a core of its own. */
    private void warmUp() {
        for (String sync : List.of("background", "commit")) {
            Crowd.run(5 * SECONDS, List.of(writer(0, 1, BATCH, false, "")));
            stage.database.run("CALL spanner.alter({sync: $sync})", "sync", sync);
        }
    }

    private record Setup(String sync, int writers, boolean lock) {}

    /** The setups take turns, so that a drift in the machine's speed falls on all alike. */
    private void compareWriters(boolean small) {
        List<Setup> setups = List.of(
                new Setup("commit", 1, false),
                new Setup("commit", 4, false),
                new Setup("commit", 4, true),
                new Setup("commit", 8, true),
                new Setup("background", 1, false),
                new Setup("background", 4, false),
                new Setup("background", 8, false),
                new Setup("manual", 1, false),
                new Setup("manual", 4, false));
        double[][] sums = new double[setups.size()][5];
        for (int round = -1; round < ROUNDS; round++) {
            for (int i = 0; i < setups.size(); i++) {
                double[] figures = measure(setups.get(i), small);
                for (int k = 0; round >= 0 && k < figures.length; k++) {
                    sums[i][k] += figures[k];
                }
            }
        }
        Table table = new Table(
                "Writers of 20,000 disks, in batches of 100, " + (small ? "in small steps" : "to random places"),
                "Sync",
                "Writers",
                "Moves a second",
                "Ratio",
                "Failed commits",
                "Least share of a writer",
                "Pending at the end",
                "Await");
        for (int i = 0; i < setups.size(); i++) {
            Setup setup = setups.get(i);
            table.row(
                    setup.sync(),
                    setup.writers() + (setup.lock() ? ", with the lock" : ""),
                    sums[i][0] / ROUNDS,
                    sums[i][0] / sums[0][0],
                    (long) sums[i][1],
                    sums[i][2] / ROUNDS,
                    (long) (sums[i][3] / ROUNDS),
                    Table.duration(sums[i][4] / ROUNDS));
        }
    }

    /** The rate, the failures, the slowest writer's part of a fair share, the backlog, and the time to write that. */
    private double[] measure(Setup setup, boolean small) {
        stage.database.run("CALL spanner.alter({sync: $sync})", "sync", setup.sync());
        long start = System.nanoTime();
        List<Crowd.Tally> tallies = Crowd.run(
                SECONDS,
                IntStream.range(0, setup.writers())
                        .mapToObj(own ->
                                writer(own, setup.writers(), BATCH, small, setup.lock() ? "CALL spanner.lock() " : ""))
                        .toList());
        double seconds = (System.nanoTime() - start) / 1e9;
        long pending = (Long) stage.database.value("CALL spanner.list() YIELD pending RETURN pending");
        Times lag = new Times();
        lag.run(() -> stage.database.run("CALL spanner.await()"));
        double done = tallies.stream().mapToInt(tally -> tally.done).sum();
        return new double[] {
            done * BATCH / seconds,
            tallies.stream().mapToInt(tally -> tally.failed).sum(),
            tallies.stream().mapToInt(tally -> tally.done).min().orElseThrow() * setup.writers() / done,
            pending,
            lag.mean()
        };
    }

    private void besideAnIdleLock() {
        List<Runnable> writers = IntStream.range(0, 4)
                .mapToObj(own -> writer(own, 4, BATCH, false, ""))
                .toList();
        double[] done = new double[2];
        for (int round = 0; round < 2 * ROUNDS; round++) {
            try (Transaction idle = stage.database.graph().beginTx()) {
                idle.execute(round % 2 == 0 ? "RETURN 1" : "MATCH (d:Disk {id: 0}) SET d.name = 'held'")
                        .close();
                done[round % 2] += Crowd.run(SECONDS, writers).stream()
                        .mapToInt(tally -> tally.done)
                        .sum();
            }
        }
        new Table(
                        "Four background writers, while an idle transaction has locked one disk",
                        "Rate against that without it")
                .row(done[1] / done[0]);
    }

    private void duringAnAlteration() {
        List<Runnable> clients = List.of(writer(0, 1, 1, false, ""), connected());
        Crowd.run(SECONDS, clients);
        Table table = new Table(
                "A writer and a reader of 100,000 disks, during spanner.alter",
                "Change",
                "Takes",
                "Commits",
                "Failed",
                "Slowest",
                "Queries",
                "Failed",
                "Slowest");
        for (String change : List.of("{epsilon: 0.25}", "{epsilon: 0.5}")) {
            CompletableFuture<Times> alter = CompletableFuture.supplyAsync(
                    () -> Times.of(() -> stage.database.run("CALL spanner.alter(" + change + ")")),
                    task -> new Thread(task).start());
            List<Object> row = new ArrayList<>();
            for (Crowd.Tally tally : Crowd.run(() -> !alter.isDone(), clients)) {
                row.addAll(List.of(tally.done, tally.failed, Table.duration(tally.times.quantile(1))));
            }
            row.addAll(0, List.of(change, alter.join()));
            table.row(row.toArray());
        }
    }

    private Runnable between(String query) {
        Random random = new Random(2);
        return () -> stage.database.run(
                Stage.ENDS + query, "a", random.nextInt(disks.length), "b", random.nextInt(disks.length));
    }

    private Runnable connected() {
        return between("RETURN spanner.connected(a, b)");
    }

    private void besideReaders(boolean small) {
        Map<String, List<Runnable>> readers = new LinkedHashMap<>();
        readers.put("none", List.of());
        readers.put("components", List.of(() -> stage.database.run("CALL spanner.components()")));
        readers.put("shortestPath", List.of(between("CALL spanner.shortestPath(a, b) YIELD distance RETURN distance")));
        readers.put("route", List.of(between("CALL spanner.route(a, b) YIELD distance RETURN distance")));
        readers.put("svg", List.of(() -> stage.database.run("CALL spanner.svg() YIELD svg RETURN size(svg)")));
        Runnable writer = writer(0, 1, 1, small, "");
        Map<String, double[]> sums = new LinkedHashMap<>();
        for (int round = -1; round < 2; round++) {
            for (Map.Entry<String, List<Runnable>> reader : readers.entrySet()) {
                List<Runnable> clients = new ArrayList<>(List.of(writer));
                clients.addAll(reader.getValue());
                List<Crowd.Tally> without = Crowd.run(SECONDS, clients);
                clients.add(connected());
                List<Crowd.Tally> with = Crowd.run(SECONDS / 2, clients);
                double[] sum = sums.computeIfAbsent(reader.getKey(), key -> new double[3]);
                if (round >= 0) {
                    sum[0] += without.get(0).done / SECONDS / 2;
                    sum[1] += with.get(clients.size() - 1).times.quantile(0.99) / 2;
                    sum[2] += without.stream().mapToInt(tally -> tally.failed).sum();
                }
            }
        }
        Table table = new Table(
                "Single moves of " + Table.figure(disks.length) + " disks, "
                        + (small ? "in small steps" : "to random places"),
                "Beside a client that repeats",
                "Moves a second",
                "Ratio",
                "p99 of a third client's connected",
                "Ratio",
                "Failed calls");
        double[] alone = sums.get("none");
        sums.forEach((name, sum) ->
                table.row(name, sum[0], sum[0] / alone[0], Table.duration(sum[1]), sum[1] / alone[1], (long) sum[2]));
    }
}
