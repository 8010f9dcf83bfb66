package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.kernel.impl.transaction.stats.DatabaseTransactionStats;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** How the plugin finds out whether it may write. {@link FollowerTest} covers the lease of a cluster. */
class WriteAccessTest extends OnEmbeddedDatabase {
    @Test
    void theCheckForTheWritersRoleCountsAsNeitherAWriteNorARollback() {
        DatabaseTransactionStats stats =
                ((GraphDatabaseAPI) GRAPH).getDependencyResolver().resolveDependency(DatabaseTransactionStats.class);
        chain(3);
        DB.run("CALL spanner.create()");
        long rollbacks = stats.getNumberOfRolledBackTransactions();
        long writes = stats.getNumberOfRolledBackWriteTransactions() + stats.getNumberOfCommittedWriteTransactions();

        for (int i = 0; i < 1000; i++) {
            assertThat(DATABASE.isWritable()).isTrue();
        }

        assertThat(stats.getNumberOfRolledBackWriteTransactions() + stats.getNumberOfCommittedWriteTransactions())
                .isEqualTo(writes);
        // The background may still be closing a few transactions of its own that have only read.
        assertThat(stats.getNumberOfRolledBackTransactions() - rollbacks).isLessThan(100);
    }

    @Test
    void aReadOnlyDatabaseIsNotWritable() {
        set(GraphDatabaseSettings.read_only_database_default, true);
        try {
            assertThat(DATABASE.isWritable()).isFalse();
        } finally {
            set(GraphDatabaseSettings.read_only_database_default, false);
        }
        assertThat(DATABASE.isWritable()).isTrue();
    }

    @Test
    void awaitWritesNothingInASessionOpenedForReading() {
        chain(2);
        DB.run("CALL spanner.create({sync: 'manual'})");
        SessionConfig reading =
                SessionConfig.builder().withDefaultAccessMode(AccessMode.READ).build();
        try (Session session = DB.driver().session(reading)) {
            assertThatThrownBy(() -> session.run("CALL spanner.await()").consume())
                    .hasMessageContainingAll("would have to write", "may only read");
            assertThatThrownBy(() -> session.executeRead(
                            tx -> tx.run("CALL spanner.await()").consume()))
                    .hasMessageContaining("may only read");
            assertThat(DB.count("()-[:SPANNER]->()")).isZero();

            DB.run("CALL spanner.await()");
            session.run("CALL spanner.await()").consume();
        }
        assertThat(DB.count("()-[:SPANNER]->()")).isEqualTo(1);
    }
}
