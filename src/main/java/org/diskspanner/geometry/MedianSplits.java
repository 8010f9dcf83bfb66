package org.diskspanner.geometry;

import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.ToDoubleFunction;

/** Builds a balanced subtree by splitting the widest axis at its median. Ties split by rank, so stacks split too. */
final class MedianSplits {
    private static final int PARALLEL_FROM = 20_000;
    private static final int WIDTH_SAMPLE = 64;

    private final Disk[] disks;

    /** Beside each disk, its coordinate on the axis that its range is being split on. */
    private final double[] keys;

    private final List<ToDoubleFunction<Disk>> measures;

    private MedianSplits(Disk[] disks, List<ToDoubleFunction<Disk>> measures) {
        this.disks = disks;
        this.keys = new double[disks.length];
        this.measures = measures;
    }

    static BoxNode treeOf(List<Disk> disks, List<ToDoubleFunction<Disk>> measures) {
        return new MedianSplits(disks.toArray(Disk[]::new), measures).build(0, disks.size());
    }

    private BoxNode build(int from, int to) {
        if (to - from <= BoxNode.LEAF_CAPACITY) {
            return new BoxNode(disks, from, to, measures);
        }
        int axis = widestAxis(from, to);
        for (int i = from; i < to; i++) {
            keys[i] = disks[i].position(axis);
        }
        int middle = (from + to) >>> 1;
        select(from, to - 1, middle);
        Disk pivot = disks[middle];
        if (to - from < PARALLEL_FROM) {
            return new BoxNode(build(from, middle), build(middle, to), pivot, axis, measures);
        }
        ForkJoinTask<BoxNode> left =
                ForkJoinTask.adapt(() -> build(from, middle)).fork();
        BoxNode right = build(middle, to);
        return new BoxNode(left.join(), right, pivot, axis, measures);
    }

    private int widestAxis(int from, int to) {
        int stride = 1 + (to - from) / WIDTH_SAMPLE;
        int widest = 0;
        double width = -1;
        for (int axis = 0; axis < disks[from].dimensions(); axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int i = from; i < to; i += stride) {
                low = Math.min(low, disks[i].position(axis));
                high = Math.max(high, disks[i].position(axis));
            }
            if (high - low > width) {
                width = high - low;
                widest = axis;
            }
        }
        return widest;
    }

    /** Quickselect: puts the disk that belongs at {@code wanted} there, and smaller ones before it. */
    private void select(int first, int last, int wanted) {
        int low = first;
        int high = last;
        while (low < high) {
            int chosen = ThreadLocalRandom.current().nextInt(low, high + 1);
            double key = keys[chosen];
            Disk pivot = disks[chosen];
            int i = low;
            int j = high;
            while (i <= j) {
                while (keys[i] < key || (keys[i] == key && pivot.outranks(disks[i]))) {
                    i++;
                }
                while (keys[j] > key || (keys[j] == key && disks[j].outranks(pivot))) {
                    j--;
                }
                if (i <= j) {
                    swap(i++, j--);
                }
            }
            high = wanted < i ? j : high;
            low = wanted > j ? i : low;
        }
    }

    private void swap(int i, int j) {
        Disk disk = disks[i];
        disks[i] = disks[j];
        disks[j] = disk;
        double key = keys[i];
        keys[i] = keys[j];
        keys[j] = key;
    }
}
