package org.diskspanner.query;

import com.carrotsearch.hppc.LongByteHashMap;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.diskspanner.geometry.BoxNode;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.BadInputException;
import org.diskspanner.work.Progress;

/**
 * Questions about the graph of all meeting pairs of a snapshot. None lists those pairs, and none needs a lock.
 *
 * <p>Disks that are not visible count as absent. One question tests a disk at most once, and only if it gets there. A
 * disk that is passed in must be one of the snapshot's.
 */
public final class Searches {
    /** A disk, and the distance of its centre. */
    public record Nearby(Disk disk, double distance) {}

    public record Reached(Disk disk, int hops) {}

    /** {@code cutOff} counts the disks of its component that its loss leaves outside the largest piece. */
    public record Critical(Disk disk, int cutOff) {}

    /** The id means something only within one answer. */
    public record Island(int id, int size) {}

    private final DiskSnapshot snapshot;
    private final Space space;
    private final Predicate<Disk> visible;
    private final Progress progress;

    /** Only {@link Progress#advance} is called, with units of no meaning. */
    public Searches(DiskSnapshot snapshot, Predicate<Disk> visible, Progress progress) {
        this.snapshot = snapshot;
        this.space = snapshot.space();
        this.visible = visible;
        this.progress = progress;
    }

    /** The disks that contain a location or come within a distance of it: nearest centre first, then by id. */
    public List<Nearby> at(double[] location, double within) {
        if (!(within >= 0)) {
            throw new BadInputException("within is a distance of 0 or more, not " + within + ".");
        }
        if (snapshot.size() == 0) {
            return List.of();
        }
        Disk point = RouteEnd.at(space, location).point();
        return nearestFirst(point, around(point, within, visible));
    }

    /** The disks that one meets, in the order of {@link #at}. */
    public List<Nearby> neighbors(Disk of) {
        Pace pace = new Pace(progress);
        return nearestFirst(of, snapshot.select(box -> space.mayMeet(of, box), disk -> {
            pace.add(Pace.CALL);
            return disk.id() != of.id() && space.meets(of, disk) && visible.test(disk);
        }));
    }

    private List<Nearby> nearestFirst(Disk from, List<Disk> disks) {
        List<Nearby> found = new ArrayList<>(disks.size());
        disks.forEach(disk -> found.add(new Nearby(disk, space.distance(from, disk))));
        found.sort(Comparator.comparingDouble(Nearby::distance)
                .thenComparingLong(near -> near.disk().id()));
        return found;
    }

    private List<Disk> around(Disk point, double within, Predicate<Disk> usable) {
        Pace pace = new Pace(progress);
        return snapshot.select(box -> space.separation(point, box) <= box.maxRadius() + within, disk -> {
            pace.add(Pace.CALL);
            return space.comesWithin(disk, point, within) && usable.test(disk);
        });
    }

    /** A best route, if there is any. Two locations in one disk have a route of no hops, by way of its centre. */
    public Optional<Route> route(RouteEnd source, RouteEnd target, Route.By by) {
        Predicate<Disk> tested = remembering();
        if (snapshot.size() == 0 || disksAt(target).stream().noneMatch(tested)) {
            return Optional.empty();
        }
        // Most callers see everything, and then only the disks of the route need a test.
        Optional<Route> best = route(source, target, by, disk -> true);
        return best.isEmpty() || best.get().disks().stream().allMatch(tested)
                ? best
                : route(source, target, by, tested);
    }

    private Optional<Route> route(RouteEnd source, RouteEnd target, Route.By by, Predicate<Disk> usable) {
        if (by == Route.By.HOPS) {
            return new FewestHops(snapshot, source, target, usable, progress).from(disksAt(source));
        }
        Pace pace = new Pace(progress);
        Shortcuts steps = new Shortcuts(space, Objects.requireNonNull(snapshot.root()), pace);
        return Route.shortest(space, steps, source, disksAt(source), target, usable, pace);
    }

