package org.diskspanner.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.DiskBatch;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("cpu-bound")
class KdTreeTest {

    static Stream<Field> fields() {
        return Stream.of(Layout.values())
                .flatMap(layout -> Stream.of(
                        new Field(new Balls(2), layout, 0, 30, 0, 4),
                        new Field(new Cubes(4), layout, 1e9, 10, 0, 3),
                        new Field(new Earth(), layout, 0, 200, 0, 3e6),
                        new Field(new Balls(2), layout, 0, 10, 0, 4).inPartitions(3),
                        new Field(new Cubes(1), layout, 0, 30, 1, 1).inPartitions(40),
                        new Field(new Earth(), layout, 0, 200, 0, 3e6).inPartitions(7),
                        new Field(new Balls(2), layout, 0, 6, 1, 4).inTimes(40, 3),
                        new Field(new Cubes(3), layout, 0, 6, 2, 2)
                                .inTimes(9, 1)
                                .inPartitions(3)));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void findsWhatAScanFinds(Field field) {
        RandomDisks random = new RandomDisks(field, 3, 300);
        KdTree tree = new KdTree(field.space(), random.disks());
        for (int round = 0; round < 300; round++) {
            DiskBatch step = random.step(8);
            tree.update(step.removed(), step.added());
            for (Disk query : step.removed()) {
                List<Disk> found = new ArrayList<>();
                tree.forEachMeeting(query, found::add);
                List<Disk> some = tree.someMeeting(query, new StepCounter(Progress.NONE));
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

    @ParameterizedTest
    @MethodSource("fields")
    void batchesKeepBoundsTightAndLeaveSnapshotsAndForksAlone(Field field) {
        RandomDisks random = new RandomDisks(field, 5, 400);
        KdTree plain = new KdTree(field.space(), random.disks());
        KdTree snapshotted = new KdTree(field.space(), random.disks());
        for (int round = 0; round < 24; round++) {
            List<Disk> before = random.disks();
            DiskSnapshot snapshot = round % 3 == 0 ? snapshotted.snapshot() : null;
            KdTree fork = round % 4 == 0 ? plain.fork() : null;
            DiskBatch step = random.step(round % 8 == 7 ? 1500 : 1 + round);
            plain.update(step.removed(), step.added());
            snapshotted.update(step.removed(), step.added());
            assertHolds(plain.root(), random.disks());
            assertHolds(snapshotted.root(), random.disks());
            if (snapshot != null) {
                assertHolds(snapshot.root(), before);
            }
            if (fork != null) {
                assertHolds(fork.root(), before);
                fork.update(step.removed(), List.of());
                assertHolds(plain.root(), random.disks());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("fields")
    void numberingGivesEachDiskItsPlace(Field field) {
        List<Disk> disks = new RandomDisks(field, 6, 400).disks();
        KdTree tree = KdTree.numbering(field.space(), disks.toArray(Disk[]::new));
        assertHolds(tree.root(), disks);
        assertThat(tree.disks().stream().mapToInt(Disk::slot).toArray())
                .isEqualTo(IntStream.range(0, disks.size()).toArray());
    }

    @ParameterizedTest
    @MethodSource("fields")
    void theTreeOfALayerKeepsDisksWithScopesByPositionToo(Field field) {
        RandomDisks random = new RandomDisks(field, 7, 300);
        KdTree tree = KdTree.numbering(field.space());
        tree.update(List.of(), random.disks());
        for (int round = 0; round < 12; round++) {
            List<Disk> before = random.disks();
            Disk location = before.get(0).inScope(null);
            DiskSnapshot old = tree.snapshot();
            tree = round % 2 == 0 ? new KdTree(old) : tree;
            DiskBatch step = random.step(round % 4 == 3 ? 400 : 10);
            tree.update(step.removed(), step.added());
            assertThat(tree.snapshot().rootByPosition() != null)
                    .isEqualTo(before.get(0).scope() != null);
            assertHolds(tree.snapshot().forSearchFrom(location).root(), random.disks());
            assertHolds(old.forSearchFrom(location).root(), before);
            assertThat(new KdTree(old.withoutTreeByPosition()).snapshot().rootByPosition())
                    .isNull();
        }
        tree.update(random.disks(), List.of());
        assertThat(tree.snapshot().rootByPosition()).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 6000, 12_000})
    void smallStepsKeepBoundsTight(int batch) {
        Space plane = new Balls(2);
        List<Disk> disks =
                new ArrayList<>(new RandomDisks(new Field(plane, Layout.UNIFORM, 0, 100, 1, 2), 1, 12_000).disks());
        KdTree tree = new KdTree(plane, disks);
        Random random = new Random(batch);
        for (int round = 0; round < (batch > 100 ? 3 : 100); round++) {
            Collections.rotate(disks, batch);
            List<Disk> moving = disks.subList(0, batch);
            // Equal disks do as well as the very objects.
            List<Disk> removed = moving.stream().map(disk -> disk.inSlot(0)).toList();
            moving.replaceAll(disk -> {
                double[] center = {disk.center(0) + random.nextGaussian() / 4, disk.center(1)};
                return plane.disk(disk.id(), disk.slot(), center, disk.radius());
            });
            tree.update(removed, moving);
        }
        assertHolds(tree.root(), disks);
    }

    /** Tests that count steps rely on this. The larger size is built and updated in parallel. */
    @ParameterizedTest
    @ValueSource(ints = {300, 20_000})
    void theSameUpdatesGiveTheSameTree(int size) {
        Field field = new Field(new Balls(2), Layout.LATTICE, 0, 100, 0, 4);
        RandomDisks random = new RandomDisks(field, 8, size);
        KdTree first = new KdTree(field.space(), random.disks());
        KdTree second = new KdTree(field.space(), random.disks());
        DiskBatch step = random.step(size / 4);
        first.update(step.removed(), step.added());
        second.update(step.removed(), step.added());
        assertThat(first.disks()).isEqualTo(second.disks());
    }

    @Test
    void refusesToRemoveADiskThatItLacks() {
        RandomDisks random = new RandomDisks(new Field(new Balls(2), Layout.UNIFORM, 0, 9, 1, 1), 1, 100);
        KdTree tree = new KdTree(new Balls(2), random.disks().subList(1, 100));
        assertThatIllegalStateException()
                .isThrownBy(() -> tree.remove(random.disks().get(0)));
    }

    @Test
    void aSearchSeesLittleOfOtherPartitions() {
        Field field = new Field(new Balls(2), Layout.UNIFORM, 0, 1, 1, 1).inPartitions(200);
        List<Disk> disks = new RandomDisks(field, 1, 10_000).disks();
        KdTree grown = new KdTree(field.space(), List.of());
        disks.forEach(grown::insert);
        Disk location = disks.get(0).inPartition(null);
        for (KdTree tree : List.of(grown, new KdTree(field.space(), disks))) {
            for (Disk query : disks.subList(0, 50)) {
                List<Disk> seen = tree.snapshot().select(box -> field.space().mayMeet(query, box), disk -> true);
                assertThat(seen.stream().filter(disk -> disk.partition() != query.partition()))
                        .hasSizeLessThan(2 * KdLeaf.CAPACITY);
            }
            assertThat(tree.someMeeting(location, new StepCounter(Progress.NONE)).stream()
                            .map(Disk::partition)
                            .distinct())
                    .hasSize(200);
        }
    }

    private static void assertHolds(KdNode root, List<Disk> disks) {
        List<Disk> found = checked(root);
        assertThat(found.size()).isEqualTo(disks.size());
        assertThat(new HashSet<>(found).containsAll(disks)).isTrue();
    }

    /** The disks of a subtree, after a check of all that its nodes say about them. */
    private static List<Disk> checked(KdNode node) {
        List<Disk> disks = new ArrayList<>();
        boolean right = true;
        if (node.isLeaf()) {
            IntStream.range(0, node.size()).mapToObj(node::disk).forEach(disks::add);
        } else {
            for (KdNode child : List.of(node.left(), node.right())) {
                List<Disk> below = checked(child);
                right &= 4 * below.size() <= 3 * node.size();
                right &= below.stream().allMatch(disk -> node.childFor(disk) == child);
                disks.addAll(below);
            }
        }
        for (int axis = 0; axis < disks.get(0).dimensions(); axis++) {
            int along = axis;
            DoubleSummaryStatistics at =
                    disks.stream().mapToDouble(disk -> disk.position(along)).summaryStatistics();
            right &= node.low(axis) == at.getMin() && node.high(axis) == at.getMax();
        }
        right &= node.size() == disks.size();
        right &= node.lowest() == Collections.min(disks) && node.highest() == Collections.max(disks);
        right &= node.minRadius() == node.lowest().radius()
                && node.maxRadius() == node.highest().radius();
        right &= Objects.equals(node.firstScope(), corner(disks, 1))
                && Objects.equals(node.lastScope(), corner(disks, -1));
        if (!right) {
            fail("the node over %s is wrong", disks);
        }
        return disks;
    }

    /** The least partition with the least time, or for a sign of -1 the greatest. */
    private static Scope corner(List<Disk> disks, int sign) {
        Disk byTime = Collections.min(disks, (a, b) -> sign * Scope.compareTimes(a.scope(), b.scope()));
        Disk byPartition = Collections.min(disks, (a, b) -> sign * a.comparePartitions(b));
        return byTime.inPartition(byPartition.partition()).scope();
    }

    @Test
    void staysShallowUnderSortedInserts() {
        Space plane = new Balls(2);
        KdTree tree = new KdTree(plane, List.of());
        for (int i = 0; i < 20_000; i++) {
            tree.insert(plane.disk(i, i, new double[] {i, 0}, 1));
        }
        assertThat(depth(tree.root())).isLessThan(30);
    }

    @Test
    void aDenseClusterIsAFewGroups() {
        Field field = new Field(new Balls(2), Layout.UNIFORM, 0, 2, 1, 1);
        List<Disk> disks = new RandomDisks(field, 1, 20_000).disks();
        List<Disk> some = new KdTree(field.space(), disks).someMeeting(disks.get(0), new StepCounter(Progress.NONE));

        assertThat(some).hasSizeBetween(1, 8);
    }

    private static int depth(KdNode node) {
        return node.isLeaf() ? 1 : 1 + Math.max(depth(node.left()), depth(node.right()));
    }
}
