package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.index.Indexes;
import org.diskspanner.paper.index.IntersectionIndex;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.paper.spanner.Scales.MatchedSet;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * The type-ii edges of a {@link QuadtreeSpanner}: one pair, the witness, of each non-empty maximal matching between two
 * far ε-cells (steps 3 to 5 of the paper's insertion and deletion). {@link Scales#matchedSet} says which are matched.
 *
 * <p>Each subpopulation and each population has one index, which all of its matchings share. An update searches for the
 * occupied ε-cells that the disk may meet, O((Ψ/ε)^d) at most, and replaces one edge for each matching at most. Empty
 * matchings are not kept.
 */
final class FarMatchings {
    private static final long BYTES_PER_GROUP = HeapSizes.instance(DiskGroup.class);

    /** The steps that updating one matching counts as, towards the next check for cancellation. */
    private static final int STEPS_PER_GROUP = 8;

    private static final int DISKS_PER_REPORT = 16;

    /**
     * Between two groups with up to this many pairs, a build takes the witness that insertions by id would give. Layers
     * of earlier releases were built by such insertions, so those relationships stay when they are opened.
     */
    private static final int MOST_PAIRS_TRIED = 1024;

    private final Space space;
    private final Indexes indexes;
    private final Scales scales;
    private final CountedEdges edges;
    private final StepCounter steps;

    /** By tier, the ε-cells that hold the centre of a disk stored at that tier. */
    private final List<CompressedQuadtree<DiskGroup>> subpopulations = new ArrayList<>();

    /** By tier, the ε-cells with a disk stored at it or above. At the top tier, the subpopulations serve instead. */
    private final List<CompressedQuadtree<DiskGroup>> populations = new ArrayList<>();

    /** The heap of the groups with their indexes and matchings. */
    private long bytes;

    private boolean building;

    FarMatchings(Indexes indexes, Scales scales, CountedEdges edges, StepCounter steps) {
        this.space = indexes.space();
        this.indexes = indexes;
        this.scales = scales;
        this.edges = edges;
        this.steps = steps;
        for (int tier = 0; tier < scales.tiers(); tier++) {
            subpopulations.add(new CompressedQuadtree<>());
            if (tier < scales.tiers() - 1) {
                populations.add(new CompressedQuadtree<>());
            }
        }
    }

    /** The heap of a subpopulation or a population, with its index and an empty table of matchings. */
    static long bytesOfGroup(int disks, int dimensions) {
        return BYTES_PER_GROUP + IntersectionIndex.bytes(disks, dimensions) + HeapSizes.identityHashMap(0);
    }

    /** The heap by which the table of a subpopulation grows, until it is the left side of so many matchings. */
    static long growthOfTable(long matchings) {
        return HeapSizes.identityHashMap(matchings) - HeapSizes.identityHashMap(0);
    }

    long heapBytes() {
        long trees = Stream.concat(subpopulations.stream(), populations.stream())
                .mapToLong(CompressedQuadtree::heapBytes)
                .sum();
        return trees + bytes + indexes.heapBytes();
    }

    /**
     * Fills an empty structure as the paper's Lemma 17 does, and advances by two units for each disk. All indexes are
     * filled first. Then each disk looks for a partner only in the O(ε^-d log Ψ) matchings whose left side it is on, so
     * no large disk visits the many small cells under it.
     */
    void build(List<Disk> disks, Progress progress) {
        forEachReported(disks, progress, disk -> new MatchingUpdate(disk, true).updateIndexes());
        building = true;
        forEachReported(disks, progress, disk -> new MatchingUpdate(disk, true).notifyMatchings(MatchedSides.LEFT));
        building = false;
    }

    void insert(Disk disk) {
        MatchingUpdate update = new MatchingUpdate(disk, true);
        update.updateIndexes();
        update.notifyMatchings(MatchedSides.BOTH);
    }

    void remove(Disk disk) {
        MatchingUpdate update = new MatchingUpdate(disk, false);
        update.updateIndexes();
        update.notifyMatchings(MatchedSides.BOTH);
        for (int i = 0; i < update.own.size(); i++) {
            if (update.own.get(i).disks.isEmpty()) {
                update.treeOf(i).remove(update.cellOf(i));
                bytes -= bytesOfGroup(0, space.dimensions()) + growthOfTable(update.own.get(i).mostMatchings);
            }
        }
    }

    /** Visits every matching that is kept. */
    void forEach(Consumer<Matching> visitor) {
        for (int tier = 0; tier < scales.tiers(); tier++) {
            forEachGroup(
                    subpopulations.get(tier),
                    tier,
                    cell -> true,
                    group -> group.matchings.values().forEach(visitor));
        }
    }

    private static void forEachReported(List<Disk> disks, Progress progress, Consumer<Disk> action) {
        for (int from = 0; from < disks.size(); from += DISKS_PER_REPORT) {
            List<Disk> chunk = disks.subList(from, Math.min(disks.size(), from + DISKS_PER_REPORT));
            chunk.forEach(action);
            progress.advance(chunk.size());
        }
    }

    private void forEachGroup(
            CompressedQuadtree<DiskGroup> tree, int tier, Predicate<Cell> filter, Consumer<DiskGroup> visitor) {
        tree.whole().forEach(scales.cellLevel(tier), filter, (cell, leaf) -> visitor.accept(leaf.representative()));
    }

    /** Which matchings learn of a disk: those that have it on their left side, or on either. */
    private enum MatchedSides {
        LEFT,
        BOTH
    }

    /** The subpopulation or the population of an ε-cell, with the matchings that it is the left side of. */
    private static final class DiskGroup {
        final Cell cell;
        final IntersectionIndex disks;
        final IdentityHashMap<DiskGroup, Matching> matchings = new IdentityHashMap<>(2);

        /** The table of matchings never shrinks, so its heap follows from the most that it has had. */
        int mostMatchings;

        DiskGroup(Cell cell, IntersectionIndex disks) {
            this.cell = cell;
            this.disks = disks;
        }
    }

    /** The insertion or deletion of one disk, in all matchings that it can affect. */
    private final class MatchingUpdate {
        private final Disk disk;
        private final boolean inserted;

        private final Cell[] family;
        private final int storingTier;

        /** The disk's populations by tier, and last its subpopulation. */
        private final List<DiskGroup> own = new ArrayList<>();

        private final int populationCount;

        MatchingUpdate(Disk disk, boolean inserted) {
            this.disk = disk;
            this.inserted = inserted;

            this.family = scales.family(disk);
            this.storingTier = family.length - 1;
            this.populationCount = Math.min(family.length, populations.size());
            for (int i = 0; i <= populationCount; i++) {
                DiskGroup group = treeOf(i).get(cellOf(i));
                if (group == null) {
                    group = new DiskGroup(cellOf(i), indexes.create());
                    treeOf(i).put(group.cell, group);
                    bytes += bytesOfGroup(0, space.dimensions());
                }
                own.add(group);
            }
        }

        CompressedQuadtree<DiskGroup> treeOf(int ownIndex) {
            return ownIndex < populationCount ? populations.get(ownIndex) : subpopulations.get(storingTier);
        }

        Cell cellOf(int ownIndex) {
            return family[Math.min(ownIndex, storingTier)];
        }

        void updateIndexes() {
            for (DiskGroup group : own) {
                bytes -= group.disks.heapBytes();
                if (inserted) {
                    group.disks.insert(disk);
                } else {
                    group.disks.remove(disk);
                }
                bytes += group.disks.heapBytes();
            }
        }

        void notifyMatchings(MatchedSides sides) {
            for (int tier = sides == MatchedSides.LEFT ? storingTier : 0; tier < scales.tiers(); tier++) {
                double radius = scales.maxRadius(tier);
                boolean ownTier = tier == storingTier;
                Predicate<Cell> inRange = region -> space.mayMeet(disk, region.box(radius))
                        && (!ownTier || scales.separation().mayBeFarEnough(family[storingTier], region));
                forEachGroup(subpopulations.get(tier), tier, inRange, other -> notifySubpopulation(other, sides));
            }
            for (int tier = storingTier; tier < populations.size(); tier++) {
                notifyPopulations(tier);
            }
        }

        private void notifySubpopulation(DiskGroup other, MatchedSides sides) {
            steps.add(STEPS_PER_GROUP);
            DiskGroup home = own.get(populationCount);
            int tier = scales.tierOf(other.cell);
            if (tier >= storingTier
                    && scales.matchedSet(home.cell, other.cell) == MatchedSet.SUBPOPULATION
                    && mayMeet(other)) {
                notifyMatching(home, other, home);
            }
            if (tier <= storingTier && sides == MatchedSides.BOTH) {
                Cell matchedCell = scales.matchedCell(other.cell, family);
                MatchedSet matchedSet = scales.matchedSet(other.cell, matchedCell);
                if (matchedSet != MatchedSet.NOTHING && mayMeet(other)) {
                    DiskGroup right =
                            matchedSet == MatchedSet.SUBPOPULATION ? home : own.get(scales.tierOf(matchedCell));
                    notifyMatching(other, right, right);
                }
            }
        }

        private void notifyPopulations(int tier) {
            DiskGroup home = own.get(populationCount);
            int level = scales.cellLevel(tier);
            Predicate<Cell> close = cell -> scales.separation().parentMayBeClose(home.cell, cell, level);
            forEachGroup(populations.get(tier), tier, close, other -> {
                steps.add(STEPS_PER_GROUP);
                if (mayMeet(other) && scales.matchedSet(home.cell, other.cell) == MatchedSet.POPULATION) {
                    notifyMatching(home, other, home);
                }
            });
        }

        private boolean mayMeet(DiskGroup other) {
            Box bounds = other.disks.bounds();
            return bounds != null && space.mayMeet(disk, bounds);
        }

        private void notifyMatching(DiskGroup left, DiskGroup right, DiskGroup changed) {
            Matching matching = left.matchings.get(right);
            if (inserted) {
                grow(left, right, changed, matching);
            } else if (matching != null) {
                shrink(left, right, changed, matching);
            }
        }

        private void grow(DiskGroup left, DiskGroup right, DiskGroup changed, @Nullable Matching kept) {
            Matching matching = Objects.requireNonNullElseGet(kept, () -> new Matching(left.disks, right.disks));
            long before = matching.heapBytes();
            if (!building || kept == null || !disk.equals(kept.leftWitness())) {
                matching.added(changed.disks, disk);
            }
            if (building && kept == null && !matching.isEmpty()) {
                matching = withEarliestWitness(matching);
            }
            bytes += matching.heapBytes() - before;
            if (kept == null && !matching.isEmpty()) {
                left.matchings.put(right, matching);
                if (left.matchings.size() > left.mostMatchings) {
                    bytes += growthOfTable(left.matchings.size()) - growthOfTable(left.mostMatchings);
                    left.mostMatchings = left.matchings.size();
                }
                edges.retain(matching.leftWitness(), matching.rightWitness());
            }
        }

        /** Begins a matching again, in which this disk has made the first pair, unless its sides are too large. */
        private Matching withEarliestWitness(Matching begun) {
            if ((long) begun.left().size() * begun.right().size() > MOST_PAIRS_TRIED) {
                return begun;
            }
            Matching matching = Matching.ofEarliestPair(begun.left(), begun.right(), space);
            if (!disk.equals(matching.leftWitness())) {
                matching.added(matching.left(), disk);
            }
            return matching;
        }

        private void shrink(DiskGroup left, DiskGroup right, DiskGroup changed, Matching matching) {
            Disk leftWitness = matching.leftWitness();
            Disk rightWitness = matching.rightWitness();
            long before = matching.heapBytes();
            matching.removed(changed.disks, disk);
            bytes += matching.heapBytes() - before;
            if (disk.equals(leftWitness) || disk.equals(rightWitness)) {
                if (matching.isEmpty()) {
                    left.matchings.remove(right);
                } else {
                    edges.retain(matching.leftWitness(), matching.rightWitness());
                }
                edges.release(leftWitness, rightWitness);
            }
        }
    }
}
