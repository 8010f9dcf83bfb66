package org.diskspanner.query;

import com.carrotsearch.hppc.LongByteHashMap;
import java.util.ArrayList;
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

    /** A disk, its nearest source in hops, and that number of hops. */
    public record Reached(Disk disk, int hops, Disk source) {}

    /** A disk whose removal leaves {@code cutOff} disks of its component outside the largest remaining piece. */
    public record Critical(Disk disk, int cutOff) {}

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
            steps.take(STEPS_PER_TEST);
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
            steps.take(1);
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
        return route(source, target, by, Restrictions.NONE);
    }

    /** A best route under restrictions. A disk next to a location must be a relay, unless it is the other end. */
    public Optional<Route> route(RouteEnd from, RouteEnd to, Route.By by, Restrictions restrictions) {
        RouteEnd source = from.facing(to);
        RouteEnd target = to.facing(from);
        Predicate<Disk> allowed = counted(disk -> !restrictions.avoided().test(disk)
                && (source.is(disk) || target.is(disk) || restrictions.relays().test(disk)));
        Predicate<Disk> tested = allowed.and(memoized(visible));
        if (disksAt(target).stream().noneMatch(tested)) {
            return Optional.empty();
        }
        // Most callers see everything, and then only the disks of the route need the test of visibility.
        HopRule rule = new HopRule(space, restrictions.maxStep());
        Optional<Route> best = route(source, target, by, rule, allowed);
        return best.isEmpty() || best.get().disks().stream().allMatch(tested)
                ? best
                : route(source, target, by, rule, tested);
    }

    private Optional<Route> route(RouteEnd source, RouteEnd target, Route.By by, HopRule rule, Predicate<Disk> usable) {
        if (by == Route.By.HOPS) {
            return new FewestHops(snapshot, rule, source, target, usable, steps).from(disksAt(source));
        }
        return new AStarSearch(space, root(), rule, target, memoized(usable), steps).from(source, disksAt(source));
    }

    private List<Disk> disksAt(RouteEnd end) {
        if (!end.isLocation()) {
            return List.of(end.point());
        }
        return snapshot.forSearchFrom(end.point()).select(box -> end.mayAccept(space, box), disk -> {
            steps.take(1);
            return end.accepts(space, disk);
        });
    }

    /** Applies the test to each disk at most once. */
    private Predicate<Disk> memoized(Predicate<Disk> test) {
        LongByteHashMap answers = new LongByteHashMap();
        return disk -> {
            if (!answers.containsKey(disk.id())) {
                answers.put(disk.id(), (byte) (test.test(disk) ? 1 : 0));
            }
            return answers.get(disk.id()) == 1;
        };
    }

    /** The disks within {@code hops} hops of a source, without the sources themselves, fewest hops first. */
    public List<Reached> reach(List<Disk> sources, long hops, Restrictions restrictions) {
        if (sources.isEmpty()) {
            return List.of();
        }
        HopRule rule = new HopRule(space, restrictions.maxStep());
        return new Reach(sources, hops, visible, restrictions).find(subtreeWithin(sources, hops, rule), rule, steps);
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
        double farthest = hops * rule.longestHop(subtree);
        while (!subtree.isLeaf()) {
            KdNode own = subtree.childFor(sources.get(0));
            KdNode other = own == subtree.left() ? subtree.right() : subtree.left();
            for (Disk source : sources) {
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

    /** The disks whose removal splits their component: largest {@code cutOff} first, then by id. */
    public List<Critical> critical() {
        List<Critical> found = new ArticulationPoints(snapshot, visible, steps).find();
        found.sort(Comparator.comparingInt(Critical::cutOff)
                .reversed()
                .thenComparingLong(cut -> cut.disk().id()));
        return found;
    }

    /** The steps that all queries on this instance have taken so far, as a {@link StepCounter} counts them. */
    public long steps() {
        return steps.total();
    }
}
