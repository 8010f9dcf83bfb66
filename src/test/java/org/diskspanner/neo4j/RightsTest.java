package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.connectioninfo.ClientConnectionInfo;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.PermissionState;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** Community has no roles, but its kernel enforces the access modes that Enterprise's roles come down to. */
class RightsTest extends OnEmbeddedDatabase {
    private static List<Map<String, Object>> as(AccessMode mode, String cypher) {
        SecurityContext user =
                SecurityContext.authDisabled(mode, ClientConnectionInfo.EMBEDDED_CONNECTION, GRAPH.databaseName());
        try (Transaction tx = ((GraphDatabaseAPI) GRAPH).beginTransaction(KernelTransaction.Type.EXPLICIT, user)) {
            List<Map<String, Object>> rows = tx.execute(cypher).stream().toList();
            tx.commit();
            return rows;
        }
    }

    private static AccessMode allBut(String right) {
        return (AccessMode) Proxy.newProxyInstance(
                AccessMode.class.getClassLoader(), new Class<?>[] {AccessMode.class}, (self, method, arguments) -> {
                    if (method.getName().equals("shouldBoostProcedure")) {
                        return PermissionState.NOT_GRANTED;
                    }
                    return method.getName().equals(right) ? false : method.invoke(AccessMode.Static.FULL, arguments);
                });
    }

    private static void assertDenied(AccessMode mode, String cypher) {
        Set<Object> before = StoredLayer.everything(DB);
        assertThatThrownBy(() -> as(mode, cypher)).as(cypher).hasMessageContaining("not allowed");
        assertThat(StoredLayer.everything(DB)).isEqualTo(before);
    }

    @Test
    void aReaderMayAskButNotWrite() {
        assertDenied(AccessMode.Static.READ, "CALL spanner.insert([0, 0], 1)");
        chain(3);
        assertDenied(AccessMode.Static.READ, "CALL spanner.create()");
        DB.run("CALL spanner.create()");
        Object memory = layer().status().index();

        for (String call :
                List.of("drop()", "rebuild()", "alter({epsilon: 1})", "lock()", "insert([0, 0], 1)", "delete(d)")) {
            assertDenied(
                    AccessMode.Static.READ, (call.contains("(d)") ? "MATCH (d:Disk) " : "") + "CALL spanner." + call);
        }
        assertThat(layer().status().index()).isSameAs(memory);
        for (String call : List.of("list()", "estimate()", "verify()", "components()")) {
            assertThat(as(AccessMode.Static.READ, "CALL spanner." + call)).hasSize(1);
        }
    }

    @Test
    void batchesHaveTheCallersRights() {
        chain(3);
        assertDenied(allBut("allowsCreateRelationship"), "CALL spanner.create()");
        DB.run("CALL spanner.create()");
        assertDenied(allBut("allowsDeleteRelationship"), "CALL spanner.drop()");
        assertRight();
    }

    @Test
    void adoptingALayerTakesTheRightsThatItsUpkeepWouldUse() {
        DB.run("""
                CREATE (:Owner)-[:OWNS]->(:Car),
                  (:SpannerLayer {spannerFormat: 1, `spannerConfig.name`: 'default', `spannerConfig.relationshipType`: 'OWNS'})""");
        assertDenied(allBut("allowsDeleteRelationship"), "CALL spanner.rebuild()");
    }

    @Test
    void whoMayWriteADiskNeedsNoRightOnTheLayersRelationships() {
        chain(3);
        DB.run("CALL spanner.create()");
        as(allBut("allowsCreateRelationship"), "CREATE (:Disk {center: [6, 0], radius: 1})");

        assertThat(DB.count("()-->()")).isEqualTo(3);
    }

    @Test
    void proceduresDeclareTheirModes() {
        assertThat(DB.value("""
                        SHOW PROCEDURES YIELD name, mode WHERE name STARTS WITH 'spanner.' AND mode <> 'READ'
                        RETURN collect(name + ' ' + mode)""").asList())
                .containsExactlyInAnyOrder(
                        "spanner.create WRITE",
                        "spanner.drop WRITE",
                        "spanner.alter WRITE",
                        "spanner.lock WRITE",
                        "spanner.rebuild WRITE",
                        "spanner.insert WRITE",
                        "spanner.delete WRITE");
    }
}
