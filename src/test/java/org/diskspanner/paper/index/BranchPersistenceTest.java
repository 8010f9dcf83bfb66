package org.diskspanner.paper.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.DiskBatch;
import org.diskspanner.testing.RandomDisks.Field;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("cpu-bound")
class BranchPersistenceTest {
    static Stream<Field> fields() {
        return Stream.of(Layout.values())
                .flatMap(layout -> Stream.of(
                        new Field(new Balls(2), layout, 0, 30, 0, 4), new Field(new Cubes(3), layout, -1e9, 20, 1, 4)));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void eachBranchEqualsAPlainSet(Field field) {
        Random random = new Random(2);
        RandomDisks disks = new RandomDisks(field, 3, 100);
        IntersectionIndex root = new Indexes(field.space()).create();
        disks.disks().forEach(root::insert);
        List<Branch> branches = new ArrayList<>();
        List<Set<Disk>> sets = new ArrayList<>();
        for (int round = 0; round < 200; round++) {
            if (round % 50 == 0) {
                branches.add(root.branch());
                sets.add(new HashSet<>(disks.disks()));
            }
            DiskBatch step = disks.step(3);
            step.removed().forEach(root::remove);
            step.added().forEach(root::insert);
            List<Disk> all = disks.disks();
            for (int i = 0; i < branches.size(); i++) {
                Branch branch = branches.get(i);
                Set<Disk> set = sets.get(i);
                step.removed()
                        .forEach(
                                disk -> assertThat(branch.restore(disk) == null).isEqualTo(set.remove(disk)));
                set.addAll(step.added());
                for (int change = 0; change < 5; change++) {
                    Disk disk = all.get(random.nextInt(all.size()));
                    if (set.remove(disk)) {
                        branch.hide(disk, disk);
                    } else if (random.nextInt(1 + 3 * i) == 0) {
                        assertThat(branch.restore(disk)).isEqualTo(disk);
                        set.add(disk);
                    }
                }
                Disk query = all.get(random.nextInt(all.size()));
                assertThat(branch.hiddenCount()).isEqualTo(root.size() - set.size());
                assertThat(branch.meeting(query))
                        .isEqualTo(set.stream()
                                .filter(disk -> field.space().meets(disk, query))
                                .min(Cell.Z_ORDER_WITH_RADIUS)
                                .orElse(null));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("fields")
    void matchingsThatShareAnIndexStayMaximal(Field field) {
        RandomDisks disks = new RandomDisks(field, 4, 90);
        List<IntersectionIndex> sides =
                Stream.generate(new Indexes(field.space())::create).limit(3).toList();
        disks.disks().forEach(disk -> sides.get(disk.slot() % 3).insert(disk));
        List<Matching> matchings = Stream.of(0, 1, 2)
                .map(i -> Matching.between(sides.get(i), sides.get((i + 1) % 3)))
                .toList();
        assertThat(matchings).anyMatch(matching -> matching.size() > 2);
        for (int round = 0; round <= 300; round++) {
            DiskBatch step = round < 300 ? disks.step(2) : new DiskBatch(disks.disks(), List.of());
            for (Disk disk : step.removed()) {
                IntersectionIndex side = sides.get(disk.slot() % 3);
                side.remove(disk);
                matchings.get(disk.slot() % 3).removed(side, disk);
                matchings.get((disk.slot() + 2) % 3).removed(side, disk);
                matchings.forEach(matching -> MatchingChecks.assertMaximal(field.space(), matching));
            }
            for (Disk disk : step.added()) {
                IntersectionIndex side = sides.get(disk.slot() % 3);
                side.insert(disk);
                matchings.get(disk.slot() % 3).added(side, disk);
                matchings.get((disk.slot() + 2) % 3).added(side, disk);
                matchings.forEach(matching -> MatchingChecks.assertMaximal(field.space(), matching));
            }
        }
        assertThat(matchings).allMatch(Matching::isEmpty);
    }
}
