package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Footprint;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * The spanner of de Berg, van der Hoog, Rotenberg, Müller Vistisen and Wong, "A dynamic (1+ε)-spanner for disk
 * intersection graphs", for disks, balls and cubes whose radii lie within a known ratio Ψ.
 *
 * <p>It has O(n ε^-d log Ψ log(1/ε)) edges. Inserting or deleting a disk changes O((Ψ/ε)^d + ε^-d log Ψ log(1/ε)) edges
 * in the worst case, whatever n is. For disks and cubes, that takes amortised time that is polylogarithmic in n and
 * linear in the depth of the quadtree. See docs/paper.md for the exact bounds and the departures from the paper. A
 * layer stores it as a {@link PrunedSpanner}.
 *
 * <p>The edges between near disks (type i) depend on the disks alone. Which matchings of far disks are non-empty does
 * too, but their edges (type ii) depend on the order of updates. A build takes O(ε^-d log Ψ) searches for each
 * disk, whatever the ids are.
 */
public final class QuadtreeSpanner implements Spanner {

    /** The least number of steps that an update of one tier counts as, towards the next check for cancellation. */
    private static final int STEPS_PER_TIER = 32;

    private final Indexes indexes;
    private final Scales scales;
    private final CountedEdges edges = new CountedEdges();
    private final List<EuclideanSpanner> tiers = new ArrayList<>();
    private final FarMatchings matchings;
    private final StepCounter steps = new StepCounter(Progress.NONE);

    /**
     * An empty spanner in a flat space. The caller keeps radii in the range, whose ends are at most 2^30 times apart.
     *
     * @throws BadInputException if {@code minRadius} is below {@link org.diskspanner.paper.grid.Grid#SMALLEST_RADIUS}
     */
    public QuadtreeSpanner(Space space, double epsilon, double minRadius, double maxRadius) {
        this(new Indexes(space), epsilon, minRadius, maxRadius);
    }

    /** An empty spanner with given indexes, which count the steps of its searches and must serve no other structure. */
    public QuadtreeSpanner(Indexes indexes, double epsilon, double minRadius, double maxRadius) {
        Space space = indexes.space();
        this.indexes = indexes;
        this.scales = new Scales(space, epsilon, minRadius, maxRadius);
        indexes.setBranchesPerDisk(Math.pow(maxRadius / minRadius / epsilon, 2));
        this.matchings = new FarMatchings(indexes, scales, edges, steps);
        for (int tier = 0; tier < scales.tiers(); tier++) {
            tiers.add(new EuclideanSpanner(space.dimensions(), scales.separation(), scales.cellLevel(tier) - 1, edges));
        }
    }

    /** What a build of these disks would hold, without fallback indexes. From a seeded sample of pairs. */
    public static Footprint estimate(
            Space space, double epsilon, double minRadius, double maxRadius, List<Disk> disks) {
        return new FootprintEstimator(space, new Scales(space, epsilon, minRadius, maxRadius), disks).footprint();
    }

    /** Near disks come together, for the caches. The order depends on the disks alone, so a restart builds the same. */
    static List<Disk> inBuildOrder(DiskSnapshot snapshot) {
        return snapshot.disks().stream().sorted(Cell.Z_ORDER).toList();
    }

    @Override
    public void build(DiskSnapshot snapshot, Progress progress) {
        List<Disk> disks = inBuildOrder(snapshot);
        disks.forEach(edges::addDisk);

        long memberships =
                disks.stream().mapToLong(disk -> scales.tierOf(disk) + 1L).sum();
        progress.begin("joining near disks", 2 * memberships);
        for (int tier = 0; tier < tiers.size(); tier++) {
            int lowest = tier;
            List<Disk> population =
                    disks.stream().filter(disk -> scales.tierOf(disk) >= lowest).toList();
            tiers.get(tier).build(population, progress);
            steps.add(tiers.get(tier).nodesVisited());
        }
        progress.begin("matching far disks", 2L * disks.size());
        setProgress(progress);
        matchings.build(disks, progress);
        setProgress(Progress.NONE);
    }

    @Override
    public void update(List<Disk> removed, List<Disk> added, Progress progress, EdgeSink sink) {
        setProgress(progress);
        edges.reportTo(sink);
        for (Disk disk : removed) {
            for (EuclideanSpanner tier : tiersOf(disk)) {
                change(tier, () -> tier.remove(disk));
            }
            matchings.remove(disk);
            edges.removeDisk(disk);
        }
        for (Disk disk : added) {
            edges.addDisk(disk);
            for (EuclideanSpanner tier : tiersOf(disk)) {
                change(tier, () -> tier.insert(disk));
            }
            matchings.insert(disk);
        }

        edges.reportTo(null);
        setProgress(Progress.NONE);
    }

    private void setProgress(Progress progress) {
        steps.setProgress(progress);
        indexes.setProgress(progress);
    }

    private void change(EuclideanSpanner tier, Runnable change) {
        long before = tier.nodesVisited();
        change.run();
        steps.add(STEPS_PER_TIER + tier.nodesVisited() - before);
    }

    @Override
    public void forEachTarget(Disk owner, Consumer<Disk> visitor) {
        edges.forEachTarget(owner, visitor);
    }

    @Override
    public long edgeCount() {
        return edges.size();
    }

    @Override
    public long heapBytes() {
        long bytes = edges.heapBytes() + matchings.heapBytes();
        for (EuclideanSpanner tier : tiers) {
            bytes += tier.heapBytes();
        }
        return bytes;
    }

    CountedEdges edges() {
        return edges;
    }

    /** The work so far on both types of edges. The steps inside a search are those of the {@link Indexes}. */
    long steps() {
        return steps.total();
    }

    /** The nodes of the type-i quadtrees that searches have visited so far. */
    long nodesVisited() {
        return tiers.stream().mapToLong(EuclideanSpanner::nodesVisited).sum();
    }

    /** Visits the non-empty matchings. */
    void forEachMatching(Consumer<Matching> visitor) {
        matchings.forEach(visitor);
    }

    private List<EuclideanSpanner> tiersOf(Disk disk) {
        return tiers.subList(0, scales.tierOf(disk) + 1);
    }
}
