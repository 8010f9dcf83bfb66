package org.diskspanner.paper.connectivity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.diskspanner.connectivity.ConnectivityHeap;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.grid.Grid;
import org.diskspanner.paper.grid.TreeShape;
import org.diskspanner.paper.index.IntersectionIndex;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.work.HeapSizes;

/**
 * Predicts the heap of a proxy graph, in O(n log n) time and a small part of the heap that it predicts. It counts the
 * garrisons and the nodes of their tree exactly. Matchings and marks come from the surroundings of a sample of disks,
 * where it matches a few disks of each garrison. It cannot foresee fallback indexes.
 */
final class HeapEstimate {
    private static final int MOST_SAMPLES = 2000;
    private static final int FEWEST_SAMPLES = 48;
    private static final int KEPT_PER_GARRISON = 64;
    private static final int FEWEST_MATCHED = 16;

    /** Sampling stops early after this many visits to disks, and {@link #VISITS_PER_DISK} more for each disk. */
    private static final long FREE_VISITS = 1_000_000;

    private static final long VISITS_PER_DISK = 2;

    /** The multiples of the golden ratio spread evenly over the disks, wherever sampling stops. */
    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

    /** An array by slot grows by a quarter, so on average it has this many slots for each disk. */
    private static final double SLOTS_PER_DISK = 1.125;

    private final Space space;
    private final Grid grid;
    private final Coverage coverage;

    /** By storing cell, in Z-order, with a cell before those inside it. */
    private final List<Disk> disks;

    private final KdTree tree;
    private final Random random = new Random(1);
    private long visits;

    /**
     * What leads from a garrison to those of its own level and above, as the share of one of its disks.
     *
     * @param edges of the proxy graph
     * @param nearLevelEdges those of them between garrisons of which neither is high enough to cover the other
     * @param highDegree its edges to garrisons of any level, if they are {@link ConnectivityHeap#HIGH_DEGREE many}
     * @param bytes of the matchings and the marks
     */
    private record DiskShare(double edges, double nearLevelEdges, double highDegree, double bytes) {
        static final DiskShare NONE = new DiskShare(0, 0, 0, 0);

        DiskShare plus(DiskShare other, double times) {
            return new DiskShare(
                    edges + times * other.edges,
                    nearLevelEdges + times * other.nearLevelEdges,
                    highDegree + times * other.highDegree,
                    bytes + times * other.bytes);
        }
    }

    HeapEstimate(Space space, Grid grid, Coverage coverage, List<Disk> disks) {
        this.space = space;
        this.grid = grid;
        this.coverage = coverage;
        this.disks = disks.stream().sorted(this::compareStoringCells).toList();
        this.tree = new KdTree(space, disks);
    }

    long bytes() {
        int[] starts = IntStream.iterate(0, at -> at < disks.size(), this::endOfGarrison)
                .toArray();
        TreeShape shape = new TreeShape(Arrays.stream(starts).mapToObj(this::cellAt));
        long bytes = shape.nodes() * GarrisonNode.bytes(space.dimensions()) + shape.bytesOfChildren();
        for (int start : starts) {
            bytes += HeapSizes.instance(Garrison.class)
                    + IntersectionIndex.bytes(endOfGarrison(start) - start, space.dimensions());
        }
        DiskShare all = sampleShares();
        long table = HeapSizes.tableCapacity(Math.round(all.nearLevelEdges));
        return ProxyGraph.FIXED_BYTES
                + bytes
                + bytesBySlot()
                + Math.round(all.bytes)
                + HeapSizes.openTable(table, Long.BYTES, HeapSizes.REFERENCE)
                + ProxyComponents.bytesOfVertexList(starts.length)
                + ConnectivityHeap.ofWeightsAndRanks(starts.length)
                + ConnectivityHeap.ofHighDegrees(Math.round(all.highDegree))
                + ConnectivityHeap.estimate(starts.length, Math.round(all.edges));
    }

    /** The garrison of each slot, and its time of arrival if any disk is large enough to cover a cell. */
    private long bytesBySlot() {
        long slots = Math.round(SLOTS_PER_DISK * disks.size());
        boolean covers = disks.stream().anyMatch(disk -> coverage.canCover(grid.storingLevel(disk.radius())));
        return HeapSizes.array(slots, HeapSizes.REFERENCE) + (covers ? HeapSizes.array(slots, Long.BYTES) : 0);
    }

    /** The sum of the shares of all disks. */
    private DiskShare sampleShares() {
        Map<Cell, DiskShare> known = new HashMap<>();
        long budget = FREE_VISITS + VISITS_PER_DISK * disks.size();
        DiskShare sum = DiskShare.NONE;
        int samples = 0;
        while (!disks.isEmpty() && samples < MOST_SAMPLES && (samples < FEWEST_SAMPLES || visits < budget)) {
            int at = (int) (++samples * GOLDEN_RATIO % 1 * disks.size());
            sum = sum.plus(known.computeIfAbsent(cellAt(at), cell -> shareOf(at, cell)), 1);
        }
        return DiskShare.NONE.plus(sum, (double) disks.size() / Math.max(1, samples));
    }

