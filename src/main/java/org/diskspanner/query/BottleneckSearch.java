package org.diskspanner.query;

import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.work.StepCounter;

/**
 * Finds the least {@code maxGap} at which a route joins two sets of disks.
 *
 * <p>A search grows from each set, and the two take turns. Both take only hops whose gap is at most a common
 * <em>level</em>, breadth-first. When one has no such hop left, the level rises to the least gap that leads on from that
 * side, as in Prim's algorithm. Every route must take such a hop, so the level never exceeds the answer, and it is the
 * answer once the two sides touch. The cost therefore depends on the side that is enclosed first, and not on the layer.
 */
final class BottleneckSearch {
    /** A visited disk, with a lower bound on the gaps of its hops to unvisited ones. */
    private record BoundedDisk(Disk disk, double leastGap) {}

    /** The search from one of the two sets. */
    private final class Side {
        private final HopRule rule;
        private final SubsetNode unvisited;

        /** The visited disks whose hops have not been tried yet. */
        private final Queue<Disk> fresh = new ArrayDeque<>();

        private final Queue<BoundedDisk> waiting =
                new PriorityQueue<>(Comparator.comparingDouble(BoundedDisk::leastGap));

        /** The least gap above the level that this side has seen. Larger gaps need only be bounded, and not found. */
        private double nextGap = Double.NEGATIVE_INFINITY;

        Side(KdNode root, HopRule rule) {
            this.rule = rule;
            this.unvisited = new SubsetNode(root);
        }

        void start(Disk disk) {
            steps.add(16); // a descent of the tree
            if (unvisited.remove(disk)) {
                visit(disk);
            }
        }

        private void visit(Disk disk) {
            if (usable.test(disk)) {
                touching |= !visited.add(disk.id());
                fresh.add(disk);
            }
        }

        /** Tries the hops of one disk, and returns false if this side has none left at any level. */
        boolean advance() {
            Disk disk = fresh.poll();
            if (disk == null) {
                BoundedDisk next = waiting.poll();
                if (next == null) {
                    return false;
                }
                level = Math.max(level, next.leastGap());
                disk = next.disk();
            }
            if (nextGap <= level) {
                nextGap = rule.gapLimit();
            }
            double leastGap = expand(disk, unvisited, leastGap(disk, unvisited));
            if (leastGap < rule.gapLimit()) {
                waiting.add(new BoundedDisk(disk, leastGap));
            }
            return true;
        }

        private double leastGap(Disk from, SubsetNode node) {
            return node.count == 0 || !node.unfoundMayShare(from)
                    ? Double.POSITIVE_INFINITY
                    : rule.leastGap(from, node.box, node.maxRadius);
        }

        /**
         * Visits the disks of a subtree whose gap from a disk is at most the level. Returns a lower bound, above the
         * level, on the gaps to its other unvisited disks.
         */
        private double expand(Disk from, SubsetNode node, double bound) {
            steps.add(1);
            if (bound >= nextGap || touching) {
                return bound;
            }
            if (node.box.isLeaf()) {
                return expandInLeaf(from, node);
            }
            double toLeft = leastGap(from, node.left());
            double toRight = leastGap(from, node.right());
            return toLeft <= toRight
                    ? Math.min(expand(from, node.left(), toLeft), expand(from, node.right(), toRight))
                    : Math.min(expand(from, node.right(), toRight), expand(from, node.left(), toLeft));
        }

        private double expandInLeaf(Disk from, SubsetNode leaf) {
            steps.add(leaf.count);
            double least = Double.POSITIVE_INFINITY;
            int reached = 0;
            for (int rest = leaf.members; rest != 0; rest &= rest - 1) {
                Disk disk = leaf.box.disk(Integer.numberOfTrailingZeros(rest));
                double gap = rule.gapOrAbove(from, disk, nextGap);
                if (gap <= level) {
                    reached |= Integer.lowestOneBit(rest);
                    visit(disk);
                } else {
                    least = Math.min(least, gap);
                }
            }
            nextGap = Math.min(nextGap, least);
            leaf.remove(reached);
            return least;
        }
    }

    private final Predicate<Disk> usable;
    private final StepCounter steps;
    private final Side forward;
    private final Side backward;

    /** The ids of the usable disks that either side has visited. */
    private final LongHashSet visited = new LongHashSet();

    private double level = Double.NEGATIVE_INFINITY;
    private boolean touching;

    BottleneckSearch(DiskSnapshot snapshot, SearchOptions options, Predicate<Disk> usable, StepCounter steps) {
        KdNode root = Objects.requireNonNull(snapshot.root());
        SearchOptions reversed = options.withDirection(options.direction().reversed());
        this.usable = usable;
        this.steps = steps;
        this.forward = new Side(root, new HopRule(snapshot.space(), options));
        this.backward = new Side(root, new HopRule(snapshot.space(), reversed));
    }

    /** The least largest gap of a route through usable disks, if there is one. It is minus infinity without a hop. */
    OptionalDouble between(List<Disk> starts, List<Disk> finishes) {
        starts.forEach(forward::start);
        finishes.forEach(backward::start);
        for (Side side = forward; !touching; side = side == forward ? backward : forward) {
            if (!side.advance()) {
                return OptionalDouble.empty();
            }
        }
        return OptionalDouble.of(level);
    }
}
