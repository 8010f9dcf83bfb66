package org.diskspanner.query;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.KdNode;
import org.diskspanner.geometry.Scope;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;
import org.jspecify.annotations.Nullable;

/**
 * The queries on the disk graph of a snapshot, which has an edge for each pair of disks that meet. No query lists those
 * edges or needs a lock. An instance is for one thread at a time.
 *
 * <p>A disk is visible if it passes the constructor's test, which stands for the user's permission to read its node.
 * Other disks count as absent. One query applies that test to a disk at most once, and only if its search gets there. A
 * disk that is passed in must be one of the snapshot's.
 */
public final class Searches {
    /** A disk, and the distance of its centre from the location or disk that was asked about. */
    public record Nearby(Disk disk, double distance) {}

    /**
     * A disk, and the route to it that was found.
     *
     * @param source the first disk of that route
     * @param previous the disk before this one, or null if the route has no hops
     */
    public record Reached(
            Disk disk,
            int hops,
            Disk source,
            double distance,
            @Nullable Disk previous) {}

    /** A cluster, whose id is that which a component of the same disks would have. */
    public record Cluster(long id, int size) {}

    /** A disk with its cluster, or with null if it is in none. */
    public record Clustered(Disk disk, @Nullable Cluster cluster) {}

    /**
     * An edge of a minimum spanning forest.
     *
     * @param components how many this edge and those before it leave
     * @param size of the component that this edge makes
     */
    public record TreeEdge(Disk source, Disk target, double distance, double gap, int components, int size) {}

    /** A disk, and how many others its removal cuts off. */
    public record Critical(Disk disk, int cutOff) {}

    /** Estimates of the most heap that a search of all disks holds for each of them, in bytes. */
    public static final int CLUSTERS_BYTES = 128;

    public static final int SPANNING_TREE_BYTES = 208;
    public static final int CRITICAL_BYTES = 144;

    /** The steps that a caller's test of a disk counts for. Such a test may read the store. */
    static final int STEPS_PER_TEST = 16;

    private final DiskSnapshot snapshot;
    private final Space space;
    private final Predicate<Disk> visible;
    private final StepCounter steps;

    /** The searches call {@code progress.checkCancelled()} every few thousand steps, so that it can cancel them. */
    public Searches(DiskSnapshot snapshot, Predicate<Disk> visible, Progress progress) {
        this.snapshot = snapshot;
        this.space = snapshot.space();
        this.steps = new StepCounter(progress);
        this.visible = counted(visible);
    }

    private Predicate<Disk> counted(Predicate<Disk> test) {
        return disk -> {
            steps.add(STEPS_PER_TEST);
            return test.test(disk);
        };
    }

    /**
     * The disks that contain a location or come within a distance of it: nearest centre first, then by id. They are
     * found, and tested, as the stream is read.
     */
    public Stream<Nearby> at(double[] location, double within) {
        return at(location, within, null);
    }

    /**
     * Like {@link #at(double[], double)}, among the disks that share a scope. It costs about what it would if
     * those were alone, plus O(log n) steps to find them.
     *
     * @param scope null for all disks
     */
    public Stream<Nearby> at(double[] location, double within, @Nullable Scope scope) {
        if (!(within >= 0)) {
            throw new BadInputException("within is a distance of 0 or more, not " + within + ".");
        }
        if (snapshot.size() == 0) {
            return Stream.empty();
        }
        Disk point = RouteEnd.at(space, location).point().inScope(scope);
        return StreamSupport.stream(
                new Nearest(
                        space,
                        Objects.requireNonNull(snapshot.forSearchFrom(point).root()),
                        point,
                        within,
                        visible,
                        steps),
                false);
    }

    /** The disks that meet a disk: nearest centre first, then by id. */
    public List<Nearby> neighbors(Disk of) {
        List<Disk> disks = snapshot.select(box -> space.mayMeet(of, box), disk -> {
            steps.add(1);
            return disk.id() != of.id() && space.meets(of, disk) && visible.test(disk);
        });
        List<Nearby> found = new ArrayList<>(disks.size());
        disks.forEach(disk -> found.add(new Nearby(disk, space.distance(of, disk))));
        found.sort(Comparator.comparingDouble(Nearby::distance)
                .thenComparingLong(near -> near.disk().id()));
        return found;
    }

