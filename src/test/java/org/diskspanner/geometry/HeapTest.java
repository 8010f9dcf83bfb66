package org.diskspanner.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphStats;

@Tag("cpu-bound")
@Tag("heap")
class HeapTest {
    @Test
    void aDiskKnowsItsHeap() {
        Partition partition = Partition.of("any");
        long shared = GraphStats.parseInstance(partition).totalSize();
        for (Space space : List.of(new Balls(2), new Balls(3), new Earth(), new Cubes(1), new Cubes(4), new Cubes(6))) {
            Disk disk = space.disk(1, 1, new double[space instanceof Earth ? 2 : space.dimensions()], 1);
            assertThat(GraphStats.parseInstance(disk).totalSize()).isEqualTo(disk.heapBytes());
            assertThat(GraphStats.parseInstance(disk.inPartition(partition)).totalSize() - shared)
                    .isEqualTo(disk.inPartition(partition).heapBytes());
            TimeWindow window = TimeWindow.of(1);
            Disk timed = disk.atTime(window.at(1));
            assertThat(GraphStats.parseInstance(timed).totalSize()
                            - GraphStats.parseInstance(window).totalSize())
                    .isEqualTo(timed.heapBytes());
        }
    }

    @Test
    void aTreeStaysSmallUnderSteps() {
        Space plane = new Balls(2);
        Field field = new Field(plane, Layout.UNIFORM, 0, 50, 1, 1);
        List<Disk> disks = new ArrayList<>(new RandomDisks(field, 1, 5000).disks());
        KdTree tree = new KdTree(plane, disks);
        TreeHeap counted = TreeHeap.ofAllNodes();
        Random random = new Random(1);
        for (int batch = 0; batch < 2500; batch++) {
            List<Disk> moving = disks.subList(batch % 50 * 100, batch % 50 * 100 + 100);
            List<Disk> removed = List.copyOf(moving);
            moving.replaceAll(disk -> {
                double[] center = {disk.center(0) + random.nextGaussian(), disk.center(1) + random.nextGaussian()};
                return plane.disk(disk.id(), disk.slot(), center, 1);
            });
            tree.update(removed, moving);
            counted.update(tree, moving.size());
        }
        long measured = GraphStats.parseInstance(tree).totalSize()
                - disks.size() * disks.get(0).heapBytes();
        assertThat(measured).isLessThan(TreeHeap.afterBuild(disks.get(0), disks.size()) * 7 / 5);
        assertThat(counted.bytes()).isCloseTo(measured, withinPercentage(5));
    }
}
