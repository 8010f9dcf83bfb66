package org.diskspanner.query;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * Every k-th disk of a region, in the order of the k-d tree. That order keeps near disks together, so the sample is
 * spread evenly. A box that lies within the region is counted by its size, so the cost depends on the size of the
 * sample and on the region's border.
 *
 * @param total how many disks the region holds
 */
public record Sample(List<Disk> disks, int total) {
    /** Consecutive disks of a subtree, in the order of the tree. */
    private record DiskRange(KdNode box, int first, int size) {
        Disk disk(int index) {
            KdNode node = box;
            int rest = first + index;
            while (!node.isLeaf()) {
                int onLeft = node.left().size();
                node = rest < onLeft ? node.left() : node.right();
                rest -= rest < onLeft ? 0 : onLeft;
            }
            return node.disk(rest);
        }
    }

    /** Samples at most {@code most} disks. If the region has no more than that, it takes them all. */
    public static Sample of(DiskSnapshot snapshot, Region region, int most, Progress progress) {
        StepCounter steps = new StepCounter(progress);
        List<DiskRange> ranges = new ArrayList<>();
        if (snapshot.root() != null) {
            forEachRange(snapshot.root(), region, steps, ranges::add);
        }
        int total = ranges.stream().mapToInt(DiskRange::size).sum();
        int wanted = Math.min(most, total);
        List<Disk> disks = new ArrayList<>(wanted);
        int range = 0;
        int passed = 0;
        for (int i = 0; i < wanted; i++) {
            steps.add(16); // a descent of the tree
            int index = (int) ((2L * i + 1) * total / (2L * wanted));
            while (index >= passed + ranges.get(range).size()) {
                passed += ranges.get(range++).size();
            }
            disks.add(ranges.get(range).disk(index - passed));
        }
        return new Sample(disks, total);
    }

    private static void forEachRange(KdNode box, Region region, StepCounter steps, Consumer<DiskRange> visitor) {
        steps.add(1);
        if (!region.mayHoldAny(box)) {
            return;
        }
        if (region.holdsAll(box)) {
            visitor.accept(new DiskRange(box, 0, box.size()));
        } else if (box.isLeaf()) {
            steps.add((long) Searches.STEPS_PER_TEST * box.size());
            int first = 0;
            for (int index = 0; index <= box.size(); index++) {
                if (index == box.size() || !region.holds(box.disk(index))) {
                    if (index > first) {
                        visitor.accept(new DiskRange(box, first, index - first));
                    }
                    first = index + 1;
                }
            }
        } else {
            forEachRange(box.left(), region, steps, visitor);
            forEachRange(box.right(), region, steps, visitor);
        }
    }

    /** Whether the sample has every disk of the region. */
    public boolean isWhole() {
        return disks.size() == total;
    }
}
