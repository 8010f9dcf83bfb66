package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.diskspanner.neo4j.memory.MemoryMoments;
import org.diskspanner.testing.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

/**
 * A node that has lost the layer's label may still have relationships of the layer. The next job must find them, and a
 * plain {@code DELETE} of the node must work meanwhile.
 */
class FormerDisksTest extends OnEmbeddedDatabase {
    private static final String LINKS = "()-[:SPANNER]->()";

    /** Adds a point that lies in a larger disk, and so is the start of the relationship between them. */
    private static void addPair(String name, int x) {
        DB.run(
                "CREATE (:Disk {name: $name + ' point', center: [$x, 50], radius: 0}),"
                        + " (:Disk {name: $name + ' cover', center: [$x, 50.5], radius: 1})",
                "name",
                name,
                "x",
                x);
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit", "background", "manual"})
    void aPlainDeleteRemovesARelationshipThatMemoryDoesNotKnowOf(String sync) {
        chain(2);
        DB.run("CALL spanner.create({sync: $sync})", "sync", sync);
        DB.run("CALL spanner.await()");
        unseen("MATCH (d:Disk {name: '0'}) CREATE (:Former)-[:SPANNER]->(d)");

        DB.run("MATCH (n:Former) DELETE n");

        assertThat(DB.count(LINKS)).isOne();
    }

    /** The deleted relationship makes the stored ones as many as the comparison has found at the disks. */
    @Test
    void aDeleteDuringTheComparisonHidesNoRelationship() {
        addPair("first", 0);
        addPair("second", 10);
        DB.run("CALL spanner.create()");
        DB.run("CALL spanner.alter({sync: 'manual'})");
        DB.run("MATCH (d:Disk) WHERE d.name IN ['first point', 'second cover'] REMOVE d:Disk");
        AtomicBoolean deleted = new AtomicBoolean();

        layer().buildSpanner(MemoryMoments.afterComparingDisks(() -> {
            DB.run("MATCH (n {name: 'second cover'}) DELETE n");
            deleted.set(true);
        }));
        DB.run("CALL spanner.await()");

        assertThat(deleted).isTrue();
        assertThat(DB.count(LINKS)).isZero();
    }

    /** The layer's own spanner never holds the point, which is a disk only while the alteration links it. */
    @Test
    void aFailedAlterationLeavesNoRelationshipAtANodeThatWasBrieflyADisk() {
        chain(100);
        DB.run("CALL spanner.create({sync: 'manual'})");
        DB.run("CALL spanner.await()");
        addPair("brief", 0);

        try (Session session = DB.driver().session();
                Transaction user = session.beginTransaction()) {
            AtomicBoolean linked = new AtomicBoolean();
            try (Registration hook = listen((data, tx) -> {
                if (data.createdRelationships().iterator().hasNext()) {
                    user.run("CALL spanner.lock()").consume(); // keeps the alteration from switching
                    linked.set(true);
                } else if (linked.get() && !data.removedLabels().iterator().hasNext()) {
                    linked.set(false);
                    throw new IllegalStateException("vetoed");
                }
            })) {
                CompletableFuture<?> alter = inThread(() -> DB.run("CALL spanner.alter({sync: 'background'})"));
                Client.await("the alteration's batch", () -> DB.count(LINKS) == 100);
                user.run("MATCH (d {name: 'brief point'}) REMOVE d:Disk");
                user.commit();
                assertThatThrownBy(alter::join).hasMessageContaining("hook failure");
            }
        }
        DB.run("CALL spanner.await()");

        assertThat(DB.count(LINKS)).isEqualTo(99);
        assertRight();
    }
}
