package org.diskspanner.paper.voronoi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.fallback.FallbackContext;
import org.diskspanner.paper.fallback.FallbackIndex.BranchView;
import org.diskspanner.paper.fallback.Thresholds;
import org.diskspanner.paper.index.IndexTuning;
import org.diskspanner.paper.index.NearestDiskRuns;
import org.diskspanner.work.Progress;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jol.info.GraphStats;

/** The nearest-disk index alone, with no box search to cover for it. */
@Tag("cpu-bound")
class NearestDiskIndexTest {
    private static final Space PLANE = new Balls(2);
    private static final Thresholds SOON_EVICTING = new Thresholds(0, 0, 64, 32, 2);

    /** How the disks lie. In the degenerate ones, all rims are equally far from (−2, 0), give or take rounding. */
    enum Arrangement {
        SCATTERED,
        /** Equal radii, with centres on a circle. */
        COCIRCULAR,
        /** Unequal radii, with rims that touch one circle. */
        TANGENT_TO_A_CIRCLE,
        /** The same, give or take about as much as the index perturbs radii. */
        NEAR_TIES,
        /** Each inside the next, and all touching in one point. */
        INTERNALLY_TANGENT,
        /** Centres that differ in their last bits at most, and few radii. */
        NESTED,
        /** Many copies of three disks. */
        EQUAL,
        LATTICE,
        /** A ring, around larger disks that border the cells of the whole ring. */
        HUBS,
        /** Radii up to 2^30, as in the population of a cell. */
        ALL_TIERS
    }

    /**
     * The origin is added to each coordinate, and then all lengths are multiplied by the scale. With few scans before
     * an eviction, most long lists are evicted, and with many they are read through cached sublists.
     */
    record Placement(Arrangement arrangement, double origin, double scale, int scansBeforeEviction) {}

    private final Random random = new Random(4);
    private int nextId;

    /** The place of the last query. Several in a row share it, as they do in a matching. */
    private double[] at = {-2, 0};

    static Stream<Placement> placements() {
        return Stream.of(Arrangement.values())
                .flatMap(arrangement -> Stream.of(
                        new Placement(arrangement, 0, 1, 6),
                        new Placement(arrangement, -1e6, 1e-150, 2),
                        new Placement(arrangement, 0.7, 1e139, 40)));
    }

    /**
     * Each view hides what it finds for a while, and then restores it. The root deletes random disks for a while, and
     * then what it finds.
     */
    @ParameterizedTest
    @MethodSource("placements")
    void theRootAndItsBranchesAgreeWithAScan(Placement placement) {
        FallbackContext context = new FallbackContext(new Thresholds(0, 0, 4, 2, placement.scansBeforeEviction()));
        List<Disk> all = new ArrayList<>(
                Stream.generate(() -> member(placement)).limit(200).toList());
        Disk origin = all.get(0);
        NearestDiskIndex index = new NearestDiskIndex(context, origin);
        all.forEach(index::insert);
        // It has the same disks, but so large a buffer that it scans them all.
        NearestDiskIndex scan = new NearestDiskIndex(new FallbackContext(new Thresholds(0, 0, 9999, 2, 2)), origin);
        all.forEach(scan::insert);
        List<Subset> subsets = Stream.generate(() -> new Subset(newView(index), newView(scan), new HashSet<>()))
                .limit(3)
                .toList();
        boolean hadOverlay = false;
        for (int round = 0; round < 300; round++) {
            for (int i = 0; i < subsets.size(); i++) {
                Subset subset = subsets.get(i);
                List<Disk> visible = new ArrayList<>(all);
                visible.removeAll(subset.hidden());
                Disk query = query(placement, visible);
                Disk found = check(subset.view().candidate(query), subset.scan().candidate(query), visible, query);
                if (round % (50 << i) < (35 << i) && found != null) {
                    subset.setHidden(found, true);
                } else if (!subset.hidden().isEmpty()) {
                    subset.setHidden(pick(List.copyOf(subset.hidden())), false);
                }
            }
            Disk query = query(placement, all);
            Disk found = check(index.candidate(query), scan.candidate(query), all, query);
            Disk removed = found == null || round % 100 < 50 ? pick(all) : found;
            all.remove(removed);
            index.remove(removed);
            scan.remove(removed);
            subsets.stream()
                    .filter(subset -> subset.hidden().contains(removed))
                    .forEach(subset -> subset.setHidden(removed, false));
            // A moved disk keeps its id.
            nextId = round % 2 == 0 ? (int) removed.id() : 1000 + round;
            all.add(member(placement));
            index.insert(all.get(all.size() - 1));
            scan.insert(all.get(all.size() - 1));
            hadOverlay |= index.hierarchies().stream().anyMatch(hierarchy -> !hierarchy.overlays.isEmpty());
        }
        assertThat(hadOverlay).isTrue();
        all.forEach(index::remove);
        subsets.forEach(subset -> subset.view().release());
        assertThat(context.heapBytes()).isZero();
    }

