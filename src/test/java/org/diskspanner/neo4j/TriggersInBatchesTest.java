package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.diskspanner.neo4j.store.DiskScan;
import org.diskspanner.procedures.LayerProcedures;
import org.diskspanner.testing.Stacks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Transaction;

/** Triggers also fire in the plugin's own transactions, and the layer must follow the disks that they write there. */
class TriggersInBatchesTest extends BlackBox {
    /** The test writes on this thread, so all other commits are the plugin's. */
    private volatile Thread user;

    private volatile boolean expired;

    /** Lets the disk expire only after a job has read it: in the first transaction that creates a relationship. */
    private volatile boolean expiresAtARelationship;

    @ParameterizedTest
    @CsvSource({
        "manual, true, CALL spanner.await()",
        "manual, false, CALL spanner.await()",
        "manual, true, CALL spanner.rebuild()",
        "background, true, CALL spanner.await()",
        "background, false, CALL spanner.await()",
        "commit, true, CALL spanner.alter({construction: \"greedy\"})"
    })
    void aDiskThatExpiresInABatchLeavesTheLayer(String sync, boolean triggersFirst, String job) {
        chainAndAPair();
        DB.run("CALL spanner.create({sync: $sync})", "sync", sync);
        DB.run("CALL spanner.await()");
        installTriggers(triggersFirst);

        expired = true;
        GRAPH.executeTransactionally("MATCH (d:Disk {name: '5'}) SET d.center = [21, 1]");
        assertReturns(job);

        assertChainIsCut();
    }

    @ParameterizedTest
    @ValueSource(strings = {"commit", "background", "manual"})
    void aDiskThatExpiresDuringCreateIsNotInTheLayer(String sync) {
        DB.run("CALL spanner.create()");
        installTriggers(true);
        DB.run("CALL spanner.drop()");
        chainAndAPair();

        expiresAtARelationship = true;
        assertReturns("CALL spanner.create({sync: '" + sync + "'})");
        assertReturns("CALL spanner.await()");

        assertChainIsCut();
    }

    /** A batch of another layer does not wait for the locks that {@code verify} holds, so neither does its trigger. */
    @Test
    void aDiskThatIsWrittenWhileVerifyReadsIsNoProblem() {
        chainAndAPair();
        DB.run("CALL spanner.create()");
        DB.run("UNWIND [0, 1] AS x CREATE (:Mast {center: [x, 0], radius: 1})");
        DB.run("CALL spanner.create({name: 'masts', label: 'Mast', relationshipType: 'MAST', sync: 'manual'})");
        installTriggers(true);
        AtomicBoolean reading = new AtomicBoolean();
        AtomicBoolean written = new AtomicBoolean();
        register((data, tx) -> {
            if (reading.get() && !written.getAndSet(true)) {
                tx.execute("CREATE (:Disk {center: [-90, 0], radius: 1})").close();
            }
        });
        FaultInjector atTheScan = new FaultInjector(FaultInjector.Fault.THROW, 1, method -> {
            if (Stacks.isIn(DiskScan.class) && !reading.getAndSet(true)) {
                assertReturns("CALL spanner.await('masts')");
            }
            return false;
        });

        try (Transaction tx = GRAPH.beginTx()) {
            LayerProcedures calls = new LayerProcedures();
            calls.transaction = atTheScan.across(tx);

            assertThat(calls.verify("default"))
                    .singleElement()
                    .extracting("problems")
                    .isEqualTo(List.of());
        }
        assertThat(written).isTrue();
    }

    /** The chain 1-2-3, and apart from it 4-5. */
    private static void chainAndAPair() {
        DB.run("UNWIND [[1, 0], [2, 2], [3, 4], [4, 20], [5, 22]] AS d"
                + " CREATE (:Disk {name: toString(d[0]), center: [d[1], 0], radius: 1})");
    }

    private void assertChainIsCut() {
        assertThat(DB.count("(:Disk {name: '2'})")).as("expired disks").isZero();
        assertThat(connected("1", "3")).as("connected across the expired disk").isFalse();
        assertReturns("CALL spanner.await()");
        assertRight();
    }

    /** One trigger writes an audit record in every transaction, and the other deletes the expired disk. */
    private void installTriggers(boolean beforeThePlugin) {
        user = Thread.currentThread();
        AtomicBoolean writesDisk = new AtomicBoolean(beforeThePlugin);
        register((data, tx) -> tx.createNode(Label.label("Audit")));
        register((data, tx) -> {
            if (expiresAtARelationship && data.createdRelationships().iterator().hasNext()) {
                expired = true;
            }
            if (writesDisk.getAndSet(false)) {
                tx.execute("CREATE (:Disk {center: [-50, 0], radius: 1})").close();
            } else if (expired && !Thread.currentThread().equals(user)) {
                tx.execute("MATCH (d:Disk {name: '2'}) DETACH DELETE d").close();
            }
        });
        if (beforeThePlugin) {
            // The plugin moves its listener behind one that has written a disk.
            GRAPH.executeTransactionally("CREATE (:Other)");
            DB.run("CALL spanner.await()");
        }
    }
}
