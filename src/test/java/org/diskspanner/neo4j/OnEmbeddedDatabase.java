package org.diskspanner.neo4j;

import java.util.stream.Stream;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.testing.OnHarness;
import org.diskspanner.testing.Stacks;
import org.neo4j.configuration.Config;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.config.Setting;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.kernel.impl.locking.forseti.ForsetiClient;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** Tests that reach past Bolt: to the embedded database, its listeners and the plugin's own state. */
abstract class OnEmbeddedDatabase extends OnHarness {
    static final GraphDatabaseService GRAPH = NEO4J.defaultDatabaseService();
    static final Database DATABASE = new Database(GRAPH);

    /** Another plugin's part in a commit. */
    interface Hook {
        void beforeCommit(TransactionData data, Transaction tx) throws Exception;
    }

    /** Ends a registration. */
    interface Registration extends AutoCloseable {
        @Override
        void close();
    }

    static OpenLayer layer() {
        return Plugin.layersOf(DATABASE.id()).catalog().named("default");
    }

    /** Writes as if the jar were absent. */
    static void unseen(String... statements) {
        try (Tx tx = DATABASE.begin()) {
            Stream.of(statements).forEach(cypher -> tx.api().execute(cypher).resultAsString());
            OwnCommits.commit(tx, true);
        }
    }

    /** Registers a listener that runs after the plugin's. */
    static Registration listen(Hook hook) {
        var listener = new TransactionEventListenerAdapter<Object>() {
            @Override
            public Object beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService db) throws Exception {
                hook.beforeCommit(data, tx);
                return null;
            }
        };
        DATABASE.register(listener);
        return () -> DATABASE.unregister(listener);
    }

    static boolean creates(TransactionData data, String label) {
        for (var entry : data.assignedLabels()) {
            if (entry.label().name().equals(label)) {
                return true;
            }
        }
        return false;
    }

    static <T> void set(Setting<T> setting, T value) {
        ((GraphDatabaseAPI) GRAPH)
                .getDependencyResolver()
                .resolveDependency(Config.class)
                .setDynamic(setting, value, "test");
    }

    /** A row of disks, named by their number, in which each touches the next. */
    static void chain(int count) {
        DB.run(
                "UNWIND range(0, $n - 1) AS i CREATE (:Disk {name: toString(i), center: [2 * i, 0], radius: 1})",
                "n",
                count);
    }

    /** A large disk, whose {@code i} is 0, over points numbered from 1. Each point meets that disk and no other. */
    static void gateway(int points) {
        DB.run("UNWIND range(1, $n) AS i CREATE (:Disk {i: i, center: [cos(i), sin(i)], radius: 0})", "n", points);
        DB.run("CREATE (:Disk {i: 0, center: [0, 0], radius: 2})");
    }

    static boolean verified() {
        return DB.value("CALL spanner.verify() YIELD ok RETURN ok").asBoolean();
    }

    /** Commits and the plugin's batches run no query, so SHOW TRANSACTIONS does not call them blocked. */
    static boolean someoneWaitsForALock() {
        return Stacks.anyThreadSleepsIn(ForsetiClient.class);
    }
}
