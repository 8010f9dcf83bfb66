package org.diskspanner.layer.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.diskspanner.layer.index.LayerFixture.PLANE;
import static org.diskspanner.layer.index.LayerFixture.changes;

import com.carrotsearch.hppc.LongHashSet;
import java.lang.ref.WeakReference;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.WeakHashMap;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Partition;
import org.diskspanner.geometry.Space;
import org.diskspanner.layer.NodeChange;
import org.diskspanner.layer.SpareHeap;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.DiskBatch;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jol.info.GraphStats;

/**
 * What is estimated for a layer and what it counts, against the heap that JOL measures. The tag {@code heap} runs these
 * tests a second time, with references of 8 bytes.
 */
@Tag("cpu-bound")
@Tag("heap")
class LayerHeapTest {
    private static final Percentage TOLERANCE = withinPercentage(10);
    private static final int DISKS = 3000;

    /** The quadtree takes kilobytes for each disk, so fewer do. */
    private static final int DISKS_OF_QUADTREE = 600;

    /** A field in which a disk meets about {@code degree} others, if all are in one partition at one time. */
    private static Field field(String kind, int disks, double degree) {
        Space space = switch (kind) {
            case "line" -> new Cubes(1);
            case "balls" -> new Balls(3);
            case "hypercubes" -> new Cubes(5);
            case "earth" -> new Earth();
            case "mutual" -> new Balls(2, Meet.MUTUAL);
            default -> PLANE;
        };
        double side = 5.5 * Math.pow(disks / degree, 1.0 / (space.isEarth() ? 2 : space.dimensions()));
        Field even = new Field(space, kind.equals("stacks") ? Layout.COINCIDENT : Layout.UNIFORM, 0, side, 1, 2);
        return switch (kind) {
            case "earth" -> new Field(space, Layout.UNIFORM, 0, side / 111, 1000, 2000);
            case "partitions" -> even.inPartitions(10);
            case "a partition each" -> even.inPartitions(1_000_000);
            case "times" -> even.inTimes(1000, 50);
            case "partitions and times" -> even.inPartitions(5).inTimes(1000, 250);
            default -> even;
        };
    }

    /** The heap of an index and what goes with it, and of the entries by which its partitions are interned. */
    private static long measure(DiskIndex index, Object... others) {
        Map<Partition, WeakReference<Partition>> interned = new WeakHashMap<>();
        index.snapshot().disks().stream()
                .map(Disk::partition)
                .filter(Objects::nonNull)
                .forEach(partition -> interned.put(partition, new WeakReference<>(partition)));
        // A config leads to constants that all layers share.
        return GraphStats.parseInstance(index, interned, others, LayerConfig.DEFAULT)
                        .totalSize()
                - GraphStats.parseInstance(LayerConfig.DEFAULT).totalSize();
    }

    private static void assertCounts(LayerFixture layer, String when) {
        assertThat(layer.index.heapBytes() + layer.spanner.heapBytes())
                .as("the count %s", when)
                .isCloseTo(measure(layer.index, layer.spanner), TOLERANCE);
    }

    private static DiskIndex indexOf(Space space, List<Disk> disks) {
        return new DiskIndex(space, disks.toArray(Disk[]::new), new LongHashSet(), SpareHeap.UNLIMITED);
    }