    private List<Disk> disksAt(RouteEnd end) {
        return end.isLocation() ? around(end.point(), 0, disk -> true) : List.of(end.point());
    }

    private Predicate<Disk> remembering() {
        Pace pace = new Pace(progress);
        LongByteHashMap answers = new LongByteHashMap();
        return disk -> {
            if (!answers.containsKey(disk.id())) {
                pace.add(Pace.CALL);
                answers.put(disk.id(), (byte) (visible.test(disk) ? 1 : 0));
            }
            return answers.get(disk.id()) == 1;
        };
    }

    /** The other disks within so many hops, fewest hops first. */
    public List<Reached> reach(Disk from, long hops) {
        if (hops < 0) {
            throw new BadInputException("hops is a count of 0 or more, not " + hops + ".");
        }
        List<Reached> found = new ArrayList<>();
        int[] level = {0};
        Flood flood = new Flood(
                partWithin(from, hops),
                (disk, index, parent) ->
                        visible.test(disk) && (parent == Flood.START || found.add(new Reached(disk, level[0]))),
                progress);
        flood.start(from);
        for (boolean more = true; more && level[0] < hops; more = flood.spread()) {
            level[0]++;
        }
        return found;
    }

    /** The disks of a component, beginning with the given one. */
    public List<Disk> members(Disk of) {
        return members(of, snapshot.size());
    }

    /** For a caller who knows that there are at most so many, which saves the last level's search in vain. */
    public List<Disk> members(Disk of, int most) {
        if (most == 1) {
            return visible.test(of) ? List.of(of) : List.of();
        }
        List<Disk> found = new ArrayList<>();
        Flood.Visitor collector = new Flood.Visitor() {
            @Override
            public boolean enter(Disk disk, int index, int from) {
                return visible.test(disk) && found.add(disk);
            }

            @Override
            public boolean hasEnough() {
                return found.size() >= most;
            }
        };
        Flood flood = new Flood(partWithin(of, most - 1), collector, progress);
        flood.start(of);
        flood.finish();
        return found;
    }

    /** A subtree with all that so many hops can reach. A flood descends it for each level, in place of the tree. */
    private DiskSnapshot partWithin(Disk from, long hops) {
        BoxNode part = Objects.requireNonNull(snapshot.root());
        double farthest = hops * FewestHops.longestHop(snapshot);
        while (!part.isLeaf()) {
            BoxNode own = part.childFor(from);
            if (space.separation(from, own == part.left() ? part.right() : part.left()) <= farthest) {
                break;
            }
            part = own;
        }
        return new DiskSnapshot(space, part);
    }

    /** The component of each of some visible disks, in their order. Each of those components is flooded once. */
    public List<Island> islands(List<Disk> disks) {
        LongIntHashMap islandOf = new LongIntHashMap(disks.size());
        disks.forEach(disk -> islandOf.put(disk.id(), -1));
        List<Island> islands = new ArrayList<>();
        int[] size = {0};
        Flood.Visitor counter = (disk, index, from) -> {
            if (islandOf.containsKey(disk.id())) {
                islandOf.put(disk.id(), islands.size());
            } else if (!visible.test(disk)) {
                return false;
            }
            size[0]++;
            return true;
        };
        Flood flood = new Flood(snapshot, counter, progress);
        for (Disk disk : disks) {
            if (islandOf.get(disk.id()) < 0) {
                size[0] = 0;
                flood.start(disk);
                flood.finish();
                islands.add(new Island(islands.size(), size[0]));
            }
        }
        return disks.stream().map(disk -> islands.get(islandOf.get(disk.id()))).toList();
    }

    /** The disks whose loss splits their component: largest {@code cutOff} first, then by id. */
    public List<Critical> critical() {
        List<Critical> found = new CutDisks(snapshot, visible, progress).find();
        found.sort(Comparator.comparingInt(Critical::cutOff)
                .reversed()
                .thenComparingLong(cut -> cut.disk().id()));
        return found;
    }
}
