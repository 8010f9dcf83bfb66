package org.diskspanner.server;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.config.Construction;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;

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

    static boolean verified(Client client, String layer) {
        return client.value("CALL spanner.verify($layer) YIELD ok RETURN ok", "layer", layer)
                .asBoolean();
    }
}
