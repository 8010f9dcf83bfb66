package org.diskspanner.paper.connectivity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.diskspanner.connectivity.ConnectivityHeap;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.grid.Grid;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.work.Footprint;

/**
 * Predicts the heap of a proxy graph from the storing cells of a few hundred disks. For each it matches a few disks of
 * the garrison with a few of each garrison around it. Takes O(n log n) time and a small part of the heap it predicts.
 */
final class HeapEstimate {
    private static final int MOST_SAMPLES = 400;

    /** Few disks get fewer samples: this many for each. */
    private static final int SAMPLES_PER_DISK = 4;

    /** Sampling stops early after this many visits to disks, and {@link #VISITS_PER_DISK} more for each disk. */
    private static final long FREE_VISITS = 1_000_000;

    private static final long VISITS_PER_DISK = 2;

    /** The tree has a node for each storing cell, and about one fork for every two. */
    private static final double NODES_PER_GARRISON = 1.5;

    /** A reference in the array by slot, which is up to a quarter longer than it need be. */
    private static final long BYTES_PER_SLOT = 5;

    /** A garrison's share of the dynamic graph is taken from a graph of this many vertices with its degree. */
    private static final int MODEL_VERTICES = 1 << 20;

    private static final int FEWEST_SAMPLES = 24;
    private static final int KEPT_PER_GARRISON = 16;
    private static final int FIXED_BYTES = 4096;
    private static final int BYTES_PER_TABLE_ENTRY = 24;

    private final Space space;
    private final Grid grid;
    private final Coverage coverage;
    private final List<Disk> disks;
    private final KdTree tree;
    private final Random random = new Random(1);
    private long visits;

    HeapEstimate(Space space, Grid grid, Coverage coverage, List<Disk> disks) {
        this.space = space;
        this.grid = grid;
        this.coverage = coverage;
        this.disks = disks;
        this.tree = new KdTree(space, disks);
    }

    long bytes() {
        Map<Cell, Double> known = new HashMap<>();
        long budget = FREE_VISITS + VISITS_PER_DISK * disks.size();
        double sum = 0;
        int samples = 0;
        while (samples < Math.min(MOST_SAMPLES, (long) SAMPLES_PER_DISK * disks.size())
                && (samples < FEWEST_SAMPLES || visits < budget)) {
            Disk disk = disks.get(random.nextInt(disks.size()));
            sum += known.computeIfAbsent(grid.storingCell(disk), cell -> bytesPerDisk(disk, cell));
            samples++;
        }
        return FIXED_BYTES + (long) (sum / Math.max(1, samples) * disks.size());
    }

    /** The share of one disk in its garrison, and in the matchings that lead from there to its own level and up. */
    private double bytesPerDisk(Disk member, Cell cell) {
        Map<Cell, Members> near = garrisonsNear(member, cell);
        Members home = near.getOrDefault(cell, new Members());
        double edges = 0;
        double bytes = 0;
        for (Map.Entry<Cell, Members> entry : near.entrySet()) {
            int level = entry.getKey().level();
            int pairs = entry.getValue() == home ? 0 : pairs(home, cell, entry.getValue(), level);
            if (pairs > 0) {
                double share = level == cell.level() ? 0.5 : 1;
                boolean rim = level - cell.level() >= Coverage.GAP;
                edges += share;
                bytes += share
                        * (rim ? PerimeterMatching.bytes(pairs, 0) : Matching.bytes(pairs) + BYTES_PER_TABLE_ENTRY);
            }
        }
        bytes += NODES_PER_GARRISON * GarrisonNode.bytes(space.dimensions()) + Footprint.arrayBytes(1) + Garrison.BYTES;
        bytes += Garrison.indexBytes(home.count, space.dimensions()) + BYTES_PER_SLOT * home.count;
        bytes += ConnectivityHeap.estimate(MODEL_VERTICES, (long) (edges * MODEL_VERTICES)) / (double) MODEL_VERTICES;
        return bytes / home.count;
    }

    /** The disks of the cell's level or a higher one that could meet a disk stored in it, by storing cell. */
    private Map<Cell, Members> garrisonsNear(Disk member, Cell cell) {
        double[] center = new double[space.dimensions()];
        for (int axis = 0; axis < center.length; axis++) {
            center[axis] = member.position(axis);
        }
        double reach = Math.min(Space.LIMIT, grid.maxRadiusAt(cell.level()) + cell.side());
        Map<Cell, Members> near = new HashMap<>();
        near.computeIfAbsent(cell, unused -> new Members()).add(member);
        tree.forEachMeeting(space.disk(member.id(), 0, center, reach), disk -> {
            visits++;
            if (disk.radius() >= grid.minRadiusAt(cell.level())) {
                near.computeIfAbsent(grid.storingCell(disk), unused -> new Members())
                        .add(disk);
            }
        });
        return near;
    }

    /** The size of a greedy matching of the sampled disks, scaled up to the whole garrisons. */
    private int pairs(Members home, Cell cell, Members other, int level) {
        List<Disk> free = new ArrayList<>(home.kept);
        for (Disk disk : other.kept) {
            if (!coverage.covers(disk, level, cell)) {
                visits++;
                free.stream().filter(own -> space.meets(own, disk)).findFirst().ifPresent(free::remove);
            }
        }
        long matched = (long) home.kept.size() - free.size();
        return (int) (matched * Math.min(home.count, other.count) / Math.min(home.kept.size(), other.kept.size()));
    }

    /** How many disks a garrison has, and a uniform sample of them. */
    private final class Members {
        final List<Disk> kept = new ArrayList<>(1);
        int count;

        void add(Disk disk) {
            if (++count <= KEPT_PER_GARRISON) {
                kept.add(disk);
            } else if (random.nextInt(count) < KEPT_PER_GARRISON) {
                kept.set(random.nextInt(KEPT_PER_GARRISON), disk);
            }
        }
    }
}
