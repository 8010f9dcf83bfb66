package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import org.diskspanner.neo4j.kernel.OptionalFeature;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.StoredLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A Neo4j that has changed the private parts which the plugin can do without. */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OptionalFeatureIT {
    private static final String WARNING = "Disk Spanner does without a part of Neo4j";

    @ParameterizedTest
    @EnumSource
    void oneThatIsGoneCostsOneWarningAndNothingElse(OptionalFeature gone, @TempDir Path classes) throws Exception {
        PatchedNeo4j.write(gone, classes);
        String part = switch (gone) {
            case WRITE_LOG -> "TxState.nodeStatesMap";
            case DESCRIBED_STATUS -> "Status.Code";
            case CALL_FAILURE -> "ProcedureException.<init>";
            case ORIGINAL_RIGHTS -> "overridableSecurityContext";
            case CHAIN_LINKS -> "KernelTransactionImplementation.newStorageReader";
        };

        assertThat(Release.LTS.linkageReport(classes))
                .singleElement()
                .asString()
                .contains(WARNING, part);
    }

    @Test
    void withoutAnyALayerGoesThePlainWay(@TempDir Path home, @TempDir Path classes) throws Exception {
        // Neo4j's own classes call the constructor that CALL_FAILURE needs, so no server starts without it.
        Set<OptionalFeature> features = EnumSet.complementOf(EnumSet.of(OptionalFeature.CALL_FAILURE));
        for (OptionalFeature gone : features) {
            PatchedNeo4j.write(gone, classes);
        }
        try (Server server = new Server(Release.LTS, home)) {
            server.putFirst(classes);
            Client client = server.start();
            assertThat(server.console().lines().filter(line -> line.contains(WARNING)))
                    .hasSameSizeAs(features);

            Fields.askWhileWriting(client);

            String bad = "CREATE (:Row {center: [0, 0], radius: 'n/a'})";
            assertThat(client.refusal(bad)).contains("'radius' = 'n/a'");
            client.refusal("CALL () { " + bad + " } IN TRANSACTIONS");
            assertThat(client.count("(:Row {radius: 'n/a'})")).isZero();

            client.run("CALL spanner.alter({sync: 'manual'}, 'row')");
            client.run("CREATE (:Row {center: [9, 0], radius: 2})");
            assertThat(client.refusal("CALL spanner.await('row')")).contains("would have to write");
            client.run("CALL spanner.rebuild('row')");
            StoredLayer.assertRight(client, "row");

            client.run("UNWIND range(1, 60) AS i CREATE (:Disk {center: [cos(i), sin(i)], radius: 0})");
            client.run("CREATE (:Disk {center: [0, 0], radius: 2})");
            client.run("CALL spanner.create({name: 'gateway'})");
            assertThat(client.count("(:Disk {radius: 2})<-[:SPANNER]-()")).isEqualTo(60);
            client.run("CALL spanner.drop('gateway')");
            assertThat(client.count("()-[:SPANNER]->()")).isZero();
            assertThat(server.console()).doesNotContain("ERROR");
        }
    }
}