    private DiskShare shareOf(int at, Cell cell) {
        Map<Cell, Members> near = garrisonsNear(disks.get(at), cell);
        Members home = Objects.requireNonNull(near.remove(cell));
        DiskShare share = DiskShare.NONE;
        int degree = 0;
        double marks = 0;
        for (Map.Entry<Cell, Members> entry : near.entrySet()) {
            int level = entry.getKey().level();
            if (level < cell.level()) {
                degree += Integer.signum(pairs(entry.getValue(), entry.getKey(), home, cell.level()));
                continue;
            }
            int pairs = pairs(home, cell, entry.getValue(), level);
            if (pairs > 0) {
                degree++;
                DiskShare edge = level - cell.level() >= Coverage.GAP
                        ? new DiskShare(1, 0, 0, bytesInArray(PerimeterMatching.bytes(pairs, 0)))
                        : new DiskShare(1, 1, 0, Matching.bytes(pairs));
                share = share.plus(edge, (level == cell.level() ? 0.5 : 1) / home.count);
            }
            marks += shareOfMarks(at, cell, entry.getValue(), level);
        }
        double highDegree = degree >= ConnectivityHeap.HIGH_DEGREE ? (double) degree / home.count : 0;
        return share.plus(new DiskShare(0, 0, highDegree, marks * bytesInArray(CoverMark.BYTES)), 1);
    }

    /** The heap of an object that a short array holds, with its share of that array. */
    private static double bytesInArray(long bytes) {
        return bytes + HeapSizes.array(2, HeapSizes.REFERENCE) / 2.0;
    }

    /** A garrison marks each highest cell that one of its disks covers. The disks below a mark share it equally. */
    private double shareOfMarks(int at, Cell cell, Members cover, int coverLevel) {
        Set<Cell> marked = new HashSet<>();
        for (Disk disk : cover.kept) {
            if (coverage.covers(disk, coverLevel, cell)) {
                Cell highest = cell;
                while (coverage.covers(disk, coverLevel, highest.parent())) {
                    highest = highest.parent();
                }
                marked.add(highest);
            }
        }
        double share = 0;
        for (Cell highest : marked) {
            int from = firstWhere(0, at, index -> highest.contains(cellAt(index)));
            share += 1.0 / (firstWhere(at, disks.size(), index -> !highest.contains(cellAt(index))) - from);
        }
        return share;
    }

    /** The disks that could meet one stored in a member's cell, by storing cell, but for those that the member covers. */
    private Map<Cell, Members> garrisonsNear(Disk member, Cell cell) {
        double[] center = new double[space.dimensions()];
        Arrays.setAll(center, axis -> Math.max(-Space.LIMIT, Math.min(Space.LIMIT, cell.low(axis) + cell.side() / 2)));
        double toCorner = cell.side() / 2 * (space.isRound() ? Math.sqrt(center.length) : 1);
        double reach = Math.min(Space.LIMIT, grid.maxRadiusAt(cell.level()) + toCorner);
        Map<Cell, Members> near = new HashMap<>();
        near.computeIfAbsent(cell, unused -> new Members()).add(member); // the search leaves out the id of its query
        tree.forEachMeeting(space.disk(member.id(), 0, center, reach), disk -> {
            visits++;
            Cell other = grid.storingCell(disk);
            if (!coverage.covers(member, cell.level(), other)) {
                near.computeIfAbsent(other, unused -> new Members()).add(disk);
            }
        });
        return near;
    }

    /**
     * The size of a greedy matching of the sampled disks of a garrison and of one that is no lower, scaled up to the
     * whole garrisons.
     */
    private int pairs(Members home, Cell cell, Members other, int level) {
        List<Disk> ofHome = home.sampleBeside(other);
        List<Disk> ofOther = other.sampleBeside(home);
        List<Disk> free = new ArrayList<>(ofHome);
        for (Disk disk : ofOther) {
            if (!coverage.covers(disk, level, cell)) {
                visits++;
                free.stream().filter(own -> space.meets(own, disk)).findFirst().ifPresent(free::remove);
            }
        }
        long matched = (long) ofHome.size() - free.size();
        return (int) (matched * Math.min(home.count, other.count) / Math.min(ofHome.size(), ofOther.size()));
    }

    private int compareStoringCells(Disk a, Disk b) {
        Cell one = grid.storingCell(a);
        Cell other = grid.storingCell(b);
        boolean nested = one.commonLevel(other) == Math.max(one.level(), other.level());
        return nested ? Integer.compare(other.level(), one.level()) : Cell.Z_ORDER.compare(a, b);
    }

    private Cell cellAt(int index) {
        return grid.storingCell(disks.get(index));
    }

    /** The index after the last disk that has the same storing cell as the one at this index. */
    private int endOfGarrison(int start) {
        Cell cell = cellAt(start);
        int end = start + 1;
        while (end < disks.size() && cellAt(end).equals(cell)) {
            end++;
        }
        return end;
    }

    /** The first index of {@code from..to-1} that passes a test which all later ones pass too, or else {@code to}. */
    private static int firstWhere(int from, int to, IntPredicate test) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** How many disks a garrison has, and a uniform sample of them. */
    private final class Members {
        final List<Disk> kept = new ArrayList<>(1);
        int count;

        /** Fewer of the sampled disks if the other garrison is larger, so that the two samples keep their proportion. */
        List<Disk> sampleBeside(Members other) {
            long inProportion = (long) count * other.kept.size() / other.count;
            return kept.subList(0, (int) Math.min(kept.size(), Math.max(FEWEST_MATCHED, inProportion)));
        }

        void add(Disk disk) {
            if (++count <= KEPT_PER_GARRISON) {
                kept.add(disk);
            } else if (random.nextInt(count) < KEPT_PER_GARRISON) {
                kept.set(random.nextInt(KEPT_PER_GARRISON), disk);
            }
        }
    }
}
