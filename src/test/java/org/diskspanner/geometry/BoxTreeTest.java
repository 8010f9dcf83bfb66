package org.diskspanner.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.testing.RandomDisks.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BoxTreeTest {
    static Stream<Field> fields() {
        return Stream.of(Layout.values())
                .flatMap(layout -> Stream.of(
                        new Field(new Balls(2), layout, 0, 30, 0, 4),
                        new Field(new Cubes(4), layout, 1e9, 10, 0, 3),
                        new Field(new Earth(), layout, 0, 200, 0, 3e6)));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void findsWhatAScanFinds(Field field) {
        RandomDisks random = new RandomDisks(field, 3, 300);
        BoxTree tree = new BoxTree(field.space(), random.disks());
        for (int round = 0; round < 300; round++) {
            Step step = random.step(8);
            step.removed().forEach(tree::remove);
            step.added().forEach(tree::insert);
            for (Disk query : step.removed()) {
                List<Disk> found = new ArrayList<>();
                tree.forEachMeeting(query, found::add);
                List<Disk> some = tree.someMeeting(query, disk -> true);
                assertThat(found.containsAll(some)).isTrue();
                assertThat(found)
                        .allMatch(disk ->
                                some.stream().anyMatch(one -> field.space().meets(one, disk)));
                assertThat(found.stream().sorted().toList())
                        .isEqualTo(random.disks().stream()
                                .filter(disk ->
                                        disk.id() != query.id() && field.space().meets(query, disk))
                                .sorted()
                                .toList());
            }
        }
        random.disks().forEach(tree::remove);
        assertThat(tree.disks()).isEmpty();
    }

    @Test
    void staysShallowUnderSortedInserts() {
        Space plane = new Balls(2);
        BoxTree tree = new BoxTree(plane, List.of());
        for (int i = 0; i < 20_000; i++) {
            tree.insert(plane.disk(i, i, new double[] {i, 0}, 1));
        }
        assertThat(depth(tree.root())).isLessThan(30);
    }

    @Test
    void aDenseClusterIsAFewGroups() {
        Field field = new Field(new Balls(2), Layout.UNIFORM, 0, 2, 1, 1);
        List<Disk> disks = new RandomDisks(field, 1, 20_000).disks();
        List<Disk> some = new BoxTree(field.space(), disks).someMeeting(disks.get(0), disk -> true);

        assertThat(some).hasSizeBetween(1, 8);
    }

    private static int depth(BoxNode node) {
        return node.isLeaf() ? 1 : 1 + Math.max(depth(node.left()), depth(node.right()));
    }
}
