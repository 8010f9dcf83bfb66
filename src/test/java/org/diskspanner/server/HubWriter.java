package org.diskspanner.server;

import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.diskspanner.testing.Client;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.TransactionConfig;

/**
 * A client of the model test that changes no disk. It gives large disks relationships of its own, in transactions that
 * stay open for a while. The hubs lie in the field that all writers share, so the layers' relationships at them change
 * all the time.
 */
final class HubWriter {
    /** The key in the metadata of its transactions, by which the trigger knows to change no disk in them. */
    static final String MARK = "hub";

    private static final int HUBS = 2;

    private final Random random;

    HubWriter(long seed) {
        this.random = new Random(seed);
    }

    /** The hubs have enough relationships to be dense from the start. */
    static void createHubs(Client client) {
        client.run(
                "UNWIND range(0, $n - 1) AS i CREATE (hub:Disk:Hub {i: i, center: [10.0 + 20 * i, 20.0], radius: 3.0})"
                        + " WITH hub UNWIND range(1, 60) AS k CREATE (:Reading)-[:OF]->(hub)",
                "n",
                HUBS);
    }

    /** One transaction, which must not fail. Returns how many relationships it has created. */
    int link(Client client) {
        try (Session session = client.driver().session();
                Transaction tx = session.beginTransaction(TransactionConfig.builder()
                        .withMetadata(Map.of(MARK, true))
                        .build())) {
            int created = tx.run(
                            "MATCH (hub:Hub {i: $i}) CREATE (:Reading)-[:OF]->(hub)", Map.of("i", random.nextInt(HUBS)))
                    .consume()
                    .counters()
                    .relationshipsCreated();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100 + random.nextInt(200)));
            tx.commit();
            return created;
        }
    }
}
