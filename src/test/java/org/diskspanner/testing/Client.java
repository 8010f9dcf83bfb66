package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.net.URI;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Value;
import org.neo4j.driver.Values;
import org.neo4j.driver.exceptions.ClientException;

/** A Bolt client. Parameters are given as names and values in turn. */
public record Client(Driver driver) implements AutoCloseable {
    public Client(URI uri) {
        this(uri, AuthTokens.none());
    }

    public Client(URI uri, AuthToken login) {
        this(GraphDatabase.driver(
                uri,
                login,
                Config.builder()
                        .withLogging(Logging.none())
                        .withTelemetryDisabled(true)
                        .build()));
    }

    /** Runs a statement in a transaction of its own, once. */
    public List<Record> run(String cypher, Object... parameters) {
        try (Session session = driver.session()) {
            return session.run(cypher, Values.parameters(parameters)).list();
        }
    }

    public Record row(String cypher, Object... parameters) {
        List<Record> rows = run(cypher, parameters);
        assertThat(rows).as(cypher).hasSize(1);
        return rows.get(0);
    }

    public Value value(String cypher, Object... parameters) {
        return row(cypher, parameters).get(0);
    }

    public long count(String pattern) {
        return value("MATCH " + pattern + " RETURN count(*)").asLong();
    }

    /** The message of the client error that a statement must give. */
    public String refusal(String cypher, Object... parameters) {
        Throwable thrown = catchThrowable(() -> run(cypher, parameters));
        assertThat(thrown).as(cypher).isInstanceOf(ClientException.class);
        return thrown.getMessage();
    }

    /** A layer's row in {@code spanner.list}. */
    public Record layer(String name) {
        List<Record> rows = run("CALL spanner.list()").stream()
                .filter(row -> row.get("layer").asString().equals(name))
                .toList();
        assertThat(rows).as("layers named %s", name).hasSize(1);
        return rows.get(0);
    }

    /** Waits for background work. The limit only ends a test that would hang. */
    public static void await(String what, BooleanSupplier done) {
        long start = System.nanoTime();
        while (!done.getAsBoolean()) {
            long waited = System.nanoTime() - start;
            assertThat(waited < TimeUnit.MINUTES.toNanos(3))
                    .as("waiting for %s", what)
                    .isTrue();
            // Asking often would take a core from the work that is awaited.
            LockSupport.parkNanos(
                    Math.min(TimeUnit.MILLISECONDS.toNanos(100), TimeUnit.MILLISECONDS.toNanos(5) + waited / 10));
        }
    }

    @Override
    public void close() {
        driver.close();
    }
}
