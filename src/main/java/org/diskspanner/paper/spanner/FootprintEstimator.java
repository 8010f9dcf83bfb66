package org.diskspanner.paper.spanner;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.grid.TreeShape;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.paper.spanner.Scales.MatchedSet;
import org.diskspanner.work.Footprint;

/**
 * Estimates the edges and the heap of a {@link QuadtreeSpanner} without making an edge, in O(n log n) time and a few
 * references for each disk and tier.
 *
 * <p>It samples pairs that meet, near and far ones alike, each with a known probability. Two cells have one edge, so a
 * pair between them counts as its share of that edge and of their matching. The cells themselves are counted exactly.
 */
final class FootprintEstimator {
    private static final int OWNERS = 4096;

    /** The most pairs tried to learn how many meet between two ε-cells. */
    private static final int TRIALS = 64;

    private final Space space;
    private final Scales scales;
    private final KdTree tree;
    private final List<ZOrderedDisks> subpopulations = new ArrayList<>();
    private final List<ZOrderedDisks> populations = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private double pairs;
    private double edges;
    private double matchings;

    /** The heap of the matchings and of the tables of edges, by the pairs sampled so far. */
    private double sampledBytes;

    FootprintEstimator(Space space, Scales scales, List<Disk> disks) {
        this.space = space;
        this.scales = scales;
        this.tree = new KdTree(space, disks);
        ZOrderedDisks population =
                new ZOrderedDisks(disks.stream().sorted(Cell.Z_ORDER).toList());
        for (int tier = 0; tier < scales.tiers(); tier++) {
            List<Disk> stored = new ArrayList<>();
            List<Disk> above = new ArrayList<>();
            for (Disk disk : population.disks()) {
                (scales.tierOf(disk) == tier ? stored : above).add(disk);
            }
            subpopulations.add(new ZOrderedDisks(stored));
            populations.add(population);
            population = stored.isEmpty() ? population : new ZOrderedDisks(above);
        }
    }

    Footprint footprint() {
        KdNode root = tree.root();
        if (root == null) {
            return new Footprint(0, 0);
        }
        List<Disk> disks = populations.get(0).disks();
        double stride = (double) disks.size() / OWNERS;
        for (int i = 0; i < OWNERS; i++) {
            int index = Math.min(disks.size() - 1, (int) ((i + random.nextDouble()) * stride));
            sample(disks.get(index), root, stride);
        }
        return new Footprint(
                Math.round(edges), CountedEdges.bytesOfSlots(disks.size()) + bytesOfCells() + Math.round(sampledBytes));
    }

    /** The fraction of the meeting pairs that are no edge. Call {@link #footprint} first. */
    double shareDropped() {
        return pairs == 0 ? 0 : 1 - edges / pairs;
    }

    private long bytesOfCells() {
        IntToLongFunction group = disks -> FarMatchings.bytesOfGroup(disks, space.dimensions());
        long bytes = 0;
        for (int tier = 0; tier < scales.tiers(); tier++) {
            bytes += bytesOfTree(populations.get(tier), Site.LEVEL, Site::bytes);
            bytes += bytesOfTree(subpopulations.get(tier), scales.cellLevel(tier), group);
            bytes += tier < scales.tiers() - 1 ? bytesOfTree(populations.get(tier), scales.cellLevel(tier), group) : 0;
        }
        return bytes;
    }

    /** The heap of a quadtree of the occupied cells of a level, with values whose heap follows from their disks. */
    private long bytesOfTree(ZOrderedDisks members, int level, IntToLongFunction bytesOfValue) {
        TreeShape shape = new TreeShape(members.cells(level).map(cell -> Cell.containing(cell.get(0), level)));
        return CompressedQuadtree.bytes(space.dimensions(), shape)
                + members.cells(level)
                        .mapToLong(cell -> bytesOfValue.applyAsLong(cell.size()))
                        .sum();
    }

    /**
     * Adds the edges and the matchings of one owner, which stands for {@code weight} disks. Hash tables grow by
     * doubling, so their heap is taken from this owner's own counts, and not from the mean.
     */
    private void sample(Disk owner, KdNode root, double weight) {
        double edgesBefore = edges;
        double matchingsBefore = matchings;
        drawAround(owner, root, weight);
        int tier = scales.tierOf(owner);
        int group =
                subpopulations.get(tier).cellOf(owner, scales.cellLevel(tier)).size();
        sampledBytes += weight * CountedEdges.bytesOfOwner(rounded((edges - edgesBefore) / weight));
        sampledBytes +=
                weight / group * FarMatchings.growthOfTable(rounded((matchings - matchingsBefore) / weight * group));
    }

    /** Rounds up or down at random, so that the mean stays the same. */
    private long rounded(double count) {
        return (long) (count + random.nextDouble());
    }

