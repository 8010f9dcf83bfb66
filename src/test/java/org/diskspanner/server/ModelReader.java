package org.diskspanner.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.diskspanner.geometry.Disk;
import org.diskspanner.testing.BruteForce;
import org.diskspanner.testing.Client;
import org.diskspanner.testing.Member;
import org.neo4j.driver.Value;

/**
 * Asks one member about the writers' own fields. For each field the answer must be that of a state which it had, no
 * older than what the member had before the question.
 */
final class ModelReader {
    private static final String DISTANCES = "CALL spanner.at($at, 1e9, $layer) YIELD distance RETURN collect(distance)";
    private static final String SIZE = "MATCH (d:Thing {key: $key}) RETURN collect(spanner.componentSize(d, $layer))";

    private final Member member;
    private final Client client;
    private final Model model;
    private final Random random;

    ModelReader(Member member, Model model, long seed) {
        this.member = member;
        this.client = member.client();
        this.model = model;
        this.random = new Random(seed);
    }

    void ask() {
        String layer = Model.LAYERS.get(random.nextInt(Model.LAYERS.size()));
        ModelWriter chosen = model.writers().get(random.nextInt(model.writers().size()));
        long key = chosen.anyKey(random);
        double[] place = {-random.nextDouble(), -random.nextDouble()};

        List<Long> before = commits();
        member.database().awaitApplied();
        List<Double> distances =
                client.value(DISTANCES, "at", place, "layer", layer).asList(Value::asDouble);
        List<Integer> size = client.value(SIZE, "key", key, "layer", layer).asList(Value::asInt);
        member.database().awaitApplied();
        List<Long> after = commits();

        for (int id = 0; id < before.size(); id++) {
            ModelWriter writer = model.writers().get(id);
            List<List<Disk>> states = LongStream.rangeClosed(before.get(id), after.get(id))
                    .mapToObj(writer::ownDisksAfter)
                    .toList();
            double[] own = distances.stream()
                    .mapToDouble(Double::doubleValue)
                    .filter(distance -> Math.abs(distance - writer.field()) < 100)
                    .toArray();
            assertThat(states)
                    .as(
                            "%s gave %s for %s between the commits %s and %s",
                            member, Arrays.toString(own), layer, before, after)
                    .anyMatch(disks -> areDistances(own, disks, place));
            // A commit may give the key to a new node while the query has the old one, which then is no disk.
            if (writer == chosen && (states.size() == 1 || !size.isEmpty())) {
                assertSize(states, key, size);
            }
        }
        model.count(before.equals(after) ? "reads" : "reads beside a commit", 1);
    }

    private List<Long> commits() {
        return client.value("MATCH (w:Writer) WITH w ORDER BY w.id RETURN collect(w.commits)")
                .asList(Value::asLong);
    }

    /** A state in which the key has no disk in the writer's own field says nothing of the size. */
    private void assertSize(List<List<Disk>> states, long key, List<Integer> size) {
        assertThat(states)
                .as("%s gave the size %s for the key %d", member, size, key)
                .anyMatch(disks -> new BruteForce(ModelWriter.PLANE, disks)
                        .components().stream()
                                .filter(component -> component.stream().anyMatch(disk -> disk.id() == key))
                                .allMatch(component -> size.equals(List.of(component.size()))));
    }

    private static boolean areDistances(double[] ascending, List<Disk> disks, double[] place) {
        double[] expected = disks.stream()
                .mapToDouble(disk -> Math.hypot(disk.center(0) - place[0], disk.center(1) - place[1]))
                .sorted()
                .toArray();
        return expected.length == ascending.length
                && IntStream.range(0, expected.length).allMatch(i -> Math.abs(expected[i] - ascending[i]) < 1e-9);
    }
}
