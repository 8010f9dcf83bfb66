package org.diskspanner.bench;

import java.util.Map;
import org.diskspanner.demo.DiskSet;
import org.diskspanner.demo.Embedded;
import org.diskspanner.demo.Embedded.Part;
import org.diskspanner.geometry.Disk;

/** A fresh database that holds some disks, with an index on their ids. */
final class Stage implements AutoCloseable {
    /** Binds {@code a} and {@code b} to the disks with the ids {@code $a} and {@code $b}. */
    static final String ENDS = "MATCH (a:Disk {id: $a}), (b:Disk {id: $b}) ";

    static final String MOVE = "MATCH (a:Disk {id: $id}) SET a.center = $center ";

    final Embedded database;
    final DiskSet set;

    /** In a fresh store, a disk's node id is its slot. */
    Stage(DiskSet set, Part... parts) {
        this.database = new Embedded(Map.of("server.memory.pagecache.size", "2g"), parts);
        this.set = set;
        set.store(database, done -> {});
        database.run("CREATE INDEX FOR (d:Disk) ON d.id");
        database.run("CALL db.awaitIndexes()");
    }

    /** Returns the number of relationships. */
    long create(Map<String, Object> config) {
        return (Long)
                database.row("CALL spanner.create($config)", "config", config).get("relationships");
    }

    /** Runs {@link #MOVE}, and whatever follows it. */
    void move(Disk to, String then) {
        database.run(MOVE + then, "id", to.id(), "center", set.point(to));
    }

    /** Runs a query that follows {@link #ENDS} and returns a length. */
    double length(String query, long a, long b) {
        return (Double) database.value(ENDS + query, "a", a, "b", b);
    }

    static String dijkstra(String type) {
        return "CALL apoc.algo.dijkstra(a, b, '" + type + "', 'distance') YIELD weight RETURN weight";
    }

    @Override
    public void close() {
        database.close();
    }
}
