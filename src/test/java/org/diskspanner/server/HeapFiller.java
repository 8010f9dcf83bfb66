package org.diskspanner.server;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.diskspanner.testing.Client;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.TransientException;

/**
 * The client of the model test that fills the layers' share of the heap with a layer of its own, and frees it again.
 * Only while it is at work may a call be refused for lack of heap, and may a layer with {@code sync: 'commit'} lag
 * because it has lost its spanner and cannot build it again.
 */
final class HeapFiller {
    static final String REFUSAL = "heap is too small";

    /** This construction takes much heap for a disk, and writes no relationships, so filling is quick. */
    private static final String CREATE = "CALL spanner.create({name: 'ballast', label: 'Ballast',"
            + " construction: 'connectivity', minRadius: 1, maxRadius: 64})";

    private static final String INSERT =
            "UNWIND range(1, $count) AS i CREATE (:Ballast {center: [1e5 * rand(), 1e5 * rand()], radius: 1})";

    /** Rises before the heap is filled and after it is freed, so it is odd in between. */
    private final AtomicLong changes = new AtomicLong();

    /** Inserts disks until not even a few fit, or until {@code stop}. Returns whether the heap is full. */
    boolean fill(Client client, BooleanSupplier stop) {
        changes.incrementAndGet();
        client.run(CREATE);
        for (int count = 1024; count >= 4; ) {
            if (stop.getAsBoolean()) {
                return false;
            }
            try {
                client.run(INSERT, "count", count);
            } catch (Neo4jException e) {
                if (isRefusal(e)) {
                    count /= 4;
                } else if (!(e instanceof TransientException)) {
                    throw e;
                }
            }
        }
        return true;
    }

    /** Also clears up after a server that was killed while the heap was being filled or freed. */
    void free(Client client) {
        if (changes.get() % 2 == 0) {
            return;
        }
        Client.await("the ballast to be dropped", () -> {
            List<String> states = client.value(
                            "CALL spanner.list() YIELD layer, state WHERE layer = 'ballast' RETURN collect(state)")
                    .asList(Value::asString);
            if (!states.isEmpty() && !states.contains("dropping")) {
                client.run("CALL spanner.drop('ballast')");
            }
            return states.isEmpty();
        });
        client.run("MATCH (d:Ballast) DELETE d");
        Model.ALL_LAYERS.forEach(layer -> client.run("CALL spanner.await($layer)", "layer", layer));
        changes.incrementAndGet();
    }

    /** Call this before a step. The result tells whether the heap may have been full at any time since. */
    BooleanSupplier watch() {
        long before = changes.get();
        return () -> before % 2 == 1 || before != changes.get();
    }

    /** Call this before a step. The result tells whether an error of that step is due to the full heap. */
    Predicate<RuntimeException> excuse() {
        BooleanSupplier wasFull = watch();
        return e -> isRefusal(e) && wasFull.getAsBoolean();
    }

    private static boolean isRefusal(RuntimeException e) {
        return String.valueOf(e.getMessage()).contains(REFUSAL);
    }
}
