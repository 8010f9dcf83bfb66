package org.diskspanner.paper.voronoi;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diskspanner.paper.fallback.FallbackContext;

/**
 * Builds a {@link VoronoiHierarchy} of m points, level by level, in O(m log² m) expected time and O(m log m) expected
 * space. Each level adds a random sample to that of the level before, and takes its cells and conflict lists from the
 * lists of that level. Cells never refer to their neighbours' cells, so rounding cannot make a diagram inconsistent.
 *
 * <p>A point that is in far more lists than the mean would be costly to delete. It is left out of all later levels, as
 * in Chan, "A dynamic data structure for 3-D convex hulls and 2-D nearest neighbor queries" (JACM 2010). At most an
 * eighth of the points are left out, and they get no home here.
 */
final class HierarchyBuilder {
    /** Each sample is this many times as large as the one before. */
    private static final int GROWTH = 3;

    /** At most one point in this many is left out. */
    private static final int POINTS_PER_REJECT = 8;

    private static final byte UNSAMPLED = 0;
    private static final byte SAMPLED = 1;
    private static final byte REJECTED = 2;

    private final FallbackContext context;
    private final PackedPoints points;
    private final byte[] states;

    /** Lists overlap. To take each point of a union of lists once, this has the number of the last union with it. */
    private final int[] lastUnion;

    private int unions;

    /** The growing conflict lists of the cell at hand, by sector. */
    private final List<IntArrayList> scratch = new ArrayList<>();

    /** A sector of the level that is being refined, with the points of its list that the next level samples. */
    private static final class ListedSector {
        final Sector sector;
        final ConflictList list;
        final int owner;
        final IntArrayList sampled = new IntArrayList();

        ListedSector(Sector sector, ConflictList list, int owner) {
            this.sector = sector;
            this.list = list;
            this.owner = owner;
        }
    }

    private HierarchyBuilder(FallbackContext context, List<WeightedPoint> points) {
        this.context = context;
        this.points = new PackedPoints(points);
        this.states = new byte[points.size()];
        this.lastUnion = new int[points.size()];
    }

    /** Becomes the home of the points that it does not leave out. If the build is cancelled, nothing has changed. */
    static VoronoiHierarchy build(FallbackContext context, List<WeightedPoint> points) {
        return new HierarchyBuilder(context, points).build();
    }

    private VoronoiHierarchy build() {
        IntArrayList sampleSizes = new IntArrayList();
        for (int size = points.size() / context.thresholds().pointsPerSample(); size >= 2; size /= GROWTH) {
            sampleSizes.insert(0, size);
        }
        ConflictList top = new ConflictList(0, IntStream.range(0, points.size()).toArray());
        List<List<ListedSector>> level = List.of(List.of(new ListedSector(Sector.PLANE.get(0), top, -1)));
        List<VoronoiCell> allCells = new ArrayList<>();
        int sampled = 0;
        for (int i = 0; i < sampleSizes.size(); i++) {
            if (i > 0) {
                rejectCostlyPoints(level, sampled, sampleSizes.size());
            }
            sample(sampleSizes.get(i) - sampled);
            sampled = sampleSizes.get(i);
            level = refine(level, allCells);
        }
        long bytes = top.heapBytes()
                + allCells.stream().mapToLong(VoronoiCell::heapBytes).sum();
        VoronoiHierarchy hierarchy = new VoronoiHierarchy(context, points, top, bytes);
        for (int i = 0; i < points.size(); i++) {
            if (states[i] != REJECTED) {
                points.get(i).home = hierarchy;
                points.get(i).indexInHome = i;
                hierarchy.residents++;
            }
        }
        return hierarchy;
    }

    /**
     * Leaves out each point whose lists are together so long that only a small share of the points can be like it. The
     * length of those lists bounds what the point's deletion can evict, should the next level sample it.
     */
    private void rejectCostlyPoints(List<List<ListedSector>> level, int sampled, int levels) {
        long[] costs = new long[points.size()];
        double total = 0;
        for (List<ListedSector> cell : level) {
            for (ListedSector region : cell) {
                int[] list = region.list.points;
                for (int point : list) {
                    costs[point] += list.length;
                }
                total += (double) list.length * list.length;
                context.steps().add(list.length);
            }
        }
        double harmless = (double) context.thresholds().bufferSize() * points.size() / sampled;
        double limit = Math.max(harmless, POINTS_PER_REJECT * levels * total / points.size());
        boolean any = false;
        for (int point = 0; point < points.size(); point++) {
            if (costs[point] > limit) {
                states[point] = REJECTED;
                any = true;
            }
        }
        if (any) {
            level.forEach(cell -> cell.forEach(region -> region.list.points = Arrays.stream(region.list.points)
                    .filter(point -> states[point] != REJECTED)
                    .toArray()));
        }
    }

    /** Adds this many points to the sample, uniformly at random. Over a quarter of all points are still to be had. */
    private void sample(int count) {
        int missing = count;
        while (missing > 0) {
            int point = context.nextRandom(points.size());
            if (states[point] == UNSAMPLED) {
                states[point] = SAMPLED;
                missing--;
            }
        }
    }

