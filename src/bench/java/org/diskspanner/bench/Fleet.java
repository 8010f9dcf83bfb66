package org.diskspanner.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.neo4j.graphdb.Transaction;

/** Disks of degree 25 in a database of their own, which take small steps through Cypher, 1,000 to a commit. */
final class Fleet implements AutoCloseable {
    static final int BATCH = 1000;

    private static final String STEPS = "UNWIND $rows AS row MATCH (d:Disk {id: row.id}) SET d.center = row.at";

    final Stage stage;

    /** Where the disks are now, so that a step leaves nothing on the heap. */
    private final double[] centers;

    private final Random random = new Random(5);
    private int next;

    Fleet(DiskSet set, Part... parts) {
        this.stage = new Stage(set, parts);
        this.centers = new double[2 * size()];
        Arrays.setAll(centers, i -> set.disks().get(i / 2).center(i % 2));
    }

    static Workload workload(int disks, boolean earth) {
        return new Workload(disks, 25, false, false, earth);
    }

    int size() {
        return stage.set.disks().size();
    }

    /** Takes a disk a twentieth to a tenth of its radius further, in a random direction. */
    Disk step(int id) {
        Disk moved = tryStep(id);
        centers[2 * id] = moved.center(0);
        centers[2 * id + 1] = moved.center(1);
        return moved;
    }

    private Disk tryStep(int id) {
        Disk home = stage.set.disks().get(id);
        double length = home.radius() * (0.05 + 0.05 * random.nextDouble());
        double angle = 2 * Math.PI * random.nextDouble();
        boolean earth = stage.set.space() instanceof Earth;
        double north = earth ? Math.toDegrees(length / Earth.RADIUS) : length;
        double x = centers[2 * id] + north * Math.cos(angle) * (earth ? Math.sqrt(2) : 1);
        double[] center = {earth ? Math.IEEEremainder(x, 360) : x, centers[2 * id + 1] + north * Math.sin(angle)};
        return stage.set.space().disk(home.id(), home.slot(), center, home.radius());
    }

    /** The steps of the next thousand disks. Their ids say nothing of where they are.
     *
     * @param kept whether the following steps start where these end
     */
    List<Map<String, Object>> nextBatch(boolean kept) {
        List<Map<String, Object>> rows = new ArrayList<>(BATCH);
        for (int i = 0; i < BATCH; i++, next = (next + 1) % size()) {
            rows.add(Map.of("id", (long) next, "at", stage.set.point(kept ? step(next) : tryStep(next))));
        }
        return rows;
    }

    static void write(Transaction tx, List<Map<String, Object>> rows) {
        tx.execute(STEPS, Map.of("rows", rows)).close();
    }

    /** Commits so many batches, asks after every so many, and returns the seconds for each disk. */
    double move(int batches, int askEvery) {
        Times times = new Times();
        for (int batch = 1; batch <= batches; batch++) {
            List<Map<String, Object>> rows = nextBatch(true);
            boolean asks = askEvery > 0 && batch % askEvery == 0;
            times.run(() -> {
                stage.database.run(STEPS, "rows", rows);
                if (asks) {
                    ask();
                }
            });
        }
        return times.mean() / BATCH;
    }

    /** Every disk takes a step, and then, if there is a layer, two are asked about. */
    double round(boolean asks) {
        return move(size() / BATCH, asks ? size() / BATCH : 0);
    }

    boolean ask() {
        return (Boolean) stage.database.value(Stage.ENDS + "RETURN spanner.connected(a, b)", "a", 0, "b", size() - 1);
    }

    void run(String cypher) {
        stage.database.run(cypher);
    }

    /** The bytes that are in use, after a collection. */
    static long heap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    @Override
    public void close() {
        stage.close();
    }
}
