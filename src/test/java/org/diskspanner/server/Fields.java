package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.config.Construction;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

/** Disks for the server tests, and a layer of each construction over them. */
final class Fields {
    static final List<String> CONSTRUCTIONS =
            Stream.of(Construction.values()).map(Construction::toString).toList();

    private Fields() {}

    /** An expression for the place of number {@code i} in a square. The places are spread evenly. */
    static String place(String i, double side) {
        return "point({x: (%1$s) * 0.7548776662 %% 1 * %2$s, y: (%1$s) * 0.5698402910 %% 1 * %2$s})".formatted(i, side);
    }

    static void scatter(Client client, String label, int count, double side) {
        client.run(
                "UNWIND range(0, $count - 1) AS i CALL (i) { CREATE (:%s {i: i, center: %s, radius: 1}) } IN TRANSACTIONS"
                        .formatted(label, place("i", side)),
                "count",
                count);
    }

    /** Each is named after its construction. */
    static void createLayers(Client client) {
        for (String name : CONSTRUCTIONS) {
            client.run(
                    "CALL spanner.create($config)",
                    "config",
                    Map.of(
                            "name",
                            name,
                            "construction",
                            name,
                            "relationshipType",
                            name,
                            "minRadius",
                            1,
                            "maxRadius",
                            4));
        }
    }

    /** For what the background mends: waits until {@code spanner.verify} agrees, then checks by brute force. */
    static void awaitRight(Client client) {
        for (String name : CONSTRUCTIONS) {
            Client.await(name + " to be right", () -> verified(client, name));
        }
        assertRight(client);
    }

    static void assertRight(Client client) {
        CONSTRUCTIONS.forEach(name -> StoredLayer.assertRight(client, name));
    }

    /** What depends most on how this release keeps a transaction's writes and locks. */
    static void askWhileWriting(Client client) {
        client.run("UNWIND range(0, 5) AS i CREATE (:Row {i: i, center: [3 * i, 0], radius: 2})");
        client.run("CALL spanner.create({name: 'row', label: 'Row', relationshipType: 'ROW', sync: 'background'})");
        assertThat(client.refusal("MATCH (d:Row) SET d:Row WITH count(*) AS n CALL spanner.drop('row')"))
                .contains("holds locks");
        client.run("MATCH (d:Row {i: 0}) CREATE (d)<-[:HAS]-(:Owner)-[:HAS]->(:Car)");
        assertThat(client.count("(:Owner)-[:HAS]->(d:Row) WHERE spanner.componentSize(d, 'row') > 1"))
                .isEqualTo(1);
        try (Session session = client.driver().session();
                Transaction tx = session.beginTransaction()) {
            List<Integer> sizes = new ArrayList<>();
            for (String write : List.of(
                    "SET d.seen = true",
                    "SET d.center = [9, 9]",
                    "SET d.center = [9, 1]",
                    "REMOVE d:Row",
                    "SET d:Row",
                    "DETACH DELETE d")) {
                tx.run("MATCH (d {i: 3, radius: 2}) " + write);
                sizes.add(tx.run("MATCH (d:Row {i: 0}) RETURN spanner.componentSize(d, 'row')")
                        .single()
                        .get(0)
                        .asInt());
            }
            assertThat(sizes).containsExactly(6, 3, 6, 3, 6, 3);
            tx.commit();
        }
        client.run("MATCH (m:SpannerLayer) DELETE m");
        StoredLayer.assertRight(client, "row");
    }

    static boolean verified(Client client, String layer) {
        return client.value("CALL spanner.verify($layer) YIELD ok RETURN ok", "layer", layer)
                .asBoolean();
    }
}