    /** Were a hub sampled, its deletion would send the queries all around the ring up to long lists. */
    @Test
    void aDiskThatBordersThousandsOfCellsIsLeftOutOfTheHierarchy() {
        List<Disk> disks = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            double angle = 2 * Math.PI * i / 3000;
            disks.add(PLANE.disk(i, 0, new double[] {0.3 * Math.cos(angle), 0.3 * Math.sin(angle)}, 1));
        }
        List<Disk> hubs = IntStream.range(0, 3)
                .mapToObj(i -> PLANE.disk(3000 + i, 0, new double[2], 1.2 - 0.01 * i))
                .toList();
        disks.addAll(hubs);
        NearestDiskIndex index = filled(new FallbackContext(IndexTuning.EAGER.thresholds()), disks);
        VoronoiHierarchy largest = index.hierarchies().get(0);
        assertThat(Objects.requireNonNull(index.pointOf(hubs.get(0))).home).isNotSameAs(largest);
        assertThat(largest.residents).isGreaterThanOrEqualTo(disks.size() * 7 / 8);
        for (Disk hub : hubs) {
            assertThat(index.candidate(PLANE.disk(-1, 0, new double[] {0.1, 0}, 1)))
                    .isEqualTo(hub);
            index.remove(hub);
        }
        for (Disk disk : disks.subList(0, 3000)) {
            double[] inside = {disk.position(0) / 3, disk.position(1) / 3};
            assertThat(index.candidate(PLANE.disk(-1, 0, inside, 1))).isEqualTo(disk);
        }
    }

    @Test
    void theHeapGrowsNoFasterThanNLogN() {
        assertThat(bytesPerDiskAndLevel(16_000)).isLessThan(1.2 * bytesPerDiskAndLevel(2000));
    }

    @Test
    @Tag("heap")
    void countsItsHeap() {
        FallbackContext context = new FallbackContext(SOON_EVICTING);
        List<Disk> disks = arc(2000);
        NearestDiskIndex index = filled(context, disks);
        BranchView view = newView(index);
        for (double spread : new double[] {0, 0.01}) {
            hideNearest(view, 200, spread);
            long measured = GraphStats.parseInstance(view, disks).totalSize()
                    - GraphStats.parseInstance(disks).totalSize();
            assertThat((double) context.heapBytes() / measured).isBetween(0.9, 1.1);
        }
    }

    /** One branch can be unlucky and copy much of the root, so the bound is on the mean of many. */
    @Test
    void branchesThatHideFewDisksTakeLittleOfTheHeapOfTheRoot() {
        FallbackContext context = new FallbackContext(IndexTuning.SCALED_DOWN.thresholds());
        NearestDiskIndex index = filled(context, arc(8000));
        long ofRoot = context.heapBytes();
        int branches = 200;
        for (int i = 0; i < branches; i++) {
            BranchView view = newView(index);
            hideNearest(view, 2, 0.01);
            for (int repeat = 0; repeat < 50; repeat++) {
                assertThat(view.candidate(nearCentreOfArc(0.01))).isNotNull();
            }
        }
        assertThat((context.heapBytes() - ofRoot) / branches).isBetween(200L, ofRoot / 20);
    }

    @Test
    void aBranchThatAsksFromOnePlaceCopiesNoDisks() {
        FallbackContext context = new FallbackContext(Thresholds.DEFAULT);
        NearestDiskIndex index = filled(context, arc(8000));
        long bytes = context.heapBytes();
        long steps = context.steps().total();
        hideNearest(newView(index), 2000, 0);
        assertThat((context.heapBytes() - bytes) / 2000).isLessThan(WeightedPoint.BYTES);
        assertThat((context.steps().total() - steps) / 2000).isLessThan(600);
    }

    @Test
    void aBranchGivesItsHeapBackWhenItRestoresItsDisks() {
        FallbackContext context = new FallbackContext(SOON_EVICTING);
        NearestDiskIndex index = filled(context, arc(2000));
        long ofRoot = context.heapBytes();
        BranchView view = newView(index);
        List<Disk> hidden = hideNearest(view, 200, 0.01);
        assertThat(context.heapBytes() - ofRoot).isGreaterThan(100_000);
        hidden.subList(1, 200).forEach(disk -> view.setHidden(disk, false));
        assertThat(context.heapBytes() - ofRoot).isLessThan(1000);
    }

    @Test
    void aBuildCanBeCancelledAtEachCheckAndLosesNoDisk() {
        List<Disk> disks = arc(1500);
        Disk query = PLANE.disk(-1, 0, new double[] {-2, 0}, 2);
        Disk expected = filled(new FallbackContext(Thresholds.DEFAULT), disks).candidate(query);
        int cancelled = 0;
        while (true) {
            FallbackContext context = new FallbackContext(Thresholds.DEFAULT);
            NearestDiskIndex index = new NearestDiskIndex(context, disks.get(0));
            disks.forEach(index::insert);
            int[] checksLeft = {cancelled};
            context.steps().setProgress(Progress.checking(() -> {
                if (checksLeft[0]-- == 0) {
                    throw new CancellationException();
                }
            }));
            try {
                index.candidate(query);
                break;
            } catch (CancellationException e) {
                cancelled++;
                assertThat(index.candidate(query)).isEqualTo(expected);
            }
        }
        assertThat(cancelled).isGreaterThan(3);
    }

    @Test
    void aRunRepeatsStepForStep() {
        assertThat(NearestDiskRuns.manyBranches(IndexTuning.SCALED_DOWN, 1000, true)
                        .meanSteps())
                .isEqualTo(NearestDiskRuns.manyBranches(IndexTuning.SCALED_DOWN, 1000, true)
                        .meanSteps());
    }

    /** A branch's view of the index, its view of the scan, and what it hides. */
    private record Subset(BranchView view, BranchView scan, Set<Disk> hidden) {
        void setHidden(Disk disk, boolean hide) {
            assertThat(hide ? hidden.add(disk) : hidden.remove(disk)).isTrue();
            view.setHidden(disk, hide);
            scan.setHidden(disk, hide);
        }
    }

    /** The answer must be the very disk that a scan finds, and must keep the promise of a candidate. */
    private static @Nullable Disk check(@Nullable Disk found, @Nullable Disk byScan, List<Disk> visible, Disk query) {
        if (!Objects.equals(found, byScan)) {
            fail("for %s, the index found %s and a scan found %s", query, found, byScan);
        }
        if (found == null) {
            if (visible.stream().anyMatch(disk -> PLANE.meets(disk, query))) {
                fail("nothing was found for %s", query);
            }
        } else if (!visible.contains(found) || query.chord(found) > (1 + 1e-10) * (query.radius() + found.radius())) {
            fail("%s is not there, or misses %s by more than a near-tie", found, query);
        }
        return found;
    }

    /**
     * A hierarchy has a level for each halving of its disks down to the last sample, give or take a constant factor.
     */
    private double bytesPerDiskAndLevel(int disks) {
        FallbackContext context = new FallbackContext(Thresholds.DEFAULT);
        filled(context, arc(disks));
        return context.heapBytes() / (disks * Math.log((double) disks / Thresholds.DEFAULT.pointsPerSample()));
    }

    private List<Disk> hideNearest(BranchView view, int count, double spread) {
        List<Disk> hidden = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            hidden.add(Objects.requireNonNull(view.candidate(nearCentreOfArc(spread))));
            view.setHidden(hidden.get(i), true);
        }
        return hidden;
    }

    /** A query that meets all of the arc, from a random place up to this far beside its centre. */
    private Disk nearCentreOfArc(double spread) {
        return PLANE.disk(-1, 0, new double[] {spread - 2, spread * random.nextDouble(-0.05, 0.05)}, 2);
    }

    private static BranchView newView(NearestDiskIndex index) {
        return index.viewOf(visitor -> {});
    }

    private List<Disk> arc(int count) {
        return Stream.generate(() -> member(new Placement(Arrangement.TANGENT_TO_A_CIRCLE, 0, 1, 0)))
                .limit(count)
                .toList();
    }

    /** An index that has built its hierarchies. */
    private static NearestDiskIndex filled(FallbackContext context, List<Disk> disks) {
        NearestDiskIndex index = new NearestDiskIndex(context, disks.get(0));
        disks.forEach(index::insert);
        assertThat(index.candidate(disks.get(0))).isNotNull();
        return index;
    }

    private Disk member(Placement placement) {
        double part = random.nextDouble();
        double other = random.nextDouble();
        double[] disk = switch (placement.arrangement()) {
            case SCATTERED -> new double[] {0.3 * part, 0.3 * other, 1 + 0.1 * random.nextDouble()};
            case COCIRCULAR -> onArc(part, 2, 1);
            case TANGENT_TO_A_CIRCLE -> onArc(part, 2 + 0.1 * other, 1 + 0.1 * other);
            case NEAR_TIES -> onArc(part, 2 + 0.1 * other + 1e-10 * random.nextGaussian(), 1 + 0.1 * other);
            case INTERNALLY_TANGENT -> new double[] {0.3 * part, 0, 1 + 0.3 * part};
            case NESTED -> new double[] {Math.scalb(part, -random.nextInt(50, 1100)), 0, 1 + (int) (8 * other)};
            case EQUAL -> onArc((int) (3 * part) / 3.0, 2, 1);
            case LATTICE -> new double[] {(int) (16 * part) / 64.0, (int) (16 * other) / 64.0, 1};
            case HUBS ->
                other < 0.8
                        ? new double[] {0.2 * Math.cos(7 * part), 0.2 * Math.sin(7 * part), 1}
                        : new double[] {1e-3 * part, 0, 1.1 + 0.01 * part};
            case ALL_TIERS -> new double[] {0.3 * part, 0.3 * other, Math.scalb(1.0, random.nextInt(31))};
        };
        return placed(placement, nextId++, disk[0], disk[1], disk[2] * placement.scale());
    }

    private static double[] onArc(double part, double distance, double radius) {
        double angle = 0.1 * (part - 0.5);
        return new double[] {distance * Math.cos(angle) - 2, distance * Math.sin(angle), radius};
    }

    /**
     * A query at the place of the ties, near it, on the lattice, or up to 2^30 away. Its radius is ample, or within a
     * few last bits of the least that meets a disk.
     */
    private Disk query(Placement placement, List<Disk> disks) {
        double spread = Math.scalb(1.0, random.nextInt(-55, 31));
        double[] fresh = switch (random.nextInt(5)) {
            case 0 -> new double[] {-2, 0};
            case 1 -> new double[] {random.nextInt(-32, 32) / 128.0, random.nextInt(-32, 32) / 128.0};
            case 2 -> new double[] {-2 - spread, 0};
            default -> new double[] {-2 + spread * random.nextGaussian(), spread * random.nextGaussian()};
        };
        at = random.nextInt(6) == 0 ? fresh : at;
        Disk center = placed(placement, -1, at[0], at[1], 0);
        double gap = disks.stream()
                .mapToDouble(disk -> Math.max(0, center.chord(disk) - disk.radius()))
                .min()
                .orElse(0);
        double radius = random.nextBoolean() ? gap + placement.scale() : gap + random.nextInt(-3, 4) * Math.ulp(gap);
        return placed(placement, -1, at[0], at[1], Math.max(0, radius));
    }

    private static Disk placed(Placement placement, int id, double x, double y, double radius) {
        double[] center = {(placement.origin() + x) * placement.scale(), (placement.origin() + y) * placement.scale()};
        return PLANE.disk(id, 0, center, radius);
    }

    private Disk pick(List<Disk> disks) {
        return disks.get(random.nextInt(disks.size()));
    }
}