    /** Makes the cells of the enlarged sample, and links the lists of the old level to them. */
    private List<List<ListedSector>> refine(List<List<ListedSector>> level, List<VoronoiCell> allCells) {
        IntObjectHashMap<List<ListedSector>> entered = new IntObjectHashMap<>();
        IntArrayList newOwners = new IntArrayList();
        for (List<ListedSector> cell : level) {
            for (ListedSector region : cell) {
                for (int point : region.list.points) {
                    if (states[point] == SAMPLED) {
                        region.sampled.add(point);
                        if (!entered.containsKey(point)) {
                            entered.put(point, new ArrayList<>());
                            newOwners.add(point);
                        }
                        entered.get(point).add(region);
                    }
                }
                context.steps().add(region.list.points.length);
            }
        }
        List<List<ListedSector>> next = new ArrayList<>();
        level.forEach(cell -> next.add(shrunkCell(cell)));
        for (int owner : newOwners.toArray()) {
            next.add(newCell(owner, entered.get(owner)));
        }
        next.removeIf(List::isEmpty);
        link(level, next, allCells);
        return next;
    }

    private void link(List<List<ListedSector>> level, List<List<ListedSector>> next, List<VoronoiCell> allCells) {
        IntObjectHashMap<VoronoiCell> byOwner = new IntObjectHashMap<>();
        for (List<ListedSector> regions : next) {
            int owner = regions.get(0).owner;
            ConflictList[] lists = regions.stream().map(region -> region.list).toArray(ConflictList[]::new);
            byOwner.put(owner, new VoronoiCell(points.get(owner), lists));
            allCells.add(byOwner.get(owner));
        }
        List<VoronoiCell> successors = new ArrayList<>();
        for (List<ListedSector> cell : level) {
            for (ListedSector region : cell) {
                successors.clear();
                for (int i = -1; i < region.sampled.size(); i++) {
                    VoronoiCell successor = byOwner.get(i < 0 ? region.owner : region.sampled.get(i));
                    if (successor != null) {
                        successors.add(successor);
                    }
                }
                region.list.successors = successors.toArray(VoronoiCell.NONE);
            }
        }
    }

    /**
     * What the new sample leaves of an old cell. A sector's list comes from those of the old sectors that it overlaps.
     */
    private List<ListedSector> shrunkCell(List<ListedSector> old) {
        int owner = old.get(0).owner;
        if (owner < 0) {
            return List.of();
        }
        List<Sector> fan = new ArrayList<>();
        for (ListedSector region : old) {
            List<Sector> pieces = Sector.clipAll(List.of(region.sector), points, owner, region.sampled, context);
            if (pieces.isEmpty()) {
                return List.of();
            }
            pieces.forEach(piece -> piece.appendTo(fan));
        }
        List<ListedSector> cell = new ArrayList<>();
        int first = 0;
        for (Sector sector : fan) {
            while (old.get(first).sector.to <= sector.from) {
                first++;
            }
            int last = first;
            while (old.get(last).sector.to < sector.to) {
                last++;
            }
            cell.addAll(withLists(owner, List.of(sector), old.subList(first, last + 1)));
        }
        return cell;
    }

    /** The cell of a newly sampled point. Its neighbours and its lists come from the old sectors that list it. */
    private List<ListedSector> newCell(int owner, List<ListedSector> entered) {
        IntArrayList neighbours = new IntArrayList();
        lastUnion[owner] = ++unions;
        for (ListedSector region : entered) {
            for (int i = region.owner < 0 ? 0 : -1; i < region.sampled.size(); i++) {
                int point = i < 0 ? region.owner : region.sampled.get(i);
                if (lastUnion[point] != unions) {
                    lastUnion[point] = unions;
                    neighbours.add(point);
                }
            }
        }
        List<Sector> fan = Sector.clipAll(Sector.PLANE, points, owner, neighbours, context);
        return fan.isEmpty() ? List.of() : withLists(owner, fan, entered);
    }

    /** Gives each sector the unsampled points that conflict with it, out of those in the lists of the sources. */
    private List<ListedSector> withLists(int owner, List<Sector> fan, List<ListedSector> sources) {
        Sector[] sectors = fan.toArray(Sector[]::new);
        while (scratch.size() < sectors.length) {
            scratch.add(new IntArrayList());
        }
        unions++;
        for (ListedSector source : sources) {
            int tested = 0;
            for (int point : source.list.points) {
                if (lastUnion[point] != unions && states[point] == UNSAMPLED) {
                    lastUnion[point] = unions;
                    tested++;
                    addToLists(point, Bisector.inner(points, owner, point), sectors);
                }
            }
            context.steps().add(source.list.points.length + (long) tested * sectors.length);
        }
        List<ListedSector> cell = new ArrayList<>(sectors.length);
        for (int i = 0; i < sectors.length; i++) {
            cell.add(new ListedSector(
                    sectors[i], new ConflictList(sectors[i].from, scratch.get(i).toArray()), owner));
            scratch.get(i).elementsCount = 0;
        }
        return cell;
    }

    private void addToLists(int point, Bisector bisector, Sector[] sectors) {
        if (bisector != Bisector.NOWHERE) {
            for (int i = 0; i < sectors.length; i++) {
                if (sectors[i].conflictsWith(bisector)) {
                    scratch.get(i).add(point);
                }
            }
        }
    }
}
