package org.diskspanner.server;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diskspanner.testing.Client;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.TransientException;

/**
 * The client of the model test whose read calls are all terminated. Each is repeated in one query until the timeout
 * strikes, which therefore does so at a random point of the call.
 */
final class TerminatedReader {
    private static final List<String> CALLS = List.of(
            "CALL spanner.verify($layer) YIELD ok",
            "CALL spanner.await($layer)",
            "CALL spanner.components($layer) YIELD size",
            "CALL spanner.critical($layer) YIELD node",
            "CALL spanner.clusters({minPoints: 3}, $layer) YIELD node",
            "CALL spanner.spanningTree($layer) YIELD gap",
            "CALL spanner.list() YIELD state",
            "CALL spanner.route([1, 1], [38, 38], {}, $layer) YIELD hops");

    private final Random random;

    TerminatedReader(long seed) {
        this.random = new Random(seed);
    }

    /** Returns whether the call was terminated, and did not end with a transient error before that. */
    boolean ask(Client client) {
        String query =
                "UNWIND range(1, 1000000000) AS i " + CALLS.get(random.nextInt(CALLS.size())) + " RETURN count(*)";
        String layer = random.nextInt(4) == 0 ? "second" : "default";
        TransactionConfig timeout = TransactionConfig.builder()
                .withTimeout(Duration.ofMillis(1 + random.nextInt(30)))
                .build();
        try (Session session = client.driver().session()) {
            session.run(query, Map.of("layer", layer), timeout).consume();
        } catch (Neo4jException e) {
            if (String.valueOf(e.getMessage()).matches("(?is).*(terminated|timed out|timeout).*")) {
                return true;
            } else if (e instanceof TransientException) {
                return false;
            }
            throw e;
        }
        throw new AssertionError("No timeout has ended " + query);
    }
}