    /** A best route, if there is any. Two locations in one disk have a route of no hops, by way of its centre. */
    public Optional<Route> route(RouteEnd source, RouteEnd target, Route.By by) {
        return route(source, target, by, SearchOptions.NONE);
    }

    /** A best route under some options. A disk next to a location must be a relay, unless it is the other end. */
    public Optional<Route> route(RouteEnd source, RouteEnd target, Route.By by, SearchOptions options) {
        return new RouteSearch(snapshot, source, target, options, steps).best(by, visible);
    }

    /** The disks within {@code hops} hops of a source, without the source's own, fewest hops first. */
    public List<Reached> reach(RouteEnd source, long hops, SearchOptions options) {
        List<Disk> starts = source.disksIn(snapshot, steps);
        HopRule rule = new HopRule(space, options);
        return starts.isEmpty()
                ? List.of()
                : new Reach(source, rule, present(options), options.relays(), steps)
                        .byHops(subtreeWithin(starts, hops, rule), starts, hops);
    }

    /** The disks whose shortest route from a source has at most some length, without the source's own, nearest first. */
    public List<Reached> reachByDistance(RouteEnd source, double maxDistance, SearchOptions options) {
        List<Disk> starts = source.disksIn(snapshot, steps);
        return starts.isEmpty()
                ? List.of()
                : new Reach(source, new HopRule(space, options), present(options), options.relays(), steps)
                        .byDistance(root(), starts, maxDistance);
    }

    /** Tests whether a disk is neither avoided nor hidden. */
    private Predicate<Disk> present(SearchOptions options) {
        return disk -> !options.avoided().test(disk) && visible.test(disk);
    }

    /** The disks of a component, beginning with the given one. */
    public List<Disk> members(Disk of) {
        return members(of, snapshot.size());
    }

    /**
     * Like {@link #members(Disk)}, but ends once it has found {@code most} disks, which saves searching the last level.
     */
    public List<Disk> members(Disk of, int most) {
        if (most == 1) {
            return visible.test(of) ? List.of(of) : List.of();
        }
        List<Disk> found = new ArrayList<>();
        BfsVisitor collector = new BfsVisitor() {
            @Override
            public boolean visit(Disk disk, int index, int parent) {
                return visible.test(disk) && found.add(disk);
            }

            @Override
            public boolean isDone() {
                return found.size() >= most;
            }
        };
        searchComponent(of, most, collector);
        return found;
    }

    /**
     * Some visible disk of a disk's component, which has at most {@code most} disks. The search passes through hidden
     * disks too.
     */
    public Optional<Disk> someMember(Disk of, int most) {
        List<Disk> found = new ArrayList<>();
        BfsVisitor finder = new BfsVisitor() {
            @Override
            public boolean visit(Disk disk, int index, int parent) {
                if (found.isEmpty() && visible.test(disk)) {
                    found.add(disk);
                }
                return most > 1;
            }

            @Override
            public boolean isDone() {
                return !found.isEmpty();
            }
        };
        searchComponent(of, most, finder);
        return found.stream().findAny();
    }

    private void searchComponent(Disk start, int most, BfsVisitor visitor) {
        DualTreeBfs search =
                new DualTreeBfs(subtreeWithin(List.of(start), most - 1, new HopRule(space)), visitor, steps);
        search.start(start);
        search.finish();
    }

    /**
     * A small subtree that holds every disk within {@code hops} hops of the sources. A search descends from its tree's
     * root once for each level, so a smaller tree saves time.
     */
    private DiskSnapshot subtreeWithin(List<Disk> sources, long hops, HopRule rule) {
        KdNode subtree = root();
        // Several hops can lead beyond the time window of a source, but not out of its partition.
        List<Disk> timeless =
                sources.stream().map(source -> source.atTime(null)).toList();
        double farthest = hops * rule.longestHop(subtree);
        while (!subtree.isLeaf()) {
            KdNode own = subtree.childFor(sources.get(0));
            KdNode other = own == subtree.left() ? subtree.right() : subtree.left();
            for (Disk source : timeless) {
                if (space.separation(source, other) <= farthest) {
                    return new DiskSnapshot(space, subtree);
                }
            }
            subtree = own;
        }
        return new DiskSnapshot(space, subtree);
    }

