package org.diskspanner.paper.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fallback indexes and clearances, for the disks of one cell and queries that touch them to the last bit. */
@Tag("cpu-bound")
class FallbackIndexTest {
    private static final Space PLANE = new Balls(2);

    /** How the centres lie in the cell. */
    enum CentreLayout {
        SCATTERED,
        /** On multiples of 0.05, which round, and many on each. */
        STACKED,
        /** All touch one query, give or take rounding. */
        AROUND_A_POINT,
        /** Where the coordinates add up to a constant. */
        ON_A_DIAGONAL
    }

    /** Radii go from 1 to {@code spread}. All lengths are multiplied by {@code scale}. */
    record Setting(Space space, CentreLayout layout, double spread, double origin, double scale) {}

    private final Random random = new Random(9);
    private int nextId;

    static Stream<Setting> settings() {
        return Stream.of(CentreLayout.values())
                .flatMap(layout -> Stream.of(
                        new Setting(PLANE, layout, 1, 0, 1),
                        new Setting(PLANE, layout, 1, -1e6, 1e-150),
                        new Setting(PLANE, layout, 2, 0, 1e148),
                        new Setting(new Balls(3), layout, 2, 7, 1e-150),
                        new Setting(new Cubes(1), layout, 2, 0, 1),
                        new Setting(new Cubes(2), layout, 2, 1e6, 0.1),
                        new Setting(new Cubes(4), layout, 1.2, 0, 1)));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void eachBranchFindsADiskExactlyIfAScanDoes(Setting setting) {
        Indexes indexes = IndexTuning.EAGER.create(setting.space());
        IntersectionIndex index = indexes.create();
        List<Disk> all = new ArrayList<>();
        List<Branch> branches = List.of(index.branch(), index.branch(), index.branch());
        List<Set<Disk>> hidden = List.of(new HashSet<>(), new HashSet<>(), new HashSet<>());
        long mostBytes = 0;
        for (int round = 0; round < 240 || !all.isEmpty(); round++) {
            for (int i = round < 240 ? 1 + round / 120 * 2 : 20; i > 0 && !all.isEmpty(); i--) {
                Disk gone = all.remove(random.nextInt(all.size()));
                index.remove(gone);
                branches.forEach(branch -> branch.restore(gone));
                hidden.forEach(set -> set.remove(gone));
            }
            for (int i = round < 240 ? 3 : 0; i > 0; i--) {
                all.add(member(setting));
                index.insert(all.get(all.size() - 1));
            }
            // The first branch hides nothing, and the last lies idle most of the time.
            int which = round % 25 == 0 ? 2 : round % 2;
            for (int i = 0; i < 2 * which && !all.isEmpty(); i++) {
                toggle(branches.get(which), hidden.get(which), all.get(random.nextInt(all.size())));
            }
            List<Disk> visible = all.stream()
                    .filter(disk -> !hidden.get(which).contains(disk))
                    .toList();
            for (Disk query : grazing(setting, visible)) {
                Disk found = check(setting.space(), branches.get(which), visible, query);
                if (found != null && which > 0) {
                    toggle(branches.get(which), hidden.get(which), found);
                    break;
                }
            }
            mostBytes = Math.max(mostBytes, indexes.heapBytes());
        }
        assertThat(mostBytes > 0).isEqualTo(setting.space() instanceof Cubes || setting.space() == PLANE);
        assertThat(indexes.heapBytes()).isZero();
    }

    /**
     * Every other disk meets the query and is hidden, and the rest miss it. Only a summary of the branch's own can
     * tell. Disks keep coming and going meanwhile.
     */
    @ParameterizedTest
    @ValueSource(ints = {0, 2, 3})
    void hiddenDisksThatMeetTheQueryCostFewSteps(int cubeDimensions) {
        Space space = cubeDimensions == 0 ? PLANE : new Cubes(cubeDimensions);
        assertThat(stepsAmongHidden(space, 16_000)).isLessThan(3 * stepsAmongHidden(space, 1000));
    }

    private static long stepsAmongHidden(Space space, int count) {
        Indexes indexes = new Indexes(space);
        IntersectionIndex index = indexes.create();
        Branch branch = index.branch();
        Disk query = space.disk(count, 0, new double[space.dimensions()], 1);
        List<Disk> disks = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double distance = 2 + (i % 2 == 0 ? 1e-9 : -1e-9);
            double part = 0.1 * i / count;
            double[] center = new double[space.dimensions()];
            Arrays.fill(center, space instanceof Cubes ? 1.8 + part : distance * Math.sin(0.7 + part));
            center[0] = space instanceof Cubes ? distance + part / 2 : distance * Math.cos(0.7 + part);
            disks.add(space.disk(i, i, center, space instanceof Cubes ? 1 + part / 2 : 1));
            index.insert(disks.get(i));
            if (i % 2 == 1) {
                branch.hide(disks.get(i), query);
            }
        }
        long before = 0;
        // The index of disks is built only after some hundred linear searches, and that of cubes after a few.
        int warmUp = space instanceof Cubes ? 10 : 200;
        for (int i = 0; i < warmUp + 100; i++) {
            before = i == warmUp ? indexes.steps() : before;
            Disk moving = disks.get(i * 194 % count);
            index.remove(moving);
            assertThat(branch.meeting(query)).isNull();
            index.insert(moving);
            assertThat(branch.meeting(query)).isNull();
        }
        return indexes.steps() - before;
    }

