package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import org.diskspanner.neo4j.OnEmbeddedDatabase.Registration;
import org.diskspanner.neo4j.commit.OwnCommits;
import org.diskspanner.neo4j.kernel.Database;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.memory.OpenLayer;
import org.diskspanner.neo4j.store.LayerMetadata.Flag;
import org.diskspanner.neo4j.store.LayerMetadata.Phase;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Cluster;
import org.diskspanner.testing.Member;
import org.diskspanner.testing.StoredLayer;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.internal.helpers.collection.Iterables;

/** Tests that share a cluster of three, and find it empty. No log is shipped unless they say so. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class OnCluster {
    static final Cluster CLUSTER = Cluster.shared();

    /** A name that is new takes a transaction of its own, which would upset the tests that count them. */
    @BeforeAll
    static void nameLabels() {
        leader().run("CREATE (n:Late:After {spannerSweeping: true}) DELETE n");
    }

    @AfterEach
    void wipe() {
        CLUSTER.wipe();
    }

    static Client leader() {
        return CLUSTER.leader().client();
    }

    static Member follower() {
        return CLUSTER.followers().get(0);
    }

    static OpenLayer layer(Member member) {
        return member.layers().catalog().named("default");
    }

    /** A row of disks with the numbers {@code i}, in which each touches the next. */
    static void chain(int count) {
        leader().run("UNWIND range(0, $n - 1) AS i CREATE (:Disk {i: i, center: [2 * i, 0], radius: 1})", "n", count);
    }

    static boolean connected(Member member, int a, int b) {
        return member.client()
                .value("MATCH (a:Disk {i: $a}), (b:Disk {i: $b}) RETURN spanner.connected(a, b)", "a", a, "b", b)
                .asBoolean();
    }

    /** Another plugin on the leader. It runs a statement inside, after ours, each commit that creates a {@code :Late}. */
    static Registration lateListener(String cypher) {
        return register(new TransactionEventListenerAdapter<Object>() {
            @Override
            public Object beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService graph) {
                if (creates(data, "Late")) {
                    tx.execute(cypher).close();
                }
                return null;
            }
        });
    }

    /** Another plugin on the leader. It runs a statement right after each commit that creates an {@code :After}. */
    static Registration afterCommitListener(String cypher) {
        return register(new TransactionEventListenerAdapter<Boolean>() {
            @Override
            public Boolean beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService graph) {
                return creates(data, "After");
            }

            @Override
            public void afterCommit(TransactionData data, Boolean due, GraphDatabaseService graph) {
                if (due) {
                    graph.executeTransactionally(cypher);
                }
            }
        });
    }

    private static boolean creates(TransactionData data, String label) {
        return Iterables.stream(data.assignedLabels())
                .anyMatch(entry -> entry.label().name().equals(label));
    }

    private static Registration register(TransactionEventListener<?> listener) {
        Database database = CLUSTER.leader().database();
        database.register(listener);
        return () -> database.unregister(listener);
    }

    /** Writes on the leader as if the jar were absent. */
    static void unseen(String cypher) {
        try (Tx tx = CLUSTER.leader().database().begin()) {
            tx.api().execute(cypher).close();
            OwnCommits.commit(tx, true);
        }
    }

    /** Keeps a member's background work away from the default layer. */
    static void withoutBackground(Member member, Consumer<OpenLayer> work) {
        OpenLayer layer = layer(member);
        Client.await(
                "the background",
                () -> member.layers().jobLocks().tryLock(layer.metadataNode().id()));
        try {
            work.accept(layer);
        } finally {
            member.layers().jobLocks().unlock(layer.metadataNode().id());
        }
    }

    /** Waits without a call that would do the work. */
    static void awaitRest() {
        Client.await("the background", OnCluster::isAtRest);
    }

    /** Whether the leader's background has nothing left to write. */
    static boolean isAtRest() {
        return CLUSTER.leader().layers().catalog().live().stream().allMatch(layer -> {
            layer.sync(Progress.NONE);
            assertThat(layer.status().failure()).isNull();
            return layer.status().isWriter()
                    && layer.status().isIn(Phase.ONLINE)
                    && layer.status().index() != null
                    && !layer.status().mustAnnounce()
                    && !layer.metadata().has(Flag.SWEEPING)
                    && layer.metadata().target() == null
                    && (layer.config().isManual() || !layer.status().mayLag());
        });
    }

    /** The default layer's answers and relationships are right on every member, once it has the leader's log. */
    static void assertAllRight() {
        awaitRest();
        StoredLayer.assertRight(leader(), "default");
        CLUSTER.ship();
        CLUSTER.followers().forEach(member -> StoredLayer.assertFollows(member.client(), leader(), "default"));
    }
}