    private KdNode root() {
        return Objects.requireNonNull(snapshot.root());
    }

    /** {@link #critical(SearchOptions)} in the layer's own graph. */
    public List<Critical> critical() {
        return critical(SearchOptions.NONE);
    }

    /**
     * The disks whose removal splits their component, with the number of disks outside the largest remaining piece:
     * largest number first, then by id. The options must have no direction, and their relays do not count.
     */
    public List<Critical> critical(SearchOptions options) {
        List<Disk> disks = snapshot.disks();
        BitSet vertices = indicesOf(disks, present(options));
        return sorted(new ArticulationPoints(snapshot, disks, vertices, new HopRule(space, options), steps)
                .withinComponents());
    }

    /**
     * The disks without which others have a route to none of some sources, with the number of those others: largest
     * number first, then by id. The options must have no direction.
     */
    public List<Critical> critical(List<Disk> sources, SearchOptions options) {
        if (sources.isEmpty()) {
            return List.of();
        }
        List<Disk> disks = snapshot.disks();
        BitSet present = indicesOf(disks, present(options));
        BitSet roots = indicesOf(disks, present, RouteEnd.anyOf(sources)::has);
        BitSet vertices = indicesOf(disks, present, counted(options.relays()));
        vertices.or(roots);
        BitSet terminals = (BitSet) present.clone();
        terminals.andNot(vertices);
        return sorted(new ArticulationPoints(snapshot, disks, vertices, new HopRule(space, options), steps)
                .towards(roots, terminals));
    }

    private static List<Critical> sorted(List<Critical> found) {
        found.sort(Comparator.comparingInt(Critical::cutOff)
                .reversed()
                .thenComparingLong(cut -> cut.disk().id()));
        return found;
    }

    /**
     * Each disk with its cluster by {@link Dbscan}, in no particular order. With a {@code minPoints} of 1 and every disk
     * a relay, the clusters are the components. The options must have no direction.
     */
    public Stream<Clustered> clusters(int minPoints, SearchOptions options) {
        if (snapshot.size() == 0) {
            return Stream.empty();
        }
        List<Disk> disks = snapshot.disks();
        BitSet present = indicesOf(disks, present(options));
        HopRule rule = new HopRule(space, options);
        BitSet dense = minPoints == 1
                ? present
                : new NeighborCounts(disks, rule, minPoints - 1, steps)
                        .withEnough(SubsetNode.of(root(), present, steps));
        BitSet core = indicesOf(disks, dense, counted(options.relays()));
        return new Dbscan(snapshot, disks, rule, steps).find(present, core);
    }

    /**
     * A minimum spanning forest by gap, smallest gap first. The options must have no direction, and their relays do not
     * count.
     */
    public Stream<TreeEdge> spanningTree(SearchOptions options) {
        if (snapshot.size() == 0) {
            return Stream.empty();
        }
        List<Disk> disks = snapshot.disks();
        SubsetNode present = SubsetNode.of(root(), indicesOf(disks, present(options)), steps);
        return new Boruvka(disks, present, new HopRule(space, options), steps).find();
    }

    /** The indices of the disks that pass a test. */
    private static BitSet indicesOf(List<Disk> disks, Predicate<Disk> test) {
        BitSet all = new BitSet();
        all.set(0, disks.size());
        return indicesOf(disks, all, test);
    }

    /** Those of some indices whose disks pass a test. */
    private static BitSet indicesOf(List<Disk> disks, BitSet among, Predicate<Disk> test) {
        BitSet passed = new BitSet(disks.size());
        for (int index = among.nextSetBit(0); index >= 0; index = among.nextSetBit(index + 1)) {
            if (test.test(disks.get(index))) {
                passed.set(index);
            }
        }
        return passed;
    }

    /** The steps that all queries on this instance have taken so far, as a {@link StepCounter} counts them. */
    public long steps() {
        return steps.total();
    }
}