    private static void toggle(Branch branch, Set<Disk> hidden, Disk disk) {
        if (hidden.add(disk)) {
            branch.hide(disk, disk);
        } else {
            hidden.remove(disk);
            branch.restore(disk);
        }
    }

    private static @Nullable Disk check(Space space, Branch branch, List<Disk> visible, Disk query) {
        Disk found = branch.meeting(query);
        if (found == null ? meetsAny(space, visible, query) : !(visible.contains(found) && space.meets(found, query))) {
            fail("%s is the wrong answer for %s", found, query);
        }
        return found;
    }

    private static boolean meetsAny(Space space, List<Disk> disks, Disk query) {
        for (Disk disk : disks) {
            if (space.meets(disk, query)) {
                return true;
            }
        }
        return false;
    }

    /** Queries that come in on one line: well before they meet a disk, at the last double before, and at the next. */
    private List<Disk> grazing(Setting setting, List<Disk> disks) {
        int dimensions = setting.space().dimensions();
        boolean headOn = random.nextBoolean();
        double[] ray = random.doubles(dimensions)
                .map(x -> headOn ? -1 : random.nextGaussian() - 1)
                .toArray();
        double length = length(setting, ray);
        double[] from = headOn && random.nextBoolean()
                ? new double[dimensions]
                : random.doubles(dimensions, 0, 0.1).toArray();
        double meeting = 0;
        double missing = 5 / length;
        for (int i = 0; i < 56; i++) {
            double middle = (meeting + missing) / 2;
            if (meetsAny(setting.space(), disks, along(setting, from, ray, middle, 1))) {
                meeting = middle;
            } else {
                missing = middle;
            }
        }
        return Stream.of(missing + Math.scalb(1.0, -random.nextInt(50)), missing, meeting)
                .map(at -> along(setting, from, ray, at, 1))
                .toList();
    }

    private Disk member(Setting setting) {
        int dimensions = setting.space().dimensions();
        double radius = 1 + (setting.spread() - 1) * random.nextInt(11) / 10;
        double[] center = random.doubles(dimensions, 0, 0.3).toArray();
        double mean = Arrays.stream(center).average().orElseThrow();
        nextId++;
        if (setting.layout() == CentreLayout.AROUND_A_POINT) {
            double[] point = new double[dimensions];
            double[] ray = Arrays.stream(center).map(x -> 1 + x).toArray();
            Arrays.fill(point, 1);
            Arrays.fill(point, -2 / length(setting, point));
            return along(setting, point, ray, (1 + radius) / length(setting, ray), radius);
        }
        for (int axis = 0; axis < dimensions; axis++) {
            center[axis] = switch (setting.layout()) {
                case STACKED -> Math.floor(center[axis] * 20) * 0.05;
                case ON_A_DIAGONAL -> center[axis] - mean;
                default -> center[axis];
            };
        }
        return along(setting, center, center, 0, radius);
    }

    private Disk along(Setting setting, double[] from, double[] ray, double at, double radius) {
        double[] center = new double[from.length];
        Arrays.setAll(center, axis -> (setting.origin() + from[axis] + at * ray[axis]) * setting.scale());
        return setting.space().disk(nextId, 0, center, radius * setting.scale());
    }

    private static double length(Setting setting, double[] vector) {
        return Arrays.stream(vector)
                .map(Math::abs)
                .reduce(0, setting.space() instanceof Cubes ? Math::max : Math::hypot);
    }
}