    /** Draws one target from each subtree beside the way down to the owner, so that every distance has its draws. */
    private void drawAround(Disk owner, KdNode root, double weight) {
        KdNode node = root;
        while (!node.isLeaf()) {
            boolean leftIsNearer = node.left().gap(owner) <= node.right().gap(owner);
            draw(owner, leftIsNearer ? node.right() : node.left(), weight);
            node = leftIsNearer ? node.left() : node.right();
        }
        draw(owner, node, weight);
    }

    private void draw(Disk owner, KdNode node, double weight) {
        if (!mayHoldTarget(owner, node)) {
            return;
        }
        if (!node.isLeaf()) {
            boolean left = mayHoldTarget(owner, node.left());
            boolean both = left && mayHoldTarget(owner, node.right());
            draw(owner, (both ? random.nextBoolean() : left) ? node.left() : node.right(), both ? 2 * weight : weight);
            return;
        }
        List<Disk> targets = new ArrayList<>();
        for (int i = 0; i < node.size(); i++) {
            if (node.disk(i).outranks(owner) && space.meets(owner, node.disk(i))) {
                targets.add(node.disk(i));
            }
        }
        if (!targets.isEmpty()) {
            count(owner, pick(targets), weight * targets.size());
        }
    }

    private boolean mayHoldTarget(Disk owner, KdNode node) {
        return node.highest().outranks(owner) && space.mayMeet(owner, node);
    }

    private void count(Disk owner, Disk target, double weight) {
        double missed = missedByNets(owner, target) * (1 - shareOfMatching(owner, target, weight));
        if (scales.tierOf(owner) == scales.tierOf(target)) {
            missed *= 1 - shareOfMatching(target, owner, weight);
        }
        pairs += weight;
        edges += weight * (1 - missed);
    }

    /** The chance that a pair is no type-i edge. A lower tier counts only where it has more disks to choose from. */
    private double missedByNets(Disk owner, Disk target) {
        Separation separation = scales.separation();
        boolean oneSite = Cell.containing(owner, Site.LEVEL).holds(target);
        int lowest = Math.max(Site.LEVEL, Math.getExponent(owner.chord(target) / separation.longestEdge()));
        double missed = 1;
        for (int level = lowest; level <= (oneSite ? Site.LEVEL : lowest + 2); level++) {
            Cell cell = Cell.containing(owner, level);
            Cell other = Cell.containing(target, level);
            if (oneSite || (separation.farEnough(cell, other) && separation.withinReach(cell, other))) {
                missed *= missedAtLevel(owner, target, level, oneSite);
            }
        }
        return missed;
    }

    private double missedAtLevel(Disk owner, Disk target, int level, boolean oneSite) {
        double missed = 1;
        double known = 0;
        for (int tier = scales.tierOf(owner); tier >= 0 && level < scales.cellLevel(tier) && missed > 0; tier--) {
            if (subpopulations.get(tier).disks().isEmpty()) {
                continue;
            }
            ZOrderedDisks population = populations.get(tier);
            double near = population.cellOf(owner, level).size();
            double pairsPerEdge =
                    oneSite ? near / 2 : near * population.cellOf(target, level).size();
            missed *= pairsPerEdge > known ? 1 - 1 / pairsPerEdge : 1;
            // Two disks that follow each other in the path of a site also do so in every higher tier that has both.
            known = oneSite ? Double.POSITIVE_INFINITY : pairsPerEdge;
        }
        return missed;
    }

    /** The chance that a pair is the witness of its matching, if it has one. Adds its share of that matching's heap. */
    private double shareOfMatching(Disk onLeft, Disk onRight, double weight) {
        int tier = scales.tierOf(onLeft);
        Cell cell = Cell.containing(onLeft, scales.cellLevel(tier));
        Cell matchedCell = scales.matchedCell(cell, scales.family(onRight));
        MatchedSet matchedSet = scales.matchedSet(cell, matchedCell);
        if (matchedSet == MatchedSet.NOTHING) {
            return 0;
        }
        List<Disk> left = subpopulations.get(tier).cellOf(onLeft, cell.level());
        List<Disk> right = (matchedSet == MatchedSet.POPULATION ? populations : subpopulations)
                .get(scales.tierOf(matchedCell))
                .cellOf(onRight, matchedCell.level());
        double meeting = meetingPairs(left, right);
        int matched = (int) Math.min(Math.ceil(meeting), Math.min(left.size(), right.size()));
        matchings += weight / meeting;
        sampledBytes += weight / meeting * Matching.bytes(matched);
        return 1 / meeting;
    }

    /** Estimates how many pairs of disks, one from each list, meet, given that at least one pair does. */
    private double meetingPairs(List<Disk> left, List<Disk> right) {
        double all = (double) left.size() * right.size();
        if (all <= TRIALS) {
            int count = 0;
            for (Disk a : left) {
                for (Disk b : right) {
                    count += space.meets(a, b) ? 1 : 0;
                }
            }
            return count;
        }
        int trials = 1;
        while (trials < TRIALS && !space.meets(pick(left), pick(right))) {
            trials++;
        }
        return all / trials;
    }

    private Disk pick(List<Disk> disks) {
        return disks.get(random.nextInt(disks.size()));
    }
}