    private static void askForComponents(DiskIndex index) {
        index.read(Progress.NONE, LayerView::componentCount);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            cone,         commit,     plane,                8
            cone,         commit,     plane,                1
            cone,         commit,     plane,                0.01
            cone,         commit,     plane,                100
            cone,         commit,     stacks,               8
            cone,         commit,     line,                 8
            cone,         commit,     balls,                8
            cone,         commit,     hypercubes,           2
            cone,         commit,     earth,                8
            cone,         commit,     mutual,               25
            cone,         commit,     partitions,           50
            cone,         commit,     a partition each,     50
            cone,         commit,     times,                50
            cone,         commit,     partitions and times, 50
            cone,         background, plane,                8
            cone,         background, plane,                0.01
            cone,         background, earth,                8
            cone,         background, partitions and times, 50
            greedy,       commit,     plane,                8
            greedy,       commit,     stacks,               8
            greedy,       commit,     hypercubes,           2
            greedy,       commit,     earth,                8
            greedy,       commit,     mutual,               25
            greedy,       commit,     a partition each,     50
            greedy,       background, plane,                1
            greedy,       background, balls,                8
            greedy,       background, partitions,           50
            quadtree,     commit,     plane,                8
            quadtree,     commit,     plane,                1
            quadtree,     background, balls,                4
            unpruned,     commit,     plane,                8
            connectivity, commit,     plane,                25
            connectivity, commit,     plane,                1
            connectivity, commit,     balls,                8
            connectivity, commit,     line,                 8
            """)
    void estimateAndCountAreTrue(String construction, String sync, String kind, double degree) {
        boolean quadtree = construction.equals("quadtree") || construction.equals("unpruned");
        int disks = quadtree ? DISKS_OF_QUADTREE : DISKS;
        Field field = field(kind, disks, degree);
        LayerConfig given = LayerConfig.of(Map.of(
                "construction",
                quadtree ? "quadtree" : construction,
                "sync",
                sync,
                "minRadius",
                field.minRadius(),
                "maxRadius",
                field.maxRadius()));
        LayerConfig config = construction.equals("unpruned") ? given.unpruned() : given;
        RandomDisks random = new RandomDisks(field, 1, disks);
        LayerFixture layer = new LayerFixture(config, field.space(), random.disks());
        askForComponents(layer.index);

        long measured = measure(layer.index, layer.spanner);
        long estimate =
                DiskIndex.estimate(config, field.space(), random.disks()).heapBytes();
        assertThat(estimate).as("the estimate").isCloseTo(measured, TOLERANCE);
        assertThat(layer.index.heapBytes() + layer.spanner.heapBytes()).isCloseTo(measured, TOLERANCE);

        // A spanner in the background is then behind by a quarter of the disks, which its before-images hold.
        IntStream.range(0, 10).forEach(commit -> layer.commit(random.step(disks / 20)));
        assertCounts(layer, "after changes");
    }

    @ParameterizedTest
    @CsvSource({
        "plane, 8",
        "plane, 0.01",
        "hypercubes, 2",
        "earth, 8",
        "a partition each, 8",
        "partitions and times, 50"
    })
    void aManualLayerIsCountedAsItGrowsAndShrinks(String kind, double degree) {
        Field field = field(kind, DISKS, degree);
        List<Disk> disks = new RandomDisks(field, 1, DISKS).disks();
        DiskIndex loaded = indexOf(field.space(), disks);
        long promised = loaded.heapBytes() + loaded.unbuiltComponentBytes();
        askForComponents(loaded);
        assertThat(loaded.heapBytes() + loaded.unbuiltComponentBytes()).isEqualTo(promised);
        long measured = measure(loaded);
        assertThat(DiskIndex.estimate(LayerConfig.of(Map.of("sync", "manual")), field.space(), disks)
                        .heapBytes())
                .isCloseTo(measured, TOLERANCE);
        assertThat(loaded.loadBytes()).isGreaterThan(measured);

        // Insertions from west to east leave the leaves of the k-d tree emptiest.
        List<Disk> sorted = disks.stream()
                .sorted(Comparator.comparingDouble(disk -> disk.center(0)))
                .toList();
        DiskIndex grown = indexOf(field.space(), List.of());
        long reserved = grown.heapBytes();
        for (int from = 0; from < DISKS; from += 3) {
            reserved += applyPredicted(
                    grown, field.space(), changes(new DiskBatch(List.of(), sorted.subList(from, from + 3))));
        }
        assertThat(grown.heapBytes()).isCloseTo(measure(grown), TOLERANCE).isBetween(reserved * 3 / 4, reserved);
        assertThat(grown.loadBytes()).isEqualTo(loaded.loadBytes());

        assertThat(applyPredicted(grown, field.space(), changes(new DiskBatch(disks.subList(0, DISKS / 2), List.of()))))
                .isZero();
        assertThat(grown.heapBytes()).isCloseTo(measure(grown), TOLERANCE);
        assertThat(grown.loadBytes())
                .isEqualTo(
                        indexOf(field.space(), disks.subList(DISKS / 2, DISKS)).loadBytes());
    }

    /** Applies changes, checks what was predicted of the load, and returns the heap that they were predicted to add. */
    private static long applyPredicted(DiskIndex index, Space space, List<NodeChange> changes) {
        long added = index.heapBytesAdded(changes);
        long load = index.loadBytes() + index.loadBytesAdded(changes);
        index.apply(changes, space);
        assertThat(index.loadBytes()).isEqualTo(load);
        return added;
    }

    static Stream<LongFunction<Object>> partitionValues() {
        record Place(boolean geographic, List<Double> coordinates) {}
        return Stream.of(
                id -> "a long name ".repeat(40) + id,
                id -> "東京".repeat(40) + id,
                id -> LocalDate.ofEpochDay(id).atStartOfDay(ZoneOffset.UTC),
                id -> List.of(1000 + id, "a" + id, 0.5 + id),
                id -> new Place(true, List.of(0.5 + id, 1.5 + id, 2.5 + id)));
    }

    /** The disks only move from one partition to a partition each, so the values are all that is added. */
    @ParameterizedTest
    @MethodSource("partitionValues")
    void partitionsCountWithTheirValues(LongFunction<Object> valueOf) {
        List<Disk> disks = new RandomDisks(field("plane", DISKS, 8).inPartitions(1), 1, DISKS / 3).disks();
        DiskIndex index = indexOf(PLANE, disks);
        List<Disk> apart = disks.stream()
                .map(disk -> disk.inPartition(Partition.of(valueOf.apply(disk.id()))))
                .toList();

        long predicted = index.heapBytes() + applyPredicted(index, PLANE, changes(new DiskBatch(List.of(), apart)));

        long measured = measure(index);
        assertThat(predicted).isCloseTo(measured, TOLERANCE);
        assertThat(index.heapBytes()).isCloseTo(measured, TOLERANCE);
        assertThat(index.loadBytes()).isGreaterThan(measured);
    }

    @Test
    void incompleteNodesCount() {
        DiskIndex index = indexOf(PLANE, List.of());
        List<NodeChange> nodes = LongStream.range(0, DISKS)
                .mapToObj(id -> new NodeChange(id, true, null))
                .toList();

        long predicted = index.heapBytes() + applyPredicted(index, PLANE, nodes);

        assertThat(index.heapBytes()).isEqualTo(predicted).isCloseTo(measure(index), TOLERANCE);
        assertThat(index.loadBytes()).isGreaterThan(measure(index));
    }

    /** The components are behind by a twentieth of the disks, then catch up, and then build a spanner for repeated cuts. */
    @Test
    void lazyComponentsCountInEveryState() {
        List<Disk> row = IntStream.range(0, DISKS)
                .mapToObj(id -> PLANE.disk(id, 0, new double[] {1.5 * id, 0}, 1))
                .toList();
        DiskIndex index = indexOf(PLANE, row);
        askForComponents(index);
        Random random = new Random(1);
        List<Disk> moved = row.stream()
                .filter(disk -> random.nextInt(20) == 0)
                .map(disk -> PLANE.disk(disk.id(), 0, new double[] {disk.center(0), 0.1}, 1))
                .toList();
        index.apply(changes(new DiskBatch(List.of(), moved)), PLANE);
        assertThat(index.heapBytes()).isCloseTo(measure(index), TOLERANCE);
        askForComponents(index);
        assertThat(index.heapBytes()).isCloseTo(measure(index), TOLERANCE);

        long withoutSpanner = index.heapBytes();
        List<Disk> middle = row.subList(DISKS / 2, DISKS / 2 + 1);
        for (int cut = 0; cut < 40; cut++) {
            for (DiskBatch batch : List.of(new DiskBatch(middle, List.of()), new DiskBatch(List.of(), middle))) {
                index.apply(changes(batch), PLANE);
                askForComponents(index);
            }
        }
        assertThat(index.heapBytes()).isGreaterThan(2 * withoutSpanner).isCloseTo(measure(index), TOLERANCE);

        assertThat(index.unbuiltComponentBytes()).isZero();
        index.freeCaches();
        assertThat(index.heapBytes()).isLessThan(withoutSpanner).isCloseTo(measure(index), TOLERANCE);
        assertThat(index.read(Progress.NONE, LayerView::componentCount)).isEqualTo(1);
    }
}
