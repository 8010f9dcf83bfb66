package org.diskspanner.server;

import org.diskspanner.testing.BruteForce;
import org.diskspanner.geometry.Disk;
import java.util.List;
import java.util.stream.LongStream;
import org.diskspanner.testing.Member;
import java.util.Random;
import org.neo4j.driver.Value;
import static org.assertj.core.api.Assertions.assertThat;
/**
 * Asks one member about the writers' own fields. An answer must be that of a state which the field had, no older than
 * what the member had before the question.
 */
final class ModelReader {
    private final Member member;
    private final Model model;
    private final Random random;

    ModelReader(Member member, Model model, long seed) {
        this.member = member;
        this.model = model;
        this.random = new Random(seed);
    }

    void ask() {
        ModelWriter writer = model.writers().get(random.nextInt(model.writers().size()));
        String layer = Model.LAYERS.get(random.nextInt(Model.LAYERS.size()));
        long key = writer.anyKey(random);
        double[] place = {writer.field() - random.nextDouble(), -random.nextDouble()};

        long first = writer.storedCommits(member.client());
        member.database().awaitApplied();
        List<Long> distances = member.client()
                .value("CALL spanner.at($at, 100, $layer) YIELD distance RETURN collect(distance)", "at", place, "layer", layer)
                .asList(distance -> rounded(distance.asDouble()));
        List<Long> size = member.client()
                .value("MATCH (d:Thing {key: $key}) RETURN collect(spanner.componentSize(d, $layer))", "key", key, "layer", layer)
                .asList(Value::asLong);
        member.database().awaitApplied();
        long last = writer.storedCommits(member.client());

        List<List<Disk>> states =
                LongStream.rangeClosed(first, last).mapToObj(writer::ownDisksAfter).toList();
        assertThat(states)
                .as("%s gave %s for %s between commits %d and %d", member, distances, layer, first, last)
                .anyMatch(disks -> distances.equals(distances(disks, place)));
        // A commit may give the key to a new node while the query has the old one, which then is no disk.
        if (first == last || !size.isEmpty()) {
            assertSize(states, key, size);
        }
        model.count(first == last ? "reads" : "reads beside a commit", 1);
    }

    /** A state in which the key has no disk in the writer's own field says nothing of the size. */
    private void assertSize(List<List<Disk>> states, long key, List<Long> size) {
        assertThat(states)
                .as("%s gave the size %s for the key %d", member, size, key)
                .anyMatch(disks -> new BruteForce(ModelWriter.PLANE, disks)
                        .components().stream()
                                .filter(component -> component.stream().anyMatch(disk -> disk.id() == key))
                                .allMatch(component -> size.equals(List.of((long) component.size()))));
    }

    private static List<Long> distances(List<Disk> disks, double[] place) {
        return disks.stream()
                .map(disk -> rounded(Math.hypot(disk.center(0) - place[0], disk.center(1) - place[1])))
                .sorted()
                .toList();
    }

    private static long rounded(double distance) {
        return Math.round(distance * 1e4);
    }
}
