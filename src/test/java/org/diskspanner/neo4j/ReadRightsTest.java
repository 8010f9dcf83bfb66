package org.diskspanner.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.testing.CallChecks;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.TokenSet;
import org.neo4j.internal.kernel.api.connectioninfo.ClientConnectionInfo;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.PermissionState;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** Questions from a user who is denied the nodes with the label {@code Secret}, or their properties. */
class ReadRightsTest extends OnEmbeddedDatabase {
    enum Denied {
        TRAVERSE,
        READ
    }

    private static int secretLabel() {
        try (Transaction tx = GRAPH.beginTx()) {
            return ((InternalTransaction) tx).kernelTransaction().tokenRead().nodeLabel("Secret");
        }
    }

    private static AccessMode mode(Denied denied) {
        int secret = secretLabel();
        return (AccessMode) Proxy.newProxyInstance(
                AccessMode.class.getClassLoader(),
                new Class<?>[] {AccessMode.class},
                (self, method, given) -> switch (denied + " " + method.getName()) {
                    case "TRAVERSE shouldBoostProcedure", "READ shouldBoostProcedure" -> PermissionState.NOT_GRANTED;
                    case "TRAVERSE allowsTraverseAllLabels",
                            "TRAVERSE allowsTraverseAllNodesWithLabel",
                            "READ allowsReadPropertyAllLabels" -> false;
                    case "TRAVERSE allowsTraverseNode" ->
                        Arrays.stream((int[]) given[0]).noneMatch(label -> label == secret);
                    case "READ allowsReadNodeProperty", "READ allowsReadNodeProperties" ->
                        !((TokenSet) ((Supplier<?>) given[0]).get()).contains(secret);
                    default -> method.invoke(AccessMode.Static.FULL, given);
                });
    }

    private static Transaction begin(AccessMode mode) {
        return ((GraphDatabaseAPI) GRAPH)
                .beginTransaction(
                        KernelTransaction.Type.EXPLICIT,
                        SecurityContext.authDisabled(
                                mode, ClientConnectionInfo.EMBEDDED_CONNECTION, GRAPH.databaseName()));
    }

    @ParameterizedTest
    @EnumSource
    void hiddenDisksCountAsAbsentExceptForWhoIsAMember(Denied denied) {
        Space space = new Balls(2);
        RandomDisks.Field field = new RandomDisks.Field(space, Layout.LATTICE, 0, 16, 0, 3);
        List<Disk> disks = new RandomDisks(field, 2, 90).disks();
        DB.run(CallChecks.write(space), "rows", CallChecks.rows(field, disks).get("rows"));
        DB.run("MATCH (d:Disk) WHERE d.id % 3 = 0 SET d:Secret");
        DB.run("CALL spanner.create()");
        try (Transaction tx = begin(mode(denied))) {
            CallChecks checks = new CallChecks(
                    (cypher, given) -> tx.execute(cypher, given).stream().toList(),
                    space,
                    disks,
                    disk -> disk.id() % 3 != 0);
            checks.run(new Random(1));
            checks.run(new Random(2));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPathGoesRoundAHiddenDiskAndAPictureLeavesItOut(Denied denied) {
        chain(5);
        DB.run("UNWIND [[0, 2], [2, 2.5], [4, 2]] AS center CREATE (:Disk {center: center, radius: 1.1})");
        DB.run("MATCH (d:Disk) WHERE d.name IN ['1', '3'] SET d:Secret");
        DB.run("CALL spanner.create()");
        String path = "MATCH (a:Disk {name: '0'}), (b:Disk {name: $b}) CALL spanner.shortestPath(a, b) YIELD path"
                + " RETURN length(path) AS hops";
        try (Transaction tx = begin(mode(denied))) {
            assertThat(tx.execute(path, Map.of("b", "2")).stream()).containsExactly(Map.of("hops", 4L));
            assertThat(tx.execute(path, Map.of("b", "4")).stream()).isEmpty();
            assertThat((String) tx.execute("CALL spanner.svg()").next().get("svg"))
                    .contains("6 disks, 4 relationships");
            assertThat((String)
                            tx.execute("CALL spanner.svg({maxDisks: 2})").next().get("svg"))
                    .containsPattern("2 of 6 disks, \\d of their relationships");
            assertThat((String) tx.execute("CALL spanner.geojson({properties: ['name']})")
                            .next()
                            .get("geojson"))
                    .contains("\"totalDisks\":6,\"totalRelationships\":4", "\"name\":\"2\"")
                    .doesNotContain("\"name\":\"1\"", "[2.0,0.0]", "[6.0,0.0]");
        }
    }

    @Test
    void onlyWhoIsDeniedNothingIsSparedTheTests() {
        DB.run("CREATE (:Disk:Secret {center: [0, 0]})");
        for (AccessMode mode : List.of(AccessMode.Static.READ, mode(Denied.TRAVERSE), mode(Denied.READ))) {
            try (Transaction tx = begin(mode)) {
                assertThat(Tx.of(tx).mayReadAll("Disk", List.of("center"))).isEqualTo(mode == AccessMode.Static.READ);
            }
        }
    }
}
